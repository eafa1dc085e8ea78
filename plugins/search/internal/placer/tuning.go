package placer

import "github.com/ringgroom/ringgroom/plugins/search/internal/anneal"

// These constants were fitted on generated traffic. Those for scarce groups were
// also guided by uniform36-b8-w17 and uniform40-b96-n16 of docs/search.md.
// Energies and temperatures are in elements, unless they are multiples of unit.

var description = anneal.Description{
	Features: anneal.BasicFeatures, PairsOnly: true, MaxGroups: MaxGroups, MaxElements: MaxElements,
	CoolingWork: 25_000, PolishRounds: 8,
	Polishing: []anneal.Polishing{{Groups: 8, Heat: 1}, {Groups: 16, Heat: 0.8}, {Groups: 56, Heat: 0.6}},
}

// coolingFor returns the cooling for an instance with so many pairs for each unit
// of cost. Routes make the energy rougher, and call for more heat. With many
// pairs it is their covering that is hard, and that needs less heat and more penalty.
func coolingFor(routed bool, pairsPerCost float64) cooling {
	const fewPairs, manyPairs = 1.5, 3.5
	by := func(few, many float64) float64 {
		return anneal.Between(few, many, (pairsPerCost-fewPairs)/(manyPairs-fewPairs))
	}
	if routed {
		return cooling{
			Cooling:     anneal.Cooling{Hot: by(0.25, 0.21), Cold: by(0.145, 0.1), Early: 2.5, Middle: by(2.3, 2), Late: 4.5, Quench: 0.78},
			pairPenalty: by(0.2, 0.32), pairRaise: by(0.1, 0.05),
		}
	}
	return cooling{
		Cooling:     anneal.Cooling{Hot: 0.13, Cold: by(0.085, 0.065), Early: by(2.2, 3), Middle: by(1.3, 1.5), Late: 3.5, Quench: by(0.62, 0.78)},
		pairPenalty: by(0.25, 0.35), pairRaise: by(0.08, 0.03),
	}
}

// The penalties.
const (
	// stepWorkPerPair keeps a step long beside the setting of its penalties.
	stepWorkPerPair = 200
	// maxPrice caps the price of a copy, which in a group of its own would cost 2, and
	// maxPairPenalty that of a pair before it is raised.
	maxPrice, maxPairPenalty = 2.5, 8
	// maxWeight caps the weight of all penalties, in a job that finds no solution.
	maxWeight = 1e3
	// If groups are scarce, the late penalty is scarceLate times the usual.
	scarceLate = 0.6
)

// The kinds of move, each with the upper end of its share of 256.
const (
	dropUpTo     = 30  // remove an element from a group
	addBothUpTo  = 40  // add both ends of an unassigned copy
	addUpTo      = 60  // add one
	replaceUpTo  = 134 // add one in place of another
	transferUpTo = 208 // take one from another group
	exchangeUpTo = 238 // swap one for another between two groups
	// The rest add one and remove any other.

	// guidedUpTo is the share of additions that are chosen for an unassigned copy.
	guidedUpTo = 170
	// burst is the number of moves of one kind that are drawn in a row. A move is
	// rejected so quickly that branching on a new kind would be much of its time.
	burst = 16
	// patience is the number of failures to remove an element from a group that
	// halve the odds of another trial. Like don't-look bits, this leaves the time to
	// the parts of the layout that can still change.
	patience = 8
)

// When groups are scarce, more of the search is for a packing of the copies.
var usualRebalancing, scarceRebalancing = rebalancing{50, unit * 3 / 5}, rebalancing{150, unit / 5}

// The assignment of copies and slots.
const (
	// A copy may displace smaller ones that are worth one part in displacementMargin more.
	displacementMargin = 4
	// A copy is swapped in for the longest member in its way. A segment counts as
	// segmentLength, and chance adds less than lengthNoise.
	segmentLength, lengthNoise = 8, 12
	// tabuTenure is the mean number of steps that a set stays barred from a group.
	tabuTenure = 8
	// checkFrom is the stage from which groups get slots even without a solution,
	// so that a layout that can have none does not last until it is too cold to mend.
	checkFrom = 0.4
	// The share of the work for giving slots, before the quench and at its end. What is
	// not used is saved, up to the work of savedSteps.
	earlyColouring, lateColouring, savedSteps = 0.1, 0.5, 10
	// maxFinishing is the most sets and pairs that finish tries to serve.
	maxFinishing = 48
)
