package regroom

import (
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A dealer hands the placements of a record to the sets that the links have pooled.
type dealer struct {
	*annealer
	out   []ringmodel.Group
	pools [][]*holding // by link
	own   [][]*holding // by home
}

// A holding is the part of a placement that is still to be dealt.
type holding struct {
	placement
	group int
}

// deal returns the groups of a record.
func (a *annealer) deal(r *record) []ringmodel.Group {
	d := dealer{a, make([]ringmodel.Group, a.groups), make([][]*holding, len(a.links)), make([][]*holding, len(a.homes))}
	for k := range a.groups {
		d.out[k] = slices.Clone(a.pinned[k])
		for _, s := range r.placements[k] {
			arc, h := &a.arcs[s.arc], &holding{s, k}
			d.pools[arc.link] = append(d.pools[arc.link], h)
			if arc.home >= 0 {
				d.own[arc.home] = append(d.own[arc.home], h)
			}
		}
	}

	whole, legs := make([]int32, len(a.demands)), make([][2]int32, len(a.detours))
	for i, demand := range a.demands {
		whole[i] = demand.copies
	}
	for i, t := range a.detours {
		whole[t.demand] += t.copies - r.switched[i]
		legs[i] = [2]int32{r.switched[i], r.switched[i]}
	}
	// A home goes to its owner, as far as that has copies for it.
	for i, h := range a.homes {
		like, left := a.demands[h.demand].like, &whole[h.demand]
		if h.detour >= 0 {
			like.Leg, left = h.Leg, &legs[h.detour][h.Leg.End-1]
		}
		*left -= d.give(&d.own[i], like, *left)
	}
	for i, demand := range a.demands {
		d.give(&d.pools[demand.link], demand.like, whole[i])
	}
	for i, t := range a.detours {
		for end, link := range t.legs {
			like := ringmodel.Member{Set: a.demands[t.demand].like.Set, Leg: ringmodel.Leg{Hub: t.hub, End: end + 1}}
			d.give(&d.pools[link], like, legs[i][end])
		}
	}
	for k := range d.out {
		d.out[k] = frame.Tidy(a.job.Whole.Instance, d.out[k])
	}
	return d.out
}

// give makes members of up to the wanted copies from a queue, and returns their number.
func (d *dealer) give(queue *[]*holding, like ringmodel.Member, wanted int32) (given int32) {
	set := &d.job.Whole.Sets[like.Set]
	for given < wanted && len(*queue) > 0 {
		h := (*queue)[0]
		n := min(wanted-given, h.copies)
		like.Count, like.Route = int(n), d.route(h.arc)
		if parts := int(n) * max(1, set.Parts); d.frame != nil {
			d.out[h.group] = frame.Members(d.out[h.group], set, like, h.starts[:parts])
			h.starts = h.starts[parts:]
		} else if n > 0 {
			d.out[h.group] = append(d.out[h.group], like)
		}
		given, h.copies = given+n, h.copies-n
		if h.copies == 0 {
			*queue = (*queue)[1:]
		}
	}
	return given
}
