package relax

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Rounding sizes down to multiples of a unit is a dual feasible function of bin
// packing: what fitted in a group still does. It shows the slots that sizes waste
// when they do not divide g.

// commonUnit returns the largest unit that divides every size, which loses nothing.
func commonUnit(in *ringmodel.Instance) int {
	unit := 0
	for i := 0; i < len(in.Sets) && unit != 1; i++ {
		unit = GCD(unit, in.Sets[i].Size)
	}
	return max(unit, 1)
}

// AwkwardSizes returns the few sizes that are most worth rounding to: those with
// the most load, of which a group cannot be filled with copies alone.
func AwkwardSizes(in *ringmodel.Instance) []int {
	const few = 3
	unit := commonUnit(in)
	return heaviestSizes(in, few, func(size int) bool { return size > unit && in.G%size >= unit })
}

// heaviestSizes returns at most so many of the sizes that pass a test, by falling load.
func heaviestSizes(in *ringmodel.Instance, most int, wanted func(size int) bool) []int {
	loads := map[int]int{}
	for i := range in.Sets {
		if s := &in.Sets[i]; wanted(s.Size) {
			loads[s.Size] += s.Count * s.Size
		}
	}
	sizes := slices.SortedFunc(maps.Keys(loads), func(a, b int) int { return cmp.Or(loads[b]-loads[a], b-a) })
	return sizes[:min(most, len(sizes))]
}

// Rounded returns an instance whose optimum is no higher, with the sizes rounded
// down to multiples of unit. Slots lose their identity, so the instance is for
// counting only, and has no parts, blocks, quotas or existing groups.
func Rounded(in *ringmodel.Instance, unit int) *ringmodel.Instance {
	rounded := derive(in, func(_ int, set *ringmodel.Set) {
		set.Size, set.Parts = set.Size/unit*unit, 0
		if set.Size == 0 {
			set.Count = 0
		}
	})
	rounded.Block = 0
	return rounded
}

// GCD returns the greatest common divisor.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
