package ring

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// over fills the fields that s leaves unset from defaults.
func (s Spec) over(defaults Spec) Spec {
	if s.Slots == 0 && s.Line.IsZero() {
		s.Slots, s.Line = defaults.Slots, defaults.Line
	}
	if len(s.Order) == 0 {
		s.Order = defaults.Order
	}
	s.Type = cmp.Or(s.Type, defaults.Type, UPSR)
	s.Tributary = cmp.Or(s.Tributary, defaults.Tributary)
	s.Restricted = s.Restricted || defaults.Restricted
	s.MaxWavelengths = cmp.Or(s.MaxWavelengths, defaults.MaxWavelengths)
	s.MaxNodesPerWavelength = cmp.Or(s.MaxNodesPerWavelength, defaults.MaxNodesPerWavelength)
	return s
}

// settle works out the ring. If it finds faults, the ring may have no slots.
func settle(traffic *Traffic, spec Spec, f *faults) Ring {
	r := Ring{Line: spec.Line, Tributary: spec.Tributary, Limits: spec.Limits, ADMPrice: spec.ADMPrice}
	var err error
	if r.Type, err = ParseType(string(spec.Type)); err != nil {
		f.addf("%v", err)
	}
	if r.Tributary.IsZero() {
		r.Tributary = smallestRate(traffic.Demands)
	}
	r.Nodes = orderNodes(traffic, spec.Order, f)
	r.Slots = r.workingSlots(spec.Slots, f)
	checkLimit(f, "--max-wavelengths", r.MaxWavelengths)
	checkLimit(f, "--max-nodes-per-wavelength", r.MaxNodesPerWavelength)
	return r
}

func checkLimit(f *faults, flag string, n int) bool {
	ok := n >= 0 && n <= ringmodel.MaxG
	if !ok {
		f.addf("%s is %d; give a number from 1 to %d", flag, n, ringmodel.MaxG)
	}
	return ok
}

// workingSlots returns the stated slots, or else derives them from the rates.
func (r *Ring) workingSlots(stated int, f *faults) int {
	switch {
	case !checkLimit(f, "-g", stated):
		return 0
	case !r.Line.IsZero() && !r.Line.isLine():
		f.addf("%s is not a line rate; give --line a rate such as OC-48 or STM-16", r.Line)
		return 0
	case stated > 0 && (r.Line.IsZero() || r.Tributary.IsZero()):
		return stated
	case r.Line.IsZero():
		f.addf("the capacity of a wavelength is not given; add rates such as --line OC-48 --tributary OC-3, or its slots as in -g 16")
		return 0
	case r.Tributary.IsZero():
		f.addf("the traffic names no rates, so a slot has none; add one such as --tributary OC-3")
		return 0
	}

	// Protection takes whole STS-1s, so an OC-3 keeps one of its three working.
	working := r.Line.room()
	if r.Type == BLSR2 {
		working = working / sts1 / 2 * sts1
	}
	slots := working / r.Tributary.room()
	switch {
	case slots == 0:
		f.addf("%s does not fit the working capacity of a %s ring at %s; use a faster --line", r.Tributary, r.Type, r.Line)
	case stated > slots:
		f.addf("-g is %d, but a %s ring at %s has %d working slots of %s; lower -g or leave it out", stated, r.Type, r.Line, slots, r.Tributary)
	}
	return cmp.Or(stated, slots)
}

// orderNodes returns the nodes clockwise. As in a traffic file, a name in the
// order may differ from a node's in case and surrounding blanks.
func orderNodes(traffic *Traffic, order []string, f *faults) []string {
	if cause := nodesFault(traffic.Nodes); cause != "" {
		f.at(0, cause)
	}
	if len(order) == 0 {
		return append([]string{}, traffic.Nodes...)
	}

	unplaced := indexOf(traffic.Nodes)
	spelling := map[string]string{}
	for _, name := range slices.Backward(traffic.Nodes) {
		spelling[FoldName(name)] = name
	}
	nodes := make([]string, len(order))
	for i, name := range order {
		if _, exact := unplaced[name]; !exact {
			name = strings.TrimSpace(name)
			name = cmp.Or(spelling[FoldName(name)], name)
		}
		nodes[i] = name
		delete(unplaced, name)
	}
	if cause := nodesFault(nodes); cause != "" {
		f.addf("--order: %s", cause)
	}
	for _, name := range traffic.Nodes {
		if _, missing := unplaced[name]; missing {
			f.addf("--order leaves out node %q; list every node, clockwise", name)
		}
	}
	return nodes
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
