package pile

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/ringmodel"
)

func TestPackIsFirstFitDecreasing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := &ringmodel.Instance{G: rapid.IntRange(1, 30).Draw(t, "g")}
		var sizes []int
		for _, size := range rapid.SliceOf(rapid.IntRange(1, in.G)).Draw(t, "sizes") {
			count := rapid.IntRange(1, 9).Draw(t, "count")
			in.Sets = append(in.Sets, ringmodel.Set{Count: count, Size: size})
			sizes = append(sizes, slices.Repeat([]int{size}, count)...)
		}

		var want, got []int // the loads of the bins
		for _, size := range slices.Backward(slices.Sorted(slices.Values(sizes))) {
			if i := slices.IndexFunc(want, func(load int) bool { return load+size <= in.G }); i >= 0 {
				want[i] += size
			} else {
				want = append(want, size)
			}
		}
		slices.Sort(want)
		slices.Reverse(want)

		bins := pack(Singles(in), in.G)
		for _, bin := range bins {
			got = append(got, slices.Repeat([]int{bin.Load}, bin.Count)...)
		}
		if err := in.Verify(Groups(bins)); err != nil || !slices.Equal(got, want) {
			t.Fatalf("loads %v, want %v; %v", got, want, err)
		}
	})
}

// mixed returns a restricted instance with a group for each list of sizes, and
// an element for each group.
func mixed(g int, sizes ...[]int) (*ringmodel.Instance, []Pile) {
	in := &ringmodel.Instance{Universe: len(sizes), G: g, Limits: ringmodel.Limits{Restricted: true}}
	var groups []Pile
	for e, list := range sizes {
		for _, size := range list {
			in.Sets = append(in.Sets, ringmodel.Set{Elements: []int{e}, Count: 1, Size: size})
		}
		groups = append(groups, Join(Singles(in)[len(in.Sets)-len(list):]...))
	}
	return in, groups
}

func TestFinishWithSizes(t *testing.T) {
	loose, full := []int{16, 4, 2, 1}, []int{16, 8, 4, 2, 1, 1}
	for name, c := range map[string]struct {
		sizes [][]int
		ratio float64
	}{
		"the cost more than doubles":  {slices.Repeat([][]int{loose}, 10), 0},
		"full groups are left intact": {append(slices.Repeat([][]int{full}, 30), loose, loose, loose, loose), 2},
	} {
		in, groups := mixed(32, c.sizes...)
		result := Finish(in, groups, 1)
		cost := in.Cost(result.Groups)
		if err := in.Verify(result.Groups); err != nil || result.Ratio != c.ratio || (cost > 2*len(groups)) != (c.ratio == 0) {
			t.Errorf("%s: cost %d from %d, ratio %v; %v", name, cost, len(groups), result.Ratio, err)
		}
	}
}
