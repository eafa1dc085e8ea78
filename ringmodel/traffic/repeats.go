package traffic

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// Rows of a register with one id and one place are one circuit: both its ends, its
// working and protect paths, or the nodes at which it is dropped and continued. The
// first row is read as usual, and this file amends it by the others. It does so alike
// whether the register is read as traffic or as the ring in service.

// A register holds the rows so far that have a place.
type register struct {
	first map[placeKey]int // the line of each circuit's first row
	// further has the other rows of a circuit, under that line. It has a key
	// for each circuit that may need amending.
	further map[int][]collect.Entry
}

type placeKey struct {
	text string // the id, the place and the quantity
	rate ring.Rate
}

var (
	joinedRows = collect.Remark{Did: "took %s for part of a circuit above, which has the same id and place", Noun: "row", Remedy: "if one is another circuit, give it its own id"}
	dropped    = collect.Remark{Did: "took %s for dropped and continued, at further nodes", Noun: "circuit", Remedy: "if a name is misspelt, correct it"}
	undirected = collect.Remark{Did: "took %s for protected, for want of a direction", Noun: "unprotected circuit", Remedy: "fill in cw or ccw, to free the slot on the other spans"}
)

// repeats records a row, and reports whether it is part of an earlier row's circuit.
func (l *listReader) repeats(row table.Row, e *collect.Entry) bool {
	if l.Places == nil || l.How.Unit != "" || e.From == collect.NoNode || e.To == collect.NoNode {
		return false
	}
	// A plan gives one id to all the circuits of a demand, and two may share a slot.
	canRepeat := e.ID != "" && !columns.IsExport(l.list.headings)
	lacksDirection := e.Rules.Protection == ring.Unprotected && e.Direction == ""
	if !canRepeat && !lacksDirection {
		return false
	}
	key := placeKey{l.placeText(row, e.ID), e.Rate}
	switch line, repeated := l.register.first[key]; {
	case key.text == "":
		return false
	case repeated:
		l.register.further[line] = append(l.register.further[line], *e)
		l.Remark(joinedRows, e.Line, e.ID)
		return true
	case canRepeat:
		l.register.first[key] = e.Line
	}
	if lacksDirection {
		l.register.further[e.Line] = nil
	}
	return false
}

// placeText returns an id with a row's place and quantity as written, or "" if the
// row has no place or is a leg.
func (l *listReader) placeText(row table.Row, id string) string {
	text, numbered := append(make([]byte, 0, 64), id...), 0
	for _, column := range l.PlaceColumns {
		cell := row.Cell(column.Index)
		switch hasNumber := strings.ContainsAny(cell, "0123456789"); {
		case column.Role == heading.Wavelength && !hasNumber, column.Role == heading.Switched && hasNumber:
			return ""
		case hasNumber:
			text, numbered = append(text, strings.ToLower(strings.TrimLeft(asDigits(cell), "0"))...), numbered+1
		}
		text = append(text, 0)
	}
	if numbered < 2 {
		return ""
	}
	for i := range l.Quantities {
		text = append(append(text, l.Quantities[i].In(row)...), 0)
	}
	return string(text)
}

// amend gives the circuit that was read from a line what all its rows say.
func (r *reader) amend(line int, from, to string, direction *ring.Direction, rules *ring.Rules, drops *ring.Drops) {
	rows, listed := r.register.further[line]
	if !listed {
		return
	}
	nodes, bothWays := []string{from, to}, false
	for _, e := range rows {
		for _, node := range [...]string{r.Nodes()[e.From], r.Nodes()[e.To]} {
			if !slices.Contains(nodes, node) {
				nodes = append(nodes, node)
			}
		}
		if r.Nodes()[e.From] != from {
			e.Direction = reverse[e.Direction]
		}
		*direction, *rules = cmp.Or(*direction, e.Direction), r.stricter(e.Line, *rules, e.Rules)
		bothWays = bothWays || e.Direction != "" && e.Direction != *direction
	}
	if len(nodes) > 2 {
		rules.Fixed, *drops = true, ring.NewDrops(nodes[2:]...)
		r.Remark(dropped, line, strings.Join(nodes[2:], ", "))
	}
	if bothWays || !drops.IsZero() {
		*direction = "" // it holds its slot all round the ring
	}
	if rules.Protection == ring.Unprotected && *direction == "" {
		rules.Protection = ""
		r.Remark(undirected, line, from+" - "+to)
	}
}

var reverse = map[ring.Direction]ring.Direction{ring.Clockwise: ring.Counterclockwise, ring.Counterclockwise: ring.Clockwise}
