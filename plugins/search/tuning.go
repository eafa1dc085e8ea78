package search

import "time"

// This file has the driver's constants. Each engine has its own in its tuning.go, and
// each smaller package at the top of its first file.
//
// The shares of a pass were fitted on generated traffic. The constants for a limit
// on groups were also guided by two of the cases in docs/search.md, uniform36-b8-w17
// and uniform40-b96-n16, and mixedRoutedShift was chosen on sdh14, sonet16 and
// sonet24. No record says how the rest were chosen, so take them as untuned.

// The work of a run, in units of about a nanosecond of one core.
const (
	// With only the basic features, the work grows as the cube of the start's cost
	// from leastSize to fullSize. There it is about a second and a half of two cores.
	fullWork, leastSize, fullSize = 3_200_000_000, 8, 56
	// With other features, it grows as the square of what there is to decide.
	fullFeatureWork, leastFeatureSize, fullFeatureSize = 2_520_000_000, 3, 44

	// A ring gets a percent more work for each arcsPerPercent routes of sets beyond
	// ordinaryArcs, up to maxWorkPercent.
	ordinaryArcs, arcsPerPercent, maxWorkPercent = 500, 6, 185
	// Quotas and whole-ring routes leave fewer choices, and get ruledPercent of the work.
	// On rings with unprotected circuits, the rest of it saved 0.3%.
	ruledPercent = 70
	// Without routes the placer does its units faster, so it gets one more for each unroutedDiscount.
	unroutedDiscount = 6

	// With a time limit, each pass is passGrowth times as long as the one before, and
	// the start by matching gets one part in matchingTime: annealing uses it better.
	passGrowth, matchingTime = 4, 3
)

// Huge instances.
const (
	// hugeSets is the number of sets from which steps that cannot be interrupted take
	// long enough to be noticed, and interruptGrace how long one may delay the answer.
	hugeSets, interruptGrace = 50_000, 200 * time.Millisecond
	// A huge solution is streamed only if it saves one part in streamedGain.
	streamedGain = 3
	// From tiledSets on, packages unrestricted and setcover are too slow for what they gain
	// over building tile by tile, if the traffic matrix has at most cellsPerSet for each set.
	tiledSets, cellsPerSet = 200_000, 128
	// tileMembers is the size of a tile, and tileJobs the tiles of one round.
	tileMembers, tileJobs = 1 << 14, 16
	// maxSets caps the sets of a job, and so its memory.
	maxSets = 1 << 15
)

// The shares of a pass. Polishing has what the others leave.
const (
	buildShare      = 0.01
	largeBuildShare = 0.20 // if the instance is too large to anneal whole
	contractShare   = 0.15
	approachShare   = 0.40
	probeShare      = 0.06
	symmetricShare  = 0.30
	evolveShare     = 0.93 // of what is left by then
	tieShare        = 0.03
	// Ties in added elements, moves or switched slots get what is left, up to
	// maxTidyShare. Taking back what is needless gets takeBackShare of that.
	maxTidyShare, takeBackShare = 0.25, 0.2
)

// Rounds and their jobs.
const (
	// roundJobs is the least number of jobs in most rounds, and maxJobs the most.
	roundJobs, maxJobs = 8, 256
	// leastJob is the work below which even a tiny job has too few moves to cool.
	leastJob = 250_000
	// A job may work with one spare group, and one more for each groupsPerSpare that
	// it has. One variant has more spares, and so has a job from a symmetric start.
	groupsPerSpare, groupsPerAmpleSpare, groupsPerSymmetricSpare = 24, 10, 16
	// scarceHeat is the most heat for one variant, if groups are scarce and the free search has left a good start.
	scarceHeat = 0.7
	// maxHubs is the most hubs that a window has beyond those in its groups.
	maxHubs = 4
)

// The population.
const (
	// The part of its work for the first generation. Reheating pays more with routes,
	// where a quench often ends a little above what its layout could give.
	freshShare, routedFreshShare = 0.88, 0.66
	// Moves may have little to give if more than changesPerMove copies are added or cease for each.
	changesPerMove = 2
	// leastCoolingCost is the cost below which a cooling needs no less work.
	leastCoolingCost = 16
	// A cooling from scratch that is hopelessHaste times too quick gets nowhere.
	hopelessHaste = 200
)

var (
	// reheats is the heat of each later generation.
	reheats = [...]float64{0.7, 0.3}
	// tidyHeats are those of the jobs that break ties in added elements, moves or switched slots.
	tidyHeats = [...]float64{0.3, 0.6}
)

// Polishing.
const (
	// tieRounds is the most rounds of breaking ties.
	tieRounds = 4
	// The least work that is worth setting up, for a round and for each group of a job.
	leastRound, leastWorkPerGroup = 20_000_000, 100_000
	// ampleJob is the length of a job from which more windows serve as well as longer ones.
	ampleJob = 50_000_000
	// idleArmWeight is that of an arm that has saved nothing. The best has 1 more.
	idleArmWeight = 0.1
	// In a solution of more than manyGroups, one in fullGroupOdds of the sets that
	// fill a group alone has that group polished.
	manyGroups, fullGroupOdds = 256, 8
	// A growing window looks at so many groups of each element, and chooses among so many.
	holdersSampled, candidatesSampled = 512, 2048
	// fullCloseness is that of a group with every element in the window, and
	// closenessNoise the most that chance adds.
	fullCloseness, closenessNoise = 256, 64
)

// A limit on groups.
const (
	// A limit that the free search has not met gets limitedWork as much work again.
	// With a time limit, the free search gets freeTime of it.
	limitedWork, freeTime = 0.5, 0.4
	// approachSteps is the most steps on the way to the limit.
	approachSteps  = 4
	tighteningHeat = 0.5
	// The first round of the ejection search gets ejectShare of a pass. Each that saves a
	// group earns another, ejectDecay times shorter, down to leastEjectShare. The last
	// modestEjections of a round's jobs aim at a half and a quarter of the excess.
	ejectShare, ejectDecay, leastEjectShare, modestEjections = 0.2, 3, 0.001, 2
)

// Greedy, contracted and symmetric starts.
const (
	// Past coverElements, package setcover grows its groups, which is quick, rather than
	// trying every subset. Against the clock it may take coverOverrun times its share,
	// as a start cut short is worth little.
	coverElements, coverOverrun = 25, 3
	// maxParts and maxPartsPerGroup keep a contracted instance quick to solve, and
	// designShare is the part of a pass's work that one gets.
	maxParts, maxPartsPerGroup, designShare = 32, 6, 0.01
	// The parts of a group may exceed the limit by one in oversize, which the refinement mends.
	oversize = 32
	// A design is refined if it is within one part in promisingMargin of the current cost.
	promisingMargin, refiningJobs = 8, 4
	// These heats loosen a blown-up design and a symmetric start without melting them.
	refiningHeat, symmetricHeat = 0.35, 0.5
	symmetricRounds             = 2
)

// The shares of a run for starts from simpler instances.
const (
	// Blocks change little, and so does scattering without routes. With routes, copies
	// in one piece are a poor guide, unless the solution is too large to anneal whole.
	reducedShare, unscatteredShare = 0.4, 0.08
	circlesShare                   = 0.25 // of either, in addition
	// A start that ignores the quotas gets at most quotaShare, unless the solution is too
	// large to anneal whole. On seven rings with ports that beat 0.05 and 0.4 by under 1%.
	quotaShare = 0.2
	// Annealing needs no overlay if the greedy start adds at most overlayAdded elements.
	overlayAdded                    = 64
	overlayShare, largeOverlayShare = 0.1, 0.4
	afreshShare, matchShare         = 0.25, 0.1
	// leastRunShare is what the search itself gets, however much the starts took.
	leastRunShare = 0.3
)

// The shares of a run with hubs.
const (
	// The starts with light sets switched: the first, each later one, and all of them.
	// Each switches keptSwitched percent of what the one before did.
	switchedShare, laterSwitchedShare, maxSwitchedShare, keptSwitched = 0.04, 0.08, 0.32, 67
	// The search waits for a bound on the run without hubs, so that gets only one part
	// in provingTime of a time limit.
	provingTime = 8
	// liveHubScale multiplies the shares of the starts from existing groups.
	liveHubScale = 0.5
	// switchingShare comes before the run without hubs. That has its full effort,
	// or hublessTime of a time limit, and what follows it at least lastShare.
	switchingShare, hublessTime, lastShare = 0.35, 0.3, 0.07
	// With routes and mixed sizes, annealing the switching gains least and a good
	// start matters most, so this much goes from the one to the other.
	mixedRoutedShift = 0.1
)
