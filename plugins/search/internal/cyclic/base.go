package cyclic

import (
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// The cooling, in elements.
var (
	hot, cold = 0.25, 0.12
	slope     = 0.4 // of anneal.Concave
)

type pair [2]int

// An item is one copy of an orbit, which one of its pairs stands for.
type item struct {
	orbit         []pair
	choice, group int
}

// A base groups the items. It has g seats for each group, and a move swaps the
// contents of two seats and chooses their pairs anew.
type base struct {
	items       []item
	universe, g int
	rand        anneal.Rand
	seats       []int   // an item, or -1
	held        []int32 // by group and element: the items that have it
	gains       []int32
	cost        int
}

// anneal returns the items of each group in the cheapest base that it finds.
func (b *base) anneal(job *anneal.Job) [][]item {
	if len(b.items) == 0 {
		return nil
	}
	b.g = min(b.g, len(b.items))
	groups := (len(b.items) + len(b.items)/16 + b.g - 1) / b.g
	b.seats = slices.Repeat([]int{-1}, groups*b.g)
	b.held = make([]int32, groups*b.universe)
	b.gains = make([]int32, b.g+1)
	anneal.Concave(b.gains, slope)
	for i, seat := range b.rand.Shuffled(len(b.seats))[:len(b.items)] {
		b.seats[seat] = i
		b.seat(i, seat/b.g, 0)
	}

	best, least := slices.Clone(b.items), b.cost
	job.Steps(100_000, func(stage float64, work int) (done int, more bool) {
		heat := anneal.At(anneal.Between(hot, cold, stage))
		for ; done < work; done += 50 + 8*len(b.items[0].orbit) {
			if b.try(heat); b.cost < least {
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

func (b *base) try(heat anneal.Thermostat) {
	s, t := b.rand.IntN(len(b.seats)), b.rand.IntN(len(b.seats))
	i, j := b.seats[s], b.seats[t]
	if i < 0 || i == j {
		return
	}
	choiceI, choiceJ := b.items[i].choice, 0
	rise := -b.unseat(i)
	if j >= 0 {
		choiceJ = b.items[j].choice
		rise -= b.unseat(j)
	}
	rise += b.seat(i, t/b.g, b.choose(i, t/b.g, heat))
	if j >= 0 {
		rise += b.seat(j, s/b.g, b.choose(j, s/b.g, heat))
	}
	if rise <= heat.Rise(b.rand.Uint64()) {
		b.seats[s], b.seats[t] = j, i
		return
	}
	b.unseat(i)
	b.seat(i, s/b.g, choiceI)
	if j >= 0 {
		b.unseat(j)
		b.seat(j, t/b.g, choiceJ)
	}
}

// choose returns the pair of an item's orbit that costs a group least, give or take the heat.
func (b *base) choose(i, group int, heat anneal.Thermostat) int {
	held := b.held[group*b.universe:]
	best, least := 0, math.MaxInt
	for choice, p := range b.items[i].orbit {
		if energy := int(b.gains[held[p[0]]]+b.gains[held[p[1]]]) - heat.Rise(b.rand.Uint64()); energy < least {
			best, least = choice, energy
		}
	}
	return best
}

// seat adds an item to a group and returns the energy that this takes.
func (b *base) seat(i, group, choice int) (energy int) {
	it := &b.items[i]
	it.group, it.choice = group, choice
	for _, e := range it.orbit[choice] {
		held := &b.held[group*b.universe+e]
		energy += int(b.gains[*held])
		if *held++; *held == 1 {
			b.cost++
		}
	}
	return energy
}

// unseat removes an item from its group and returns the energy that this frees.
func (b *base) unseat(i int) (energy int) {
	it := &b.items[i]
	for _, e := range it.orbit[it.choice] {
		held := &b.held[it.group*b.universe+e]
		if *held--; *held == 0 {
			b.cost--
		}
		energy += int(b.gains[*held])
	}
	return energy
}
