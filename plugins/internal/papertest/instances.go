package papertest

import (
	"math/rand/v2"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Random returns m sets, each of smallest to largest elements drawn evenly.
func Random(m, universe, smallest, largest, g int) *ringmodel.Instance {
	rng := rand.New(rand.NewPCG(uint64(m), uint64(universe)))
	in := &ringmodel.Instance{Universe: universe, G: g}
	for range m {
		size := smallest + rng.IntN(largest-smallest+1)
		elements := make([]int, 0, size)
		for len(elements) < size {
			if e := rng.IntN(universe); !slices.Contains(elements, e) {
				elements = append(elements, e)
			}
		}
		slices.Sort(elements)
		in.Sets = append(in.Sets, ringmodel.Set{Elements: elements, Count: 1, Size: 1})
	}
	return in
}

// Pairs returns every pair of elements with one copy, and then spreads further
// copies over them at random until there are so many in all.
func Pairs(universe, copies, g int) *ringmodel.Instance {
	rng := rand.New(rand.NewPCG(uint64(copies), uint64(universe)))
	in := &ringmodel.Instance{Universe: universe, G: g}
	for b := range universe {
		for a := range b {
			in.Sets = append(in.Sets, ringmodel.Set{Elements: []int{a, b}, Count: 1, Size: 1})
		}
	}
	for range copies - len(in.Sets) {
		in.Sets[rng.IntN(len(in.Sets))].Count++
	}
	return in
}

// WithHub returns the instance with a new element added to every set.
func WithHub(in *ringmodel.Instance) *ringmodel.Instance {
	for i := range in.Sets {
		in.Sets[i].Elements = append(in.Sets[i].Elements, in.Universe)
	}
	in.Universe++
	return in
}
