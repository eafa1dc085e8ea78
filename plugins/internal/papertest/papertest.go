// Package papertest holds what the tests and benchmarks of the paper's four
// algorithms have in common.
package papertest

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

// Solve returns a verified result, from all cores.
func Solve(t testing.TB, algorithm sdk.Algorithm, in *ringmodel.Instance) sdk.Result {
	t.Helper()
	return solve(t.Context(), t, algorithm, in, runtime.GOMAXPROCS(0))
}

func solve(ctx context.Context, t testing.TB, algorithm sdk.Algorithm, in *ringmodel.Instance, threads int) sdk.Result {
	t.Helper()
	result, err := algorithm.Solve(ctx, &sdk.Request{Instance: in, Threads: threads})
	if err == nil {
		err = in.Verify(result.Groups)
	}
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, show(in))
	}
	return result
}

func show(in *ringmodel.Instance) []byte {
	text, _ := json.Marshal(in) // only for a failure's message
	return text
}

// KeepsRatio holds the algorithm to brute force on small instances in both
// variants. Each result must state the ratio that want returns, and keep it.
// Only a restricted instance with sizes may get none instead.
func KeepsRatio(t *testing.T, algorithm sdk.Algorithm, want func(*ringmodel.Instance) float64) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 0))
	for range 1000 {
		in := sdktest.Random(rng, 10, algorithm.Describe().Accepts)
		for _, in.Restricted = range []bool{false, true} {
			result := Solve(t, algorithm, in)
			if result.Ratio == 0 && in.Restricted && in.Sized() {
				continue
			}
			best, _ := sdktest.Optimum(in)
			cost := in.Cost(result.Groups)
			if result.Ratio != want(in) || float64(cost) > result.Ratio*float64(best.Cost) || result.LowerBound > best.Cost {
				t.Fatalf("cost %d, bound %d and ratio %v; the optimum is %d and the ratio should be %v\n%s",
					cost, result.LowerBound, result.Ratio, best.Cost, want(in), show(in))
			}
		}
	}
}

// IgnoresThreads checks that any number of threads gives the same result.
func IgnoresThreads(t *testing.T, algorithm sdk.Algorithm, in *ringmodel.Instance) {
	t.Helper()
	if one, five := solve(t.Context(), t, algorithm, in, 1), solve(t.Context(), t, algorithm, in, 5); !reflect.DeepEqual(one, five) {
		t.Errorf("one thread and five differ, at costs of %d and %d", in.Cost(one.Groups), in.Cost(five.Groups))
	}
}

// SurvivesCancel ends the context at ever later points of a run, in both
// variants. Each run must give a valid result, and the earliest no guarantee.
func SurvivesCancel(t *testing.T, algorithm sdk.Algorithm, in *ringmodel.Instance) {
	t.Helper()
	for _, in.Restricted = range []bool{false, true} {
		for checks := 0; ; checks += 1 + checks/2 {
			ctx := &countdown{t.Context(), checks}
			result := solve(ctx, t, algorithm, in, 1)
			if checks < 3 && (result.Ratio != 0 || result.LowerBound != 0) {
				t.Errorf("cut short at once, it claims the ratio %v and the bound %d", result.Ratio, result.LowerBound)
			}
			if ctx.left >= 0 {
				break
			}
		}
	}
}

// TakesHugeG checks the largest g with the most copies, which all fit one group.
func TakesHugeG(t *testing.T, algorithm sdk.Algorithm) {
	t.Helper()
	in := Pairs(10, ringmodel.MaxCopies, ringmodel.MaxG)
	if groups := Solve(t, algorithm, in).Groups; len(groups) != 1 || len(groups[0]) != len(in.Sets) {
		t.Errorf("got %d groups, want one with a member for each set", len(groups))
	}
}

// countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Benchmark times the algorithm on all cores, and reports its cost and ratio.
func Benchmark(b *testing.B, algorithm sdk.Algorithm, name string, in *ringmodel.Instance) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		var result sdk.Result
		for b.Loop() {
			result = Solve(b, algorithm, in)
		}
		b.ReportMetric(float64(in.Cost(result.Groups)), "cost")
		b.ReportMetric(result.Ratio, "guarantee")
	})
}
