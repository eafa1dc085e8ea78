package generate

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

func TestTrafficReadsBackInRingOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nodes, circuits := rapid.IntRange(2, 30).Draw(t, "nodes"), rapid.IntRange(1, 50).Draw(t, "circuits")
		hubs, seed := rapid.IntRange(1, nodes).Draw(t, "hubs"), rapid.Uint64().Draw(t, "seed")
		all, _ := AllToAll(nodes, circuits)
		hub, _ := Hub(nodes, hubs, circuits)
		pairs := func(n int) int { return n * (n - 1) / 2 }
		for made, want := range map[*Traffic]int{
			all:                            circuits * pairs(nodes),
			hub:                            circuits * (pairs(nodes) - pairs(nodes-hubs)),
			Uniform(nodes, circuits, seed): circuits,
			Gravity(nodes, circuits, seed): circuits,
		} {
			var text bytes.Buffer
			_ = made.Write(&text)
			read, err := traffic.Read("made", &text, ring.Reading{})
			if err != nil || len(read.Warnings) > 0 || len(read.Nodes) != nodes {
				t.Fatalf("read %+v, %v", read, err)
			}
			for i, name := range read.Nodes {
				if name != fmt.Sprintf("N%d", i+1) {
					t.Fatalf("the order is %v", read.Nodes)
				}
			}
			for _, d := range read.Demands {
				want -= d.Circuits
			}
			if want != 0 {
				t.Fatalf("%d circuits are missing from %v", want, made)
			}
		}
	})
}

func TestPairsFollowTheirWeights(t *testing.T) {
	const circuits = 110_000
	for _, c := range []struct {
		made *Traffic
		want []int // ascending
	}{
		{Uniform(3, circuits, 1), []int{circuits / 3, circuits / 3, circuits / 3}},
		{Gravity(3, circuits, 1), []int{circuits / 6, circuits / 3, circuits / 2}}, // weights 1, 1/2 and 1/3
	} {
		got := []int{c.made.Circuits[Pair{0, 1}], c.made.Circuits[Pair{0, 2}], c.made.Circuits[Pair{1, 2}]}
		slices.Sort(got)
		if !slices.EqualFunc(got, c.want, func(a, b int) bool { return max(a-b, b-a) < circuits/100 }) {
			t.Errorf("the pairs have %v circuits, want about %v", got, c.want)
		}
	}
}

func TestInstancesKeepTheirShape(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		between := func(least, most int) int { return rapid.IntRange(least, most).Draw(t, "n") }
		s := Shape{Sets: between(1, 8), G: between(1, 4), MinElements: between(1, 3)}
		s.MaxElements = between(s.MinElements, 4)
		pool, seed := between(s.MaxElements, 5), rapid.Uint64().Draw(t, "seed")
		s.Universe = between(pool, 40)
		random, _ := Random(s, seed)
		planted, _ := Planted(s, pool, seed)
		for _, in := range []*ringmodel.Instance{random, planted} {
			misfit := func(set ringmodel.Set) bool {
				return len(set.Elements) < s.MinElements || len(set.Elements) > s.MaxElements
			}
			if err := in.Validate(); err != nil || in.Copies() != s.Sets || slices.ContainsFunc(in.Sets, misfit) {
				t.Fatalf("made %+v: %v", in, err)
			}
		}
		if best, _ := sdktest.Optimum(planted); best.Cost > pool*((s.Sets+s.G-1)/s.G) {
			t.Fatalf("no planted solution in %+v", planted)
		}
	})
}

// The paper's argument needs each vertex's four sets to cover six elements, and
// the graph of the elements that vertices share to be 4-regular with girth five.
func TestTightHasThePapersStructure(t *testing.T) {
	for _, vertices := range []int{MinVertices, 28, 100} {
		in, err := Tight(vertices, 1)
		if err != nil || in.Validate() != nil || len(in.Sets) != 4*vertices {
			t.Fatalf("%d vertices: %v", vertices, err)
		}
		groups, ends := make([]ringmodel.Group, vertices), make([][]int, 2*vertices)
		for i, set := range in.Sets {
			v := (set.Elements[2] - len(ends)) / 2
			groups[v] = append(groups[v], ringmodel.Member{Set: i, Count: 1})
			for _, edge := range set.Elements[:2] {
				if !slices.Contains(ends[edge], v) {
					ends[edge] = append(ends[edge], v)
				}
			}
		}
		if err := in.Verify(groups); err != nil || in.Cost(groups) != 6*vertices {
			t.Errorf("%d vertices: the groups of the vertices cost %d: %v", vertices, in.Cost(groups), err)
		}
		neighbours := make([][]int, vertices)
		for _, e := range ends {
			neighbours[e[0]], neighbours[e[1]] = append(neighbours[e[0]], e[1]), append(neighbours[e[1]], e[0])
		}
		for v, near := range neighbours {
			ball := slices.Clone(near)
			for _, u := range near {
				ball = append(ball, neighbours[u]...)
			}
			slices.Sort(ball)
			if len(slices.Compact(ball)) != 1+4+4*3 {
				t.Errorf("%d vertices: vertex %d is on a short cycle", vertices, v)
			}
		}
	}
}

// People publish a seed in place of its data, so what a seed gives must not drift.
func TestSeedsGiveWhatTheyAlwaysHave(t *testing.T) {
	digest := func(seed uint64) string {
		h, shape := sha256.New(), Shape{Sets: 20, Universe: 30, G: 4, MinElements: 2, MaxElements: 5}
		_ = Uniform(9, 100, seed).Write(h)
		_ = Gravity(9, 100, seed).Write(h)
		random, _ := Random(shape, seed)
		planted, _ := Planted(shape, 8, seed)
		tight, _ := Tight(MinVertices, seed)
		_ = json.NewEncoder(h).Encode([]any{random, planted, tight})
		return fmt.Sprintf("%.8x", h.Sum(nil))
	}
	if got, want := digest(1), "1287c9ef04ef6349"; got != want || digest(2) == want {
		t.Errorf("seed 1 gives %s and seed 2 %s, want %s from the first alone", got, digest(2), want)
	}
}
