package setcover

import (
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// The largest model of an instance.
const (
	mostG       = 1 << 16 // with mostLoad, it keeps the sums of a flow from overflowing
	mostLoad    = 1 << 20
	mostHubs    = 8
	mostRows    = 420
	mostSets    = 8 * mostRows
	mostClasses = 128
	// The most demand rows at each detail.
	mostRowsBySize, mostRowsByPorts = 160, 320
)

// A builder makes the model of an instance, with every feature.
type builder struct {
	*model
	in       *ringmodel.Instance
	existing *relax.Existing
	sets     []int // the sets with copies that are not fixed
	names    []int // the instance's number for each element: those of the sets, and hubs
	hubs     []int // the hubs at which something may be switched, by the instance's number
	detail   detail
	// evenLegs says that every copy has legs, and that those of one element share a price.
	evenLegs bool
	quotaIndex
}

// A detail says which copies with the same elements have rows of their own.
type detail int

const (
	byElements detail = iota // none
	byPorts                  // those that differ in the quotas at their elements, or in taking the whole ring
	bySize                   // those too that differ in size or in any quota
)

// instanceModel returns nil if the instance is too large, or leaves nothing to place.
func instanceModel(in *ringmodel.Instance, p *relax.Problem, work *relax.Meter) *model {
	if in.G > mostG || len(in.Hubs) > mostHubs || p.Existing == nil && len(p.Demands) > mostRows {
		return nil
	}
	b := &builder{model: newModel(in.G, in.Routed(), work), in: in, existing: p.Existing}
	if b.existing == nil {
		b.existing = relax.NewExisting(in)
	}
	if p.Hub != nil {
		b.hubs = in.Hubs
	}
	if !b.findSets() {
		return nil
	}
	if p.Features&(ringmodel.FeatureQuotas|ringmodel.FeatureWholeRing) != 0 {
		b.quotaIndex = newQuotaIndex(in, b.sets)
	}
	b.evenLegs = len(b.quotas) == 0 && !slices.ContainsFunc(b.sets, func(i int) bool { return in.Sets[i].Unswitched })
	b.addDemands()
	b.addSwitching()
	b.addMoves()
	if len(b.rows) > mostRows || !b.addClasses() {
		return nil
	}
	b.addCounts(p)
	b.kept = b.existing.Kept
	return b.model
}

// findSets lists the sets with copies to place, and numbers their elements. It reports
// whether there are some, and few enough.
func (b *builder) findSets() bool {
	used, load := map[int]bool{}, 0
	for _, hub := range b.hubs {
		used[hub] = true
	}
	for i, n := range b.existing.Unfixed {
		set := &b.in.Sets[i]
		if n == 0 || len(set.Elements) == 0 {
			continue
		}
		b.sets, load = append(b.sets, i), load+n*set.Size
		for _, e := range set.Elements {
			used[e] = true
		}
		if len(used) > relax.SubsetBits || load > mostLoad || len(b.sets) > mostSets {
			return false
		}
	}
	b.names = slices.Sorted(maps.Keys(used))
	return len(b.sets) > 0
}

// subset returns those of the instance's elements that the model has.
func (b *builder) subset(elements []int) relax.Subset {
	var s relax.Subset
	for _, name := range elements {
		if e, found := slices.BinarySearch(b.names, name); found {
			s |= 1 << e
		}
	}
	return s
}

// key returns the name of the row of a member's copies.
func (b *builder) key(member ringmodel.Member) rowKey {
	set := b.in.SetOf(member)
	key := rowKey{elements: b.subset(set.Elements), leg: member.Leg.End != 0}
	if b.detail >= byPorts {
		key.whole, key.use = relax.WaysOf(&set) == relax.Whole, b.use(0, b.ports(&set))
	}
	if b.detail == bySize && !key.leg {
		key.size, key.use = set.Size, b.use(0, set.Quotas)
	}
	return key
}

// chooseDetail takes the most detail that makes few rows.
func (b *builder) chooseDetail() {
	most := [...]int{byPorts: mostRowsByPorts, bySize: mostRowsBySize}
	for b.detail = bySize; b.detail > byElements; b.detail-- {
		rows := map[rowKey]bool{}
		for _, i := range b.sets {
			rows[b.key(ringmodel.Member{Set: i})] = true
		}
		if len(rows) <= most[b.detail] {
			return
		}
	}
}

// addDemands adds the rows of the demands.
func (b *builder) addDemands() {
	b.chooseDetail()
	loads, weights := map[rowKey]int{}, map[rowKey]int{}
	for _, i := range b.sets {
		set, key := &b.in.Sets[i], b.key(ringmodel.Member{Set: i})
		loads[key] += b.existing.Unfixed[i] * set.Size
		weights[key] += b.weight(set, b.existing.Unfixed[i])
		// Copies that cease must not count as having stayed.
		if at := b.row(key); b.existing.Copies[i] > set.Count && b.in.Existing.MaxMoves > 0 {
			b.rows[at].exact = true
		}
	}
	for key, load := range loads { // each changes only its own row, so the order is immaterial
		at := b.rowOf[key]
		b.addDemand(at, key.elements.Size(), load, weights[key])
		if b.hubs != nil { // two legs in full groups of two elements
			b.rows[at].guess = min(b.rows[at].guess, 4*float64(weights[key])/float64(b.reach))
		}
	}
}

// legs returns the two legs of a set's copies at a hub.
func legs(set, hub int) [2]ringmodel.Member {
	return [2]ringmodel.Member{{Set: set, Leg: ringmodel.Leg{Hub: hub, End: 1}}, {Set: set, Leg: ringmodel.Leg{Hub: hub, End: 2}}}
}

// addSwitching adds the variables that switch load, and their rows.
func (b *builder) addSwitching() {
	var budget []int
	perGroup := 1 / float64(b.g)
	if b.hubs != nil && b.in.MaxSwitched != nil && *b.in.MaxSwitched-b.existing.Switched < mostLoad {
		budget = []int{b.addRow(row{rhs: -max(0, *b.in.MaxSwitched-b.existing.Switched), scale: perGroup, penalty: countPenalty})}
	}
	for _, hub := range b.hubs {
		at := map[int]int{} // the index in switches, by the demand's row
		for _, i := range b.sets {
			if !b.in.Switchable(i, hub) {
				continue
			}
			s := switching{demand: b.row(b.key(ringmodel.Member{Set: i}))}
			for end, leg := range legs(i, hub) {
				s.takes = append(s.takes, b.row(b.key(leg)))
				b.rows[s.takes[end]] = row{scale: perGroup, penalty: countPenalty, guess: 2 * float64(b.g) / float64(b.reach)}
			}
			if _, ok := at[s.demand]; !ok {
				at[s.demand], s.takes = len(b.switches), append(s.takes, budget...)
				b.switches = append(b.switches, s)
			}
			b.switches[at[s.demand]].load += b.existing.Unfixed[i] * b.in.Sets[i].Size
		}
	}
}

// addMoves adds a row that asks for enough copies to stay in their groups. It
// counts in halves, one for a leg and two for a whole copy.
func (b *builder) addMoves() {
	const scale = 1.0 / 32 // about the halves in one group, so that the row is like the others
	if b.in.Existing == nil || b.in.Existing.MaxMoves == 0 {
		return
	}
	stay := -b.in.Existing.MaxMoves
	for _, i := range b.sets {
		fixed := b.in.Sets[i].Count - b.existing.Unfixed[i]
		stay += min(b.existing.Copies[i], b.in.Sets[i].Count) - fixed
	}
	if stay > 0 {
		b.movesRow = b.addRow(row{rhs: 2 * stay, scale: scale, penalty: 2 * countPenalty})
	}
}

// addCounts adds the node count of each element, and the limits on groups.
func (b *builder) addCounts(p *relax.Problem) {
	for e, name := range b.names {
		if at, found := slices.BinarySearch(p.Names, name); found && p.Least[at] > b.existing.Keeping[name] {
			b.addCount(family{class: anyClass, has: 1 << e}, atLeast, p.Least[at]-b.existing.Keeping[name])
		}
	}
	fewest := p.FewestGroups()
	// The relaxation has lost the quotas. The instance's number may include groups of empty sets, which cost nothing.
	if b.uses != nil && !slices.ContainsFunc(b.in.Sets, func(s ringmodel.Set) bool { return len(s.Elements) == 0 }) {
		ofInstance, _ := b.in.FewestGroups()
		fewest = max(fewest, ofInstance)
	}
	if more := fewest - b.existing.InUse; more > 0 {
		b.addCount(opened, atLeast, more)
	}
	if p.MaxGroups > 0 && p.MaxGroups < mostLoad {
		b.addCount(opened, atMost, max(0, p.MaxGroups-b.existing.InUse))
	}
}
