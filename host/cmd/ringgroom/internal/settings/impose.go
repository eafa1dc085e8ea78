package settings

import (
	"cmp"

	"github.com/ringgroom/ringgroom/ringmodel"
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
