package live

import (
	"math"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Ledger counts what the groups of a solution use of each quota.
type Ledger struct {
	in   *ringmodel.Instance
	used map[[2]int]int // by group and quota
}

// NewLedger returns that of a solution without copies.
func NewLedger(in *ringmodel.Instance) *Ledger { return &Ledger{in, map[[2]int]int{}} }

// Room returns how many more copies like a member the quotas allow in group k.
func (l *Ledger) Room(k int, like ringmodel.Member) int {
	room := math.MaxInt
	for _, q := range l.quotasOf(like) {
		room = min(room, l.in.Capacity(k, q)-l.used[[2]int{k, q}])
	}
	return room
}

// Take counts a member's copies in group k. A negative count gives them back.
func (l *Ledger) Take(k int, m ringmodel.Member) {
	for _, q := range l.quotasOf(m) {
		l.used[[2]int{k, q}] += m.Count
	}
}

// admit takes up to some existing copies in their places, and returns how many the quotas allow.
func (l *Ledger) admit(copies *Copies, count int) int {
	if len(l.in.Sets[copies.Set].Quotas) == 0 {
		return count
	}
	take := func(count int) (overdrawn bool) {
		for _, place := range copies.Places {
			m := ringmodel.Member{Set: copies.Set, Count: count, Leg: place.Leg}
			l.Take(place.Group, m)
			overdrawn = overdrawn || l.Room(place.Group, m) < 0
		}
		return overdrawn
	}
	for admitted := range count {
		if take(1) {
			take(-1)
			return admitted
		}
	}
	return count
}

func (l *Ledger) quotasOf(m ringmodel.Member) []int {
	if len(l.in.Quotas) == 0 {
		return nil
	}
	return l.in.SetOf(m).Quotas
}

// Trim returns some groups without the copies that go beyond a quota. A leg that
// is left out takes another leg of its set and hub with it.
func (x *Index) Trim(groups []ringmodel.Group) []ringmodel.Group {
	ledger, orphans := NewLedger(x.Instance), map[ringmodel.Member]int{} // by set and leg
	groups = x.filter(groups, func(k int, m ringmodel.Member) int {
		kept := m
		kept.Count = min(m.Count, ledger.Room(k, m))
		ledger.Take(k, kept)
		if m.Leg.End != 0 {
			other := ringmodel.Leg{Hub: m.Leg.Hub, End: 3 - m.Leg.End}
			orphans[ringmodel.Member{Set: m.Set, Leg: other}] += m.Count - kept.Count
			orphans[ringmodel.Member{Set: m.Set, Leg: m.Leg}] -= m.Count - kept.Count
		}
		return kept.Count
	})
	return x.filter(groups, func(_ int, m ringmodel.Member) int {
		like := ringmodel.Member{Set: m.Set, Leg: m.Leg}
		dropped := min(m.Count, max(0, orphans[like]))
		orphans[like] -= dropped
		return m.Count - dropped
	})
}

// filter returns some groups with so many copies of each member as keep says. It
// leaves out the new groups that this empties.
func (x *Index) filter(groups []ringmodel.Group, keep func(k int, m ringmodel.Member) int) (filtered []ringmodel.Group) {
	for k, group := range groups {
		var kept ringmodel.Group
		for _, m := range group {
			if m.Count = keep(k, m); m.Count > 0 {
				kept = append(kept, m)
			}
		}
		if len(kept) > 0 || k < len(x.Groups) {
			filtered = append(filtered, kept)
		}
	}
	return filtered
}
