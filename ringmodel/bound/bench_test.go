package bound_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// ring returns an instance with count(a, b) copies between every two elements.
func ring(n, g int, routed bool, count func(a, b int) int) *ringmodel.Instance {
	in := &ringmodel.Instance{Universe: n, G: g}
	for a := range n {
		for b := a + 1; b < n; b++ {
			set := ringmodel.Set{Elements: []int{a, b}, Count: count(a, b), Size: 1}
			if routed {
				set.Routes = []ringmodel.Route{{Start: a, Length: b - a}, {Start: b, Length: n - b + a}}
			}
			if set.Count > 0 {
				in.Sets = append(in.Sets, set)
			}
		}
	}
	return in
}

// uneven returns a ring with from least to most copies between every two elements.
func uneven(n, g int, routed bool, least, most int) *ringmodel.Instance {
	rng := rand.New(rand.NewPCG(1, 1))
	return ring(n, g, routed, func(int, int) int { return least + rng.IntN(most-least+1) })
}

// scattered returns m sets of 2 to 6 random elements.
func scattered(m, universe, g int) *ringmodel.Instance {
	rng := rand.New(rand.NewPCG(1, 1))
	in := &ringmodel.Instance{Universe: universe, G: g}
	for range m {
		elements := make([]int, 2+rng.IntN(5))
		for i := range elements {
			elements[i] = rng.IntN(universe)
		}
		slices.Sort(elements)
		in.Sets = append(in.Sets, ringmodel.Set{Elements: slices.Compact(elements), Count: 1, Size: 1})
	}
	return in
}

func withHub(in *ringmodel.Instance) *ringmodel.Instance {
	in.Hubs = []int{0}
	return in
}

// grown puts an instance in service, with a slot free in each group, and adds copies.
func grown(in *ringmodel.Instance, copies int) *ringmodel.Instance {
	rng := rand.New(rand.NewPCG(1, 1))
	live(in, in.G-1)
	for range copies {
		in.Sets[rng.IntN(len(in.Sets))].Count++
	}
	return in
}

func BenchmarkStrong(b *testing.B) {
	for _, c := range []struct {
		name     string
		instance func() *ringmodel.Instance
	}{
		{"upsr-6", func() *ringmodel.Instance { return uneven(6, 16, false, 1, 12) }},
		{"blsr-6", func() *ringmodel.Instance { return uneven(6, 8, true, 1, 12) }},
		{"upsr-14", func() *ringmodel.Instance { return uneven(14, 16, false, 1, 6) }},
		{"blsr-14", func() *ringmodel.Instance { return uneven(14, 8, true, 1, 6) }},
		{"upsr-18", func() *ringmodel.Instance { return uneven(18, 48, false, 1, 3) }},
		{"blsr-18", func() *ringmodel.Instance { return uneven(18, 8, true, 1, 6) }},
		{"upsr-30", func() *ringmodel.Instance { return uneven(30, 16, false, 1, 6) }},
		{"upsr-18-hub", func() *ringmodel.Instance { return withHub(uneven(18, 16, false, 1, 3)) }},
		{"upsr-24-hub", func() *ringmodel.Instance { return withHub(uneven(24, 16, false, 1, 3)) }},
		{"upsr-28-hub", func() *ringmodel.Instance { return withHub(uneven(28, 16, false, 1, 3)) }},
		{"blsr-16-hub", func() *ringmodel.Instance { return withHub(uneven(16, 8, true, 1, 3)) }},
		{"upsr-18-live", func() *ringmodel.Instance { return grown(uneven(18, 16, false, 1, 3), 60) }},
		{"upsr-40-live", func() *ringmodel.Instance { return grown(uneven(40, 16, false, 1, 3), 150) }},
		{"blsr-14-live", func() *ringmodel.Instance { return grown(uneven(14, 8, true, 1, 3), 60) }},
		{"upsr-200-live", func() *ringmodel.Instance { return grown(uneven(200, 16, false, 1, 9), 5) }},
		{"blsr-200-live", func() *ringmodel.Instance { return grown(uneven(200, 16, true, 1, 9), 5) }},
		{"upsr-14-ports", func() *ringmodel.Instance { return withPorts(uneven(14, 48, false, 1, 9), 20) }},
		{"upsr-20-hub-ports", func() *ringmodel.Instance { return withHub(withPorts(uneven(20, 48, false, 1, 6), 20)) }},
		{"upsr-18-live-ports", func() *ringmodel.Instance { return grown(withPorts(uneven(18, 16, false, 1, 3), 15), 60) }},
		{"blsr-14-ports", func() *ringmodel.Instance { return withPorts(uneven(14, 24, true, 1, 9), 20) }},
		{"upsr-14-unprotected", func() *ringmodel.Instance { return protect(uneven(14, 16, true, 1, 6), 30) }},
		{"upsr-14-live-unprotected", func() *ringmodel.Instance { return grown(protect(uneven(14, 16, true, 1, 3), 30), 60) }},
		{"upsr-2820-ports-unprotected", func() *ringmodel.Instance { return protect(withPorts(uneven(2820, 16, true, 0, 1), 8), 1000) }},
		{"upsr-2820", func() *ringmodel.Instance { return uneven(2820, 16, false, 0, 1) }},
		{"blsr-2820", func() *ringmodel.Instance { return uneven(2820, 8, true, 0, 1) }},
		{"sets-20000", func() *ringmodel.Instance { return scattered(20_000, 256, 16) }},
		{"sets-2000000", func() *ringmodel.Instance { return scattered(2_000_000, 1_000_000, 16) }},
		{"sets-apart", func() *ringmodel.Instance { return scattered(60_000, 1_000_000, 16) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			in, value := c.instance(), 0
			for b.Loop() {
				value = bound.Strong(b.Context(), in).Value
			}
			b.ReportMetric(float64(value), "bound")
			b.ReportMetric(float64(bound.Quick(in).Value), "quick")
		})
	}
}
