package ring

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/order"
)

// Diff returns the work order from a ring in service to a plan of it, which need
// not have been made from it. For two plans, give the first as [Plan.Live].
//
// Circuits are matched by ends and rate, and by id where both have one, just as
// they are for the Change of a plan that was made from the live ring. The ADMs
// are installed first and removed last. Between them circuits are ceased, moved
// and added. The same two rings always give the same order.
//
// It fails if the plan is not valid. A fault of the live ring, or a difference
// that makes it another ring, is a [*ringmodel.InputError].
func Diff(before *Live, after *Plan) (*WorkOrder, error) {
	v, err := after.validate()
	if err != nil {
		return nil, err
	}
	slot := before.slotRate(v.ring.Tributary)
	if after.Change != nil && before.slotRate(Rate{}).room() != slot.room() {
		if planned, err := after.findLiveSlot(v.locator, before); err == nil { // if not, it was made from another
			slot = planned
		}
	}
	var f faults
	names, planned := newSpeller(after.Ring.Nodes), after.Live()
	for _, d := range before.differences(v.ring, slot, names) {
		f.at(before.File, 0, fmt.Sprintf("this is not the ring of the new plan: it is %s, and that %s; give two plans of one ring", d.live, d.planned), "")
	}
	if f.any() {
		return nil, f.err()
	}
	r := commonRing(before, slot, *v.ring, names)
	old, goal := before.resolve(r, slot, names, false, &f), planned.resolve(r, v.ring.Tributary, names, false, &f)
	if f.any() {
		return nil, f.err()
	}
	for i, c := range goal.circuits {
		if c.Obstacle != layout.NoObstacle {
			f.settingf("", "in the new plan, %s cannot be built: %s; plan it again", goal.listed[i].First.subject(), obstacles[c.Obstacle])
		}
	}
	if f.any() {
		return nil, f.err()
	}

	w := &WorkOrder{Format: DiffFormat, Ring: *r, Warnings: slices.Clone(before.Warnings), Steps: []Step{}}
	ports := newPortTable(&Ring{Nodes: r.Nodes, Tributary: v.ring.Tributary, Ports: r.Ports}, slices.Concat(old.ports, goal.ports), after.Reading.Rates)
	w.addSteps(old, goal, match.Pair(old.circuits, goal.circuits, v.ring.Tributary.mux()), ports)
	return w, nil
}

// commonRing returns a ring in whose terms both states can be given, from the ring
// of the new one. The slots of the old one are of the given rate.
func commonRing(before *Live, slot Rate, r Ring, names *speller) *Ring {
	if !r.Tributary.IsZero() && !slot.IsZero() && slot.room() < r.Tributary.room() {
		r.Slots, r.Tributary = int(r.capacity()/slot.room()), slot
	}
	r.Tributary = cmp.Or(r.Tributary, slot)
	nodes := names.spellAll(before.Spec.Order)
	if len(nodes) > 0 && before.Spec.Bundle != r.Bundle {
		r.Bundle = Rate{}
	}
	r.Nodes = withNodesOf(r.Nodes, slices.Concat(nodes, without(before.sites(names), nodes)))
	r.Limits, r.MaxSwitched, r.MaxMoves, r.Retire = Limits{}, nil, 0, false
	return &r
}

func (w *WorkOrder) addSteps(old, goal *inService, pairs *match.Pairing, ports *portTable) {
	var added, staying, disturbed []*layout.Circuit
	var moves []order.Move
	for i, was := range pairs.Continued {
		c := &goal.circuits[i]
		if was != nil {
			c.Fixed, c.Diverse = c.Fixed || was.Fixed, cmp.Or(c.Diverse, was.Diverse)
		}
		switch statusOf(pairs, i) {
		case Added:
			added = append(added, c)
		case Moved:
			c.ID = cmp.Or(c.ID, was.ID)
			moves, disturbed = append(moves, order.Move{From: was, To: c}), append(disturbed, c)
		default:
			staying = append(staying, c)
		}
	}
	installed, removed := admsWithout(goal.adms, old.adms), admsWithout(old.adms, goal.adms)
	w.Change = changeOf(pairs, len(installed), len(removed))
	w.Warnings = slices.Concat(w.Warnings, old.warnOfFixed("cease", pairs.Ceased), goal.warnOfFixed("move", disturbed),
		breachWarnings(ports.breaches(goal.circuits), " in the new plan, and no order of the steps can help that"))

	w.addADMSteps(Install, installed)
	for _, c := range slices.SortedStableFunc(slices.Values(pairs.Ceased), likeTogether) {
		w.Steps = append(w.Steps, w.circuitStep(c, c, nil))
	}
	if len(moves) > 0 {
		w.addMoves(moves, staying, old, goal, &ports.Ports)
	}
	for _, c := range slices.SortedStableFunc(slices.Values(added), likeTogether) {
		w.Steps = append(w.Steps, w.circuitStep(c, nil, c))
	}
	w.addADMSteps(Remove, removed)
}

// likeTogether orders circuits so that a report can show a run of them as one row.
func likeTogether(a, b *layout.Circuit) int {
	x, y := a.Legs[0], b.Legs[0]
	return cmp.Or(x.Wavelength-y.Wavelength, a.Low-b.Low, a.High-b.High, cmp.Compare(a.ID, b.ID),
		a.Hub-b.Hub, x.Start-y.Start, cmp.Compare(x.Offsets[0], y.Offsets[0]))
}

func (w *WorkOrder) addADMSteps(action Action, adms []ADM) {
	for _, adm := range adms {
		w.Steps = append(w.Steps, Step{Action: action, Node: adm.Node, Wavelength: adm.Wavelength})
	}
}

// addMoves adds the steps of the moves. A circuit may wait in slots that both
// states count as working, and at the ADMs of either.
func (w *WorkOrder) addMoves(moves []order.Move, staying []*layout.Circuit, old, goal *inService, ports *layout.Ports) {
	r, index := w.Ring.layout(), indexOf(w.Ring.Nodes)
	r.Capacity = min(old.ring.capacity(), goal.ring.capacity())
	wavelengths := make([][]int, r.Nodes)
	for _, adm := range slices.Concat(old.adms, admsWithout(goal.adms, old.adms)) {
		wavelengths[index[adm.Node]] = append(wavelengths[index[adm.Node]], adm.Wavelength)
	}
	for _, numbers := range wavelengths {
		slices.Sort(numbers)
	}

	steps, gaveUp := order.Moves(&r, ports, moves, staying, wavelengths)
	for _, s := range steps {
		step := w.circuitStep(moves[s.Move].To, s.From, s.To)
		step.Temporary, step.Outage = s.Temporary, step.Action != Move
		if step.Action == Cease {
			w.Outages++
		}
		w.Steps = append(w.Steps, step)
	}
	if gaveUp && w.Outages > 0 {
		w.Warnings = append(w.Warnings, "there are too many moves to look everywhere for spare room, so some of the outages may be avoidable; change less at a time")
	}
}

// circuitStep returns the step that takes circuit c from one place to another.
// Either is nil for out of service.
func (w *WorkOrder) circuitStep(c, from, to *layout.Circuit) Step {
	r := &w.Ring
	step := Step{
		Action: Move, ID: c.ID, From: r.Nodes[c.From], To: r.Nodes[c.Low+c.High-c.From], Rate: Rate(c.Rate), Size: int(r.grid().Size(c.Footprint)),
		Fixed: c.Fixed, Diverse: c.Diverse, Drops: r.dropsOf(c.Drops),
		Old: r.assignmentFrom(c.From, from), New: r.assignmentFrom(c.From, to),
	}
	switch {
	case from == nil:
		step.Action = Add
	case to == nil:
		step.Action = Cease
	}
	return step
}

// assignmentFrom returns the place of a circuit as seen from one of its ends, or
// nil for no circuit.
func (r *Ring) assignmentFrom(end int, c *layout.Circuit) *Assignment {
	if c == nil {
		return nil
	}
	first, onward := c.Legs[0], c.Legs[len(c.Legs)-1]
	if end != c.Low {
		first, onward = onward, first
	}
	from := func(node int) string {
		if ring := r.layout(); !ring.Directed(c) {
			return ""
		}
		return r.Nodes[node]
	}
	a := r.assignment(first, from(end), Rate(c.Rate), c.Room)
	if c.Unprotected {
		a.Protection = Unprotected
	}
	if c.Hub != layout.NoHub {
		a.Hub = r.Nodes[c.Hub]
		a.Onward = new(r.assignment(onward, from(c.Hub), Rate(c.Rate), c.Room))
		a.Onward.Protection = a.Protection
	}
	return &a
}
