package ring

import (
	"cmp"
	"slices"
)

// DiffFormat names the JSON form of a [WorkOrder].
const DiffFormat = "ringgroom.diff/1"

// A WorkOrder is the steps that turn one plan of a ring into another. Each can be
// done when its turn comes: it takes only slots that are free, and ADMs that are
// installed.
type WorkOrder struct {
	Format string `json:"format"`
	// Ring has the nodes of both plans. The steps count in its slots, which are
	// the finer of the two plans'.
	Ring Ring `json:"ring"`
	// Change counts a circuit as moved once, however many steps that takes.
	Change Change `json:"change"`
	// Outages is the number of moved circuits that are down for some steps.
	Outages  int      `json:"outages"`
	Warnings []string `json:"warnings,omitempty"`
	Steps    []Step   `json:"steps"`
}

// An Action is what a [Step] does.
type Action string

// The actions, in the order in which a work order mostly has them.
const (
	Install Action = "install" // an ADM
	Cease   Action = "cease"   // a circuit, from Old
	Move    Action = "move"    // a circuit, from Old to New, by bridge and roll
	Add     Action = "add"     // a circuit, at New
	Remove  Action = "remove"  // an ADM
)

// A Step is work on one ADM or on one circuit.
type Step struct {
	Action Action `json:"action"`

	// Node and Wavelength name the ADM of an Install or a Remove.
	Node       string `json:"node,omitempty"`
	Wavelength int    `json:"wavelength,omitempty"`

	ID   string      `json:"id,omitempty"`
	From string      `json:"from,omitempty"`
	To   string      `json:"to,omitempty"`
	Rate Rate        `json:"rate,omitzero"`
	Size int         `json:"size,omitempty"`
	Old  *Assignment `json:"old,omitempty"`
	New  *Assignment `json:"new,omitempty"`
	// Temporary says that New is a spare place, which a later step leaves.
	Temporary bool `json:"temporary,omitempty"`
	// Outage marks the Cease and the later Add of a circuit that has to move,
	// and for which there was no spare place to wait in.
	Outage bool `json:"outage,omitempty"`
}

// An Assignment is where a circuit lies, with fields as in a [Circuit].
type Assignment struct {
	Wavelength int       `json:"wavelength"`
	Slot       int       `json:"slot"`
	Direction  Direction `json:"direction,omitempty"` // from the step's From
	Address    Address   `json:"address,omitzero"`
	Members    Members   `json:"members,omitzero"`
	// Hub, unless "", is where the circuit is switched. The fields above are
	// then those of its leg up to the hub, and Onward is its leg from there.
	// A move leaves a leg alone that is the same in Old and New.
	Hub    string      `json:"hub,omitempty"`
	Onward *Assignment `json:"onward,omitempty"`
}

// Diff returns the work order from a ring in service to a plan of it, which need
// not have been made from it. For two plans, give the first as [Plan.Live].
//
// Circuits are matched by ends and rate, and by id where both have one. The ADMs
// are installed first and removed last. Between them circuits are ceased, moved
// and added. The same two rings always give the same order.
//
// It fails if the plan is not valid. A fault of the live ring, or a difference
// that makes it another ring, is a [*ringmodel.InputError].
func Diff(before *Live, after *Plan) (*WorkOrder, error) {
	if err := after.Validate(); err != nil {
		return nil, err
	}
	var f faults
	names, planned := newSpeller(after.Ring.Nodes), after.Live()
	r := commonRing(before, planned, after.Ring, names, &f)
	if f.any() {
		return nil, f.err()
	}
	old := before.resolve(r, before.slotRate(cmp.Or(after.Ring.Tributary, r.Tributary)), names, false, &f)
	goal := planned.resolve(r, planned.slotRate(r.Tributary), names, false, &f)
	if f.any() {
		return nil, f.err()
	}
	for _, c := range goal.circuits {
		if c.misfit != "" {
			f.settingf("", "in the new plan, %s cannot be built: %s; plan it again", c.listed, c.misfit)
		}
	}
	if f.any() {
		return nil, f.err()
	}

	w := &WorkOrder{Format: DiffFormat, Ring: *r, Warnings: slices.Clone(before.Warnings), Steps: []Step{}}
	pairs := pairCircuits(old, goal)
	w.Change.ADMsAdded = w.admSteps(Install, goal.adms, old.adms)
	for _, c := range pairs.ceased {
		w.circuitStep(Step{Action: Cease}, c, c, nil)
	}
	w.scheduleMoves(old, goal, pairs)
	for _, c := range pairs.added {
		w.circuitStep(Step{Action: Add}, c, nil, c)
	}
	w.Change.ADMsRemoved = w.admSteps(Remove, old.adms, goal.adms)
	w.Change.CircuitsCeased, w.Change.CircuitsMoved, w.Change.CircuitsAdded = len(pairs.ceased), len(pairs.moved), len(pairs.added)
	return w, nil
}

// commonRing returns a ring in whose terms both can be stated, given that of the
// planned one.
func commonRing(before, planned *Live, r Ring, names *speller, f *faults) *Ring {
	old, order := &before.Spec, names.spellAll(before.Spec.Order)
	differs := func(what string) {
		f.at(before.File, 0, "this is not the ring of the new plan: "+what+"; give two plans of one ring", "")
	}
	if kind, err := ParseType(string(old.Type)); err == nil && kind != r.Type {
		differs("it is a " + string(kind) + ", and that a " + string(r.Type))
	}
	if !old.Line.IsZero() && !r.Line.IsZero() && old.Line.room() != r.Line.room() {
		differs("its line is " + old.Line.String() + ", and that one's " + r.Line.String())
	}
	if r.Type != UPSR && !sameCycle(order, r.Nodes) {
		differs("its nodes are in another order")
	}

	r.Tributary = planned.slotRate(r.Tributary)
	if slot := before.slotRate(r.Tributary); r.Tributary.IsZero() {
		r.Tributary = slot
	} else if !slot.IsZero() && slot.room() < r.Tributary.room() {
		r.Slots, r.Tributary = r.capacity()/slot.room(), slot
	}
	if len(order) > 0 && old.Bundle != r.Bundle {
		r.Bundle = Rate{}
	}
	r.Nodes = withNodesOf(r.Nodes, slices.Concat(order, without(before.sites(names), order)))
	r.Limits, r.MaxSwitched, r.MaxMoves, r.Retire = Limits{}, nil, 0, false
	return &r
}

// admSteps adds a step for each of some ADMs that is not among others, and
// returns their number.
func (w *WorkOrder) admSteps(action Action, adms, others []ADM) int {
	known, before := map[ADM]bool{}, len(w.Steps)
	for _, adm := range others {
		known[adm] = true
	}
	for _, adm := range adms {
		if !known[adm] {
			w.Steps = append(w.Steps, Step{Action: action, Node: adm.Node, Wavelength: adm.Wavelength})
		}
	}
	return len(w.Steps) - before
}

// circuitStep adds a step for circuit c, from the place of one circuit to that of
// another. Either may be nil.
func (w *WorkOrder) circuitStep(step Step, c, from, to *liveCircuit) {
	r := &w.Ring
	step.ID, step.Rate, step.Size = c.id, c.rate, r.sizeOf(c.footprint)
	first, last := c.low, c.high
	if c.from != r.Nodes[first] {
		first, last = last, first
	}
	step.From, step.To = r.Nodes[first], r.Nodes[last]
	step.Old, step.New = r.assignment(from, first), r.assignment(to, first)
	w.Steps = append(w.Steps, step)
}

// assignment returns the place of a circuit, seen from one of its ends, or nil
// for none.
func (r *Ring) assignment(c *liveCircuit, from int) *Assignment {
	if c == nil {
		return nil
	}
	legs := slices.Clone(c.legs)
	if from != c.low {
		slices.Reverse(legs)
	}
	a := r.legAssignment(c, legs[0], from)
	if c.hub >= 0 {
		a.Hub, a.Onward = r.Nodes[c.hub], r.legAssignment(c, legs[1], c.hub)
	}
	return a
}

func (r *Ring) legAssignment(c *liveCircuit, p place, from int) *Assignment {
	members := make([]Member, len(p.offsets))
	for i, offset := range p.offsets {
		members[i].Slot = r.slotAt(offset, c.room)
		if !r.Tributary.IsZero() {
			members[i].Address = r.hierarchy().address(offset, c.room)
		}
	}
	a := &Assignment{Wavelength: p.wavelength, Slot: members[0].Slot, Address: members[0].Address}
	if c.rate.members > 0 {
		a.Members = NewMembers(members...)
	}
	switch {
	case r.Type == UPSR:
	case p.start == from:
		a.Direction = Clockwise
	default:
		a.Direction = Counterclockwise
	}
	return a
}
