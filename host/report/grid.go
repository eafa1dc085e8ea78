package report

import (
	"slices"
	"strconv"
)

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
	// Class is "" for an empty cell. It shows how full a span is, or whether
	// an ADM is new, idle or removed.
	Class string
}

// newGrid returns an empty grid of the first wavelengths.
func (s *summary) newGrid(names []string, wavelengths int) grid {
	g := grid{Rows: make([]gridRow, len(names))}
	for k := range wavelengths {
		g.Wavelengths = append(g.Wavelengths, s.Number(k))
	}
	for i, name := range names {
		g.Rows[i] = gridRow{Node: i, Name: name, Next: names[(i+1)%len(names)], Cells: make([]gridCell, wavelengths)}
	}
	return g
}

// admGrid counts the circuits and legs that each ADM of the first wavelengths adds and drops.
func (s *summary) admGrid(names []string, wavelengths int) grid {
	g := s.newGrid(names, wavelengths)
	g.NameWidth = s.widestName()
	removed := s.removedOn()
	for k, number := range g.Wavelengths {
		for _, a := range s.admsOn(k) {
			g.Rows[a.node].Cells[k] = gridCell{number, a.ends, words("adm", a.status())}
		}
		for _, at := range removed[number] {
			g.Rows[at].Cells[k] = gridCell{number, 0, "removed"}
		}
	}
	most := 0
	for i := range s.nodes {
		most = max(most, len(s.nodes[i].wavelengths))
	}
	for i := range g.Rows {
		g.Rows[i].Total = len(s.nodes[i].wavelengths)
		g.Rows[i].Share = share(g.Rows[i].Total, most)
	}
	return g
}

// spanGrid holds the slots in use on each span of the first wavelengths.
func (s *summary) spanGrid(names []string, wavelengths int) grid {
	g, n := s.newGrid(names, wavelengths), len(names)
	g.NameWidth = 2*s.widestName() + 3
	for k, use := range s.wavelengths[:wavelengths] {
		for i, at := range use.adms {
			if use.load[i] == 0 {
				continue
			}
			// Shades 0 to 3 are the quarters, and 4 is full.
			shade := "s" + strconv.Itoa(4*use.load[i]/s.Ring.Slots)
			for step := range use.length(i, n) {
				g.Rows[(at+step)%n].Cells[k] = gridCell{s.Number(k), use.load[i], shade}
			}
		}
	}
	for i, load := range s.spans {
		g.Rows[i].Total = load
		g.Rows[i].Share = share(load, s.Ring.Slots*len(s.wavelengths))
	}
	return g
}

// blocks cuts g into the fewest grids of even width that each fit a page.
func (g grid) blocks() []grid {
	columns := len(g.Wavelengths)
	largest := slices.Max(append([]int{10}, g.Wavelengths...))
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
