package bound_test

import (
	"context"
	"fmt"
	"github.com/ringgroom/ringgroom/plugins/search"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/sdk"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"
)

func solve(in *ringmodel.Instance) []ringmodel.Group {
	r, err := search.New().Solve(context.Background(), &sdk.Request{Instance: in, Seed: 1, Threads: 1, TimeLimit: 60 * time.Millisecond})
	if err != nil || in.Verify(r.Groups) != nil {
		return nil
	}
	return r.Groups
}
func TestY(t *testing.T) {
	N, _ := strconv.Atoi(os.Getenv("N"))
	S, _ := strconv.Atoi(os.Getenv("S"))
	eq, tot, sb, sc := 0, 0, 0, 0
	for i := S; i < S+N; i++ {
		rng := rand.New(rand.NewPCG(uint64(i), 7))
		n := 4 + rng.IntN(4)
		in := ring(n, []int{4, 6, 8, 12}[rng.IntN(4)], rng.IntN(2) == 0, func(a, b int) int { return rng.IntN(4) })
		if rng.IntN(2) == 0 {
			for j := range in.Sets {
				s := in.Sets[j]
				if rng.IntN(3) == 0 {
					s.Size = 2 + rng.IntN(3)
					s.Count = 1
					if rng.IntN(2) == 0 {
						s.Parts = s.Size
					}
					in.Sets = append(in.Sets, s)
				}
			}
		}
		if rng.IntN(2) == 0 {
			in.Hubs = slices.Sorted(slices.Values(rng.Perm(n)[:1+rng.IntN(4)/3]))
			if rng.IntN(3) == 0 {
				in.MaxSwitched = new(rng.IntN(8))
			}
		}
		if rng.IntN(4) == 0 {
			in.MaxElements = 3 + rng.IntN(2)
		}
		if rng.IntN(4) > 0 {
			in.Existing = &ringmodel.Existing{}
			gs := solve(in)
			if gs == nil {
				continue
			}
			x := &ringmodel.Existing{MaxMoves: max(0, rng.IntN(8)-3), Retire: rng.IntN(2) == 0}
			cnt := map[[3]int]int{}
			ids := map[[3]int]int{}
			for _, g := range gs {
				var ms ringmodel.Group
				for _, m := range g {
					if m.Leg.End == 0 {
						ms = append(ms, m)
						continue
					}
					c := m.Count
					m.Count = 1
					for range c {
						k := [3]int{m.Set, m.Leg.Hub, m.Leg.End}
						cnt[k]++
						k[2] = cnt[k]
						if ids[k] == 0 {
							ids[k] = len(ids) + 1
						}
						m.Pair = ids[k]
						ms = append(ms, m)
						m.Slot += in.Sets[m.Set].Size
					}
				}
				x.Groups = append(x.Groups, ringmodel.ExistingGroup{Elements: in.Union(g), Members: ms})
			}
			in.Existing = x
			for j := range in.Sets {
				in.Sets[j].Count = max(1, in.Sets[j].Count+[]int{0, 0, 0, 0, -1, -2, 1, 2}[rng.IntN(8)])
			}
		}
		if err := in.Validate(); err != nil {
			t.Fatal(i, err)
		}
		gs := solve(in)
		if gs == nil {
			continue
		}
		c := in.Cost(gs)
		c0 := cpu()
		s := bound.Strong(t.Context(), in)
		if s.Value > c || bound.Obstacle(in) != nil {
			t.Fatal(i, s, c, show(in))
		}
		if s.Value == c {
			eq++
		}
		tot++
		sb += s.Value
		sc += c
		if s.Value*100 < c*90 || cpu()-c0 > 0.45 {
			fmt.Println(i, in.Features(), s, c, cpu()-c0)
		}
	}
	fmt.Println(eq, tot, sb, sc)
}
