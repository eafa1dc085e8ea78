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

// Rows of a register with one id and one place are one circuit: both its ends, its
// working and protect paths, or the nodes at which it is dropped and continued. The
// first row is read as usual, and this file amends it by the others. It does so alike
// whether the register is read as traffic or as the ring in service.

// A register holds the rows so far that have a place.
type register struct {
	byKey  map[placeKey]*placedRow
	byLine map[int]*placedRow // those that may need amending
}

type placeKey struct {
	id, place string
	rate      ring.Rate
}

// A placedRow is what all the rows of one circuit say.
type placedRow struct {
	line      int
	nodes     []int // its two ends, and then its drops
	direction ring.Direction
	rules     ring.Rules
	bothWays  bool // whether its rows go both ways round
}

var (
	joinedRows = collect.Remark{Did: "took %s for part of a circuit above, which has the same id and place", Noun: "row", Remedy: "if one is another circuit, give it its own id"}
	dropped    = collect.Remark{Did: "took %s for dropped and continued, at further nodes", Noun: "circuit", Remedy: "if a name is misspelt, correct it"}
	undirected = collect.Remark{Did: "took %s for protected, for want of a direction", Noun: "unprotected circuit", Remedy: "fill in cw or ccw, to free the slot on the other spans"}
)

// repeats records a row, and reports whether it is part of an earlier row's circuit.
func (l *listReader) repeats(d demand, e *collect.Entry) bool {
	if l.Places == nil || l.How.Unit != "" || d.from == collect.NoNode || d.to == collect.NoNode {
		return false
	}
	// A plan gives one id to all the circuits of a demand, and two may share a slot.
	canRepeat := e.ID != "" && !columns.IsExport(l.list.headings)
	if !canRepeat && e.Rules.Protection != ring.Unprotected {
		return false
	}
	key := placeKey{strings.Clone(e.ID), l.placeText(d.Row), e.Rate}
	if key.place == "" {
		return false
	}
	if first := l.register.byKey[key]; first != nil {
		first.join(d, e.Direction)
		first.rules, l.register.byLine[first.line] = l.stricter(d.Line, first.rules, e.Rules), first
		l.Remark(joinedRows, d.Line, e.ID)
		return true
	}
	row := &placedRow{line: d.Line, nodes: []int{d.from, d.to}, direction: e.Direction, rules: e.Rules}
	if canRepeat {
		l.register.byKey[key] = row
	}
	if e.Rules.Protection == ring.Unprotected && e.Direction == "" && l.Direction.In(d.Row) == "" {
		l.register.byLine[d.Line] = row
	}
	return false
}

// placeText returns a row's place and quantity as written, or "" if it has no place.
func (l *listReader) placeText(row table.Row) string {
	var text strings.Builder
	numbered := 0
	for role := heading.Wavelength; role <= heading.M; role++ {
		cell := l.place(row, role)
		if strings.ContainsAny(cell, "0123456789") {
			numbered++
		} else if role == heading.Wavelength {
			return ""
		}
		text.WriteString(strings.ToLower(strings.TrimLeft(cell, "0")) + "\n")
	}
	if numbered < 2 || l.place(row, heading.Switched) != "" {
		return ""
	}
	for i := range l.Quantities {
		text.WriteString(l.Quantities[i].In(row) + "\n")
	}
	return text.String()
}

// join adds the nodes and the direction of a further row.
func (p *placedRow) join(d demand, direction ring.Direction) {
	for _, node := range [...]int{d.from, d.to} {
		if !slices.Contains(p.nodes, node) {
			p.nodes = append(p.nodes, node)
		}
	}
	if direction != "" && d.from != p.nodes[0] {
		direction = map[ring.Direction]ring.Direction{ring.Clockwise: ring.Counterclockwise, ring.Counterclockwise: ring.Clockwise}[direction]
	}
	if p.direction == "" {
		p.direction = direction
	}
	p.bothWays = p.bothWays || direction != "" && direction != p.direction
}

// amend gives the circuit that was read from a line what all its rows say.
func (r *reader) amend(line int, direction *ring.Direction, rules *ring.Rules, drops *ring.Drops) {
	p := r.register.byLine[line]
	if p == nil {
		return
	}
	*direction, *rules = p.direction, p.rules
	if len(p.nodes) > 2 {
		var names []string
		for _, node := range p.nodes[2:] {
			names = append(names, r.Nodes()[node])
		}
		rules.Fixed, *drops = true, ring.NewDrops(names...)
		r.Remark(dropped, line, strings.Join(names, ", "))
	}
	if p.bothWays || !drops.IsZero() {
		*direction = "" // it holds its slot all round the ring
	}
	if rules.Protection == ring.Unprotected && *direction == "" {
		rules.Protection = ""
		r.Remark(undirected, line, r.Nodes()[p.nodes[0]]+" - "+r.Nodes()[p.nodes[1]])
	}
}
