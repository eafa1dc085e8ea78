// Package mover anneals an instance without routes by moving sets between groups.
//
// The energy is concave in the number of a group's sets that have an element.
// Groups may be overfull for a price, which adapts so that a few always are
// (strategic oscillation). A swap or a longer exchange then happens as single moves,
// each far likelier than the whole. A move is tried against 64 groups at once, with
// bit masks that say which of them have each element.
//
// It suits large sets, small g, and sets with few copies.
package mover

import (
	"math/bits"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
)

const features = anneal.BasicFeatures &^ ringmodel.FeatureRoutes

var (
	// Engine anneals.
	Engine = anneal.Standalone{Description: description, Solve: solve}
	// Ejector fits an instance into the job's number of groups, whatever the cost. It
	// is for limits on groups and on elements that together leave few solutions,
	// which an annealer led by the cost does not find.
	Ejector = anneal.Standalone{Description: description, Solve: eject}
)

type mover struct {
	*partition
	rand   anneal.Rand
	record anneal.Record
	gains  []int32 // see anneal.Concave
	scale  int     // of the penalties; see elementsPerScale
	// penalties is the energy of each amount of overload, in items.
	penalties [32]int
	price     int // of one item of overload, or one element too many
}

// newMover returns one whose items are in the groups of the job's start, or in
// random ones if the job starts afresh or lacks that group.
func newMover(job *anneal.Job) *mover {
	m := &mover{partition: newPartition(job, pieces), record: anneal.NewRecord(job)}
	holders, elements := make([]int, m.universe+1), 0
	for i := range m.items {
		it := &m.items[i]
		if job.Heat >= 1 || int(it.group) >= len(m.load) {
			it.group = int32(job.Rand.IntN(len(m.load)))
		}
		m.put(it, int(it.group))
		for _, e := range it.elements {
			holders[e]++
		}
		elements += len(it.elements)
	}
	m.rand, m.gains = job.Rand, make([]int32, slices.Max(holders)+1)
	m.scale = max(1, elements/len(m.items)/elementsPerScale)
	return m
}

func solve(job *anneal.Job) []ringmodel.Group {
	m := newMover(job)
	price, warmth := 1.0, float64(m.scale-1+scalePerHeat)/scalePerHeat
	job.Steps(anneal.StepWork, func(stage float64, work int) (int, bool) {
		late := (stage - quench) / (1 - quench)
		anneal.Concave(m.gains, anneal.Between(hotSlope, coldSlope, stage)*anneal.Between(1, 0, late))
		m.setPrice(price)
		m.record.Ties = late > 0
		done, overload := m.sweep(anneal.At(warmth*anneal.Between(hot, cold, stage)*anneal.Between(1, quenchedHeat, late)), work)

		// A short job has few steps, and so must move the price further in each.
		change := leastPriceChange + float64(float64(done)/float64(job.Work)*priceTravel)
		if overload > float64(overfull*float64(len(m.load)))*anneal.Between(1, 0, 2*late) {
			price += anneal.Between(change, lateHaste*change, late)
		} else {
			price = max(0, price-change)
		}
		return done, !m.record.Done()
	})
	return m.record.Groups
}

func (m *mover) setPrice(price float64) {
	m.price = int(price*anneal.Unit) * m.scale
	for over := 1; over < len(m.penalties); over++ {
		m.penalties[over] = m.penalties[over-1] + m.price + convexity*m.scale*(over-1)
	}
}

// penalty returns the energy of a group's load.
func (m *mover) penalty(load int) int {
	over := m.overload(load)
	if last := len(m.penalties) - 1; over > last {
		return m.penalties[last] * over
	}
	return m.penalties[over]
}

// sweep tries moves for about the given work. It returns the work done and the
// mean excess over the limits.
func (m *mover) sweep(heat anneal.Metropolis, work int) (done int, excess float64) {
	tries, sum := 0, 0
	for done < work {
		tries, sum = tries+1, sum+m.excess
		random := m.rand.Uint64()
		it := &m.items[random>>32*uint64(len(m.items))>>32]
		done += 22 + 3*len(it.elements)

		// The budget is what leaving saves, and what the heat allows.
		from, freed := int(it.group), 0
		budget := heat.Rise(random) + m.penalty(m.load[from]) - m.penalty(m.load[from]-it.weight)
		for _, e := range it.elements {
			others := m.held[from*m.universe+int(e)] - 1
			budget += int(m.gains[others])
			if others == 0 {
				freed++
			}
		}
		if m.width[from] > m.maxWidth {
			budget += min(freed, m.width[from]-m.maxWidth) * m.price
		}

		word := int(random>>12&0x3fff*uint64(len(m.load))>>14) / 64
		turn := int(random >> 26 & 63)
		for near := bits.RotateLeft64(m.near(it, word, budget), -turn); near != 0; near &= near - 1 {
			to := word*64 + (bits.TrailingZeros64(near)+turn)&63
			done += 12 + len(it.elements)
			if m.joining(it, to) <= budget {
				m.take(it)
				m.put(it, to)
				done += 40 + 6*len(it.elements)
				if m.excess == 0 && m.record.Wants(m.score) {
					m.record.Keep(m.groups())
					done += 30 * len(m.items)
				}
				break
			}
		}
	}
	return done, float64(sum) / float64(tries)
}

// near returns the other groups, of the 64 in a word, that an item might join
// within a budget, judged by whether they are full and the elements that they lack.
func (m *mover) near(it *item, word, budget int) uint64 {
	all := ^uint64(0) >> max(0, 64*(word+1)-len(m.load)) &^ (1 << uint(int(it.group)-64*word))
	within0, within1, within2, within3 := all, all, all, all
	has := m.has[word*m.universe:]
	for _, e := range it.elements {
		h := has[e]
		within3 = within3&h | within2
		within2 = within2&h | within1
		within1 = within1&h | within0
		within0 &= h
	}
	within := [...]uint64{0, within0, within1, within2, within3, all}
	lacking := func(budget int) uint64 { return within[min(max(budget+anneal.Unit, 0)/anneal.Unit, 5)] }
	return lacking(budget)&^m.full[word] | lacking(budget-m.price)
}

// joining returns the energy of adding an item to a group.
func (m *mover) joining(it *item, group int) int {
	energy := m.penalty(m.load[group]+it.weight) - m.penalty(m.load[group])
	held := m.held[group*m.universe:]
	for _, e := range it.elements {
		energy += int(m.gains[held[e]])
	}
	if room := m.maxWidth - m.width[group]; room < len(it.elements) {
		energy += max(0, m.lacking(it, group)-max(0, room)) * m.price
	}
	return energy
}
