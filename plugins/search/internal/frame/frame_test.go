package frame

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Verify is the judge: a part may begin at a slot if adding it there leaves a valid group.
func TestRoomIsExactlyWhatVerifyAllows(t *testing.T) {
	const nodes = 5
	rng := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		in := &ringmodel.Instance{Universe: nodes, G: 72 + rng.IntN(80), Block: 12 * rng.IntN(2)}
		sizes := []int{1, 3, 4, 12, 72}
		for _, size := range sizes {
			in.Sets = append(in.Sets, ringmodel.Set{Size: size})
		}
		f := New(in, in.G)
		f.Reset(1<<nodes-1, Snapshot{})
		in.Sets = nil

		var group ringmodel.Group
		for range 12 {
			a := rng.IntN(nodes - 1)
			b := a + 1 + rng.IntN(nodes-1-a)
			route, mask := ringmodel.Route{Start: a, Length: b - a}, uint64(1<<b-1<<a)
			if rng.IntN(2) == 0 {
				route, mask = ringmodel.Route{Start: b, Length: nodes - b + a}, (1<<nodes-1)&^mask
			}
			part, like := sizes[rng.IntN(len(sizes))], ringmodel.Member{Set: len(in.Sets), Count: 1}
			in.Sets = append(in.Sets, ringmodel.Set{Elements: []int{a, b}, Count: 1, Size: part, Routes: []ringmodel.Route{route}})
			set, want := &in.Sets[like.Set], 0
			for like.Slot = 1; like.Slot <= in.G; like.Slot += part {
				if in.Verify([]ringmodel.Group{append(slices.Clip(group), like)}) == nil {
					want++
				}
			}
			if got := f.Room(mask, part); got != want {
				t.Fatalf("%+v with %v: room for %d parts, want %d", in, group, got, want)
			}

			parts, copies := 1+rng.IntN(3), 1+rng.IntN(4)
			set.Count, set.Size, set.Parts = f.Place(mask, part, parts, copies), part*parts, parts
			if set.Count != min(copies, want/parts) {
				t.Fatalf("placed %d of %d copies of %d parts, with room for %d", set.Count, copies, parts, want)
			}
			if set.Count == 0 {
				in.Sets = in.Sets[:like.Set]
				continue
			}
			added := Members(nil, set, like, f.Placed())
			var starts []int
			for _, m := range added {
				starts = Starts(starts, set, m)
			}
			group = Tidy(in, append(group, added...))
			if err := in.Verify([]ringmodel.Group{group}); err != nil || !slices.Equal(starts, f.Placed()) {
				t.Fatalf("%+v with %v from %v: %v", in, group, f.Placed(), err)
			}
		}
	}
}

func TestASegmentThatIsCutKeepsItsSlots(t *testing.T) {
	f := New(&ringmodel.Instance{}, 8)
	f.Reset(1<<2|1<<5, Snapshot{})
	f.Take(1<<2, 1, 0, 3)
	f.Take(1<<5, 1, 0, 6)
	f.Reset(1<<0|1<<2|1<<3|1<<5|1<<7, f.Save())
	for segment, want := range map[int]int{0: 2, 2: 5, 3: 5, 5: 2, 7: 2} {
		if got := f.Room(1<<segment, 1); got != want {
			t.Errorf("segment %d has room for %d, want %d", segment, got, want)
		}
	}
}
