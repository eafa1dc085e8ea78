package report

import "strconv"

// gridDigits is the most digits that stay legible across a printed grid.
const gridDigits = 72

// A grid has a column for each wavelength, and a row for each node or span.
type grid struct {
	Wavelengths []int
	Rows        []gridRow
	NameWidth   int // of the longest row heading, in characters
}

type gridRow struct {
	Node       int // the node, or the one at which the span starts
	Name, Next string
	Total      int     // over all wavelengths, shown or not
	Share      float64 // the length of the total's bar
	Cells      []gridCell
}

type gridCell struct {
	Wavelength int
	Value      int
	Shade      string // for a span: the class that shows how full it is
}

func newGrid(names []string, wavelengths int) grid {
	g := grid{Rows: make([]gridRow, len(names))}
	for k := range wavelengths {
		g.Wavelengths = append(g.Wavelengths, k+1)
	}
	for i, name := range names {
		g.Rows[i] = gridRow{Node: i, Name: name, Next: names[(i+1)%len(names)], Cells: make([]gridCell, wavelengths)}
		for k := range wavelengths {
			g.Rows[i].Cells[k].Wavelength = k + 1
		}
	}
	return g
}

// admGrid counts the circuits that end at each node on the first wavelengths.
func (c *census) admGrid(names []string, wavelengths int) grid {
	g := newGrid(names, wavelengths)
	g.NameWidth = c.widestName()
	for k, circuit := range circuits(c.Plan) {
		if k >= wavelengths {
			break
		}
		g.Rows[c.position[circuit.From]].Cells[k].Value++
		g.Rows[c.position[circuit.To]].Cells[k].Value++
	}
	most := 0
	for i := range c.nodes {
		most = max(most, len(c.nodes[i].wavelengths))
	}
	for i := range g.Rows {
		g.Rows[i].Total = len(c.nodes[i].wavelengths)
		g.Rows[i].Share = share(g.Rows[i].Total, most)
	}
	return g
}

// spanGrid holds the slots in use on each span of the first wavelengths.
func (c *census) spanGrid(names []string, wavelengths int) grid {
	g, n := newGrid(names, wavelengths), len(names)
	g.NameWidth = 2*c.widestName() + 3
	for k, use := range c.wavelengths[:wavelengths] {
		for i, at := range use.adms {
			// Shades 0 to 3 are the quarters, and 4 is full.
			shade := "s" + strconv.Itoa(4*use.load[i]/c.Ring.Slots)
			for step := range use.length(i, n) {
				g.Rows[(at+step)%n].Cells[k] = gridCell{k + 1, use.load[i], shade}
			}
		}
	}
	for i, load := range c.spans {
		g.Rows[i].Total, g.Rows[i].Share = load, share(load, c.Ring.Slots*len(c.wavelengths))
	}
	return g
}

// blocks cuts g into the fewest grids of even width that each fit a page.
func (g grid) blocks() []grid {
	columns := len(g.Wavelengths)
	largest := max(columns, 10)
	for _, row := range g.Rows {
		for _, cell := range row.Cells {
			largest = max(largest, cell.Value)
		}
	}
	fit := gridDigits / len(strconv.Itoa(largest))
	blocks := make([]grid, (columns+fit-1)/fit)
	for b := range blocks {
		from, to := b*columns/len(blocks), (b+1)*columns/len(blocks)
		blocks[b] = grid{Wavelengths: g.Wavelengths[from:to], NameWidth: g.NameWidth}
		for _, row := range g.Rows {
			row.Cells = row.Cells[from:to]
			blocks[b].Rows = append(blocks[b].Rows, row)
		}
	}
	return blocks
}
