package slots

import (
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
)

// This file is a local search over partial colourings, with weights as in the
// breakout method. An arc without slots takes those whose holders weigh least,
// and gains weight itself, so that the awkward arcs come to keep their places.

// repair returns the runs with the fewest slots missing that it meets in so many steps.
func (f *frame) repair(steps int, rand *anneal.Rand) []run {
	var (
		best     []run
		fewest   = math.MaxInt
		weights  []int // by arc, of one slot
		crossing []run
	)
	for step := 0; ; step++ {
		arc, missing := f.nextMissing(rand)
		if missing == 0 {
			return f.runs
		}
		if missing < fewest {
			best, fewest = append(best[:0], f.runs...), missing
		}
		if step == steps {
			return best
		}
		if weights == nil {
			weights = slices.Repeat([]int{16}, len(f.arcs))
		}
		crossing = crossing[:0]
		for _, r := range f.runs {
			if r.spans&f.arcs[arc].Spans != 0 {
				crossing = append(crossing, r)
			}
		}
		r, weight := f.cheapest(arc, crossing, weights, rand)
		if r.begin == r.end {
			return best
		}
		if weight > 0 {
			weights[arc] = min(weights[arc]+32+weights[arc]/4, 1<<24)
			f.clear(r)
		}
		f.add(r)
		f.work += 50 + 4*len(f.runs) + 2*len(f.arcs)
	}
}

// nextMissing returns a random one of the largest arcs that lack slots, and the
// slots that all the arcs lack.
func (f *frame) nextMissing(rand *anneal.Rand) (arc, missing int) {
	ties := 0
	for i, copies := range f.missing {
		if copies == 0 {
			continue
		}
		missing += copies * f.arcs[i].Size
		if ties == 0 || f.arcs[i].Size == f.arcs[arc].Size { // the arcs descend in size
			ties++
			if rand.IntN(ties) == 0 {
				arc = i
			}
		}
	}
	return arc, missing
}

// cheapest returns a run for some of an arc's missing copies that pushes out the
// least weight for each, and that weight. It tries the places at which the runs
// that cross the arc end, and the first.
func (f *frame) cheapest(arc int, crossing []run, weights []int, rand *anneal.Rand) (best run, least int) {
	size := f.arcs[arc].Size
	least = math.MaxInt / 256
	var tried [127]uint8 // a hash table of beginnings
	for i := -1; i < len(crossing) && least > 0; i++ {
		begin := 0
		if i >= 0 {
			begin = alignUp(crossing[i].end, size)
		}
		end, weight := min(begin+f.missing[arc]*size, f.g), 0
		if begin+size > end || tried[begin%len(tried)] == uint8(begin/len(tried)+1) {
			continue
		}
		tried[begin%len(tried)] = uint8(begin/len(tried) + 1)
		f.work += 10 + 2*len(crossing)
		// The run stops where the holders change.
		for _, r := range crossing {
			switch {
			case r.end <= begin:
			case r.begin >= begin+size:
				end = min(end, r.begin)
			case r.arc == arc:
				weight = math.MaxInt / 256
			default:
				other := f.arcs[r.arc].Size
				end = min(end, max(r.end, begin+size))
				weight += weights[r.arc] * max(other, min(r.end, begin+size)-max(r.begin, begin))
			}
			if weight >= least {
				break
			}
		}
		copies := (end - begin) / size
		weight += weight * rand.IntN(8) / 64
		if weight < least {
			best, least = run{begin, begin + copies*size, f.arcs[arc].Spans, arc}, weight
		}
	}
	return best, least
}

// clear takes the slots from every copy that is in a new run's way.
func (f *frame) clear(taker run) {
	for i := len(f.runs) - 1; i >= 0; i-- {
		r := f.runs[i]
		if r.spans&taker.spans == 0 || r.end <= taker.begin || r.begin >= taker.end {
			continue
		}
		size := f.arcs[r.arc].Size
		begin, end := max(r.begin, taker.begin/size*size), min(r.end, alignUp(taker.end, size))
		f.missing[r.arc] += (end - begin) / size
		f.runs[i] = f.runs[len(f.runs)-1]
		f.runs = f.runs[:len(f.runs)-1]
		for _, rest := range [...]run{{r.begin, begin, r.spans, r.arc}, {end, r.end, r.spans, r.arc}} {
			if rest.begin < rest.end {
				f.runs = append(f.runs, rest)
			}
		}
	}
}

// add stores a run, as one with those of its arc that it touches.
func (f *frame) add(r run) {
	f.missing[r.arc] -= (r.end - r.begin) / f.arcs[r.arc].Size
	f.runs = slices.DeleteFunc(f.runs, func(other run) bool {
		touches := other.arc == r.arc && (other.end == r.begin || other.begin == r.end)
		if touches {
			r.begin, r.end = min(r.begin, other.begin), max(r.end, other.end)
		}
		return touches
	})
	f.runs = append(f.runs, r)
}
