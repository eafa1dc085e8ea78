package pricing

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// An increment is some slots of an item. If it splits, they are slots that were taken
// already, and each gives way to two legs, in one slot more.
type increment struct {
	price, load, item int
	splits            bool
}

// fillWithLegs is [knapsack.fill] for a group that has one hub. That lets a copy be in the
// group whole and as legs at once. Here each slot of a demand has a choice: one leg,
// whole, or two legs in two slots. This is a multiple-choice knapsack, which is solved
// by taking the dearest increments along each choice's concave hull.
func (k *knapsack) fillWithLegs(group relax.Subset, items itemSet, take func(item int, slots float64)) int {
	var legs [relax.SubsetBits]increment // those of each element, whose sizes share a price
	list := k.increments[:0]
	for it := range k.each(items) {
		if it.Leg && !it.Stays {
			leg := &legs[(it.Elements &^ k.Hubs).First()]
			*leg = increment{price: it.price, load: leg.load + it.Load, item: it.index}
		} else {
			list = append(list, increment{price: it.price, load: it.Load, item: it.index})
		}
	}
	for j, whole := range list {
		it := &k.Items[whole.item]
		if it.Stays || it.Elements.Size() != 2 || it.Elements&k.Hubs != 0 {
			continue
		}
		a, b := &legs[it.Elements.First()], &legs[it.Elements.Last()]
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
	for rest := group; rest != 0; rest &= rest - 1 {
		list = append(list, legs[rest.First()])
	}
	list = slices.DeleteFunc(list, func(inc increment) bool { return inc.load <= 0 })
	slices.SortStableFunc(list, func(a, b increment) int { return b.price - a.price })
	k.increments = list
	k.work.Spend(100 + 25*len(list))

	value, room := 0, k.Free[0]
	for _, inc := range list {
		slots := min(inc.load, room)
		value, room = value+slots*inc.price, room-slots
		switch ends := k.Items[inc.item].Elements; {
		case take == nil:
		case inc.splits:
			take(inc.item, -float64(slots))
			take(legs[ends.First()].item, float64(slots))
			take(legs[ends.Last()].item, float64(slots))
		default:
			take(inc.item, float64(slots))
		}
	}
	return value
}
