package cyclic

import (
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

type pair [2]int

// index returns the pair's place in a table of n by n, whichever way round it is.
func (p pair) index(n int) int { return min(p[0], p[1])*n + max(p[0], p[1]) }

// An item is one copy of an orbit, which one of its pairs stands for.
type item struct {
	orbit         []pair
	choice, group int
}

// A base groups the items. It has g positions for each group.
type base struct {
	items       []item
	universe, g int
	rand        anneal.Rand
	positions   []int   // an item, or -1
	held        []int32 // by group and element: the items that have it
	gains       []int32
	cost        int
	moved       []struct{ item, choice int } // by the move being tried
}

// anneal returns the items of each group in the cheapest base that it finds.
func (b *base) anneal(job *anneal.Job) [][]item {
	if len(b.items) == 0 {
		return nil
	}
	b.g = min(b.g, len(b.items))
	groups := (len(b.items) + b.rand.IntN(1+len(b.items)/itemsPerSparePosition) + b.g - 1) / b.g
	b.positions = slices.Repeat([]int{-1}, groups*b.g)
	b.held = make([]int32, groups*b.universe)
	b.gains = make([]int32, b.g+2)
	anneal.Concave(b.gains, slope)
	for i, position := range b.rand.Shuffled(len(b.positions))[:len(b.items)] {
		b.positions[position] = i
		b.add(i, position/b.g, 0)
	}

	best, least := slices.Clone(b.items), b.cost
	job.Steps(anneal.StepWork, func(stage float64, work int) (done int, more bool) {
		heat := anneal.At(anneal.Between(hot, cold, stage))
		for done < work {
			b.moved = b.moved[:0]
			if b.rand.IntN(2) == 0 {
				b.swap(heat)
			} else {
				b.replace(heat)
			}
			done += 40 + len(b.moved)*(30+4*len(b.items[0].orbit))
			if b.cost < least {
				copy(best, b.items)
				least = b.cost
			}
		}
		return done, true
	})

	parts := make([][]item, groups)
	for _, it := range best {
		parts[it.group] = append(parts[it.group], it)
	}
	return slices.DeleteFunc(parts, func(part []item) bool { return part == nil })
}

// swap tries exchanging the contents of two positions, and choosing their pairs anew.
func (b *base) swap(heat anneal.Metropolis) {
	s, t := b.rand.IntN(len(b.positions)), b.rand.IntN(len(b.positions))
	i, j := b.positions[s], b.positions[t]
	if i < 0 || i == j {
		return
	}
	rise := -b.lift(i)
	if j >= 0 {
		rise -= b.lift(j)
		rise += b.add(j, s/b.g, b.choose(j, s/b.g, heat))
	}
	rise += b.add(i, t/b.g, b.choose(i, t/b.g, heat))
	if rise <= heat.Rise(b.rand.Uint64()) {
		b.positions[s], b.positions[t] = j, i
		return
	}
	b.putBack(0, s/b.g)
	if j >= 0 {
		b.putBack(1, t/b.g)
	}
}

// replace tries choosing anew all the pairs of a group that have some element,
// with another element on offer as if the group had it.
func (b *base) replace(heat anneal.Metropolis) {
	it := b.items[b.rand.IntN(len(b.items))]
	group, out := it.group, it.orbit[it.choice][b.rand.IntN(2)]
	rise := 0
	for _, i := range b.positions[group*b.g:][:b.g] {
		if i >= 0 && slices.Contains(b.items[i].orbit[b.items[i].choice][:], out) {
			rise -= b.lift(i)
		}
	}
	offered := &b.held[group*b.universe+b.rand.IntN(b.universe)]
	for _, m := range b.moved {
		*offered++
		choice := b.choose(m.item, group, heat)
		*offered--
		rise += b.add(m.item, group, choice)
	}
	if rise > heat.Rise(b.rand.Uint64()) {
		for m := range b.moved {
			b.putBack(m, group)
		}
	}
}

// lift is remove, noting the item's pair for putBack.
func (b *base) lift(i int) (energy int) {
	b.moved = append(b.moved, struct{ item, choice int }{i, b.items[i].choice})
	return b.remove(i)
}

// putBack returns the m-th item lifted to its pair and its group.
func (b *base) putBack(m, group int) {
	b.remove(b.moved[m].item)
	b.add(b.moved[m].item, group, b.moved[m].choice)
}

// choose returns the pair of an item's orbit that costs a group least, give or take the heat.
func (b *base) choose(i, group int, heat anneal.Metropolis) int {
	held := b.held[group*b.universe:]
	best, least := 0, math.MaxInt
	for choice, p := range b.items[i].orbit {
		if energy := int(b.gains[held[p[0]]]+b.gains[held[p[1]]]) - heat.Rise(b.rand.Uint64()); energy < least {
			best, least = choice, energy
		}
	}
	return best
}

// add puts an item in a group, with one of its pairs, and returns the energy that this takes.
func (b *base) add(i, group, choice int) (energy int) {
	it := &b.items[i]
	it.group, it.choice = group, choice
	for _, e := range it.orbit[choice] {
		held := &b.held[group*b.universe+e]
		energy += int(b.gains[*held])
		*held++
		if *held == 1 {
			b.cost++
		}
	}
	return energy
}

// remove takes an item from its group and returns the energy that this frees.
func (b *base) remove(i int) (energy int) {
	it := &b.items[i]
	for _, e := range it.orbit[it.choice] {
		held := &b.held[it.group*b.universe+e]
		*held--
		if *held == 0 {
			b.cost--
		}
		energy += int(b.gains[*held])
	}
	return energy
}
