package ring

import (
	"reflect"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
)

// checkRules checks the ports and the rules of the circuits, as far as the plan alone can
// tell. It lets a breach pass that the live ring may have had, by the plan's own marks.
func (v *validator) checkRules() {
	p := v.plan
	own := ownPorts(p.ADMPorts, newSpeller(nil), func(adm ADM, cause string) {
		v.failf("wavelength %d: the ADM at %q: %s", adm.Wavelength, adm.Node, cause)
	})
	if len(own) != len(p.ADMPorts) && !v.any() {
		v.failf("an ADM with ports of its own is listed twice, or without any")
	}
	kept := p.keptADMs()
	for _, a := range p.ADMPorts {
		if p.Change == nil || !kept[a.ADM] {
			v.failf("wavelength %d: the ADM at %q has ports of its own, but is not one that stays in service", a.Wavelength, a.Node)
		}
	}
	circuits, listed := v.circuits(p.Paths(), p.listed(), v.ring)
	for i, c := range circuits {
		switch leg := listed[i].First; {
		case c.Fixed && leg.Status == Moved:
			v.failf("%s is fixed, but has moved", leg.subject())
		case (p.Change == nil || leg.Status == Added) && c.Drops != "":
			v.failf("%s is dropped and continued, but is not in service", leg.subject())
		case (p.Change == nil || leg.Status == Added) && c.Fixed && c.Hub != layout.NoHub:
			v.failf("%s is fixed, but is newly switched", leg.subject())
		}
	}
	for _, b := range newPortTable(v.ring, own, p.Reading.Rates).breaches(circuits) {
		marked := map[Status]int{}
		for _, c := range b.circuits {
			marked[listed[c.Index].First.Status]++
		}
		switch {
		case p.Change == nil:
		case b.label != "" && marked[Added] == 0:
			continue
		case b.label == "" && kept[ADM{b.port.Wavelength, v.ring.Nodes[b.port.Node]}] &&
			marked[Added]+marked[Moved] <= p.Change.CircuitsCeased+p.Change.CircuitsMoved: // as many may have left
			continue
		}
		v.failf("%s", b.text)
	}
}

// keptADMs returns those that the plan has and does not add.
func (p *Plan) keptADMs() map[ADM]bool {
	kept := map[ADM]bool{}
	for k, w := range p.Wavelengths {
		for _, node := range without(w.ADMs, w.Added) {
			kept[ADM{p.Number(k), node}] = true
		}
	}
	return kept
}

// keptPorts returns the own ports of those live ADMs that the plan keeps.
func (p *Plan) keptPorts(live *inService) (own []ADMPorts) {
	if len(live.ports) == 0 {
		return nil
	}
	kept := p.keptADMs()
	for _, a := range live.ports {
		if kept[a.ADM] {
			own = append(own, a)
		}
	}
	return own
}

// verifyRules checks that the circuits of a plan keep the rules of the live ones that they
// continue, that the ADMs keep their ports, and that no breach is new or has grown.
func (p *Plan) verifyRules(r *Ring, live *inService, planned []layout.Circuit, listed []Path, pairs *match.Pairing, f *faults) {
	for i, was := range pairs.Continued {
		switch c, leg := &planned[i], listed[i].First; {
		case was == nil:
		case (was.Fixed || c.Fixed) && !pairs.Stays[i]:
			f.failf("%s is fixed, but is not in service there", leg.subject())
		case !c.Keeps(was.Rules):
			f.failf("%s is not fixed, diverse and dropped as it is in service", leg.subject())
		}
	}
	own := ownPorts(p.ADMPorts, newSpeller(nil), nil) // the plan is valid
	if !reflect.DeepEqual(own, p.keptPorts(live)) {
		f.failf("the ports that the plan states for single ADMs are not those of the live ring")
	}
	ports := newPortTable(r, own, p.Reading.Rates)
	before := ports.Use(live.circuits)
	for _, b := range ports.breaches(planned) {
		newcomer := func(c *layout.Circuit) bool {
			was := pairs.Continued[c.Index]
			return was == nil || !slices.Contains(was.Wavelengths(), b.port.Wavelength)
		}
		if b.label == "" && len(b.circuits) > before[b.port] || b.label != "" && slices.ContainsFunc(b.circuits, newcomer) {
			f.failf("%s, which goes beyond what is in service", b.text)
		}
	}
}

// underRules returns a copy of a plan without rules whose circuits have those of their
// demands, in the traffic's order, and a copy of the traffic in which all is protected.
func (p *Plan) underRules(traffic *Traffic) (*Plan, *Traffic) {
	type key struct {
		naming
		rate Rate
	}
	ruled, protected, waiting := *p, *traffic, map[key][]Demand{}
	ruled.Wavelengths, protected.Demands = slices.Clone(p.Wavelengths), slices.Clone(traffic.Demands)
	for k := range ruled.Wavelengths {
		ruled.Wavelengths[k].Circuits = slices.Clone(p.Wavelengths[k].Circuits)
	}
	for i := range protected.Demands {
		d := &protected.Demands[i]
		if d.Protection = ""; d.Circuits > 0 {
			k := key{namingOf(d.ID, d.From, d.To), d.Rate}
			waiting[k] = append(waiting[k], *d)
		}
	}
	for path := range ruled.Paths() {
		k := key{namingOf(path.First.ID, path.From, path.To), path.First.Rate}
		if len(waiting[k]) == 0 {
			continue // the count is wrong, as the comparison will say
		}
		d := &waiting[k][0]
		if path.First.Rules = d.Rules; path.Hub != "" {
			path.Onward.Rules = d.Rules
		}
		if d.Circuits--; d.Circuits == 0 {
			waiting[k] = waiting[k][1:]
		}
	}
	return &ruled, &protected
}

// A ruling is the rules and the way of a circuit, or those that a demand asks for.
type ruling struct {
	layout.Rules
	protection Protection // "" only for a demand that does not state it
	way        layout.Way
	continued  bool // whether the circuit continues a live one, and so may have its rules too
}

// asked returns the ruling of a demand, which goes a way from its lower end.
func (l *locator) asked(d *Demand, way layout.Way) ruling {
	r := l.given(&Circuit{Rules: d.Rules, Drops: d.Drops}, way, false)
	if d.Protection == "" {
		r.protection = ""
	}
	return r
}

// given returns the ruling of a circuit, of a plan that may have been made from a live ring.
func (l *locator) given(c *Circuit, way layout.Way, live bool) ruling {
	r := ruling{Rules: c.resolve(c.Drops, l.index), protection: Protected, continued: live && c.Status != Added}
	if l.ring.directed(c) {
		r.way = way
	}
	if l.ring.unprotected(c) {
		r.protection = Unprotected
	}
	return r
}

// serves reports whether a circuit may stand for a demand.
func (c ruling) serves(d ruling) bool {
	if c.continued && c.protection == Protected && d.protection == Unprotected { // it may keep its protection
		d.protection, d.way = Protected, layout.Either
	}
	return (c.Fixed == d.Fixed || c.continued && c.Fixed) &&
		(c.Diverse == d.Diverse || c.continued && d.Diverse == "") &&
		(c.Drops == d.Drops || c.continued && d.Drops == "") &&
		(c.protection == d.protection || d.protection == "" && (c.continued || c.protection == Protected)) &&
		(c.way == d.way || d.way == layout.Either || c.Drops != "")
}

// rulings counts the circuits of one service on one side, by their rules.
type rulings map[ruling]int

type bothRulings struct{ wanted, carried rulings }

// serve reports whether each wanted circuit can be given one that is carried, which it
// decides by augmenting paths. The answer does not depend on the order of the maps.
func (carried rulings) serve(wanted rulings) bool {
	given := map[ruling]rulings{} // for each kind that is carried, the demands that have it
	for c := range carried {
		given[c] = rulings{}
	}
	var find func(d ruling, most int, seen map[ruling]bool) int
	find = func(d ruling, most int, seen map[ruling]bool) int {
		for c, free := range carried {
			if seen[c] || !c.serves(d) {
				continue
			}
			seen[c] = true
			n := min(free, most)
			carried[c] -= n
			for other, has := range given[c] {
				if n == 0 && has > 0 {
					n = find(other, min(most, has), seen)
					given[c][other] -= n
				}
			}
			if given[c][d] += n; n > 0 {
				return n
			}
		}
		return 0
	}
	for d, need := range wanted {
		for need > 0 {
			n := find(d, need, map[ruling]bool{})
			if n == 0 {
				return false
			}
			need -= n
		}
	}
	return true
}
