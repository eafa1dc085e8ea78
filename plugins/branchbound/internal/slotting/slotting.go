// Package slotting gives slots to the parts of one group, or proves that they do
// not fit. That is colouring of circular arcs, with aligned widths and with some
// arcs coloured already, and the method is backtracking: the largest parts first,
// each size in a sweep round the ring, and each part in its best fit first.
package slotting

import (
	"cmp"
	"slices"
)

// An Arc is Length spans from span Start, wrapping round the ring.
type Arc struct{ Start, Length int }

// A Line is what every group of an instance has in common.
type Line struct {
	Slots int
	Block int // as in ringmodel.Instance
	Spans int // at most 64, and 1 without routes
}

// Mask returns a bit for each span of an arc.
func (l Line) Mask(a Arc) uint64 {
	run := ^uint64(0) >> (64 - a.Length)
	return (run<<a.Start | run>>(l.Spans-a.Start)) & (^uint64(0) >> (64 - l.Spans))
}

// Extent returns the slots, from and up to, that a part keeps from parts of other
// sizes: its block if it is smaller than one, and otherwise its own.
func (l Line) Extent(first, size int) (from, to int) {
	if size >= l.Block {
		return first, first + size
	}
	from = first - first%l.Block
	return from, min(from+l.Block, l.Slots)
}

// A Batch is parts of one size, on one arc, that need slots.
type Batch struct {
	Size  int
	Arc   Arc
	Parts int
}

// A Run is copies that have their slots already, with parts of one size on one
// arc. Any Keep of them must stay, and the rest may give way.
type Run struct {
	Size   int
	Arc    Arc
	Copies [][]int // the first slot of each part of each copy, counting from 0
	Keep   int
}

// An Assignment is slots for every batch.
type Assignment struct {
	Slots [][]int // by batch, the first slot of each part, ascending from 0
	Kept  [][]int // by run, the indices of the Keep copies that stay
}

// Assign returns an assignment, or nil. It tells spend of its steps, and gives up
// when spend returns false. If it has not, nil proves that there is none.
func (l Line) Assign(batches []Batch, runs []Run, spend func(steps int) bool) *Assignment {
	s := &search{Line: l, batches: l.inOrder(batches), spend: spend}
	s.slots = make([][]int, len(s.batches))
	tenants := s.settle(runs)
	if !s.placeBatches(0) {
		return nil
	}

	a := &Assignment{Slots: make([][]int, len(batches)), Kept: make([][]int, len(runs))}
	for i, slots := range s.slots {
		slices.Sort(slots)
		for b, batch := range batches {
			if batch.alike(s.batches[i]) {
				a.Slots[b], slots = slots[:batch.Parts], slots[batch.Parts:]
			}
		}
	}
	for r, run := range runs {
		for i := 0; len(a.Kept[r]) < run.Keep; i++ {
			if !tenants[r][i].evicted {
				a.Kept[r] = append(a.Kept[r], i)
			}
		}
	}
	return a
}

func (b Batch) alike(other Batch) bool { return b.Size == other.Size && b.Arc == other.Arc }

// inOrder returns the batches that have parts in the order of placing, with those
// that are alike joined.
func (l Line) inOrder(batches []Batch) (ordered []Batch) {
	for _, batch := range batches {
		if batch.Parts == 0 {
			continue
		}
		if i := slices.IndexFunc(ordered, batch.alike); i >= 0 {
			ordered[i].Parts += batch.Parts
		} else {
			ordered = append(ordered, batch)
		}
	}
	// Arcs across span 0 clash with each other, so they lose nothing by going first.
	sweep := func(a Arc) int {
		if a.Start+a.Length > l.Spans {
			return a.Start - l.Spans
		}
		return a.Start
	}
	slices.SortFunc(ordered, func(a, b Batch) int {
		return cmp.Or(b.Size-a.Size, sweep(a.Arc)-sweep(b.Arc), b.Arc.Length-a.Arc.Length)
	})
	return ordered
}
