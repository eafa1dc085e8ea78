package setcover

import (
	"iter"
	"math"
	"math/bits"
)

const (
	// maxExact is the most elements whose subsets a table takes.
	maxExact = 25
	// lowElements is how many of them vary within a region. Its counts then fit
	// the processor's first cache.
	lowElements = 12
	// tableWork is worth some seconds, in entries counted and sets visited.
	tableWork = 2_000_000_000
)

// A table finds the best subset exactly. A subset is a bit mask. Those with the
// same high bits are a region, and one subset-sum transform over the low bits
// counts the copies inside each of them.
type table struct {
	*cover
	low     int       // the number of low bits
	buckets [][]entry // by high bits: the uncovered sets
	counts  []int32   // by low bits
	work    int

	foundHigh, foundLow int
}

type entry struct {
	set, low int32
}

func newTable(c *cover) *table {
	low := max(2, min(c.universe, lowElements))
	t := &table{cover: c, low: low, buckets: make([][]entry, 1<<max(0, c.universe-low)), counts: make([]int32, 1<<low)}
	for i, elements := range c.elements {
		mask := 0
		for _, e := range elements {
			mask |= 1 << e
		}
		if mask != 0 {
			t.buckets[mask>>low] = append(t.buckets[mask>>low], entry{int32(i), int32(mask & (1<<low - 1))})
		}
	}
	return t
}

func (t *table) hurried() bool { return false }
func (t *table) spent() bool   { return t.work >= tableWork }

func (t *table) regions() []region {
	regions := make([]region, len(t.buckets))
	for high := range regions {
		regions[high] = region{yield{t.g, max(1, bits.OnesCount(uint(high)))}, high}
	}
	return regions
}

// within lists the uncovered sets whose high bits are among the given ones, each
// after those bits.
func (t *table) within(high int) iter.Seq2[int, entry] {
	return func(visit func(int, entry) bool) {
		for part := high; ; part = (part - 1) & high {
			for _, e := range t.buckets[part] {
				if t.sets[e.set].Count > 0 && !visit(part, e) {
					return
				}
			}
			t.work += 1 + len(t.buckets[part])
			if part == 0 {
				return
			}
		}
	}
}

func (t *table) search(high int) yield {
	clear(t.counts)
	used := 0
	for part, e := range t.within(high) {
		t.counts[e.low] += int32(t.sets[e.set].Count)
		used |= part
	}
	if used != high {
		return yield{} // each subset here pays for an element that nothing needs
	}
	sumSubsets(t.counts)
	t.work += len(t.counts)

	// A subset with k low bits beats the best so far if it has more than bar[k]
	// copies inside.
	best, fixed := yield{0, 1}, bits.OnesCount(uint(high))
	var bar [16]int32
	for low, count := range t.counts {
		if k := bits.OnesCount(uint(low)); count > bar[k&15] {
			best, t.foundHigh, t.foundLow = yield{min(t.g, int(count)), fixed + k}, high, low
			for k := range bar {
				bar[k] = math.MaxInt32
				if copies := best.copies * (fixed + k) / best.elements; copies < t.g {
					bar[k] = int32(copies)
				}
			}
		}
	}
	return best
}

func (t *table) inside() []int {
	var sets []int
	for _, e := range t.within(t.foundHigh) {
		if int(e.low)&^t.foundLow == 0 {
			sets = append(sets, int(e.set))
		}
	}
	return sets
}

// sumSubsets replaces each count by the sum over the subsets of its index. There
// must be a power of two of them, at least 4. Each pass takes two bits.
func sumSubsets(counts []int32) {
	for c := counts; len(c) >= 4; c = c[4:] {
		c[1], c[2], c[3] = c[0]+c[1], c[0]+c[2], c[0]+c[1]+c[2]+c[3]
	}
	step := 4
	for ; 4*step <= len(counts); step *= 4 {
		for rest := counts; len(rest) > 0; rest = rest[4*step:] {
			a, b, c, d := rest[:step], rest[step:][:step], rest[2*step:][:step], rest[3*step:][:step]
			for i, neither := range a {
				b[i] += neither
				d[i] += b[i] + c[i]
				c[i] += neither
			}
		}
	}
	for i, without := range counts[:len(counts)-step] { // an odd last bit
		counts[step+i] += without
	}
}
