package ring_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// This file adds ports and diverse labels to the models of the equipment, and tries the
// rules of the equipment on random rings.

// portRates has the rates of these tests that take each kind of port.
var portRates = map[ring.PortKind]string{
	"E1": "E1", "DS1+E1": "DS1 E1", "DS3": "DS3", "E3+STM-1": "E3 STM-1 OC-3 VC-4",
	"Ethernet": "VC-12-5v VC-12-2v VT1.5-3v STS-1-2v VC-3-4v VC-4-2v VC-4-1v",
}

// A socket is the ports of one kind on an ADM or, if it has a label, a wavelength.
type socket struct {
	ring.ADM
	kind  ring.PortKind
	label string
}

// socketsOf returns those of a circuit, given the ADMs at its ends and drops.
func socketsOf(r ring.Rate, label string, adms ...ring.ADM) (all []socket) {
	for _, adm := range adms {
		all = append(all, socket{ADM: adm, kind: "all"})
		for kind, rates := range portRates {
			if slices.Contains(strings.Fields(rates), r.String()) {
				all = append(all, socket{ADM: adm, kind: kind})
			}
		}
		if shared := (socket{ADM: ring.ADM{Wavelength: adm.Wavelength}, label: label}); label != "" && !slices.Contains(all, shared) {
			all = append(all, shared)
		}
	}
	return all
}

func admsAt(wavelength int, nodes ...string) (adms []ring.ADM) {
	for _, node := range nodes {
		adms = append(adms, ring.ADM{Wavelength: wavelength, Node: node})
	}
	return adms
}

// socketsInUse counts the circuits of a plan, which may be nil, in each socket.
func socketsInUse(p *ring.Plan) map[socket]int {
	use := map[socket]int{}
	for k := 0; p != nil && k < len(p.Wavelengths); k++ {
		for _, c := range p.Wavelengths[k].Circuits {
			adms := admsAt(p.Number(k), append(c.Drops.List(), c.From, c.To)...)
			if c.Switched != 0 {
				if legsOf(p, c)[0] != c {
					continue
				}
				onward := legsOf(p, c)[1]
				adms[1] = ring.ADM{Wavelength: p.Number(slices.IndexFunc(p.Wavelengths, func(w ring.Wavelength) bool { return slices.Contains(w.Circuits, onward) })), Node: onward.To}
			}
			for _, s := range socketsOf(c.Rate, c.Diverse, adms...) {
				use[s]++
			}
		}
	}
	return use
}

// room returns the circuits that a socket holds, given the ports of the ring and of single ADMs.
func (s socket) room(usual []ring.Ports, own []ring.ADMPorts) int {
	if s.label != "" {
		return 1
	}
	for _, a := range own {
		if a.ADM == s.ADM {
			usual = slices.Concat(a.Ports, usual)
		}
	}
	if i := slices.IndexFunc(usual, func(p ring.Ports) bool { return p.Kind == s.kind }); i >= 0 {
		return usual[i].Count
	}
	return ringmodel.MaxCopies
}

// addRules gives some demands rules, and the ring some ports.
func addRules(rng *rand.Rand, traffic *ring.Traffic, spec *ring.Spec, most int) {
	rarity := 2 + rng.IntN(6)
	for i := range traffic.Demands {
		d := &traffic.Demands[i]
		d.Fixed = d.Fixed != (rng.IntN(rarity) == 0)
		if rng.IntN(rarity) == 0 {
			d.Diverse = pick(rng, "", "P", "P", "Q")
		}
		if rng.IntN(rarity) == 0 {
			d.Protection = pick(rng, "", ring.Protected, ring.Unprotected, ring.Unprotected)
		}
	}
	spec.Ports = nil
	for _, kind := range append(slices.Sorted(maps.Keys(portRates)), "all") {
		if rng.IntN(4) == 0 {
			spec.Ports = append(spec.Ports, ring.Ports{Kind: kind, Count: 1 + rng.IntN(most)})
		}
	}
}

// asBuilt changes a plan into a ring that only a register could state: some circuits are
// dropped and continued, some ADMs have their own ports, and rules are added at will. It
// may lose all its rules instead, and its ids unless it is to stay named.
func asBuilt(rng *rand.Rand, p *ring.Plan, named bool) *ring.Plan {
	p.Change, p.Removed, p.ADMPorts = nil, nil, nil
	forget, unnamed := rng.IntN(4) == 0, rng.IntN(4) == 0 && !named
	labels := map[int]string{} // of the switched circuits
	for k := range p.Wavelengths {
		w := &p.Wavelengths[k]
		if rng.IntN(3) == 0 {
			ports := []ring.Ports{{Kind: pick[ring.PortKind](rng, "all", "DS3", "Ethernet", "E1"), Count: rng.IntN(4)}}
			p.ADMPorts = append(p.ADMPorts, ring.ADMPorts{ADM: ring.ADM{Wavelength: p.Number(k), Node: pick(rng, w.ADMs...)}, Ports: ports})
		}
		for i := range w.Circuits {
			c := &w.Circuits[i]
			if _, ok := labels[c.Switched]; !ok || c.Switched == 0 {
				labels[c.Switched] = pick(rng, "P", c.Diverse, c.Diverse, c.Diverse, c.Diverse)
			}
			if c.Diverse, c.Fixed = labels[c.Switched], c.Fixed || c.Switched%3 == 1; forget {
				c.Diverse, c.Fixed = "", false
			}
			if unnamed {
				c.ID = ""
			}
			was, adms, drop := *c, w.ADMs, pick(rng, p.Ring.Nodes...)
			if c.Switched != 0 || drop == c.From || drop == c.To || !p.Ring.Bundle.IsZero() || rng.IntN(4) > 0 {
				continue
			}
			if c.Drops, c.Direction, c.Protection, c.Fixed = ring.NewDrops(drop), "", "", true; !slices.Contains(adms, drop) {
				w.ADMs = append(slices.Clip(adms), drop)
			}
			if _, err := build(p); err != nil {
				*c, w.ADMs = was, adms
			}
		}
	}
	return p
}

// refusals are the reasons for which random rules may be refused.
var refusals = []string{"cannot stay", "inside bundles", "are switched in service"}

// translateRules returns nil if the rules are refused for a good reason.
func translateRules(t *testing.T, traffic *ring.Traffic, spec ring.Spec) *ring.Translation {
	t.Helper()
	translation, err := ring.Translate(traffic, spec)
	if _, ok := errors.AsType[*ringmodel.InputError](err); err != nil &&
		(!ok || !slices.ContainsFunc(refusals, func(cause string) bool { return strings.Contains(err.Error(), cause) })) {
		t.Fatal(err)
	}
	return translation
}

// checkSockets holds a plan to its ports and labels, given the ring before it, if any.
func checkSockets(before, after *ring.Plan) error {
	was, use, own := socketsInUse(before), socketsInUse(after), []ring.ADMPorts(nil)
	if before != nil {
		own = before.ADMPorts
	}
	for s, n := range use {
		// The traffic may have given a live circuit its label.
		if n > max(s.room(after.Ring.Ports, own), was[s]) && (s.label == "" || before == nil || n > labelledInService(after, s)) {
			return fmt.Errorf("%+v has %d circuits", s, n)
		}
	}
	for adm, uses := range after.PortUse() {
		for _, u := range uses {
			if s := (socket{ADM: adm, kind: u.Kind}); u.Count != s.room(after.Ring.Ports, own) || u.Used != use[s] {
				return fmt.Errorf("%+v is said to have %+v", s, u)
			}
		}
	}
	return nil
}

func labelledInService(p *ring.Plan, s socket) (n int) {
	for path := range p.Paths() {
		if c := path.First; c.Diverse == s.label && c.Status != ring.Added && (c.Wavelength == s.Wavelength || path.Onward.Wavelength == s.Wavelength) {
			n++
		}
	}
	return n
}

// replaySockets carries out a work order, and returns the first step that overfills a socket.
// It goes backwards from the new ring, where each circuit has the label that its steps state.
func replaySockets(order *ring.WorkOrder, after *ring.Plan, own []ring.ADMPorts) error {
	at := func(s ring.Step, a *ring.Assignment) []socket {
		switch {
		case a == nil:
			return nil
		case a.Hub != "":
			return socketsOf(s.Rate, s.Diverse, ring.ADM{Wavelength: a.Wavelength, Node: s.From}, ring.ADM{Wavelength: a.Onward.Wavelength, Node: s.To})
		}
		return socketsOf(s.Rate, s.Diverse, admsAt(a.Wavelength, append(s.Drops.List(), s.From, s.To)...)...)
	}
	use, final := socketsInUse(after), socketsInUse(after)
	for i, step := range slices.Backward(order.Steps) {
		for _, s := range at(step, step.New) {
			if !slices.Contains(at(step, step.Old), s) && use[s] > max(s.room(after.Ring.Ports, own), final[s]) {
				return fmt.Errorf("step %d puts %d circuits in %+v", i, use[s], s)
			}
			use[s]--
		}
		for _, s := range at(step, step.Old) {
			use[s]++
		}
	}
	return nil
}

// replay carries out a work order on the model of the field.
func replay(before, after *ring.Plan) (*ring.WorkOrder, error) {
	order, err := ring.Diff(before.Live(), after)
	if err != nil {
		return nil, err
	}
	if after.Ring.Line.String() == "OC-12" && len(order.Steps) <= 20 { // the field knows only SONET addresses, and is slow
		f := newField(before, order.Ring.Nodes)
		for i, s := range order.Steps {
			if fault := f.do(s); fault != "" {
				return nil, fmt.Errorf("step %d, %+v: %s", i, s, fault)
			}
		}
		if !maps.Equal(f.legs, newField(after, order.Ring.Nodes).legs) {
			return nil, errors.New("the steps end elsewhere")
		}
	}
	return order, replaySockets(order, after, before.ADMPorts)
}

// checkKept checks that each fixed live circuit is in its place, unless the traffic has
// fewer of its sort than before.
func checkKept(before, after *ring.Plan) error {
	fixed := func(c ring.Circuit) bool { return c.Fixed }
	kept := placesOf(after, fixed)
	for _, place := range placesOf(before, fixed) {
		if !slices.Contains(kept, place) && !slices.ContainsFunc(after.Warnings, func(w string) bool { return strings.Contains(w, "are to cease") }) {
			return fmt.Errorf("the fixed %s has gone", place)
		}
	}
	return nil
}

func TestRingsWithRulesCanBeBuiltAndChanged(t *testing.T) {
	seen := map[string]int{}
	for seed := range 300 * *effort {
		rng := rand.New(rand.NewPCG(6, uint64(seed)))
		traffic, spec := randomRing(rng)
		rates := mixedRates
		if seed%2 == 0 { // many like circuits
			rates, traffic.Nodes, spec.Hubs = []string{"DS3", "E3"}[:1+rng.IntN(2)], []string{"A", "B", "C"}, []string{"A"}[:rng.IntN(2)]
			spec.MaxSwitched = nil
			for i := range traffic.Demands {
				traffic.Demands[i] = randomDemand(rng, traffic.Nodes, rates, 3)
			}
		}
		var before *ring.Plan
		for range 3 {
			addRules(rng, traffic, &spec, 6)
			translation := translateRules(t, traffic, spec)
			if translation == nil {
				break
			}
			after := planAtRandom(t, rng, translation)
			checkPlan(t, after, traffic)
			err := checkSockets(before, after)
			if before != nil {
				_, fault := replay(before, after)
				if err = errors.Join(err, fault, after.VerifyChange(spec.From), checkKept(before, after)); err == nil {
					checkWorkOrder(t, spec.From, after)
					seen["moved"] += after.Change.CircuitsMoved
				}
			}
			if err != nil {
				t.Fatalf("seed %d: %s\nbecame %s\nfor %+v: %v", seed, asJSON(before), asJSON(after), traffic.Demands, err)
			}
			for _, word := range []string{"drops", "adm_ports", "unprotected", "may stay", "ringgroom chose", "stay protected"} {
				seen[word] += min(strings.Count(string(asJSON(after)), word), 1)
			}

			before, traffic = asBuilt(rng, after, false), edit(rng, traffic, rates, 3)
			spec = ring.Spec{From: before.Live(), Retire: rng.IntN(2) == 0}
			if before.Ring.Bundle.IsZero() {
				spec.MaxMoves = rng.IntN(30)
			}
			for i, forget := 0, rng.IntN(3) == 0; forget && i < len(traffic.Demands); i++ {
				traffic.Demands[i].Rules, traffic.Demands[i].Direction = ring.Rules{}, ""
			}
		}
	}
	if len(seen) < 7 || slices.Min(slices.Collect(maps.Values(seen))) < 20 {
		t.Errorf("the rings varied too little to tell: %v", seen)
	}
}

// Two plans of the same traffic with few ports make moves wait for ports, often in circles.
func TestWorkOrdersKeepWithinThePorts(t *testing.T) {
	temporary, outages := 0, 0
	for seed := range 200 * *effort {
		rng := rand.New(rand.NewPCG(8, uint64(seed)))
		traffic := &ring.Traffic{Nodes: []string{"A", "B", "C", "D"}[:2+rng.IntN(3)], NoteHeadings: []string{"customer"}}
		for i := range 4 + rng.IntN(10) {
			d := randomDemand(rng, traffic.Nodes, []string{"DS3", "DS3", "E3", "STS-1-2v"}, 1)
			d.ID = fmt.Sprint(i)
			traffic.Demands = append(traffic.Demands, d)
		}
		spec := ring.Spec{Type: pick(rng, ring.UPSR, ring.BLSR2), Line: rate("OC-12"), Hubs: traffic.Nodes[:rng.IntN(2)]}
		addRules(rng, traffic, &spec, 3)
		before := planAtRandom(t, rng, translate(t, traffic, spec))
		if seed%4 == 0 { // the ports and the rules change too
			addRules(rng, traffic, &spec, 3)
		}
		order, err := replay(before, planAtRandom(t, rng, translate(t, traffic, spec)))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		outages += order.Outages
		temporary += strings.Count(string(asJSON(order)), "temporary")
	}
	if min(temporary, outages) < 20 {
		t.Errorf("only %d steps were temporary, and %d outages", temporary, outages)
	}
}
