package settings

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// RingOnly returns the names of the settings given that mean nothing to an instance.
func (p *Plan) RingOnly() (names []string) {
	for _, s := range p.table() {
		if p.Given(s.Name) && s.forInstance == "" && s.DefinesProblem() {
			names = append(names, s.Name)
		}
	}
	return names
}

// ImposeOnLimits gives an instance or a solution the limits that were given, and
// keeps its own otherwise.
func (p *Plan) ImposeOnLimits(l *ringmodel.Limits) {
	l.Restricted = l.Restricted || p.Spec.Restricted
	l.MaxGroups = cmp.Or(p.Spec.MaxWavelengths, l.MaxGroups)
	l.MaxElements = cmp.Or(p.Spec.MaxNodesPerWavelength, l.MaxElements)
}

// ImposeOnRing gives a saved plan's ring the settings that were given, and keeps
// its own otherwise.
func (p *Plan) ImposeOnRing(r *ring.Ring) {
	var recorded Plan
	copyNamesakes(&recorded.Spec, r)
	copyNamesakes(r, &p.Over(recorded).Spec)
	if p.Given("hub") {
		r.Hubs = asSpelt(r.Hubs, r.Nodes)
	}
}

// copyNamesakes copies the fields of one struct to those of the same name in another.
func copyNamesakes(to, from any) {
	for f, value := range reflect.ValueOf(from).Elem().Fields() {
		if namesake := reflect.ValueOf(to).Elem().FieldByName(f.Name); namesake.IsValid() {
			namesake.Set(value)
		}
	}
}

// asSpelt returns some names as the nodes spell and order them, after any that are no node's.
func asSpelt(names, nodes []string) []string {
	spelt := slices.Clone(names)
	for i, name := range names {
		k := slices.IndexFunc(nodes, func(node string) bool { return ring.FoldName(node) == ring.FoldName(name) })
		if k >= 0 && !slices.Contains(nodes, name) {
			spelt[i] = nodes[k]
		}
	}
	slices.SortStableFunc(spelt, func(a, b string) int { return slices.Index(nodes, a) - slices.Index(nodes, b) })
	return slices.Compact(spelt)
}
