package mover

import "github.com/ringgroom/ringgroom/plugins/search/internal/anneal"

// The annealer's constants were fitted on the cases of docs/search.md, among others.
// No record says how the ejection search's were chosen.

var description = anneal.Description{
	Features: features, MaxGroups: 384, MaxElements: 1 << 13, CoolingWork: 25_000, PolishRounds: 8,
	Polishing: []anneal.Polishing{{Groups: 24, Heat: 0.8}, {Groups: 320, Heat: 0.5}, {Groups: 320, Heat: 0.9}},
}

// The cooling. Energies and temperatures are in elements.
const (
	hot, cold           = 0.21, 0.065
	hotSlope, coldSlope = 0.37, 0.28 // of anneal.Concave
	// overfull is the overload to keep, in items for each group.
	overfull = 0.06
	// convexity is how much more each further item of overload costs.
	convexity = anneal.Unit * 3 / 10
	// From the stage quench on, the energy becomes the true cost, the overload is
	// squeezed out, and the temperature falls to quenchedHeat times its own.
	quench, quenchedHeat = 0.85, 0.5
	// In a step, the price of overload changes by leastPriceChange, and by priceTravel times
	// the step's part of the job. By the end of the quench it rises lateHaste times as fast.
	leastPriceChange, priceTravel, lateHaste = 0.01, 4, 4
	// Large sets gain more by overfilling a group, so the penalties are multiplied by
	// a scale of one for each elementsPerScale. The heat grows by 1/scalePerHeat for each.
	elementsPerScale, scalePerHeat = 3, 4
	// pieces is about the most items that a group's worth of one set is cut into.
	pieces = 24
)

// The ejection search.
const (
	// ejectorPieces is its pieces: an eighth of a group is small enough to fill gaps with.
	ejectorPieces = 8
	// shakes is the number of random moves of other items after each ejection.
	shakes = 8
	// Chance raises the stake of an element by up to a half, in stakeNoise steps.
	stakeNoise = 8
)
