package ring

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// Rules are what a circuit's owner asks of it, beyond its ends and its rate. A live
// circuit keeps those of its own that its demand does not state.
type Rules struct {
	// Fixed circuits are never moved, and never newly switched at a hub.
	Fixed bool `json:"fixed,omitempty"`
	// Diverse, unless "", is a label. No two circuits with one label share a
	// wavelength, and so none share an ADM.
	Diverse    string     `json:"diverse,omitempty"`
	Protection Protection `json:"protection,omitempty"`
}

// A Protection says whether a circuit has a second path. If it is "", it has.
type Protection string

// The kinds of protection.
const (
	Protected Protection = "protected"
	// Unprotected circuits on a UPSR take their slots only on the spans that they
	// cross, and have a direction. A BLSR plans them as protected ones.
	Unprotected Protection = "unprotected"
)

func (p Protection) known() bool { return p == "" || p == Protected || p == Unprotected }

// resolve returns the rules of a circuit with some drops, given the number of each node.
func (r Rules) resolve(drops Drops, index map[string]int) layout.Rules {
	if drops.IsZero() {
		return layout.Rules{Diverse: r.Diverse, Fixed: r.Fixed}
	}
	var nodes []int
	for _, name := range drops.List() {
		nodes = append(nodes, index[name])
	}
	return layout.Rules{Diverse: r.Diverse, Drops: layout.NewDrops(nodes), Fixed: true}
}

// dropsOf returns the names of some drops.
func (r *Ring) dropsOf(drops layout.Drops) Drops {
	if drops == "" {
		return Drops{}
	}
	var names []string
	for _, node := range drops.Nodes() {
		names = append(names, r.Nodes[node])
	}
	return NewDrops(names...)
}

// unprotected reports whether a circuit takes only one way round a UPSR.
func (r *Ring) unprotected(c *Circuit) bool {
	return c.Protection == Unprotected && r.Type == UPSR && c.Drops.IsZero()
}

// directed reports whether a circuit has a direction.
func (r *Ring) directed(c *Circuit) bool {
	return r.unprotected(c) || r.Type != UPSR && c.Drops.IsZero()
}

// nodes returns the ends of a circuit, and then its drops.
func (c *Circuit) nodes() []string { return append([]string{c.From, c.To}, c.Drops.List()...) }

// rulesFault returns what is wrong with the rules of a circuit whose ends are sound, or "".
func (c *checker) rulesFault(circuit *Circuit) string {
	switch r := c.ring; {
	case !circuit.Protection.known():
		return fmt.Sprintf("has the protection %.40q, not protected or unprotected", circuit.Protection)
	case circuit.Drops.IsZero():
	case nodesFault(circuit.nodes()) != "" || len(without(circuit.nodes(), r.Nodes)) > 0:
		return fmt.Sprintf("is dropped at %q, which are not further nodes of the ring", circuit.Drops.List())
	case circuit.Switched != 0:
		return "is both dropped and continued, and switched at a hub"
	case c.layout.Bundles(r.footprintOf(circuit).Room):
		return fmt.Sprintf("is dropped and continued, which no circuit inside a bundle of %s can be", r.Bundle)
	}
	return ""
}

// hasRules reports whether a plan states any rule of the equipment.
func (p *Plan) hasRules() bool {
	for leg := range p.legs() {
		if leg.Fixed || leg.Diverse != "" || !leg.Drops.IsZero() || p.Ring.unprotected(leg.Circuit) {
			return true
		}
	}
	return len(p.Ring.Ports)+len(p.ADMPorts) > 0
}

// hasRules reports whether any demand has a rule that matters on a type of ring.
func (t *Traffic) hasRules(kind Type) bool {
	return slices.ContainsFunc(t.Demands, func(d Demand) bool {
		return d.Fixed || d.Diverse != "" || !d.Drops.IsZero() || d.Protection == Unprotected && kind == UPSR
	})
}

func (t *Traffic) anyUnprotected() bool {
	return slices.ContainsFunc(t.Demands, func(d Demand) bool { return d.Protection == Unprotected && d.Circuits > 0 })
}

// ordered reports whether the order of the nodes matters to the circuits in service, on a
// ring of a type.
func (l *Live) ordered(kind Type) bool {
	r := Ring{Type: kind}
	return kind != UPSR || slices.ContainsFunc(l.Circuits, func(c LiveCircuit) bool { return r.unprotected(&c.Circuit) })
}

func (a ADM) compare(b ADM) int {
	return cmp.Or(cmp.Compare(a.Wavelength, b.Wavelength), cmp.Compare(a.Node, b.Node))
}
