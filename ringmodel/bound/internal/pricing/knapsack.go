package pricing

import (
	"math/bits"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A knapsack loads a group without routes, as a continuous knapsack. It takes the dearest
// slots, within the room for each size and in all. Those limits are nested, so the greedy
// choice is the best.
type knapsack struct {
	*Pricer
	sizeRoom   []int // scratch: what is left of SizeRoom
	increments []increment
}

func (k *knapsack) most(items itemSet) int { return k.fill(items, nil) }

func (k *knapsack) value(group relax.Subset, items itemSet, floor int) int {
	value := k.fill(items, nil)
	if value > floor && (group&k.Hubs).Size() == 1 {
		value = min(value, k.fillWithLegs(group, items, nil))
	}
	return value
}

func (k *knapsack) load(group relax.Subset, items itemSet, take func(int, float64)) {
	if (group&k.Hubs).Size() == 1 && k.fillWithLegs(group, items, nil) < k.fill(items, nil) {
		k.fillWithLegs(group, items, take)
	} else {
		k.fill(items, take)
	}
}

// fill returns the value of the dearest slots of some items. Unless take is nil, it is
// told of those slots.
func (k *knapsack) fill(items itemSet, take func(item int, slots float64)) int {
	value, room, steps := 0, k.Free[0], 10
	sized := len(k.SizeRoom) != 1 || k.SizeRoom[0] < room // most scans are spent here, with one size
	if sized {
		copy(k.sizeRoom, k.SizeRoom)
	}
	for w, ranked := 0, k.ranked; w < len(items) && room > 0; w++ {
		for word := items[w]; word != 0 && room > 0; word &= word - 1 {
			it := &ranked[64*w+bits.TrailingZeros64(word)]
			slots := min(it.Load, room)
			if sized {
				slots = min(slots, k.sizeRoom[it.SizeIndex])
				k.sizeRoom[it.SizeIndex] -= slots
			}
			value, room, steps = value+slots*it.price, room-slots, steps+2
			if take != nil {
				take(it.index, float64(slots))
			}
		}
	}
	k.work.Left -= steps
	return value
}
