package traffic

import (
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// An admHeader is the top of a table of ADMs, with the columns that it has.
type admHeader struct {
	table.Row
	table            *grid
	node, wavelength int
}

// findADMs returns the header of the one table of ADMs, or records why there is none.
// isNode tells the names of the ring's nodes.
func (r *reader) findADMs(tables []*grid, isNode func(string) bool) (_ admHeader, ok bool) {
	var found []admHeader
	for _, t := range tables {
		for i := range min(len(t.head), maxTitles) {
			if h := t.admHeader(i, isNode); h.node >= 0 && h.wavelength >= 0 {
				found = append(found, h)
				break
			}
		}
	}
	found = columns.Prefer(found, func(h admHeader) bool { return !h.table.Hidden })
	found = columns.Prefer(found, func(h admHeader) bool { return strings.Contains(ring.FoldName(h.table.Sheet), "adm") })
	switch {
	case found == nil && tables[0].err != nil:
		r.Fail(tables[0].err)
	case found == nil:
		r.Stop(0, "found no table of ADMs; give each ADM a row, under a header such as node,wavelength,E1 ports")
	case len(found) > 1 && found[0].table.isSheet():
		r.Stop(0, "the sheets %s each list ADMs; keep one", collect.QuoteAll([]string{found[0].table.Sheet, found[1].table.Sheet}))
	case found[0].table.Sheet == portsSheet:
		r.Stop(0, "sheet %q counts the ports that a plan uses, not those that there are; a plan's workbook states its ADMs without it", portsSheet).Flags = "without --adms"
	default:
		return found[0], true
	}
	return admHeader{}, false
}

// admHeader takes row i of the head for a header of ADMs. A column that it lacks is -1.
// Of the headings that may be the node's, such as "NE name" and "Site", it picks the
// one over most of the ring's nodes.
func (t *grid) admHeader(i int, isNode func(string) bool) admHeader {
	h := admHeader{Row: t.head[i], table: t, node: -1, wavelength: -1}
	if t.namesEnds(h.Cells) {
		return h // it is a list of circuits
	}
	given, _ := t.words.Given(heading.Wavelength)
	most := -1
	for column, title := range h.Cells[:min(len(h.Cells), heading.MaxColumns)] {
		switch {
		case given.Heads(title), h.wavelength < 0 && heading.PlaceOf(title) == heading.Wavelength:
			h.wavelength = column
		case heading.IsADMSite(title):
			others := slices.DeleteFunc(columns.SampleOf(t.head[i+1:], column), func(cell string) bool { return !isNode(cell) })
			if len(others) > most {
				h.node, most = column, len(others)
			}
		}
	}
	return h
}

// A portColumn counts each ADM's ports of one kind.
type portColumn struct {
	index int
	kind  ring.PortKind
}

// portColumns returns those of a header, and warns of any that only looks like one.
func (r *reader) portColumns(h admHeader) (found []portColumn) {
	for i, title := range h.Cells[:min(len(h.Cells), heading.MaxColumns)] {
		kind := r.words.PortKind(title)
		switch j := slices.IndexFunc(found, func(c portColumn) bool { return c.kind == kind }); {
		case i == h.node || i == h.wavelength:
		case j >= 0:
			r.Fault(h.Line, "columns %.40q and %.40q both count %s ports; keep one", h.Cells[found[j].index], title, kind)
		case kind != "":
			found = append(found, portColumn{i, kind})
		case heading.MentionsPorts(title) || heading.MentionsRate(title):
			r.Warn("column %.40q of the ADMs is not read, so it limits nothing; if it counts the ports that an ADM has, head it as \"E1 ports\"", title)
		}
	}
	return found
}
