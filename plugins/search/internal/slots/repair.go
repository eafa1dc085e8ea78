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
func (c *colouring) repair(steps int, rand *anneal.Rand) []run {
	var (
		best     []run
		fewest   = math.MaxInt
		weights  []int // by arc, of one slot
		crossing []run
	)
	for step := 0; ; step++ {
		arc, missing := c.nextMissing(rand)
		if missing == 0 {
			return c.runs
		}
		if missing < fewest {
			best, fewest = append(best[:0], c.runs...), missing
		}
		if step == steps {
			return best
		}
		if weights == nil {
			weights = slices.Repeat([]int{firstWeight}, len(c.arcs))
		}
		crossing = crossing[:0]
		for _, r := range c.runs {
			if r.spans&c.arcs[arc].Spans != 0 {
				crossing = append(crossing, r)
			}
		}
		r, weight := c.cheapest(arc, crossing, weights, rand)
		if r.begin == r.end {
			return best
		}
		if weight > 0 {
			weights[arc] = min(weights[arc]+weightRaise+weights[arc]/weightGrowth, maxWeight)
			c.clear(r)
		}
		c.add(r)
		c.work += 50 + 4*len(c.runs) + 2*len(c.arcs)
	}
}

// nextMissing returns a random one of the largest arcs that lack slots, and the
// slots that all the arcs lack.
func (c *colouring) nextMissing(rand *anneal.Rand) (arc, missing int) {
	ties := 0
	for i, copies := range c.missing {
		if copies == 0 {
			continue
		}
		missing += copies * c.arcs[i].Size
		if ties == 0 || c.arcs[i].Size == c.arcs[arc].Size { // the arcs descend in size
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
func (c *colouring) cheapest(arc int, crossing []run, weights []int, rand *anneal.Rand) (best run, least int) {
	const infinite = math.MaxInt / 256 // with room for what is added to it
	size := c.arcs[arc].Size
	least = infinite
	var tried [127]uint8 // a hash table of beginnings
	for i := -1; i < len(crossing) && least > 0; i++ {
		begin := 0
		if i >= 0 {
			begin = alignUp(crossing[i].end, size)
		}
		end, weight := min(begin+c.missing[arc]*size, c.g), 0
		if begin+size > end || tried[begin%len(tried)] == uint8(begin/len(tried)+1) {
			continue
		}
		tried[begin%len(tried)] = uint8(begin/len(tried) + 1)
		c.work += 10 + 2*len(crossing)
		// The run stops where the holders change.
		for _, r := range crossing {
			switch {
			case r.end <= begin:
			case r.begin >= begin+size:
				end = min(end, r.begin)
			case r.arc == arc:
				weight = infinite
			default:
				other := c.arcs[r.arc].Size
				end = min(end, max(r.end, begin+size))
				weight += weights[r.arc] * max(other, min(r.end, begin+size)-max(r.begin, begin))
			}
			if weight >= least {
				break
			}
		}
		copies := (end - begin) / size
		weight += weight * rand.IntN(weightNoise) / (8 * weightNoise)
		if weight < least {
			best, least = run{begin, begin + copies*size, c.arcs[arc].Spans, arc}, weight
		}
	}
	return best, least
}

// clear takes the slots from every copy that is in a new run's way.
func (c *colouring) clear(taker run) {
	for i := len(c.runs) - 1; i >= 0; i-- {
		r := c.runs[i]
		if r.spans&taker.spans == 0 || r.end <= taker.begin || r.begin >= taker.end {
			continue
		}
		size := c.arcs[r.arc].Size
		begin, end := max(r.begin, taker.begin/size*size), min(r.end, alignUp(taker.end, size))
		c.missing[r.arc] += (end - begin) / size
		c.runs[i] = c.runs[len(c.runs)-1]
		c.runs = c.runs[:len(c.runs)-1]
		for _, rest := range [...]run{{r.begin, begin, r.spans, r.arc}, {end, r.end, r.spans, r.arc}} {
			if rest.begin < rest.end {
				c.runs = append(c.runs, rest)
			}
		}
	}
}

// add stores a run, as one with those of its arc that it touches.
func (c *colouring) add(r run) {
	c.missing[r.arc] -= (r.end - r.begin) / c.arcs[r.arc].Size
	c.runs = slices.DeleteFunc(c.runs, func(other run) bool {
		touches := other.arc == r.arc && (other.end == r.begin || other.begin == r.end)
		if touches {
			r.begin, r.end = min(r.begin, other.begin), max(r.end, other.end)
		}
		return touches
	})
	c.runs = append(c.runs, r)
}
