package regroom

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A builder turns a job's window into a model.
type builder struct {
	*model
	job    *job
	pieces []piece
	pins   map[*live.Copies]bool
	loose  []*live.Copies         // the existing copies that are not pinned
	stayed map[*live.Copies][]int // for each of those: how many of its places it is still in

	// Indices into the model's lists.
	classIndex map[classKey]int32
	setIndex   map[ringmodel.Member]int32 // by set and leg
	pathIndex  map[[2]int]int32           // by set and hub
	quotaIndex map[int]int32
	oldArc     map[*live.Place]int32
}

// A piece is copies of one set that the window has in one group, on one route.
type piece struct {
	like   ringmodel.Member // has their set, leg and route
	group  int
	copies int32
	starts []int       // of their parts, if the instance is slotted
	place  *live.Place // if they are in its slots
}

type classKey struct {
	elements    uint64
	spans       [2]uint64
	size, parts int
	quotas      ringmodel.Slots // their indices, in a list that can be compared
}

// build returns the model of a job, with the placements that its groups start with.
func build(job *job) (*model, *[width][]placement) {
	m := &model{groups: len(job.window), elements: len(job.Elements), routed: job.Whole.Routed()}
	m.open = 1<<(m.groups-job.closing) - 1
	b := &builder{
		model: m, job: job, pins: job.pins(), stayed: map[*live.Copies][]int{}, classIndex: map[classKey]int32{},
		setIndex: map[ringmodel.Member]int32{}, pathIndex: map[[2]int]int32{}, quotaIndex: map[int]int32{},
		oldArc: map[*live.Place]int32{},
	}
	for g, k := range job.window {
		b.readGroup(g, k)
	}
	b.addSets()
	for _, copies := range b.loose {
		b.addOldPlaces(copies)
	}
	b.numberArcs()
	b.chargePinned()
	m.uniform = !m.routed && job.Whole.Block == 0 && len(m.quotas) == 0 && !slices.ContainsFunc(m.classes, func(c class) bool { return c.size > 1 })

	var placements [width][]placement
	for _, p := range b.pieces {
		arc, unmoved := b.oldArc[p.place]
		if !unmoved {
			arc = 2*b.addClass(p.like) + int32(p.like.Route)
		}
		placements[p.group] = append(placements[p.group], placement{arc, p.copies, p.starts})
	}
	return m, &placements
}

// A position is where one copy or leg is in a group.
type position struct {
	like  ringmodel.Member // has its set, leg and route
	slots uint64           // a hash of the first slots of its parts
}

func positionOf(like ringmodel.Member, starts []int) position {
	hash := anneal.Rand(0)
	for _, start := range starts {
		hash = anneal.Rand(hash.Uint64() + uint64(start))
	}
	return position{like, uint64(hash)}
}

// An existingCopy is one of some existing copies, in one of their places.
type existingCopy struct {
	of    *live.Copies
	place *live.Place
	index int
}

// readGroup cuts group k of the solution, which is g of the window, into pieces
// and pinned members.
func (b *builder) readGroup(g, k int) {
	in := b.job.Whole
	b.had[g], b.fixed[g] = b.job.local(in.Had(k)), b.job.local(in.Kept(k))
	if in.Existing == nil {
		b.had[g] = everything // so that no element counts as added
	}
	if k >= len(b.job.Base.Groups) {
		return
	}
	existing := b.existingIn(k)
	for _, m := range b.job.Base.Groups[k] {
		set, like := in.SetOf(m), ringmodel.Member{Set: m.Set, Leg: m.Leg}
		if b.routed {
			like.Route = m.Route
		}
		if !in.Slotted() {
			b.pieces = append(b.pieces, piece{like: like, group: g, copies: int32(m.Count)})
			continue
		}
		for starts := range slices.Chunk(frame.Starts(nil, &set, m), max(1, set.Parts)) {
			old := existing[positionOf(like, starts)]
			if b.pins[old.of] {
				b.pinned[g] = frame.Members(b.pinned[g], &set, like, starts)
				b.fixed[g] |= b.job.local(set.Elements)
				continue
			}
			if old.of != nil {
				b.stayed[old.of][old.index]++
			}
			if n := len(b.pieces); n == 0 || b.pieces[n-1].like != like || b.pieces[n-1].group != g || b.pieces[n-1].place != old.place {
				b.pieces = append(b.pieces, piece{like: like, group: g, place: old.place})
			}
			last := &b.pieces[len(b.pieces)-1]
			last.copies, last.starts = last.copies+1, append(last.starts, starts...)
		}
	}
}

// existingIn returns the copies that group k had, and lists those that are loose.
func (b *builder) existingIn(k int) map[position]existingCopy {
	existing := map[position]existingCopy{}
	for _, copies := range b.job.Whole.CopiesIn(k) {
		if !b.pins[copies] && b.stayed[copies] == nil {
			b.loose, b.stayed[copies] = append(b.loose, copies), make([]int, copies.Count)
		}
		for j := range copies.Places {
			place := &copies.Places[j]
			like, parts := ringmodel.Member{Set: copies.Set, Route: place.Route, Leg: place.Leg}, len(place.Starts)/copies.Count
			for i := 0; place.Group == k && i < copies.Count; i++ {
				existing[positionOf(like, place.Starts[i*parts:][:parts])] = existingCopy{copies, place, i}
			}
		}
	}
	return existing
}

// addSets counts the pieces into sets and hub paths. A leg whose other half is not
// in the window becomes a set of its own.
func (b *builder) addSets() {
	counts := map[ringmodel.Member]int32{}
	var order []ringmodel.Member
	for _, p := range b.pieces {
		like := ringmodel.Member{Set: p.like.Set, Leg: p.like.Leg}
		if counts[like] == 0 {
			order = append(order, like)
		}
		counts[like] += p.copies
	}
	for _, like := range order {
		other := like
		other.Leg.End = 3 - like.Leg.End
		if switched := min(counts[like], counts[other]); switched > 0 {
			b.addSet(ringmodel.Member{Set: like.Set})
			b.paths[b.pathIndex[[2]int{like.Set, like.Leg.Hub}]].copies = switched
			counts[like] -= switched
			counts[other] -= switched
		}
		if counts[like] > 0 {
			s := b.addSet(like)
			b.sets[s].copies = counts[like]
		}
	}
}

// addSet returns the index of a set or leg. If that is new, it adds it with
// every hub path that it could take.
func (b *builder) addSet(like ringmodel.Member) int32 {
	if s, known := b.setIndex[like]; known {
		return s
	}
	s, whole := int32(len(b.sets)), b.addClass(like)
	b.setIndex[like] = s
	b.sets = append(b.sets, set{like: like, class: whole, surplus: b.job.Whole.Surplus(like.Set), fixed: b.job.Whole.Sets[like.Set].Fixed})
	for i := 0; len(b.job.Whole.Hubs) > 0 && like.Leg.End == 0 && i < b.elements; i++ {
		hub, path := b.job.Elements[i], int32(len(b.paths))
		if !b.job.Whole.Switchable(like.Set, hub) {
			continue
		}
		b.pathIndex[[2]int{like.Set, hub}] = path
		b.paths = append(b.paths, hubPath{hub: hub, set: s})
		b.classes[whole].switchedBy = append(b.classes[whole].switchedBy, path)
		for end := range 2 {
			leg := b.addClass(ringmodel.Member{Set: like.Set, Leg: ringmodel.Leg{Hub: hub, End: end + 1}})
			b.paths[path].legs[end] = leg
			b.classes[leg].legOf = append(b.classes[leg].legOf, path)
		}
	}
	return s
}

// addClass returns the index of the class of a set or leg, which it adds if it is new.
func (b *builder) addClass(like ringmodel.Member) int32 {
	set := b.job.Whole.SetOf(like)
	key := classKey{
		elements: b.job.local(set.Elements), spans: [2]uint64{b.job.spans(&set, 0), b.job.spans(&set, 1)},
		size: set.Size, parts: max(1, set.Parts), quotas: ringmodel.SlotsOf(set.Quotas...),
	}
	if i, known := b.classIndex[key]; known {
		return i
	}
	i := int32(len(b.classes))
	b.classIndex[key] = i
	c := class{elements: key.elements, others: key.elements, size: int32(set.Size), part: set.PartSize(), parts: key.parts}
	for end := range c.ends {
		c.ends[end] = uint8(bits.TrailingZeros64(c.others))
		c.others &= c.others - 1
	}
	for _, q := range set.Quotas {
		c.quotas = append(c.quotas, b.addQuota(q))
		c.quotaCost += 1 / float64(max(1, b.job.Whole.Quotas[q].Capacity))
	}
	b.classes = append(b.classes, c)
	for _, spans := range key.spans {
		b.arcs = append(b.arcs, arc{spans: spans, class: i, size: c.size, oldPlace: -1})
	}
	return i
}

// addQuota returns the index of one of the instance's quotas, which it adds if it is new.
func (b *builder) addQuota(index int) int32 {
	if i, known := b.quotaIndex[index]; known {
		return i
	}
	q := quota{}
	for g, k := range b.job.window {
		q.addLeft(g, int32(b.job.Whole.Capacity(k, index)))
	}
	b.quotaIndex[index], b.quotas = int32(len(b.quotas)), append(b.quotas, q)
	return b.quotaIndex[index]
}

// chargePinned takes what the pinned members use from the quotas.
func (b *builder) chargePinned() {
	for g := 0; len(b.quotas) > 0 && g < b.groups; g++ {
		for _, m := range b.pinned[g] {
			for _, index := range b.job.Whole.SetOf(m).Quotas {
				if q, known := b.quotaIndex[index]; known {
					b.quotas[q].addLeft(g, -int32(m.Count))
				}
			}
		}
	}
}

// addOldPlaces adds the places of some existing copies, if the window has their set.
func (b *builder) addOldPlaces(copies *live.Copies) {
	s, present := b.setIndex[ringmodel.Member{Set: copies.Set}]
	if !present {
		return
	}
	// An old place that is not full keeps its first copies, so those that are still there come first.
	order, stayed := make([]int, copies.Count), b.stayed[copies]
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return stayed[j] - stayed[i] })

	first := int32(len(b.oldPlaces))
	for j, place := range copies.Places {
		p := oldPlace{
			Place: place, arc: int32(len(b.arcs)), group: int32(slices.Index(b.job.window, place.Group)),
			capacity: int32(copies.Count), set: s, path: -1,
		}
		p.Starts = nil
		for _, i := range order {
			parts := len(place.Starts) / copies.Count
			p.Starts = append(p.Starts, place.Starts[i*parts:][:parts]...)
		}
		class := b.sets[s].class
		if place.Leg.End != 0 {
			p.path, p.twin = b.pathIndex[[2]int{copies.Set, place.Leg.Hub}], first+1-int32(j)
			class = b.paths[p.path].legs[j]
		}
		c, arc := &b.classes[class], b.arcs[2*class+int32(place.Route)]
		arc.oldPlace, b.oldArc[&copies.Places[j]] = int32(len(b.oldPlaces)), p.arc
		c.oldArcs, c.vacant = append(c.oldArcs, p.arc), c.vacant|1<<p.group
		b.oldPlacesIn[p.group] = append(b.oldPlacesIn[p.group], arc.oldPlace)
		for rest := c.elements; rest != 0; rest &= rest - 1 {
			b.oldCopiesAt[p.group][lowest(rest)] += p.capacity
		}
		b.arcs, b.oldPlaces = append(b.arcs, arc), append(b.oldPlaces, p)
	}
}

// numberArcs gives each arc its cells and its random numbers.
func (b *builder) numberArcs() {
	keys, cells := anneal.Rand(1), int32(0)
	for i := range b.arcs {
		a, c := &b.arcs[i], b.classOf(int32(i))
		shape := anneal.Rand(a.spans)
		shape = anneal.Rand(shape.Uint64() + uint64(c.part)<<32 + uint64(c.parts))
		a.key, a.shapeKey, a.cells = keys.Uint64(), shape.Uint64(), cells
		if a.free() {
			cells += int32(b.groups)
			continue
		}
		a.shapeKey, a.cells = a.key, cells-b.oldPlaces[a.oldPlace].group
		cells++
	}
}
