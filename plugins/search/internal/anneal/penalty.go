package anneal

// This file steers the penalties of the engines that let copies go without room.
// Its constants were fitted with those of package placer.

const (
	// Decay is the part of a raised penalty that lasts to the next step. A surcharge
	// also loses surchargeLeak, so that it reaches 0.
	Decay, surchargeLeak = 0.96, 1e-4
	// surchargeRaise is what a step without room adds to a surcharge. The weight
	// multiplies it, by maxUrgency at most.
	surchargeRaise, maxUrgency = 0.02, 5
	// Once the part urgentFrom of a quench is done, the logarithm of the weight changes
	// at a rate that would come to weightRate over a whole cooling.
	urgentFrom, weightRate = 0.3, 40
	// If groups are scarce it has rates of its own from the stage scarceFrom on.
	scarceFrom, scarceRise, scarceFall = 0.3, 3, 90
)

// Surcharge returns the part by which the price of some copies is raised in the next
// step. As in guided local search, it rises for as long as they wait for room, and then
// decays. So a shortage does not stay where no change can mend it.
func Surcharge(surcharge, weight float64, waiting bool) float64 {
	if waiting {
		surcharge += float64(surchargeRaise * min(weight, maxUrgency))
	}
	return max(0, float64(surcharge*Decay)-surchargeLeak)
}

// Progress is what a step of a cooling has come to.
type Progress struct {
	Stage, Quenched float64 // see [Cooling.At]
	Step            float64 // the part of a whole cooling that it took
	// Whether the step has seen room for every copy, and whether the job has a result.
	Feasible, Found bool
}

// Reweigh returns the weight of all penalties for the next step. It rises quickly
// while a quench finds no solution. If groups are scarce, a layout that is far
// from one by then never gets back, so it rises earlier and more gently, and
// falls as soon as a solution is seen.
func (j *Job) Reweigh(weight float64, p Progress) float64 {
	var up, down float64
	switch {
	case j.Scarce && p.Stage > scarceFrom && (p.Quenched < urgentFrom || p.Found):
		up, down = scarceRise, scarceFall
	case p.Quenched > urgentFrom:
		up, down = weightRate, weightRate
	}
	if p.Feasible {
		return max(1, weight/(1+float64(down*p.Step)))
	}
	return weight * (1 + float64(up*p.Step))
}
