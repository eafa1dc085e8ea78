package exhaustive

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A flow is a bipartite maximum flow from loads to the groups that each is
// allowed, by shortest augmenting paths.
type flow struct {
	room    []int          // the free slots of each group
	allowed []relax.Subset // the groups that each load may go to
	shares  []int          // the flow of load i to group k is at i·len(room)+k
	steps   int

	via [relax.SubsetBits]struct{ load, from int } // how a search reached each group
}

// add starts a load with no flow, and returns its number.
func (f *flow) add(allowed relax.Subset) int {
	f.allowed = append(f.allowed, allowed)
	f.shares = append(f.shares, make([]int, len(f.room))...)
	f.steps += 8 + len(f.room)/2
	return len(f.allowed) - 1
}

// augment sends as much as fits of an amount of a load, and returns the rest.
func (f *flow) augment(load, amount int) int {
	groups := len(f.room)
	for amount > 0 {
		end := f.findRoom(load)
		if end < 0 {
			break
		}
		moved := min(amount, f.room[end])
		for k := end; f.via[k].from >= 0; k = f.via[k].from {
			moved = min(moved, f.shares[f.via[k].load*groups+f.via[k].from])
		}
		for k := end; k >= 0; k = f.via[k].from {
			shares := f.shares[f.via[k].load*groups:]
			shares[k] += moved
			if f.via[k].from >= 0 {
				shares[f.via[k].from] -= moved
			}
		}
		f.room[end] -= moved
		amount -= moved
	}
	return amount
}

// findRoom returns the nearest group with room that a load can reach, or -1.
func (f *flow) findRoom(load int) int {
	var seen, next relax.Subset
	reach := func(load, from int) int {
		for fresh := f.allowed[load] &^ seen; fresh != 0; fresh &= fresh - 1 {
			k := fresh.First()
			f.via[k].load, f.via[k].from = load, from
			if f.room[k] > 0 {
				return k
			}
			seen, next = seen|1<<k, next|1<<k
		}
		return -1
	}
	end := reach(load, -1)
	for end < 0 && next != 0 {
		level := next
		for next = 0; level != 0 && end < 0; level &= level - 1 {
			k := level.First()
			f.steps += 2 * len(f.allowed)
			for other := 0; other < len(f.allowed) && end < 0; other++ {
				if f.shares[other*len(f.room)+k] > 0 {
					end = reach(other, k)
				}
			}
		}
	}
	return end
}

// Spread shares out each amount among the groups that it is allowed, with at most room[k]
// in group k. It returns the shares by amount and group, or false if they do not fit.
func Spread(amounts []int, allowed []relax.Subset, room []int) (shares [][]int, ok bool) {
	f := flow{room: slices.Clone(room)}
	for i, amount := range amounts {
		if f.augment(f.add(allowed[i]), amount) > 0 {
			return nil, false
		}
	}
	return slices.Collect(slices.Chunk(f.shares, len(room))), true
}
