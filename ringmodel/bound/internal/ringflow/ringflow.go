// Package ringflow finds the most valuable fractional load of a ring: a maximum
// multicommodity flow in which each demand may go either way round.
//
// It is the primal simplex method with generalised upper bounds. A demand is split
// among its three options: no way, the inner way and the outer way. One of them,
// its key, takes what the others leave, so that the working basis has only a row for
// each segment. Products are wrapped in float64() so that all machines pivot alike.
package ringflow

import (
	"math"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A Demand joins two stops of the ring. Its inner way covers the segments from
// First up to Last, which is left out.
type Demand struct {
	First, Last int
	Ways        relax.Ways
	Load, Price int // the price is for one slot
	Tag         int // the caller's name for it
}

// An option is a way for a demand, or with a demand of -1 the slack of a segment.
type option struct{ demand, way int }

// The ways of an option. The last two are the bits of [relax.Ways].
const unserved, inner, outer = 0, int(relax.Inner), int(relax.Outer)

// A Solver keeps its memory from one ring to the next. The zero value is ready.
type Solver struct {
	demands []Demand
	keys    []int     // the way of each demand's key
	inKey   []float64 // the load that takes that way
	basis   []option
	values  []float64   // the amount of each basic option
	inverse [][]float64 // the inverse of the working basis, by row
	sums    []float64   // the dual lengths of the segments before each stop

	direction []float64
	cells     [relax.SubsetBits * relax.SubsetBits]float64
}

// Solve returns at least the value of any load within the segments' room. The value
// is that of the dual in integers, so it is an upper bound whatever rounding does. The
// solver may stop once it is at most floor.
func (s *Solver) Solve(room []int, demands []Demand, floor int, work *relax.Meter) int {
	s.reset(room, demands)
	k := len(room)
	for range 8 * (k + len(demands)) {
		work.Spend(20 + k*k + 7*len(demands))
		enter, gain, ceiling := s.price(room)
		if gain <= 0.01 || ceiling < float64(floor) {
			break
		}
		work.Spend(40 + 2*k*k)
		s.pivot(enter, gain)
	}
	return s.dualValue(room)
}

// Served returns the load of a demand that the last solution carries.
func (s *Solver) Served(demand int) float64 {
	left := 0.0
	if s.keys[demand] == unserved {
		left = s.inKey[demand]
	}
	if i := slices.Index(s.basis, option{demand, unserved}); i >= 0 {
		left = s.values[i]
	}
	return float64(s.demands[demand].Load) - left
}

func (s *Solver) reset(room []int, demands []Demand) {
	k := len(room)
	s.demands, s.keys, s.inKey = demands, s.keys[:0], s.inKey[:0]
	for _, d := range demands {
		s.keys, s.inKey = append(s.keys, unserved), append(s.inKey, float64(d.Load))
	}
	s.basis, s.values, s.inverse = s.basis[:0], s.values[:0], s.inverse[:0]
	clear(s.cells[:k*k])
	for i, free := range room {
		s.cells[i*k+i] = 1
		s.basis, s.values = append(s.basis, option{-1, i}), append(s.values, float64(free))
		s.inverse = append(s.inverse, s.cells[i*k:][:k])
	}
	s.sums, s.direction = append(s.sums[:0], make([]float64, k+1)...), append(s.direction[:0], make([]float64, k)...)
}

// price returns the option to enter and its reduced value. It also returns the value
// of the dual, which is infinite while some length is negative.
func (s *Solver) price(room []int) (enter option, gain, ceiling float64) {
	k, steepest := len(room), 0.0
	for i, free := range room {
		length := s.sums[i+1] - s.sums[i]
		ceiling += float64(length * float64(free))
		if -length > max(gain, 0.01) {
			enter, gain = option{-1, i}, -length
		}
	}
	if gain > 0 {
		return enter, gain, math.Inf(1)
	}
	for i := range s.demands {
		d := &s.demands[i]
		length := s.sums[d.Last] - s.sums[d.First]
		net := [3]float64{0, float64(d.Price) - length, float64(d.Price) - (s.sums[k] - length)}
		way, hops := unserved, d.Last-d.First
		if d.Ways&relax.Inner != 0 && net[inner] > 0 {
			way = inner
		}
		if d.Ways&relax.Outer != 0 && (net[outer] > net[way] || net[outer] == net[way] && 2*hops > k) {
			way, hops = outer, k-hops
		}
		ceiling += float64(net[way] * float64(d.Load))
		if more := net[way] - net[s.keys[i]]; more > 0.01 && more > float64(steepest*float64(hops)) {
			enter, gain, steepest = option{i, way}, more, more/float64(hops)
		}
	}
	return enter, gain, ceiling
}

// along returns the sum of a row's entries over the segments of a way.
func along(row []float64, d *Demand, way int) float64 {
	total := 0.0
	add := func(part []float64) {
		for _, v := range part {
			total += v
		}
	}
	switch way {
	case inner:
		add(row[d.First:d.Last])
	case outer:
		add(row[:d.First])
		add(row[d.Last:])
	}
	return total
}

// aim sets the rate at which each basic option falls as another enters.
func (s *Solver) aim(enter option) {
	for i, row := range s.inverse {
		if enter.demand < 0 {
			s.direction[i] = row[enter.way]
		} else {
			d := &s.demands[enter.demand]
			s.direction[i] = along(row, d, enter.way) - along(row, d, s.keys[enter.demand])
		}
	}
}

// keyRate returns the rate at which a demand's key falls.
func (s *Solver) keyRate(demand int, enter option) float64 {
	rate := 0.0
	if demand == enter.demand {
		rate = 1
	}
	for i, b := range s.basis {
		if b.demand == demand {
			rate -= s.direction[i]
		}
	}
	return rate
}

// ratioTest returns how far an option can enter, and the place in the basis that
// stops it. If isKey, the key of that place's demand stops it instead. A place of
// -1 stands for the option's own key, when its demand has no place in the basis.
func (s *Solver) ratioTest(enter option) (step float64, place int, isKey bool) {
	const tolerance = 1e-9
	step, place = math.Inf(1), -1
	if enter.demand >= 0 && !slices.ContainsFunc(s.basis, func(b option) bool { return b.demand == enter.demand }) {
		step = s.inKey[enter.demand]
	}
	for i, b := range s.basis {
		if rate := s.direction[i]; rate > tolerance && s.values[i]/rate < step {
			step, place, isKey = s.values[i]/rate, i, false
		}
		if b.demand < 0 {
			continue
		}
		if rate := s.keyRate(b.demand, enter); rate > tolerance && s.inKey[b.demand]/rate < step {
			step, place, isKey = s.inKey[b.demand]/rate, i, true
		}
	}
	return max(step, 0), place, isKey
}

func (s *Solver) pivot(enter option, gain float64) {
	s.aim(enter)
	step, place, isKey := s.ratioTest(enter)
	if math.IsInf(step, 1) {
		return // only rounding can make the flow look unbounded
	}
	if isKey {
		s.swapKey(place)
		s.aim(enter)
	}
	for i, b := range s.basis {
		change := float64(step * s.direction[i])
		s.values[i] -= change
		if b.demand >= 0 {
			s.inKey[b.demand] += change
		}
	}
	if place < 0 {
		s.keys[enter.demand] = enter.way
		return
	}
	if enter.demand >= 0 {
		s.inKey[enter.demand] -= step
	}
	pivotRow, length := s.inverse[place], 0.0
	for j := range pivotRow {
		pivotRow[j] /= s.direction[place]
		length += float64(gain * pivotRow[j])
		s.sums[j+1] += length
	}
	for i, row := range s.inverse {
		if rate := s.direction[i]; i != place && rate != 0 {
			for j, v := range pivotRow {
				row[j] -= float64(rate * v)
			}
		}
	}
	s.basis[place], s.values[place] = enter, step
}

// swapKey makes a basic option the key of its demand, and puts the key in its place.
func (s *Solver) swapKey(place int) {
	b, row := &s.basis[place], s.inverse[place]
	b.way, s.keys[b.demand] = s.keys[b.demand], b.way
	s.values[place], s.inKey[b.demand] = s.inKey[b.demand], s.values[place]
	for j := range row {
		row[j] = -row[j]
	}
	for i, other := range s.basis {
		if other.demand == b.demand && i != place {
			for j, v := range s.inverse[i] {
				row[j] -= v
			}
		}
	}
}

// dualValue rounds the segments' lengths to integers. The room is worth its length,
// and each demand what is left of its price by its shortest way.
func (s *Solver) dualValue(room []int) int {
	const longest = 1 << 38
	var sums [relax.SubsetBits + 1]int
	value := 0
	for i, free := range room {
		length := 0
		if exact := s.sums[i+1] - s.sums[i]; exact > 0 {
			length = int(min(exact+0.5, longest))
		}
		sums[i+1] = sums[i] + length
		value += length * free
	}
	for _, d := range s.demands {
		length, shortest := sums[d.Last]-sums[d.First], d.Price
		if d.Ways&relax.Inner != 0 {
			shortest = min(shortest, length)
		}
		if d.Ways&relax.Outer != 0 {
			shortest = min(shortest, sums[len(room)]-length)
		}
		value += d.Load * (d.Price - shortest)
	}
	return value
}
