package ring

import "slices"

// spareProbes caps the search for spare places, in cells looked at: some seconds'
// worth, and far more than a change of a few thousand circuits needs.
const spareProbes = 100_000_000

// A spareFinder finds places for circuits to wait in: free slots on a wavelength
// that has ADMs at both ends in either state of the ring.
type spareFinder struct {
	taken, goals *occupancy
	capacity     int     // the room that both states count as working
	wavelengths  [][]int // for each node, those with an ADM there, ascending
	probes       int
}

func newSpareFinder(taken, goals *occupancy, old, goal *inService) *spareFinder {
	nodes := taken.ring.Nodes
	f := &spareFinder{taken: taken, goals: goals, capacity: min(old.ring.capacity(), goal.ring.capacity()), wavelengths: make([][]int, len(nodes))}
	index := indexOf(nodes)
	for _, adm := range slices.Concat(old.adms, goal.adms) {
		f.wavelengths[index[adm.Node]] = append(f.wavelengths[index[adm.Node]], adm.Wavelength)
	}
	for node, numbers := range f.wavelengths {
		f.wavelengths[node] = slices.Compact(sorted(numbers))
	}
	return f
}

func (f *spareFinder) exhausted() bool { return f.probes > spareProbes }

// find returns a move of a circle and a spare place for its circuit, or nil. It
// prefers a place to which no move is going. One that is wanted outside the
// circle will do once for each circuit, which keeps them from going round for ever.
func (f *spareFinder) find(circle []*move) (*move, *liveCircuit) {
	before := f.taken.probes
	defer func() { f.probes += f.taken.probes - before }()
	for _, inTheWay := range []func(m, other *move) bool{
		func(_, other *move) bool { return !other.done },
		func(m, other *move) bool { return m.parked || other.depth >= circle[0].depth },
	} {
		for _, m := range circle {
			if f.exhausted() {
				return nil, nil
			}
			if spare := f.placeFor(m, func(other *move) bool { return inTheWay(m, other) }); spare != nil {
				return m, spare
			}
		}
	}
	return nil, nil
}

// placeFor returns a free place for a move's circuit that is not the goal of a
// move to avoid, or nil. A switched circuit stays switched if it can.
func (f *spareFinder) placeFor(m *move, avoid func(*move) bool) *liveCircuit {
	wanted := func(part holding) bool {
		for other := range f.goals.clashes(part) {
			if avoid(other.owner) {
				return true
			}
		}
		return false
	}
	usable := func(part holding) bool {
		for range f.taken.clashes(part) {
			return false
		}
		return !wanted(part)
	}
	if spare := f.newLegs(m, wanted, usable); spare != nil {
		return spare
	}
	whole := *m.at
	whole.hub = -1
	p, ok := f.placeLeg(&whole, 0, usable)
	if !ok {
		return nil
	}
	whole.legs = []place{p}
	return &whole
}

// newLegs returns a switched circuit with a spare place for each leg that lies
// where another is wanted, or nil.
func (f *spareFinder) newLegs(m *move, wanted, usable func(holding) bool) *liveCircuit {
	if m.at.hub < 0 {
		return nil
	}
	r, spare := f.taken.ring, *m.at
	spare.legs = slices.Clone(spare.legs)
	var blocking [2]bool
	for leg, part := range r.holdings(m.at, m) {
		arrived := m.at.hub == m.goal.hub && m.at.legs[leg].equal(m.goal.legs[leg])
		blocking[leg] = blocking[leg] || !arrived && wanted(part)
	}
	for leg, blocks := range blocking {
		if !blocks {
			continue
		}
		p, ok := f.placeLeg(&spare, leg, func(part holding) bool {
			for otherLeg, other := range r.holdings(&spare, m) {
				if otherLeg != leg && other.wavelength == part.wavelength && r.clash(part, other) {
					return false
				}
			}
			return usable(part)
		})
		if !ok {
			return nil
		}
		spare.legs[leg] = p
	}
	return &spare
}

// placeLeg returns the first place for a leg of c whose parts are all usable.
func (f *spareFinder) placeLeg(c *liveCircuit, leg int, usable func(holding) bool) (place, bool) {
	r, ends := f.taken.ring, c.legEnds(leg)
	starts := []int{0}
	switch {
	case r.Type == UPSR:
	case 2*(ends[1]-ends[0]) <= len(r.Nodes):
		starts = ends[:]
	default:
		starts = []int{ends[1], ends[0]}
	}
	for _, wavelength := range f.wavelengths[ends[0]] {
		if _, both := slices.BinarySearch(f.wavelengths[ends[1]], wavelength); !both {
			continue
		}
		for _, start := range starts {
			p := place{wavelength: wavelength, start: start}
			for offset := 0; offset+c.room <= f.capacity; offset += c.room {
				if usable(r.holdingAt(c, leg, wavelength, start, offset)) {
					p.offsets = append(p.offsets, offset)
				}
				if len(p.offsets) == c.parts {
					return p, true
				}
			}
		}
	}
	return place{}, false
}
