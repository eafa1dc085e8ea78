package iterative_test

import (
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/plugins/internal/papertest"
	"github.com/ringgroom/ringgroom/plugins/internal/pile"
	"github.com/ringgroom/ringgroom/plugins/iterative"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// robertson returns the edges of the smallest 4-regular graph of girth 5: a
// cycle of 19 vertices, and one chord from each.
func robertson() (vertices int, edges [][2]int) {
	chords := []int{8, 4, 7, 4, 8, 5, 7, 4, 7, 8, 4, 5, 7, 8, 4, 8, 4, 8, 4}
	for v, chord := range chords {
		edges = append(edges, [2]int{v, (v + 1) % len(chords)}, [2]int{v, (v + chord) % len(chords)})
	}
	return len(chords), edges
}

// tightExample builds the instance of the paper's section 5.1, with four sets
// for each vertex. It also returns the bad first matching, a pair for each edge.
func tightExample() (in *ringmodel.Instance, bad [][]int) {
	vertices, edges := robertson()
	in = &ringmodel.Instance{Universe: len(edges) + 2*vertices, G: 4}
	bad = make([][]int, len(edges))
	for v := range vertices {
		var incident []int
		for e, ends := range edges {
			if ends[0] == v || ends[1] == v {
				bad[e] = append(bad[e], 4*v+len(incident))
				incident = append(incident, e)
			}
		}
		i1, i4 := len(edges)+2*v, len(edges)+2*v+1
		i2, i3, i5, i6 := incident[0], incident[1], incident[2], incident[3]
		for _, elements := range [][]int{{i1, i2, i3}, {i3, i4, i5}, {i5, i6, i1}, {i2, i4, i6}} {
			slices.Sort(elements)
			in.Sets = append(in.Sets, ringmodel.Set{Elements: elements, Count: 1, Size: 1})
		}
	}
	return in, bad
}

func TestTightExampleReachesOneAndAHalf(t *testing.T) {
	in, bad := tightExample()
	halve := func(piles []pile.Pile) []pile.Pile {
		merged, err := pile.Halve(t.Context(), piles, 1)
		if err != nil {
			t.Fatal(err)
		}
		return merged
	}
	cost := func(piles []pile.Pile) int { return in.Cost(pile.Groups(piles)) }

	singles := pile.Singles(in)
	var byVertex, first []pile.Pile
	for four := range slices.Chunk(singles, 4) {
		byVertex = append(byVertex, pile.Join(four...))
	}
	for _, pair := range bad {
		first = append(first, pile.Join(singles[pair[0]], singles[pair[1]]))
	}
	if got, best := cost(first), cost(halve(singles)); got != best {
		t.Fatalf("the bad matching costs %d, and a maximum one %d", got, best)
	}

	second := halve(first)
	if err := in.Verify(pile.Groups(second)); err != nil {
		t.Fatal(err)
	}
	optimum := 6 * len(byVertex)
	if cost(byVertex) != optimum || 2*cost(second) != 3*optimum {
		t.Errorf("by vertex it costs %d and replayed %d, want %d and 1.5 times that", cost(byVertex), cost(second), optimum)
	}
	if own := in.Cost(papertest.Solve(t, iterative.New(), in).Groups); own < optimum || own > cost(second) {
		t.Errorf("with its own ties it costs %d, want %d to %d", own, optimum, cost(second))
	}
}
