package ringflow

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/simplex"
)

// optimum states the flow as a general LP, with a row for each segment and demand.
func optimum(room []int, demands []Demand) float64 {
	lp := new(simplex.LP)
	for _, free := range room {
		lp.AddRow(-float64(free), false, 1e4, nil)
	}
	for _, d := range demands {
		lp.AddRow(-float64(d.Load), false, 1e4, nil)
	}
	for i, d := range demands {
		for _, way := range []relax.Ways{relax.Inner, relax.Outer} {
			entries := []simplex.Entry{{Row: len(room) + i, Value: -1}}
			for segment := range room {
				if (d.First <= segment && segment < d.Last) == (way == relax.Inner) {
					entries = append(entries, simplex.Entry{Row: segment, Value: -1})
				}
			}
			if d.Ways&way != 0 {
				lp.AddColumn(-float64(d.Price)/1e6, entries, nil, math.Inf(1))
			}
		}
	}
	lp.Improve(relax.NewMeter(1<<60, nil))
	return -1e6 * lp.Objective()
}

func TestPrimalAndDualMeetAtTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var s Solver
	for range 2000 {
		room := make([]int, 2+rng.IntN(8))
		for i := range room {
			room[i] = rng.IntN(10)
		}
		demands := make([]Demand, 1+rng.IntN(30))
		for i := range demands {
			ends := rng.Perm(len(room))
			demands[i] = Demand{
				First: min(ends[0], ends[1]), Last: max(ends[0], ends[1]), Ways: relax.Ways(min(3, 1+rng.IntN(8))),
				Load: 1 + rng.IntN(6), Price: 1e6 * (1 + rng.IntN(9)),
			}
		}
		dual := s.Solve(room, demands, 0, relax.NewMeter(1<<60, nil))
		primal := 0.0
		for i, d := range demands {
			primal += s.Served(i) * float64(d.Price)
		}
		if want := optimum(room, demands); math.Abs(primal-want) > 1 || float64(dual) < want-1 || float64(dual) > want+200 {
			t.Fatalf("the primal is %v and the dual %d, want %v for %v and %v", primal, dual, want, room, demands)
		}
	}
}
