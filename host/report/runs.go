package report

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A run is like circuits that lie side by side, and so need only one row.
type run struct {
	ring.Leg               // the first of them
	last     *ring.Circuit // the last, which may be the first
	count    int
	// other is nil unless they are legs. It is then the run of their other
	// legs, which lie side by side in the same order.
	other *run
}

// unplaced returns what the circuits of a run share.
func unplaced(c *ring.Circuit) ring.Circuit {
	return ring.Circuit{ID: c.ID, From: c.From, To: c.To, Rate: c.Rate, Size: c.Size, Direction: c.Direction, Status: c.Status, Rules: c.Rules, Drops: c.Drops}
}

// runsOn returns the runs of wavelength k, in order of their first slots.
func (s *summary) runsOn(k int) []*run {
	bySlot := make([]*ring.Circuit, len(s.Wavelengths[k].Circuits))
	for i := range bySlot {
		bySlot[i] = &s.Wavelengths[k].Circuits[i]
	}
	slices.SortStableFunc(bySlot, func(a, b *ring.Circuit) int { return cmp.Compare(a.Slot, b.Slot) })

	// No two circuits have both a slot and their first span in common.
	type place struct{ slot, firstSpan int }
	var runs []*run
	open := map[place]*run{} // each run, under the place at which it would go on
	for _, c := range bySlot {
		r := &run{Leg: ring.Leg{Circuit: c, Wavelength: s.Number(k)}, last: c, count: 1}
		if s.legs.hub(c) != "" {
			leg := s.legs.other(c)
			r.other = &run{Leg: leg, last: leg.Circuit, count: 1}
		}
		first, _ := s.arc(c)
		here := place{c.Slot, first}
		if before := open[here]; before.goesOnWith(r, &s.Ring) {
			before.join(r)
			r = before
		} else {
			runs = append(runs, r)
		}
		delete(open, here)
		open[place{c.Slot + s.Ring.SlotsTaken(c), first}] = r
	}
	return runs
}

// goesOnWith reports whether next is like r and starts where r ends, on each
// leg. A nil run goes on only with nil.
func (r *run) goesOnWith(next *run, on *ring.Ring) bool {
	if r == nil || next == nil {
		return r == next
	}
	return r.Wavelength == next.Wavelength && unplaced(r.Circuit) == unplaced(next.Circuit) && r.Members.IsZero() &&
		next.Slot == r.last.Slot+on.SlotsTaken(r.last) && r.other.goesOnWith(next.other, on)
}

// join appends a run that r goes on with.
func (r *run) join(next *run) {
	if r != nil {
		r.last = next.last
		r.count += next.count
		r.other.join(next.other)
	}
}

// runs yields the runs of the wavelengths that want picks. Switched circuits
// come once, as the run of their first legs.
func (s *summary) runs(want func(k int) bool) iter.Seq[*run] {
	return func(yield func(*run) bool) {
		for k := range s.Wavelengths {
			if !want(k) {
				continue
			}
			for _, r := range s.runsOn(k) {
				if !s.legs.isSecond(r.Circuit) && !yield(r) {
					return
				}
			}
		}
	}
}

func everyWavelength(int) bool { return true }

// bothLegs returns r, and after it the run of its other legs if there is one.
func (r *run) bothLegs() []*run {
	if r.other == nil {
		return []*run{r}
	}
	return []*run{r, r.other}
}

// slots returns the slots of a run as a range, or the first slot of each member.
func (r *run) slots() string {
	if !r.Members.IsZero() {
		var slots []int
		for _, m := range r.Members.List() {
			slots = append(slots, m.Slot)
		}
		return strings.ReplaceAll(strings.Join(ranges(slots), ", "), "-", "–")
	}
	text := strconv.Itoa(r.Slot)
	if last := r.last.Slot + r.last.Size - 1; last > r.Slot {
		text += "–" + strconv.Itoa(last)
	}
	return text
}

// addresses returns those of a run as a range, or those of its members as ranges.
func (r *run) addresses(on *ring.Ring) string {
	members := r.Members.List()
	if len(members) == 0 {
		return addressRange(on.AddressOf(r.Circuit), on.AddressOf(r.last), r.count)
	}
	if members[0].Address.IsZero() {
		return memberAddresses(r.Members)
	}
	var stretches []string
	for size := r.Size / len(members); len(members) > 0; {
		n := 1
		for n < len(members) && members[n].Slot == members[0].Slot+n*size {
			n++
		}
		stretches = append(stretches, addressRange(members[0].Address, members[n-1].Address, n))
		members = members[n:]
	}
	return strings.Join(stretches, ", ")
}

// addressRange words the addresses of some containers that lie side by side.
func addressRange(first, last ring.Address, count int) string {
	if count == 1 || first.IsZero() {
		return first.String()
	}
	switch step := (last.Parts()[0] - first.Parts()[0]) / (count - 1); {
	case step <= 1:
		return fmt.Sprint(first, " to ", last)
	case count == 2:
		return fmt.Sprint(first, " and ", last)
	default:
		return fmt.Sprint(first, " to ", last, " in steps of ", step)
	}
}

// load returns what a run carries, as in "12 × E1".
func (r *run) load(on *ring.Ring) string { return times(r.count, rateOf(r.Circuit, on)) }
