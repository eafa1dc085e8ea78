package generate

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Shape is the dimensions of a random instance. All are at least 1.
type Shape struct {
	Sets, Universe, G        int
	MinElements, MaxElements int // of one set
}

// check returns why sets of this shape cannot be drawn from the elements that
// a flag gives.
func (s Shape) check(flag string, elements int) error {
	var faults []error
	if s.MinElements > s.MaxElements {
		faults = append(faults, fmt.Errorf("--min-elements is %d, above the --max-elements of %d; lower it", s.MinElements, s.MaxElements))
	}
	if s.MaxElements > elements {
		faults = append(faults, fmt.Errorf("--max-elements is %d, above the %s of %d; lower it", s.MaxElements, flag, elements))
	}
	if line := len(`{"elements":[]},`) + s.MaxElements*(len(strconv.Itoa(s.Universe))+1); line > ringmodel.MaxBytes/s.Sets {
		faults = append(faults, errors.New("the instance could be larger than the limit of 256 MiB; lower --sets or --max-elements"))
	}
	return errors.Join(faults...)
}

// draw returns a set of a random size out of n elements.
func (s Shape) draw(n int, random *rand.Rand) []int {
	return sample(n, s.MinElements+random.IntN(s.MaxElements-s.MinElements+1), random)
}

// sample returns k of the numbers below n, ascending, by Floyd's algorithm.
func sample(n, k int, random *rand.Rand) []int {
	chosen := make(map[int]bool, k)
	for last := n - k; last < n; last++ {
		if e := random.IntN(last + 1); chosen[e] {
			chosen[last] = true
		} else {
			chosen[e] = true
		}
	}
	return slices.Sorted(maps.Keys(chosen))
}

// Random draws every set from the whole universe.
func Random(s Shape, seed uint64) (*ringmodel.Instance, error) {
	if err := s.check("--universe", s.Universe); err != nil {
		return nil, err
	}
	random := newRand(seed)
	sets := make([][]int, s.Sets)
	for i := range sets {
		sets[i] = s.draw(s.Universe, random)
	}
	return shuffled(sets, s.Universe, s.G, random), nil
}

// Planted hides a good solution: each g sets are drawn from one random pool of
// elements. So the optimum is at most pool × ⌈sets/g⌉.
func Planted(s Shape, pool int, seed uint64) (*ringmodel.Instance, error) {
	err := s.check("--pool", pool)
	if pool > s.Universe {
		err = errors.Join(err, fmt.Errorf("--pool is %d, above the --universe of %d; lower it", pool, s.Universe))
	} else if groups := (s.Sets + s.G - 1) / s.G; pool > 10*ringmodel.MaxCopies/groups {
		err = errors.Join(err, errors.New("the pools would hold more than 20,000,000 elements; lower --pool or --sets"))
	}
	if err != nil {
		return nil, err
	}
	random := newRand(seed)
	sets := make([][]int, s.Sets)
	var elements []int
	for i := range sets {
		if i%s.G == 0 {
			elements = sample(s.Universe, pool, random)
		}
		sets[i] = s.draw(pool, random)
		for j, e := range sets[i] {
			sets[i][j] = elements[e]
		}
	}
	return shuffled(sets, s.Universe, s.G, random), nil
}

// The range of vertices that [Tight] takes.
const (
	MinVertices = 26
	MaxVertices = ringmodel.MaxUniverse / 4
)

// Tight returns the example of the paper's §5.1, on which iterative matching
// with g = 4 can be 1.5 times the optimum. It has four sets for each vertex of
// a 4-regular graph with no cycle shorter than five. The optimum is 6 for each
// vertex, and an unlucky choice among tied matchings costs 9.
//
// The graph is bipartite, and joins left vertex i to the right vertices i + d
// for each mark d of a Golomb ruler. A cycle of four would need one difference
// between two pairs of marks, which from 13 vertices a side on there is not.
func Tight(vertices int, seed uint64) (*ringmodel.Instance, error) {
	if vertices%2 != 0 {
		return nil, fmt.Errorf("--vertices is %d; give an even number", vertices)
	}
	ruler := [4]int{0, 1, 4, 6}
	side, edges := vertices/2, 2*vertices
	var sets [][]int
	for v := range vertices {
		// The edge from left vertex i by mark k is element 4i + k.
		var e [4]int
		for k, d := range ruler {
			left := v
			if v >= side {
				left = (v - d) % side
			}
			e[k] = 4*left + k
		}
		p, q := edges+2*v, edges+2*v+1 // the vertex's own elements
		sets = append(sets, []int{p, e[0], e[1]}, []int{q, e[1], e[2]}, []int{p, e[2], e[3]}, []int{q, e[0], e[3]})
	}
	for _, set := range sets {
		slices.Sort(set)
	}
	return shuffled(sets, 4*vertices, 4, newRand(seed)), nil
}

// shuffled makes an instance whose order of sets gives nothing away.
func shuffled(sets [][]int, universe, g int, random *rand.Rand) *ringmodel.Instance {
	in := &ringmodel.Instance{Universe: universe, G: g, Sets: make([]ringmodel.Set, len(sets))}
	for i, j := range random.Perm(len(sets)) {
		in.Sets[i] = ringmodel.Set{Elements: sets[j], Count: 1, Size: 1}
	}
	return in
}
