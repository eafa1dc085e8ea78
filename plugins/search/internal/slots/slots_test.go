package slots_test

import (
	"testing"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/slots"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// planted returns the arcs of a random group that is known to have slots for all.
func planted(rand *anneal.Rand, n, g int, sizes []int) (*ringmodel.Instance, []slots.Arc) {
	in, taken := &ringmodel.Instance{Universe: n, G: g}, make([]uint64, g)
	var arcs []slots.Arc
	for range 60 {
		route := ringmodel.Route{Start: rand.IntN(n), Length: 1 + rand.IntN(n/2)}
		size, spans := sizes[rand.IntN(len(sizes))], slots.Spans(route, n)
		block, clash := taken[rand.IntN(g/size)*size:][:size], uint64(0)
		for _, t := range block {
			clash |= t & spans
		}
		if clash != 0 {
			continue
		}
		for i := range block {
			block[i] |= spans
		}
		end := (route.Start + route.Length) % n
		arcs = append(arcs, slots.Arc{Member: ringmodel.Member{Set: len(arcs), Count: 1}, Size: size, Spans: spans})
		in.Sets = append(in.Sets, ringmodel.Set{
			Elements: []int{min(route.Start, end), max(route.Start, end)}, Count: 1, Size: size, Routes: []ringmodel.Route{route},
		})
	}
	return in, arcs
}

func TestFindsPlantedSlots(t *testing.T) {
	rand := anneal.Rand(1)
	for _, sizes := range [][]int{{1}, {1, 3, 6}, {2, 3, 5}} {
		failed := 0
		for range 200 {
			in, arcs := planted(&rand, 7, 12, sizes)
			group, left, _ := slots.Assign(arcs, in.Universe, in.G, &rand)
			if left > 0 {
				failed++
			} else if err := in.Verify([]ringmodel.Group{group}); err != nil {
				t.Fatal(err)
			}
		}
		if failed > 10 {
			t.Errorf("sizes %v: no slots found for %d groups of 200", sizes, failed)
		}
	}
}

// Each span carries two of the three arcs, but every two of them meet.
func TestLeavesOutWhatOnlyTheLoadsAllow(t *testing.T) {
	rand := anneal.Rand(1)
	var arcs []slots.Arc
	for i, spans := range []uint64{0b011, 0b110, 0b101} {
		arcs = append(arcs, slots.Arc{Member: ringmodel.Member{Set: i, Count: 1}, Size: 1, Spans: spans})
	}
	if group, left, _ := slots.Assign(arcs, 3, 2, &rand); left != 1 || len(group) != 2 {
		t.Errorf("got %v, with %d left out", group, left)
	}
}
