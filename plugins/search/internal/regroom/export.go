package regroom

import (
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A remainder is the copies of a placement that have not yet been given to a set.
type remainder struct {
	placement
	group int
}

// export returns the groups of a record. It gives the placements of each class to
// the sets and legs that are of that class.
func (a *annealer) export(r *record) []ringmodel.Group {
	groups := make([]ringmodel.Group, a.groups)
	ofClass, ofOldPlace := make([][]*remainder, len(a.classes)), make([][]*remainder, len(a.oldPlaces))
	for k := range a.groups {
		groups[k] = slices.Clone(a.pinned[k])
		for _, s := range r.placements[k] {
			arc, left := &a.arcs[s.arc], &remainder{s, k}
			ofClass[arc.class] = append(ofClass[arc.class], left)
			if !arc.free() {
				ofOldPlace[arc.oldPlace] = append(ofOldPlace[arc.oldPlace], left)
			}
		}
	}

	whole, legs := make([]int32, len(a.sets)), make([][2]int32, len(a.paths))
	for i, s := range a.sets {
		whole[i] = s.copies
	}
	for i, path := range a.paths {
		whole[path.set] += path.copies - r.switched[i]
		legs[i] = [2]int32{r.switched[i], r.switched[i]}
	}
	// An old place goes to the set that had it, as far as that has copies for it.
	for i, p := range a.oldPlaces {
		like, left := a.sets[p.set].like, &whole[p.set]
		if p.path >= 0 {
			like.Leg, left = p.Leg, &legs[p.path][p.Leg.End-1]
		}
		*left -= a.give(groups, &ofOldPlace[i], like, *left)
	}
	for i, s := range a.sets {
		a.give(groups, &ofClass[s.class], s.like, whole[i])
	}
	for i, path := range a.paths {
		for end, class := range path.legs {
			like := ringmodel.Member{Set: a.sets[path.set].like.Set, Leg: ringmodel.Leg{Hub: path.hub, End: end + 1}}
			a.give(groups, &ofClass[class], like, legs[i][end])
		}
	}
	for k := range groups {
		groups[k] = frame.Tidy(a.job.Whole.Instance, groups[k])
	}
	return groups
}

// give adds up to the wanted copies from a queue to their groups, as members with
// like's set and leg, and returns their number.
func (a *annealer) give(groups []ringmodel.Group, queue *[]*remainder, like ringmodel.Member, wanted int32) (given int32) {
	set := &a.job.Whole.Sets[like.Set]
	for given < wanted && len(*queue) > 0 {
		from := (*queue)[0]
		n := min(wanted-given, from.copies)
		like.Count, like.Route = int(n), a.route(from.arc)
		if parts := int(n) * max(1, set.Parts); a.frame != nil {
			groups[from.group] = frame.Members(groups[from.group], set, like, from.starts[:parts])
			from.starts = from.starts[parts:]
		} else if n > 0 {
			groups[from.group] = append(groups[from.group], like)
		}
		given, from.copies = given+n, from.copies-n
		if from.copies == 0 {
			*queue = (*queue)[1:]
		}
	}
	return given
}
