package regroom

import "github.com/ringgroom/ringgroom/plugins/search/internal/anneal"

// slowPenalty and scarcePenalty were fitted on generated rings, with and without a
// limit on groups, and on hub-eon-b8 and hub-sonet24-blsr of docs/hubs.md.
// No record says on which rings the other constants were chosen. Energies and
// temperatures are in elements, unless they are multiples of unit.

var description = anneal.Description{
	Features: features, MaxGroups: width, MaxElements: width, CoolingWork: 70_000, PolishRounds: 12,
	// The largest window leaves room for some new groups.
	Polishing: []anneal.Polishing{{Groups: 10, Heat: 1}, {Groups: 20, Heat: 0.75}, {Groups: width - 6, Heat: 0.55}},
}

// Routes make the energy rougher, and call for more heat.
var (
	plainCooling  = cooling{anneal.Cooling{Hot: 0.13, Cold: 0.07, Early: 2.5, Middle: 1, Late: 5, Quench: 0.82}, 0.25}
	routedCooling = cooling{anneal.Cooling{Hot: 0.26, Cold: 0.135, Early: 3.2, Middle: 2.5, Late: 4.2, Quench: 0.82}, 0.1}
)

// The penalties for copies without room.
const (
	// With routes, the cooling's penalties suit a quick job, which must not stray far. A slow
	// one does better if they are slowPenalty times those, and scarcePenalty times that if
	// groups are scarce. A job is slow from the part slowFrom of the engine's CoolingWork.
	slowPenalty, scarcePenalty, slowFrom = 0.65, 0.8, 0.125
	// maxPrice caps that of a copy, which in a group of its own would cost 2, and
	// maxSlotPrice that of a slot. The weight raises none past maxPenalty.
	maxPrice, maxSlotPrice, maxPenalty = 2.5, 2, 8
	// A pair that no group has costs pairPenalty, however few its copies, and pairRaise
	// more for each step that it stays out. A raise keeps pairDecay percent each step.
	pairPenalty, pairRaise, pairDecay = 0.16, 0.083, 90
	// maxWeight caps the weight of all penalties, which may have to make one slot in a million count.
	maxWeight = 1e6
)

// The prices of moves and added elements.
const (
	// Over a whole cooling the logarithm of a price could change by
	// steeringRate. In one step it changes by at most the part maxSteering.
	steeringRate, maxSteering = 40, 0.5
	// leastMovePrice keeps copies from moving for nothing while the budget is
	// slack, and mostMovePrice is more than any move of two ends can save.
	firstMovePrice, leastMovePrice, mostMovePrice = 0.3, 0.005, 4
	// A move beyond the aim costs from earlyOverspending to lateOverspending times its
	// price more. The square of their number is divided by squareFloor, and by one more
	// for each movesPerSquare of the aim.
	earlyOverspending, lateOverspending, squareFloor, movesPerSquare = 0.5, 2, 4, 4
	// addedPrice breaks ties in favour of the elements that a group had, and is
	// dearer when the job aims at fewer.
	addedPrice, dearAddedPrice = unit / 32, unit / 5
	// tiePrice is that of a move or an added element in a descent.
	tiePrice = unit / 16
	// forbidden is a price that nothing is worth.
	forbidden = 16 * unit
)

// The kinds of change to the layout, each with the upper end of its share of 256.
const (
	dropUpTo     = 32  // remove an element from a group
	addUpTo      = 52  // add one
	replaceUpTo  = 150 // add one in place of another
	transferUpTo = 204 // take one from another group
	exchangeUpTo = 238 // swap one for another between two groups
	// The rest add one and remove any other.

	// guidedUpTo is the share of additions that are chosen for an unassigned copy.
	guidedUpTo = 162
	// One in addBothOdds of those adds all its elements to any group, and one in
	// otherWayOdds is for another way to carry it, with a hub or without.
	addBothOdds, otherWayOdds = 16, 4
	// One addition in reopeningOdds is for an old place, the first to need any of reopeningDraws.
	reopeningOdds, reopeningDraws = 16, 4
	// One change in switchingOdds is given the benefit of the doubt that the copies
	// which it leaves without a group can be switched.
	switchingOdds = 4
)

// The assignment of copies and slots.
const (
	// A change to the layout that stands is followed by offersPerChange offers of a new
	// place to a copy, and by trialsPerChange attempts to force, switch or move back copies.
	// One in trialOdds of those that fail has offersPerFailure and one attempt.
	offersPerChange, trialsPerChange, trialOdds, offersPerFailure = 14, 3, 16, 2
	// A maximum flow needs offers only to make room for switching, and has offersPerFlow.
	// One of its paths takes at most movesPerPath copies from their old places.
	offersPerFlow, movesPerPath = 4, 2
	// segmentCost is the energy of each further segment that a copy takes in a new place.
	segmentCost = unit / 2
	// A copy is swapped in for the longest member in its way. A segment counts as
	// segmentLength, and chance adds less than lengthNoise.
	segmentLength, lengthNoise = 8, 12
	// So many members may fail to make room for a copy, and so many hub paths for a leg.
	ejectionAttempts, unswitchAttempts = 2, 2
	// With more than manyClasses ejections are dear, and are skipped after a change that
	// they would have to improve by more than ejectionsSave.
	manyClasses, ejectionsSave = 300, unit * 7 / 10
	// Of the copies in the way of one that is forced in, the first to leave is the one with
	// most merit: for freeing room that is short, for having an old place, and by chance.
	shortMerit, oldPlaceMerit, meritNoise = 32, 12, 16
	// strictFrom is the stage from which slots are checked, if existing copies are in the way.
	strictFrom = 0.5
	// The number of colourings to try while annealing, and for a result.
	quickAttempts, patientAttempts = 3, 24
	// cacheSize is the number of answers of [annealer.fits] to remember.
	cacheSize = 1 << 15
)

// What a job may do.
const (
	// A window may use budgetOverlap times its part of what is left of a budget, and
	// at least leastMoves. It aims one part in switchedMargin below the switched slots.
	budgetOverlap, leastMoves, switchedMargin = 2, 8, 16
	// A job that tidies aims at one part in tidyCut less.
	tidyCut = 4
	// The lightest groups are closed. Chance up to doubles a load, in closingNoise steps,
	// and unaffordableWeight multiplies it if emptying the group may take too many moves.
	closingNoise, unaffordableWeight = 4, 16
	// The copies in fewestLoose old places may move, or in loosePerMove for each move
	// that the job may make. More would slow it down for little gain. The least used are
	// chosen, where chance up to triples the use, in useNoise steps.
	fewestLoose, loosePerMove, useNoise = 200, 3, 32
)
