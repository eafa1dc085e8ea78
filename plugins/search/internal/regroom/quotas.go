package regroom

import (
	"math"
	"slices"
)

// This file keeps the quotas. No state goes beyond one: a copy for which a quota
// has nothing left stays unassigned, as one without room does.

// A quota is one of the instance's, with what each group of the window has left of it.
type quota struct {
	left  [width]int32
	spent uint64 // the groups that have none left
}

// addLeft adds to what a group has left of a quota.
func (q *quota) addLeft(k int, copies int32) {
	k &= mask
	q.left[k] += copies
	q.spent = q.spent&^(1<<k) | uint64(uint32(q.left[k]-1)>>31)<<k
}

// spent returns the groups that have nothing left of some quota of a class.
func (m *model) spent(of *class) (groups uint64) {
	for _, q := range of.quotas {
		groups |= m.quotas[q].spent
	}
	return groups
}

// allowance returns how many more copies of a class the quotas allow in a group.
// If they are to take the place of as many of another class, it passes over the
// quotas that both use. The other may be nil.
func (m *model) allowance(of, replaced *class, k int) int32 {
	allowed := int32(math.MaxInt32)
	for _, q := range of.quotas {
		if replaced == nil || !slices.Contains(replaced.quotas, q) {
			allowed = min(allowed, m.quotas[q].left[k&mask])
		}
	}
	return allowed
}

// scarcest returns the quota of a class that a group has least left of. The class must have one.
func (m *model) scarcest(of *class, k int) int32 {
	return slices.MinFunc(of.quotas, func(p, q int32) int { return int(m.quotas[p].left[k&mask] - m.quotas[q].left[k&mask]) })
}

// ejectUsers assigns copies of a free arc to a group that has room for one, but
// nothing left of some quotas, by moving copies that use those to other groups.
func (a *annealer) ejectUsers(in int32, k int) bool {
	wanting, mark, energy := a.classOf(in), len(a.log), a.energy()
	wanted := min(wanting.unassigned, a.roomFor(in, k))
	for a.spent(wanting)>>k&1 != 0 {
		if !a.ejectUser(a.scarcest(wanting, k), k, wanted, wanting.price) {
			a.rollBack(mark)
			return false
		}
	}
	if a.enter(in, k, wanted) && a.energy() < energy {
		return true
	}
	a.rollBack(mark)
	return false
}

// ejectUser moves up to some copies that use a quota from a group to a vacancy in
// another, for some gain in energy apiece. It reports whether it moved any.
func (a *annealer) ejectUser(q int32, k int, copies int32, gain int) bool {
	a.work += 20 + 7*len(a.members[k])
	for _, out := range a.members[k] {
		c := a.classOf(out)
		if c.stuck == a.round || !slices.Contains(c.quotas, q) || !a.mayLeave(out, gain) {
			continue
		}
		to, toGroup := a.vacancy(a.arcs[out].class, [2]uint64{1 << k, 1 << k})
		if to < 0 {
			c.stuck = a.round
			continue
		}
		copies = min(copies, a.cell(out, k).copies, a.fitting(to, toGroup))
		a.put(out, k, -copies)
		a.enter(to, toGroup, copies)
		return true
	}
	return false
}

// user returns a random free arc in a group whose copies use a quota, or -1.
func (a *annealer) user(q int32, k int) int32 {
	chosen, seen := int32(-1), 0
	for _, arc := range a.members[k] {
		if a.arcs[arc].free() && slices.Contains(a.classOf(arc).quotas, q) {
			if seen++; a.rand.IntN(seen) == 0 {
				chosen = arc
			}
		}
	}
	a.work += 8 * len(a.members[k])
	return chosen
}
