package ringmodel

import (
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/arith"
)

// FewestGroups returns a number of groups that no solution can go below, from
// capacity alone. It is exact, so that a solution with that many exists, if
// the instance is not [Instance.Slotted], has no cap on elements and no quotas, and
// each size divides the next. Switching only adds to the load, and scattering relaxes
// nothing that is counted here, so it holds with every feature.
func (in *Instance) FewestGroups() (n int, exact bool) {
	// The slots that the copies of each size need. On a routed instance a
	// slot is counted once for every span.
	need, spans := map[int]int{}, 1
	if in.Routed() {
		spans = in.Universe
	}
	for i := range in.Sets {
		s, length := &in.Sets[i], spans
		for _, r := range s.Routes {
			length = min(length, r.Length)
		}
		need[s.Size] += s.Count * length
	}

	sizes := slices.Sorted(maps.Keys(need))
	exact = !in.Slotted() && in.MaxElements == 0 && len(in.Quotas) == 0
	var volume float64 // can pass 2^63 with routes, where it is only a bound
	for i, size := range sizes {
		volume += float64(float64(need[size]) * float64(size))
		if i > 0 && size%sizes[i-1] != 0 {
			exact = false
		}
	}
	if volume > 0 && volume < 1<<53 {
		n = arith.CeilDiv(int(volume), in.G*spans)
	}
	// A group has ⌊g/size⌋ blocks of a size, and a larger copy fills at least
	// ⌊larger/size⌋ of them. Fewer than 32 sizes can divide each other, so
	// looking at no more than that loses no exact answer.
	for i := max(0, len(sizes)-32); i < len(sizes); i++ {
		blocks := 0
		for _, larger := range sizes[i:] {
			blocks += min(need[larger], 1<<31) * (larger / sizes[i])
		}
		n = max(n, arith.CeilDiv(blocks, in.G/sizes[i]*spans))
	}
	if in.Routed() {
		n = max(n, arith.CeilDiv(in.busiestCut(), 2*in.G), arith.CeilDiv(in.busiestSpan(), in.G))
	}
	for _, groups := range in.GroupsPerQuota() {
		n = max(n, groups)
	}
	return n, exact
}

// busiestCut returns the most slots that must leave any run of adjacent
// elements. However they are routed, they cross one of the run's two end spans.
// It takes quadratic time, and returns 0 for a ring too large for that.
func (in *Instance) busiestCut() int {
	if in.Universe > 1<<13 {
		return 0
	}
	degree := make([]int, in.Universe)
	starting := make([][]*Set, in.Universe)
	for i := range in.Sets {
		s := &in.Sets[i]
		degree[s.Elements[0]] += s.Count * s.Size
		degree[s.Elements[1]] += s.Count * s.Size
		starting[s.Elements[0]] = append(starting[s.Elements[0]], s)
	}
	// degree[last] becomes what the cut gains as the run from first grows to last.
	most := 0
	for first := in.Universe - 1; first >= 0; first-- {
		for _, s := range starting[first] {
			degree[s.Elements[1]] -= 2 * s.Count * s.Size
		}
		cut := 0
		for _, gain := range degree[first:] {
			cut += gain
			most = max(most, cut)
		}
	}
	return most
}

// busiestSpan returns the most slots that sets with only one route take on any span.
func (in *Instance) busiestSpan() int {
	n := in.Universe
	change := make([]int, 2*n) // over two turns of the ring, so that no route wraps
	for i := range in.Sets {
		if s := &in.Sets[i]; len(s.Routes) == 1 {
			change[s.Routes[0].Start] += s.Count * s.Size
			change[s.Routes[0].Start+s.Routes[0].Length] -= s.Count * s.Size
		}
	}
	for i := 1; i < 2*n; i++ {
		change[i] += change[i-1]
	}
	most := 0
	for i := range n {
		most = max(most, change[i]+change[n+i])
	}
	return most
}
