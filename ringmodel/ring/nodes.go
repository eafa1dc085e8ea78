package ring

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A speller gives each node one spelling, which is the first that it was told.
// Names that it was told at once stay distinct even if they fold alike.
type speller struct {
	exact  map[string]string
	folded map[string]string
}

func newSpeller(nodes []string) *speller {
	s := &speller{map[string]string{}, map[string]string{}}
	for _, name := range slices.Backward(nodes) {
		s.exact[name], s.folded[FoldName(name)] = name, name
	}
	return s
}

// spell returns the spelling of a name, which it learns if the name is new.
func (s *speller) spell(name string) string {
	spelling, ok := s.exact[name]
	if !ok {
		key := FoldName(name)
		spelling = cmp.Or(s.folded[key], strings.TrimSpace(name))
		s.exact[name], s.folded[key] = spelling, spelling
	}
	return spelling
}

func (s *speller) spellAll(names []string) []string {
	spelt := make([]string, len(names))
	for i, name := range names {
		spelt[i] = s.spell(name)
	}
	return spelt
}

// orderNodes returns the ring's nodes clockwise: as the spec orders them, or else
// as the live ring does, or else as the traffic does.
func (t *Translation) orderNodes(spec *Spec, f *faults) []string {
	if cause := nodesFault(t.traffic.Nodes); cause != "" {
		f.at(t.traffic.File, 0, cause, "")
	}
	var live []string
	if spec.From != nil {
		live = t.names.spellAll(spec.From.Spec.Order)
		if cause := nodesFault(live); cause != "" {
			f.at(spec.From.File, 0, cause, "")
		}
	}
	switch {
	case len(spec.Order) > 0:
		return t.givenOrder(t.names.spellAll(spec.Order), f)
	case len(live) > 0:
		if t.orderMatters(spec.From) && !spec.From.ordered(t.Ring.Type) && len(live) > 2 {
			t.warnf("the order of the nodes did not matter to the live ring, but does to unprotected circuits; "+
				"clockwise was taken to be %s; if it is not, give the order (--order)", listNames(live))
		}
		return t.grownOrder(live, spec.From, f)
	}

	nodes := append([]string{}, t.traffic.Nodes...)
	if spec.From != nil {
		nodes = append(nodes, without(spec.From.sites(t.names), nodes)...)
	}
	if len(nodes) > len(t.traffic.Nodes) && len(nodes) > MaxNodes {
		f.at(spec.From.File, 0, nodesFault(nodes), "")
	}
	t.orderAssumed = t.traffic.OrderAssumed || len(nodes) > len(t.traffic.Nodes)
	if t.orderAssumed && t.orderMatters(spec.From) && len(nodes) > 2 {
		t.warnf("a list of circuits does not state the order of the nodes, on which %s depends; "+
			"clockwise was taken to be %s; if it is not, give the order (--order)", t.Ring.byType("a plan with unprotected circuits", "a BLSR's plan"), listNames(nodes))
	}
	return nodes
}

// orderMatters reports whether any circuit, live or wanted, has a direction.
func (t *Translation) orderMatters(live *Live) bool {
	return t.Ring.Type != UPSR || t.unprotected || live != nil && live.ordered(UPSR)
}

// byType returns one of two wordings.
func (r *Ring) byType(upsr, blsr string) string {
	if r.Type == UPSR {
		return upsr
	}
	return blsr
}

// givenOrder checks an order against the traffic.
func (t *Translation) givenOrder(nodes []string, f *faults) []string {
	if cause := nodesFault(nodes); cause != "" {
		f.settingf("--order", "in the order of the nodes, %s", cause)
	}
	for _, name := range without(t.traffic.Nodes, nodes) {
		f.settingf("--order", "the order leaves out node %q; list every node, clockwise", name)
	}
	return nodes
}

// grownOrder adds the traffic's new nodes to the live ring's. Each follows the
// node before it in the traffic, if that states an order which agrees.
func (t *Translation) grownOrder(live []string, from *Live, f *faults) []string {
	wanted := t.traffic.Nodes
	added := without(wanted, live)
	nodes := slices.Concat(live, added)
	switch {
	case len(added) == 0:
	case len(nodes) > MaxNodes:
		f.at(t.traffic.File, 0, nodesFault(nodes), "")
	case !t.traffic.OrderAssumed && sameCycle(wanted, live):
		nodes = withNodesOf(live, wanted)
	case t.orderMatters(from):
		t.warnf("the live ring lacks %s, whose place %s matters; clockwise was taken to be %s; if it is not, give the order (--order)",
			listNames(added), t.Ring.byType("among unprotected circuits", "on a BLSR"), listNames(nodes))
	}
	return nodes
}

// withNodesOf returns a ring's nodes with those that only another order has, each
// after the node that it follows there.
func withNodesOf(nodes, other []string) []string {
	index, merged := indexOf(nodes), slices.Clone(nodes)
	first := max(slices.IndexFunc(other, func(name string) bool { _, ok := index[name]; return ok }), 0)
	at := 0
	for _, name := range slices.Concat(other[first:], other[:first]) {
		if _, ok := index[name]; !ok {
			merged = slices.Insert(merged, at, name)
		}
		at = slices.Index(merged, name) + 1
	}
	return merged
}

// sameCycle reports whether the nodes that two rings share come in one order.
func sameCycle(a, b []string) bool {
	a, b = without(a, without(a, b)), without(b, without(b, a))
	if len(a) == 0 {
		return true
	}
	turn := slices.Index(b, a[0])
	return slices.Equal(a, slices.Concat(b[turn:], b[:turn]))
}

// inRingOrder returns those of some names that are nodes of a ring, clockwise, or
// nil if none is.
func inRingOrder(names, nodes []string) []string {
	return append([]string(nil), without(nodes, without(nodes, names))...)
}

// without returns those of names that are not among others.
func without(names, others []string) []string {
	index := indexOf(others)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		_, ok := index[name]
		return ok
	})
}

func indexOf(nodes []string) map[string]int {
	index := make(map[string]int, len(nodes))
	for i, name := range nodes {
		index[name] = i
	}
	return index
}

// nodesFault returns why some names cannot be a ring's nodes, or "".
func nodesFault(nodes []string) string {
	if len(nodes) > MaxNodes {
		return fmt.Sprintf("%d nodes are more than the limit of 4,096; split the ring", len(nodes))
	}
	seen := make(map[string]bool, len(nodes))
	for _, name := range nodes {
		if name == "" {
			return "a node has no name; name it"
		}
		if seen[name] {
			return fmt.Sprintf("node %q is listed twice; list each node once", name)
		}
		seen[name] = true
	}
	return ""
}
