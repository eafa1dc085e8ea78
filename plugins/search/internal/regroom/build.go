package regroom

import (
	"cmp"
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
	*job
	local   map[int]int // the window's number for each of its groups
	pieces  []piece
	linkOf  map[linkKey]int32
	demand  map[ringmodel.Member]int32 // by set and leg
	detour  map[[2]int]int32           // by set and hub
	homeOf  map[*live.Site]int32
	origins []*live.Origin // those that are not pinned

	pinnedOrigins map[*live.Origin]bool
}

// A piece is copies of one set that the window has in one group, on one route.
type piece struct {
	like   ringmodel.Member // has their set, leg and route
	group  int
	copies int32
	starts []int      // of their parts, if the instance is slotted
	site   *live.Site // if they are in its slots
}

type linkKey struct {
	elements    uint64
	spans       [2]uint64
	size, parts int
}

// build returns the model of a job, with the placements that its groups start with.
func build(job *job) (*model, *[width][]placement) {
	m := &model{groups: len(job.window), elements: len(job.Elements), routed: job.Whole.Routed()}
	m.open = 1<<(m.groups-job.closing) - 1
	b := &builder{
		model: m, job: job, local: map[int]int{}, linkOf: map[linkKey]int32{},
		demand: map[ringmodel.Member]int32{}, detour: map[[2]int]int32{}, homeOf: map[*live.Site]int32{},
	}
	for g, k := range job.window {
		b.local[k] = g
	}
	b.pinnedOrigins = b.pins()
	for g, k := range job.window {
		b.readGroup(g, k)
	}
	b.addDemands()
	b.addHomes()
	b.numberArcs()

	var placements [width][]placement
	for _, p := range b.pieces {
		arc := 2*b.link(p.like) + int32(p.like.Route)
		if h, ok := b.homeOf[p.site]; ok {
			arc = m.homes[h].arc
		}
		placements[p.group] = append(placements[p.group], placement{arc, p.copies, p.starts})
	}
	return m, &placements
}

// mask returns some elements in the window's numbering.
func (j *job) mask(elements []int) (mask uint64) {
	for _, e := range elements {
		i, _ := slices.BinarySearch(j.Elements, e)
		mask |= 1 << i
	}
	return mask
}

// spans returns those of a set's route in the window's numbering.
func (j *job) spans(set *ringmodel.Set, route int) uint64 {
	switch {
	case route == 0 && len(set.Routes) == 0:
		return 1
	case route >= len(set.Routes):
		return 0
	}
	r := set.Routes[route]
	from, to := j.mask([]int{r.Start}), j.mask([]int{(r.Start + r.Length) % j.Whole.Universe})
	if from < to {
		return to - from
	}
	return ^(from - to) & (1<<len(j.Elements) - 1)
}

// A place is where one copy is in a group.
type place struct {
	like           ringmodel.Member
	first, scatter int // the first slot, and a hash of those of all the parts
}

func placeOf(like ringmodel.Member, starts []int) place {
	hash := anneal.Rand(0)
	for _, start := range starts[1:] {
		hash = anneal.Rand(hash.Uint64() + uint64(start))
	}
	return place{like, starts[0], int(hash)}
}

// readGroup cuts group k of the solution, which is g of the window, into pieces
// and pinned members.
func (b *builder) readGroup(g, k int) {
	b.had[g], b.fixed[g] = b.mask(b.Whole.Had(k)), b.mask(b.Whole.Kept(k))
	homes := b.findHomes(k)
	if k >= len(b.Base.Groups) {
		return
	}
	for _, m := range b.Base.Groups[k] {
		set := b.Whole.SetOf(m)
		like := ringmodel.Member{Set: m.Set, Leg: m.Leg}
		if b.routed {
			like.Route = m.Route
		}
		if !b.Whole.Slotted() {
			b.pieces = append(b.pieces, piece{like: like, group: g, copies: int32(m.Count)})
			continue
		}
		for starts := range slices.Chunk(frame.Starts(nil, &set, m), max(1, set.Parts)) {
			home := homes[placeOf(like, starts)]
			if home.pinned {
				b.pinned[g] = frame.Members(b.pinned[g], &set, like, starts)
				b.fixed[g] |= b.mask(set.Elements)
			} else if last := len(b.pieces) - 1; last >= 0 && b.pieces[last].like == like && b.pieces[last].group == g && b.pieces[last].site == home.site {
				b.pieces[last].copies++
				b.pieces[last].starts = append(b.pieces[last].starts, starts...)
			} else {
				b.pieces = append(b.pieces, piece{like, g, 1, starts, home.site})
			}
		}
	}
}

// A placeRole is what it means for a copy to be in some place.
type placeRole struct {
	site   *live.Site
	pinned bool
}

// findHomes returns the places that existing copies had in group k.
func (b *builder) findHomes(k int) map[place]placeRole {
	homes := map[place]placeRole{}
	for _, origin := range b.Whole.OriginsIn(k) {
		pinned := b.pinnedOrigins[origin]
		if !pinned && origin.Sites[0].Group == k {
			b.origins = append(b.origins, origin)
		}
		for j := range origin.Sites {
			site := &origin.Sites[j]
			if site.Group != k {
				continue
			}
			like := ringmodel.Member{Set: origin.Set, Route: site.Route, Leg: site.Leg}
			for starts := range slices.Chunk(site.Starts, len(site.Starts)/origin.Copies) {
				homes[placeOf(like, starts)] = placeRole{site, pinned}
			}
		}
	}
	return homes
}

// addDemands counts the pieces into demands and detours, and gives every demand
// the detours that it could take.
func (b *builder) addDemands() {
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
			b.demandOf(ringmodel.Member{Set: like.Set})
			b.detours[b.detour[[2]int{like.Set, like.Leg.Hub}]].copies = switched
			counts[like] -= switched
			counts[other] -= switched
		}
		if counts[like] > 0 {
			d := b.demandOf(like)
			b.demands[d].copies = counts[like]
		}
	}
}

// demandOf returns the demand of a set or leg, which it adds if need be.
func (b *builder) demandOf(like ringmodel.Member) int32 {
	if d, known := b.demand[like]; known {
		return d
	}
	d, whole := int32(len(b.demands)), b.link(like)
	b.demand[like] = d
	b.demands = append(b.demands, demand{like: like, link: whole, surplus: b.Whole.Surplus(like.Set)})
	for i := 0; len(b.Whole.Hubs) > 0 && like.Leg.End == 0 && i < len(b.Elements); i++ {
		hub, t := b.Elements[i], int32(len(b.detours))
		if !b.Whole.Switchable(like.Set, hub) {
			continue
		}
		b.detour[[2]int{like.Set, hub}] = t
		b.detours = append(b.detours, detour{hub: hub, demand: d})
		b.links[whole].whole = append(b.links[whole].whole, t)
		for end := range 2 {
			leg := b.link(ringmodel.Member{Set: like.Set, Leg: ringmodel.Leg{Hub: hub, End: end + 1}})
			b.detours[t].legs[end] = leg
			b.links[leg].legs = append(b.links[leg].legs, t)
		}
	}
	return d
}

// link returns the link of a set or leg, which it adds if need be.
func (b *builder) link(like ringmodel.Member) int32 {
	set := b.Whole.SetOf(like)
	key := linkKey{b.mask(set.Elements), [2]uint64{b.spans(&set, 0), b.spans(&set, 1)}, set.Size, max(1, set.Parts)}
	if i, known := b.linkOf[key]; known {
		return i
	}
	i := int32(len(b.links))
	b.linkOf[key] = i
	l := link{elements: key.elements, others: key.elements, size: int32(set.Size), part: set.PartSize(), parts: key.parts}
	for end := range l.ends {
		l.ends[end] = uint8(bits.TrailingZeros64(l.others))
		l.others &= l.others - 1
	}
	b.links = append(b.links, l)
	for _, spans := range key.spans {
		b.arcs = append(b.arcs, arc{spans: spans, link: i, size: l.size, home: -1})
	}
	return i
}

// addHomes gives the demands the homes of their origins.
func (b *builder) addHomes() {
	occupied := map[place]bool{} // like.Pair stands for the group
	for _, p := range b.pieces {
		if p.site != nil {
			p.like.Pair = p.site.Group
			for starts := range slices.Chunk(p.starts, len(p.starts)/int(p.copies)) {
				occupied[placeOf(p.like, starts)] = true
			}
		}
	}
	for _, origin := range b.origins {
		d, present := b.demand[ringmodel.Member{Set: origin.Set}]
		if !present {
			continue
		}
		first := int32(len(b.homes))
		for i, site := range occupiedFirst(origin, occupied) {
			h := home{Site: &site, arc: int32(len(b.arcs)), group: int32(b.local[site.Group]), places: int32(origin.Copies), demand: d, detour: -1}
			link := b.demands[d].link
			if site.Leg.End != 0 {
				h.detour, h.twin = b.detour[[2]int{origin.Set, site.Leg.Hub}], first+1-int32(i)
				link = b.detours[h.detour].legs[i]
			}
			homeArc := b.arcs[2*link+int32(site.Route)]
			homeArc.home = int32(len(b.homes))
			b.homeOf[&origin.Sites[i]] = homeArc.home
			b.links[link].homes = append(b.links[link].homes, h.arc)
			b.arcs, b.homes = append(b.arcs, homeArc), append(b.homes, h)
		}
	}
}

// occupiedFirst returns an origin's sites with the copies that are still in
// place listed first, since a home that is not full keeps its first copies.
func occupiedFirst(origin *live.Origin, occupied map[place]bool) []live.Site {
	parts := len(origin.Sites[0].Starts) / origin.Copies
	order, gone := make([]int, origin.Copies), make([]int, origin.Copies)
	for c := range order {
		order[c] = c
		for _, site := range origin.Sites {
			like := ringmodel.Member{Set: origin.Set, Route: site.Route, Leg: site.Leg, Pair: site.Group}
			if !occupied[placeOf(like, site.Starts[c*parts:][:parts])] {
				gone[c]++
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(gone[a], gone[b]) })
	sites := slices.Clone(origin.Sites)
	for i := range sites {
		sites[i].Starts = nil
		for _, c := range order {
			sites[i].Starts = append(sites[i].Starts, origin.Sites[i].Starts[c*parts:][:parts]...)
		}
	}
	return sites
}

// numberArcs gives each arc its cells and its random numbers.
func (b *builder) numberArcs() {
	b.uniform = !b.routed && b.Whole.Block == 0
	keys, cells := anneal.Rand(1), int32(0)
	for i := range b.arcs {
		a := &b.arcs[i]
		l := &b.links[a.link]
		b.uniform = b.uniform && l.size == 1
		class := anneal.Rand(a.spans)
		class = anneal.Rand(class.Uint64() + uint64(l.part)<<32 + uint64(l.parts))
		a.key, a.class, a.cells = keys.Uint64(), class.Uint64(), cells
		if a.home < 0 {
			cells += int32(b.groups)
			continue
		}
		a.class, a.cells = a.key, cells-b.homes[a.home].group
		cells++
	}
}
