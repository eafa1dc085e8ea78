package sdktest_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

// A flawed algorithm cuts the sets every g, and then has its flaw.
type flawed struct {
	accepts sdk.Capabilities
	flaw    func(*sdk.Request, *sdk.Result) error
}

func (f flawed) Describe() sdk.Description {
	return sdk.Description{Name: "flawed", Summary: "cut every g", Accepts: f.accepts, Options: []sdk.Option{{Name: "fast", Default: false}}}
}

func (f flawed) Solve(_ context.Context, req *sdk.Request) (sdk.Result, error) {
	result := sdk.Result{Groups: sdk.Collect(slices.Collect(slices.Chunk(sdk.Expand(req.Instance), req.Instance.G)))}
	if f.flaw == nil {
		return result, nil
	}
	err := f.flaw(req, &result)
	return result, err
}

func TestSoundAlgorithmsPass(t *testing.T) {
	for _, accepts := range []sdk.Capabilities{
		{Restricted: true},
		{MinG: 3, MaxG: 5, PowerOfTwo: true},
		{MinG: 100, MaxSets: 1, MaxCopies: 2, MaxUniverse: 1},
	} {
		sdktest.Run(t, flawed{accepts, func(req *sdk.Request, _ *sdk.Result) error {
			if refusal := accepts.Refusal(req.Instance); refusal != "" {
				return errors.New(refusal)
			}
			return req.Instance.Validate()
		}})
	}
}

func TestEachFlawIsFoundAndShrunk(t *testing.T) {
	var calls atomic.Int64
	when := func(test func(*sdk.Request) bool, err error) func(*sdk.Request, *sdk.Result) error {
		return func(req *sdk.Request, _ *sdk.Result) error {
			if test(req) {
				return err
			}
			return nil
		}
	}
	// This one declares a single feature, and breaks on it.
	failsWith := func(feature ringmodel.Features) flawed {
		accepts := sdk.Capabilities{
			Sizes: feature == ringmodel.FeatureScattered, Scattered: feature == ringmodel.FeatureScattered,
			Blocks: feature == ringmodel.FeatureBlocks, Existing: feature == ringmodel.FeatureExisting, Hubs: feature == ringmodel.FeatureHubs,
		}
		return flawed{accepts, func(req *sdk.Request, r *sdk.Result) error {
			if req.Instance.Features().Has(feature) {
				return errors.New("broken")
			}
			r.Groups = sdk.Collect(slices.Collect(slices.Chunk(sdk.Expand(req.Instance), 1)))
			return nil
		}}
	}
	for _, c := range []struct {
		check, says string
		copies      int // of the smallest failing instance
		algorithm   flawed
	}{
		{"edge cases", "panic", 0, flawed{flaw: func(req *sdk.Request, _ *sdk.Result) error { _ = req.Instance.Sets[0]; return nil }}},
		{"edge cases", "is lost", 2, flawed{flaw: func(_ *sdk.Request, r *sdk.Result) error { r.Groups = r.Groups[:min(1, len(r.Groups))]; return nil }}},
		{"edge cases", "is lost", 1, flawed{flaw: func(req *sdk.Request, _ *sdk.Result) error { req.Improve(sdk.Result{}); return nil }}},
		{"edge cases", "changed the instance", 0, flawed{flaw: func(req *sdk.Request, _ *sdk.Result) error { req.Instance.G++; return nil }}},
		{"edge cases", "has no limits", 0, flawed{flaw: func(*sdk.Request, *sdk.Result) error { return sdk.ErrNotFound }}},
		{"sizes", "overfull", 2, flawed{accepts: sdk.Capabilities{Sizes: true}}},
		{"routes", "slot", 1, flawed{accepts: sdk.Capabilities{Routes: true}}},
		{"max elements", "the limit is", -1, flawed{accepts: sdk.Capabilities{MaxElements: true}}},
		{"quotas", "of quota 0", 1, flawed{accepts: sdk.Capabilities{Quotas: true}}},
		{"restricted", "solved none", -1, flawed{sdk.Capabilities{Restricted: true}, when(func(r *sdk.Request) bool { return r.Instance.Restricted }, sdk.ErrUnsupported)}},
		{"scattered", "broken", 1, failsWith(ringmodel.FeatureScattered)},
		{"blocks", "broken", 0, failsWith(ringmodel.FeatureBlocks)},
		{"existing", "broken", 0, failsWith(ringmodel.FeatureExisting)},
		{"hubs", "broken", 0, failsWith(ringmodel.FeatureHubs)},
		{"option fast=true", "broken", 0, flawed{flaw: when(func(r *sdk.Request) bool { return r.Options.Bool("fast") }, errors.New("broken"))}},
		{"bounds", "ratio of 1", 3, flawed{flaw: func(_ *sdk.Request, r *sdk.Result) error { r.Ratio = 1; return nil }}},
		{"bounds", "but the optimum", 3, flawed{flaw: func(req *sdk.Request, r *sdk.Result) error { r.LowerBound = req.Instance.Cost(r.Groups); return nil }}},
		{"bounds", "there is no solution", 0, flawed{sdk.Capabilities{MaxGroups: true}, when(func(r *sdk.Request) bool { return r.Instance.MaxGroups > 0 }, sdk.ErrInfeasible)}},
		{"same seed", "two runs", 0, flawed{flaw: func(_ *sdk.Request, r *sdk.Result) error { r.Ratio = 1e7 + float64(calls.Add(1)); return nil }}},
		{"same seed", "1 thread", 0, flawed{flaw: func(req *sdk.Request, r *sdk.Result) error { r.Ratio = 1e7 + float64(req.Threads); return nil }}},
	} {
		var got sdktest.Outcome
		for got = range sdktest.Check(t.Context(), c.algorithm) {
			if got.Err != nil {
				break
			}
		}
		line, instance, _ := strings.Cut(got.String(), "\n")
		in, err := ringmodel.ParseInstance("outcome", []byte(instance), 0)
		if !strings.HasPrefix(line, "FAIL  "+c.check) || !strings.Contains(line, c.says) || err != nil || c.copies >= 0 && in.Copies() != c.copies {
			t.Errorf("got %v\nwant %s to say %q with %d copies", got, c.check, c.says, c.copies)
		}
	}
}

// The clock of package synctest is simulated, so nothing here really waits.
func TestAHangIsFoundWithinTwentySeconds(t *testing.T) {
	for want, hangs := range map[string]func(*sdk.Request) bool{
		"FAIL  edge cases: with no time limit, it had not finished":    func(*sdk.Request) bool { return true },
		"FAIL  option fast=true: with no time limit":                   func(req *sdk.Request) bool { return req.Options.Bool("fast") },
		"FAIL  stops when told: at a time limit: it was still running": func(req *sdk.Request) bool { return req.TimeLimit > 0 },
	} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			outcomes := slices.Collect(sdktest.Check(t.Context(), flawed{flaw: func(req *sdk.Request, _ *sdk.Result) error {
				if hangs(req) {
					<-t.Context().Done()
				}
				return nil
			}}))
			if last := outcomes[len(outcomes)-1]; !strings.HasPrefix(last.String(), want) || time.Since(start) > 20*time.Second {
				t.Errorf("after %s got %v\nwant %s", time.Since(start), last, want)
			}
		})
	}
}

func ExampleCheck() {
	// This algorithm says that it handles sizes, but ignores them.
	algorithm := flawed{accepts: sdk.Capabilities{Sizes: true}}
	for outcome := range sdktest.Check(context.Background(), algorithm) {
		if outcome.Err != nil {
			fmt.Println(outcome)
			break
		}
	}
	// Output:
	// FAIL  sizes: a solution is invalid: group 0 is overfull: it takes at least 3 slots, and g is 2
	// {"format":"ringgroom.instance/1","universe":0,"g":2,"sets":[{"elements":[]},{"elements":[],"size":2}]}
}
