package ring

import (
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// A Translation is some traffic on a ring, as an instance. Its fields are for
// reading: [Translation.Plan] relies on them.
type Translation struct {
	Ring Ring
	// Instance has an element for each node of Ring.Nodes, and a set for the
	// circuits with the same ends, size and choice of direction. On a BLSR the
	// sets have routes. Its slots are the ring's, unless there are E1s among
	// DS1s, when they are 84ths of an STS-1, or bundles, when they and the
	// smallest sets are whole containers.
	Instance *ringmodel.Instance
	// Relaxed is nil if a best solution of Instance gives a best plan. It is not
	// if the translation had to make a choice of its own, such as which circuits
	// of a bundle cease. What is proved of Instance then says nothing of other
	// choices, but no plan costs less than a best solution of Relaxed.
	Relaxed *ringmodel.Instance
	// Warnings are the traffic's own, followed by those of the translation.
	Warnings []string

	traffic      *Traffic
	names        *speller
	orderAssumed bool
	liveSlot     Rate       // what the live ring's slots are counted in
	live         *inService // nil without a live ring
	load         load
	unit         int              // the room of one slot of Instance
	batches      []batch          // those of Instance
	tenants      map[spot]tenancy // the places of Instance's existing copies
}

// A setKey is what circuits must share to be copies of one set.
type setKey struct {
	low, high int // nodes
	footprint
	direction Direction // from low
}

// A batch is circuits that are alike to the model, with the live circuits that
// any of them may continue. Several batches may make up one set.
type batch struct {
	key  setKey
	lots []lot
	// live are those that could stay in place. If they outnumber the lots, the
	// solution chooses which cease.
	live []*liveCircuit
	// forced counts the circuits that continue a live one which cannot stay.
	forced int
	scope  scope
	set    int // in Translation.Instance
}

// A scope says which instances a batch is part of.
type scope int

const (
	everywhere scope = iota
	instanceOnly
	relaxedOnly
)

// A lot is like circuits of one demand, or else one container of a bundle.
type lot struct {
	count     int
	demand    int // an index into the traffic's demands
	container *container
}

func total(lots []lot) int {
	n := 0
	for _, l := range lots {
		n += l.count
	}
	return n
}

// Translate settles the ring for the traffic and states the problem of planning
// it. It returns a [*ringmodel.InputError] for each fault in the traffic, the
// settings or the live ring, joined. The traffic must not change while the
// translation is in use.
func Translate(traffic *Traffic, spec Spec) (*Translation, error) {
	var f faults
	t := &Translation{Warnings: slices.Clone(traffic.Warnings), traffic: traffic, names: newSpeller(traffic.Nodes)}
	spec = t.settle(spec, &f)
	settled := !f.any()
	if spec.From == nil && traffic.UnusedPlaces != "" {
		t.Warnings = append(t.Warnings, traffic.UnusedPlaces)
	}
	batches := t.batchDemands(&f)
	if spec.From != nil && settled {
		t.live = t.checkLive(spec.From, &f)
	}
	if f.any() {
		return nil, f.err()
	}

	t.load = make(load, len(batches))
	for i := range batches {
		t.load[i] = kindCount{batches[i].key, total(batches[i].lots)}
	}
	block := t.chooseUnit(&f)
	if t.live != nil {
		batches = t.matchLive(batches, &f)
	}
	if f.any() {
		return nil, f.err()
	}
	if t.bundled() {
		batches = t.bundle(batches)
	}

	if slices.ContainsFunc(batches, func(b batch) bool { return b.scope != everywhere }) {
		t.Relaxed = t.instance(outside(instanceOnly, batches), block)
		t.Relaxed.Restricted = false // fewer wavelengths than a plan can have might need more ADMs
		batches = outside(relaxedOnly, batches)
	}
	t.Instance, t.batches = t.instance(batches, block), batches
	t.tenants = indexTenants(batches)
	return t, nil
}

func outside(s scope, batches []batch) []batch {
	return slices.DeleteFunc(slices.Clone(batches), func(b batch) bool { return b.scope == s })
}

// batchDemands checks the demands, and returns a batch for each key among them.
func (t *Translation) batchDemands(f *faults) []batch {
	r, file := &t.Ring, t.traffic.File
	index, listed := indexOf(r.Nodes), indexOf(t.traffic.Nodes)
	// Each batch starts with one lot of firstLots, which saves an allocation apiece.
	room := min(len(t.traffic.Demands), len(r.Nodes)*len(r.Nodes))
	batches, firstLots := make([]batch, 0, room), make([]lot, len(t.traffic.Demands))
	byKey := newPairIndex[setKey](len(r.Nodes), room)
	circuits, members, directed := 0, 0, false
	for i := range t.traffic.Demands {
		d := &t.traffic.Demands[i]
		if cause := d.fault(listed); cause != "" {
			f.at(file, d.Line, cause, "")
			continue
		}
		if d.Circuits == 0 {
			continue
		}
		if cause, flags := r.rateFault(d.Rate); cause != "" {
			f.at(file, d.Line, cause, flags)
			continue
		}
		count := min(d.Circuits, ringmodel.MaxCopies+1)
		circuits, members = circuits+count, members+count*d.Rate.members
		if circuits > ringmodel.MaxCopies {
			f.at(file, d.Line, "more circuits than the limit of 2,000,000; let a circuit carry more, or split the traffic", "--unit")
			return nil
		}
		if members > ringmodel.MaxCopies {
			f.at(file, d.Line, "more members of virtually concatenated circuits than the limit of 2,000,000; split the traffic", "")
			return nil
		}
		directed = directed || d.Direction != ""
		key := r.keyOf(index[d.From], index[d.To], r.footprintOf(d.Rate), d.Direction)
		k := byKey.number(key.low, key.high, setKey{footprint: key.footprint, direction: key.direction})
		if k == len(batches) {
			batches = append(batches, batch{key: key, lots: firstLots[i : i : i+1]})
		}
		batches[k].lots = append(batches[k].lots, lot{count: d.Circuits, demand: i})
	}
	if directed && r.Type == UPSR {
		t.warnf("directions are ignored: on a UPSR a circuit goes both ways round")
	}
	return batches
}

func (r *Ring) keyOf(from, to int, s footprint, direction Direction) setKey {
	if r.Type == UPSR {
		direction = ""
	}
	if from > to {
		return setKey{to, from, s, direction.reversed()}
	}
	return setKey{from, to, s, direction}
}

// fault returns what is wrong with a demand on any ring, or "".
func (d *Demand) fault(nodes map[string]int) string {
	for _, end := range [...]string{d.From, d.To} {
		if _, ok := nodes[end]; !ok {
			return fmt.Sprintf("a demand ends at %q, which is not one of the traffic's nodes; add the node", end)
		}
	}
	switch {
	case d.From == d.To:
		return fmt.Sprintf("a demand joins %q to itself; remove it", d.From)
	case d.Circuits < 0:
		return fmt.Sprintf("the demand from %q to %q has %d circuits; give 0 or more", d.From, d.To, d.Circuits)
	case d.Direction != "" && d.Direction != Clockwise && d.Direction != Counterclockwise:
		return fmt.Sprintf("unknown direction %q; use cw or ccw, or leave it empty", d.Direction)
	}
	return ""
}

// rateFault returns why the ring cannot carry circuits of a rate, or "".
func (r *Ring) rateFault(rate Rate) (cause, flags string) {
	s := r.footprintOf(rate)
	if s.room < r.slotRoom() {
		return fmt.Sprintf("%s is smaller than a slot of %s; make a slot that small, or leave its rate to the traffic", rate.Member(), r.Tributary),
			"--tributary " + rate.Member().String()
	}
	room := r.capacity()
	if r.bundles(s.room) && r.Bundle.room() <= room {
		room -= room % r.Bundle.room()
	}
	if r.Slots == 0 || s.total() <= room {
		return "", ""
	}
	remedy, flags := "use a faster line, or more slots", "--line, -g"
	if r.Type == BLSR2 && !r.Line.IsZero() {
		remedy, flags = "half of a blsr2 line is protection, so use a faster line or four fibres", "--line, --ring blsr4"
	}
	return fmt.Sprintf("%s does not fit the working capacity: it takes %d slots of %s, and a wavelength has %d; %s",
		rate, arith.CeilDiv(s.total(), r.slotRoom()), r.Tributary, room/r.slotRoom(), remedy), flags
}

// bundled reports whether any circuit is carried inside a container.
func (t *Translation) bundled() bool { return t.load.has(t.Ring.bundles) }

// chooseUnit sets the room of a slot of the instance, and returns its block.
func (t *Translation) chooseUnit(f *faults) (block int) {
	r := &t.Ring
	switch {
	case t.bundled():
		t.unit = r.Bundle.room()
	case !t.load.has(r.isE1OnDS1):
		t.unit = r.slotRoom()
	case !t.load.has(func(room int) bool { return room == vt15 }):
		t.unit = vt2
	default:
		t.unit, block = 1, vtGroup
	}
	if r.capacity()/t.unit > ringmodel.MaxG {
		f.settingf("-g", "%d slots are too many for a mix of E1 and DS1; give at most %d", r.Slots, ringmodel.MaxG/vt15)
	}
	return block
}

// instance returns the instance of some batches, and tells each its set. Batches
// of one key share a set, except one whose live circuits leave a choice: in a
// shared set, a solution could keep them all in the stead of others.
func (t *Translation) instance(batches []batch, block int) *ringmodel.Instance {
	r := &t.Ring
	in := &ringmodel.Instance{
		Universe: len(r.Nodes),
		G:        r.capacity() / t.unit,
		Limits:   ringmodel.Limits{Restricted: r.Restricted, MaxGroups: r.MaxWavelengths, MaxElements: r.MaxNodesPerWavelength},
		Sets:     make([]ringmodel.Set, 0, len(batches)),
		Block:    block,
	}
	shared, sets := map[setKey]int{}, r.newSetMaker(len(batches))
	cut := t.live != nil || t.bundled() // otherwise no two batches have one key
	for i := range batches {
		b := &batches[i]
		count := total(b.lots)
		set, ok := shared[b.key]
		if surplus := len(b.live) > count; surplus || !ok {
			set = len(in.Sets)
			in.Sets = append(in.Sets, sets.setOf(b.key))
			in.Sets[set].Size /= t.unit
			if !surplus && cut {
				shared[b.key] = set
			}
		}
		b.set = set
		in.Sets[set].Count += count
	}

	for _, hub := range r.Hubs {
		in.Hubs = append(in.Hubs, slices.Index(r.Nodes, hub))
	}
	if r.MaxSwitched != nil {
		in.MaxSwitched = new(r.switchedRoom() / t.unit)
	}
	if t.live != nil {
		in.Existing = t.existing(in, batches)
	}
	return in
}

// switchedRoom returns the room of MaxSwitched slots, as far as an int holds it.
func (r *Ring) switchedRoom() int { return min(*r.MaxSwitched, 1<<46) * r.slotRoom() }

func (t *Translation) warnf(format string, args ...any) {
	t.Warnings = append(t.Warnings, fmt.Sprintf(format, args...))
}
