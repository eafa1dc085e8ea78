// Package live indexes the existing groups of an instance, and makes starts from them.
package live

import (
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// An Origin is the existing copies of a set that differ only in their slots.
type Origin struct {
	Set, Copies int
	// Sites has one entry for whole copies, and for switched ones one for each leg.
	Sites []Site
}

// A Site is where the copies of an origin are, or one leg of each.
type Site struct {
	Group, Route int
	Leg          ringmodel.Leg
	Starts       []int // as from [frame.Starts]; the two legs list the copies in one order
}

// An Index is an instance with an index of its existing groups, which may be none.
type Index struct {
	*ringmodel.Instance
	Slots  int // see [frame.Slots]
	Groups []ringmodel.ExistingGroup

	origins []*Origin
	byGroup [][]*Origin       // those with a site in each existing group
	existed []int             // the existing copies of each set
	use     map[incidence]int // the existing copies that need each incidence
}

// New indexes an instance.
func New(in *ringmodel.Instance) *Index {
	r := &Index{Instance: in, Slots: frame.Slots(in), existed: make([]int, len(in.Sets))}
	if in.Existing == nil {
		return r
	}
	r.Groups = in.Existing.Groups
	r.byGroup = make([][]*Origin, len(r.Groups))
	index := map[originKey]*Origin{}
	halves := map[int]placed{} // by pair: the leg that was met first
	for k, group := range r.Groups {
		for _, m := range group.Members {
			if !in.Routed() {
				m.Route = 0
			}
			half, met := halves[m.Pair]
			switch {
			case m.Leg.End == 0:
				r.add(index, placed{k, m})
			case !met:
				halves[m.Pair] = placed{k, m}
			case m.Leg.End == 1:
				r.add(index, placed{k, m}, half)
			default:
				r.add(index, half, placed{k, m})
			}
		}
	}
	r.use = map[incidence]int{}
	for _, origin := range r.origins {
		for _, s := range r.incidences(origin) {
			r.use[s] += origin.Copies
		}
	}
	return r
}

// A placed is a member with its group.
type placed struct {
	group int
	ringmodel.Member
}

type originKey struct {
	set            int
	leg            ringmodel.Leg
	groups, routes [2]int
}

// add files a whole member, or the two legs of a copy, under its origin.
func (r *Index) add(index map[originKey]*Origin, members ...placed) {
	first := members[0]
	key := originKey{set: first.Set, leg: first.Leg}
	for i, m := range members {
		key.groups[i], key.routes[i] = m.group, m.Route
	}
	origin := index[key]
	if origin == nil {
		origin = &Origin{Set: first.Set}
		for i, m := range members {
			origin.Sites = append(origin.Sites, Site{Group: m.group, Route: m.Route, Leg: m.Leg})
			if i == 0 || m.group != first.group {
				r.byGroup[m.group] = append(r.byGroup[m.group], origin)
			}
		}
		index[key], r.origins = origin, append(r.origins, origin)
	}
	for i, m := range members {
		origin.Sites[i].Starts = frame.Starts(origin.Sites[i].Starts, &r.Sets[m.Set], m.Member)
	}
	origin.Copies += first.Count
	r.existed[first.Set] += first.Count
}

// MaxMoves returns the budget of moves, which is 0 without existing groups.
func (r *Index) MaxMoves() int {
	if r.Existing == nil {
		return 0
	}
	return r.Existing.MaxMoves
}

// Pinned reports whether every existing copy of a set must stay in its place.
func (r *Index) Pinned(set int) bool {
	return r.MaxMoves() == 0 && !r.Surplus(set)
}

// Surplus reports whether some existing copies of a set must cease.
func (r *Index) Surplus(set int) bool { return r.existed[set] > r.Sets[set].Count }

// OriginsIn returns the origins with a site in group k.
func (r *Index) OriginsIn(k int) []*Origin {
	if k >= len(r.Groups) {
		return nil
	}
	return r.byGroup[k]
}

// Use returns the number of existing copies in group k that need an element.
func (r *Index) Use(k, element int) int { return r.use[incidence{k, element}] }

// Had returns the elements that group k has as it stands, if it exists.
func (r *Index) Had(k int) []int {
	if k >= len(r.Groups) {
		return nil
	}
	return r.Groups[k].Elements
}

// Kept returns the elements that group k has in any solution because they may not retire.
func (r *Index) Kept(k int) []int {
	if r.Existing == nil || r.Existing.Retire {
		return nil
	}
	return r.Had(k)
}

// Elements returns those that group k of a solution is charged for, ascending.
func (r *Index) Elements(k int, group ringmodel.Group) []int { return r.union(group, r.Kept(k)) }

// Reach returns the elements that group k of a solution has or had, ascending.
func (r *Index) Reach(k int, group ringmodel.Group) []int { return r.union(group, r.Had(k)) }

func (r *Index) union(group ringmodel.Group, more []int) []int {
	elements := append(r.Union(group), more...)
	slices.Sort(elements)
	return slices.Compact(elements)
}

// Staying returns the number of existing copies that do not cease.
func (r *Index) Staying() int {
	staying := 0
	for i, existed := range r.existed {
		staying += min(existed, r.Sets[i].Count)
	}
	return staying
}

// Freedom returns the number of copies that are added, cease or may move.
func (r *Index) Freedom() int {
	freedom := min(r.Staying(), r.MaxMoves())
	for i, existed := range r.existed {
		freedom += max(r.Sets[i].Count-existed, existed-r.Sets[i].Count)
	}
	return freedom
}

// Switches reports whether any existing copy is switched.
func (r *Index) Switches() bool {
	return slices.ContainsFunc(r.origins, func(o *Origin) bool { return len(o.Sites) > 1 })
}

// PinnedLoad returns the slots of the copies that must stay in group k.
func (r *Index) PinnedLoad(k int) int {
	load := 0
	for i := 0; k < len(r.Groups) && r.MaxMoves() == 0 && i < len(r.Groups[k].Members); i++ {
		if m := r.Groups[k].Members[i]; r.Pinned(m.Set) {
			load += m.Count * r.Sets[m.Set].Size
		}
	}
	return load
}
