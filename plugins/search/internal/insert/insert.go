// Package insert completes a partial solution greedily, by cheapest insertion.
// It takes an instance of any size with any features, but switches no copy.
package insert

import (
	"cmp"
	"context"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// No record says how these constants were chosen.
const (
	// probes is about the number of groups to look into, for all sets together,
	// and fewestProbes the number that a set gets in any case.
	probes       = 400_000
	fewestProbes = 8
)

// Missing returns the number of copies of each set that some groups lack.
func Missing(in *ringmodel.Instance, groups []ringmodel.Group) []int {
	missing := make([]int, len(in.Sets))
	for i := range in.Sets {
		missing[i] = in.Sets[i].Count
	}
	for _, group := range groups {
		for _, m := range group {
			if m.Leg.End != 2 {
				missing[m.Set] -= m.Count
			}
		}
	}
	return missing
}

// Free returns some groups with those missing copies added that cost nothing.
func Free(ctx context.Context, r *live.Index, groups []ringmodel.Group) []ringmodel.Group {
	return run(ctx, r, groups, (*inserter).addFree)
}

// Complete returns some groups with every missing copy added. The result keeps
// every limit and quota that they do, but the limit on groups. No set may have too many
// elements. A copy stays missing if its quotas allow none in a new group, and it finds
// no room in another. Once ctx is done it hurries.
func Complete(ctx context.Context, r *live.Index, groups []ringmodel.Group) []ringmodel.Group {
	return run(ctx, r, groups, (*inserter).addAll)
}

// run returns some groups after calling add for each set that lacks copies, the largest first.
func run(ctx context.Context, r *live.Index, groups []ringmodel.Group, add func(*inserter, int)) []ringmodel.Group {
	s := &inserter{Index: r, missing: Missing(r.Instance, groups), ledger: live.NewLedger(r.Instance)}
	var order []int
	for i, n := range s.missing {
		if n > 0 {
			order = append(order, i)
		}
	}
	if len(order) == 0 {
		return groups
	}
	slices.SortStableFunc(order, func(a, b int) int {
		x, y := &r.Sets[a], &r.Sets[b]
		return cmp.Or(y.PartSize()-x.PartSize(), y.Size-x.Size, s.missing[b]-s.missing[a])
	})

	s.holders, s.probes = make([][]int, r.Universe), max(fewestProbes, probes/len(order))
	if r.Slotted() {
		s.frame = frame.New(r.Instance, r.Slots)
	}
	for _, group := range groups {
		s.open(group)
	}
	for _, set := range order {
		if ctx.Err() != nil {
			s.probes = 1
		}
		add(s, set)
	}
	done := make([]ringmodel.Group, len(s.groups))
	for k := range s.groups {
		done[k] = s.groups[k].members
	}
	return done
}

type inserter struct {
	*live.Index
	missing []int // by set
	groups  []filling
	holders [][]int // the groups that have each element; a full one may be left out
	probes  int     // the most groups to look into for one copy at one price
	frame   *frame.Frame
	ledger  *live.Ledger
}

// A filling is a group that copies are being added to.
type filling struct {
	members  ringmodel.Group
	routes   []ringmodel.Route // of each member, if there are routes
	elements []int             // ascending
	load     int
}

// open appends a group.
func (s *inserter) open(members ringmodel.Group) {
	k := len(s.groups)
	b := filling{members: slices.Clip(members), elements: s.Elements(k, members), load: s.Load(members)}
	for i := 0; s.Routed() && i < len(members); i++ {
		b.routes = append(b.routes, s.SetOf(members[i]).Routes[members[i].Route])
	}
	for _, m := range members {
		s.ledger.Take(k, m)
	}
	for _, e := range b.elements {
		s.holders[e] = append(s.holders[e], k)
	}
	s.groups = append(s.groups, b)
}

// An offer is room for copies of a set, at the price of some elements.
type offer struct{ group, route, copies, price int }

// addFree adds copies of a set to the groups that have all its elements.
func (s *inserter) addFree(set int) {
	left := s.probes
	for _, k := range slices.Backward(s.candidates(set, true)) {
		if s.missing[set] == 0 || left == 0 {
			return
		}
		if s.lacking(set, k) > 0 {
			continue
		}
		left--
		for o := s.offer(set, k); o.copies > 0; o = s.offer(set, k) {
			s.accept(set, o)
			left++
		}
	}
}

// addAll adds the copies of a set, each time where most fit for each new element.
func (s *inserter) addAll(set int) {
	s.addFree(set)
	for s.missing[set] > 0 {
		var best offer
		consider := func(o offer) {
			if o.copies > 0 && (best.copies == 0 || o.copies*best.price > best.copies*o.price) {
				best = o
			}
		}
		for _, k := range s.candidates(set, false) {
			consider(s.offer(set, k))
		}
		fresh := offer{len(s.groups), 0, min(s.wanted(set, len(s.groups)), s.Slots/s.Sets[set].Size), len(s.Sets[set].Elements)}
		scarce := s.Restricted || s.MaxGroups > 0 && len(s.groups) >= s.MaxGroups
		if !scarce || best.copies == 0 {
			consider(fresh)
		}
		if best.copies == 0 {
			return
		}
		if best.group == len(s.groups) {
			s.open(nil)
			best = s.offer(set, best.group)
		}
		s.accept(set, best)
	}
}

// candidates returns the groups worth a look for a set. If it must be free,
// they are all those that have its rarest element. Otherwise they are the latest
// to have each element, and the latest of all.
func (s *inserter) candidates(set int, free bool) []int {
	var found []int
	for i, e := range s.Sets[set].Elements {
		if !s.Routed() {
			s.holders[e] = slices.DeleteFunc(s.holders[e], func(k int) bool { return s.groups[k].load == s.G })
		}
		if holders := s.holders[e]; !free {
			found = append(found, holders[max(0, len(holders)-s.probes):]...)
		} else if i == 0 || len(holders) < len(found) {
			found = holders
		}
	}
	for k := max(0, len(s.groups)-s.probes); !free && k < len(s.groups); k++ {
		found = append(found, k)
	}
	return found
}

// wanted returns the number of a set's missing copies that the quotas allow in group k.
func (s *inserter) wanted(set, k int) int {
	return min(s.missing[set], s.ledger.Room(k, ringmodel.Member{Set: set}))
}

// lacking returns the number of a set's elements that group k does not have.
func (s *inserter) lacking(set, k int) int {
	n := 0
	for _, e := range s.Sets[set].Elements {
		if _, has := slices.BinarySearch(s.groups[k].elements, e); !has {
			n++
		}
	}
	return n
}

// offer returns the room that group k has for the missing copies of a set, on
// the shorter route that has any.
func (s *inserter) offer(set, k int) offer {
	b, wanted := &s.groups[k], &s.Sets[set]
	o := offer{group: k, price: s.lacking(set, k)}
	if s.wanted(set, k) == 0 || s.MaxElements > 0 && len(b.elements)+o.price > s.MaxElements {
		return o
	}
	if !s.Routed() {
		o.copies = min(s.wanted(set, k), (s.G-b.load)/wanted.Size)
		if o.copies == 0 || !s.Slotted() {
			return o
		}
	}
	if len(wanted.Routes) == 2 && wanted.Routes[1].Length < wanted.Routes[0].Length {
		o.route = 1
	}
	o.copies = s.room(set, k, o.route)
	if o.copies == 0 && len(wanted.Routes) == 2 {
		o.route = 1 - o.route
		o.copies = s.room(set, k, o.route)
	}
	return o
}

// accept adds the copies of an offer.
func (s *inserter) accept(set int, o offer) {
	b, wanted := &s.groups[o.group], &s.Sets[set]
	m := ringmodel.Member{Set: set, Count: o.copies, Route: o.route}
	added := ringmodel.Group{m}
	if s.Slotted() {
		s.view(set, o.group, o.route)
		s.frame.Place(along, wanted.PartSize(), max(1, wanted.Parts), o.copies)
		added = frame.Members(nil, wanted, m, s.frame.Placed())
	}
	b.members = append(b.members, added...)
	for i := 0; s.Routed() && i < len(added); i++ {
		b.routes = append(b.routes, wanted.Routes[o.route])
	}
	for _, e := range wanted.Elements {
		if at, has := slices.BinarySearch(b.elements, e); !has {
			b.elements = slices.Insert(b.elements, at, e)
			s.holders[e] = append(s.holders[e], o.group)
		}
	}
	b.load += o.copies * wanted.Size
	s.missing[set] -= o.copies
	s.ledger.Take(o.group, m)
}

// The segments of a view: a route as a whole, and the spans on either side of it.
const (
	along = 1 << iota
	after
	before
)

// room returns the number of a set's missing copies that fit on a route of group k.
func (s *inserter) room(set, k, route int) int {
	s.view(set, k, route)
	return min(s.wanted(set, k), s.frame.Room(along, s.Sets[set].PartSize())/max(1, s.Sets[set].Parts))
}

// view loads the frame with group k as it is seen from a route of a set.
func (s *inserter) view(set, k, route int) {
	b := &s.groups[k]
	s.frame.Reset(along|after|before, frame.Snapshot{})
	for i, m := range b.members {
		segments := uint64(along)
		if s.Routed() {
			segments = s.shared(s.Sets[set].Routes[route], b.routes[i])
		}
		s.frame.TakeMember(segments, &s.Sets[m.Set], m)
	}
}

// shared returns the segments of the view from a route that another one covers.
func (s *inserter) shared(route, other ringmodel.Route) (segments uint64) {
	covers := func(r ringmodel.Route, span int) bool { return (span-r.Start+s.Universe)%s.Universe < r.Length }
	if covers(route, other.Start) || covers(other, route.Start) {
		segments |= along
	}
	if covers(other, route.Start+route.Length) {
		segments |= after
	}
	if covers(other, route.Start-1+s.Universe) {
		segments |= before
	}
	return segments
}
