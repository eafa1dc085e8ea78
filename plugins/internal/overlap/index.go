package overlap

import (
	"math"
	"slices"
)

// An index finds the items that share elements with a given one. It has a list
// of holders for every element, and a bitset as well for each common element.
type index struct {
	capacity int
	// Elements are renumbered with the common ones first. Those that only one
	// item holds are left out.
	elements [][]int32 // by item, ascending
	loads    []int     // by item
	holders  [][]int32 // by element
	common   int
	words    int // of a bitset over the items

	// The rest, and the holders too, name an item by its position in the order
	// of the current prices.
	prices
	columns  []uint64 // for each word, those of all common elements and then a zero
	dualAt   []int
	loadAt   []int
	lowDual  int // of the items that share anything
	topDual  int
	discount sliced // topDual less the dual
	load     sliced
	topLoad  int
}

func newIndex(items []Item, capacity int) *index {
	x := &index{
		capacity: capacity,
		elements: make([][]int32, len(items)),
		loads:    make([]int, len(items)),
		dualAt:   make([]int, len(items)),
		loadAt:   make([]int, len(items)),
		words:    (len(items) + 63) / 64,
	}
	counts, total := countHolders(items)
	renamed := make([]int32, len(counts))
	lists := make([]int32, total)
	admit := func(least, most int) {
		for e, n := range counts {
			if least <= n && n <= most {
				renamed[e] = int32(len(x.holders))
				x.holders, lists = append(x.holders, lists[:0:n]), lists[n:]
			}
		}
	}
	// A bitset with a holder for every two words is little larger than the list.
	common := max(2, x.words/2)
	admit(common, len(items))
	x.common = len(x.holders)
	admit(2, common-1)
	x.columns = make([]uint64, x.words*(x.common+1))

	all := make([]int32, 0, total)
	for v, item := range items {
		first := len(all)
		for _, e := range item.Elements {
			if counts[e] > 1 {
				all = append(all, renamed[e])
			}
		}
		x.elements[v], x.loads[v] = all[first:], item.Load
		slices.Sort(x.elements[v])
		x.topLoad = max(x.topLoad, item.Load)
	}
	return x
}

// countHolders returns the number of holders of each element, and their sum.
func countHolders(items []Item) (counts []int, total int) {
	for _, item := range items {
		total += len(item.Elements)
		for _, e := range item.Elements {
			if e >= len(counts) {
				counts = append(counts, make([]int, e+1-len(counts))...)
			}
			counts[e]++
		}
	}
	return counts, total
}

// Effort estimates the steps of one pricing pass over the items. A match takes
// a few passes, and a step takes about a nanosecond.
func Effort(items []Item) int {
	counts, _ := countHolders(items)
	effort := 0
	for _, item := range items {
		listed := 0
		for _, e := range item.Elements {
			listed += counts[e]
		}
		effort += min(listed, bitsetEffort(len(items)/64, len(item.Elements)))
	}
	return effort
}

// bitsetEffort is the cost of one scan by bitsets, in entries of a list.
func bitsetEffort(words, elements int) int { return words * (8 + elements/3) }

// arrange lays the index out for the given prices.
func (x *index) arrange(p prices) {
	x.prices = p
	for e := range x.holders {
		x.holders[e] = x.holders[e][:0]
	}
	clear(x.columns)
	x.lowDual, x.topDual = math.MaxInt32, 0
	widest := 0
	for at, v := range p.order {
		x.dualAt[at], x.loadAt[at] = p.duals[v], x.loads[v]
		x.topDual, widest = max(x.topDual, p.duals[v]), max(widest, len(x.elements[v]))
		if len(x.elements[v]) > 0 {
			x.lowDual = min(x.lowDual, p.duals[v])
		}
		column := x.column(at / 64)
		for _, e := range x.elements[v] {
			x.holders[e] = append(x.holders[e], int32(at))
			if int(e) < x.common {
				column[e] |= 1 << (at % 64)
			}
		}
	}

	x.discount = newSliced(x.words, x.topDual+2*widest)
	x.load = newSliced(x.words, x.topLoad)
	for at := range p.order {
		x.discount.set(at, x.topDual-x.dualAt[at])
		x.load.set(at, x.loadAt[at])
	}
}

// column returns one word of every common element's bitset.
func (x *index) column(word int) []uint64 {
	return x.columns[word*(x.common+1):][:x.common+1]
}
