package branchprice

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// This file tightens the knapsack of a group that has one hub. The knapsack lets
// a copy be there whole and as legs at once. Here each slot of a demand has a choice:
// one leg, whole, or two legs in two slots. That is a multiple-choice knapsack, which
// is solved by taking the dearest increments along each choice's concave hull.

// An increment is some slots of an item. If it splits, they are slots that were taken
// already, and each gives way to two legs, in one slot more.
type increment struct {
	price, load, item int
	splits            bool
}

// tighten takes the knapsack's value of a subset, and lowers it if it is above floor.
func (k *knapsack) tighten(s relax.Subset, value, floor int) int {
	if value <= floor || (s&k.hubs).Size() != 1 {
		return value
	}
	return min(value, k.choose(s, nil))
}

// choose returns the value of the best load. Unless each is nil, it is told of that.
func (k *knapsack) choose(s relax.Subset, each func(int, float64)) int {
	var legs [relax.SubsetBits]increment // those of each element, whose sizes share a price
	list := k.increments[:0]
	for w, word := range k.within(s) {
		for ; word != 0; word &= word - 1 {
			i := k.order[64*w+bits.TrailingZeros64(word)]
			if it := &k.items[i]; it.leg && it.halves == 0 {
				leg := &legs[(it.elements &^ k.hubs).First()]
				*leg = increment{price: k.slot[i], load: leg.load + it.load, item: i}
			} else {
				list = append(list, increment{price: k.slot[i], load: it.load, item: i})
			}
		}
	}
	for j := range list {
		whole := list[j]
		it := &k.items[whole.item]
		if it.halves > 0 || it.elements.Size() != 2 || it.elements&k.hubs != 0 {
			continue
		}
		a, b := &legs[it.elements.First()], &legs[it.elements.Last()]
		if whole.price <= max(a.price, b.price) {
			list[j].load = 0
			continue
		}
		a.load -= whole.load
		b.load -= whole.load
		if gain := a.price + b.price - whole.price; gain > 0 {
			list = append(list, increment{gain, whole.load, whole.item, true})
		}
	}
	for rest := s; rest != 0; rest &= rest - 1 {
		list = append(list, legs[rest.First()])
	}
	list = slices.DeleteFunc(list, func(inc increment) bool { return inc.load <= 0 })
	slices.SortStableFunc(list, func(a, b increment) int { return b.price - a.price })
	k.increments = list
	k.work.Spend(100 + 25*len(list))

	value, room := 0, k.free[0]
	for _, inc := range list {
		slots := min(inc.load, room)
		value, room = value+slots*inc.price, room-slots
		switch ends := k.items[inc.item].elements; {
		case each == nil:
		case inc.splits:
			each(inc.item, -float64(slots))
			each(legs[ends.First()].item, float64(slots))
			each(legs[ends.Last()].item, float64(slots))
		default:
			each(inc.item, float64(slots))
		}
	}
	return value
}
