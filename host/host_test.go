package host_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

// These are built in, so the host believes them.
func init() {
	builtin := func(name string, solve solver) fake {
		return fake{sdk.Description{Name: name, Summary: "a fake", Accepts: sdk.Capabilities{MaxGroups: true}}, solve}
	}
	sdk.Register(
		builtin("fake-sure", func(_ context.Context, req *sdk.Request) (sdk.Result, error) {
			result := cut(req, 1)
			result.LowerBound, result.Ratio = req.Instance.Cost(result.Groups)-1, 1
			return result, nil
		}),
		builtin("fake-infeasible", failing(sdk.ErrInfeasible)),
		builtin("fake-environment", func(context.Context, *sdk.Request) (sdk.Result, error) {
			return sdk.Result{}, fmt.Errorf("%w: %q", sdk.ErrUnsupported, os.Getenv(sdk.BuiltinKey)+os.Getenv(sdk.CookieKey))
		}),
	)
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// Whatever the plugin and the instance, what the host says is proved is true.
func TestClaimsAgreeWithBruteForce(t *testing.T) {
	h := newHost(t)
	rng := rand.New(rand.NewPCG(2, 0))
	anything := sdk.Capabilities{
		Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true,
		Scattered: true, Blocks: true, Existing: true, Hubs: true,
	}
	solved, impossible := 0, 0
	for range 250 {
		in := sdktest.Random(rng, 6, anything)
		best, feasible := sdktest.Optimum(in)
		text, _ := json.Marshal(in)
		for _, name := range []string{"matching", "iterative", "unrestricted", "setcover", "branchbound"} {
			s, err := h.Solve(t.Context(), in, host.Options{Algorithm: name})
			none, noPlan := errors.AsType[*host.NoPlanError](err)
			switch {
			case noPlan && none.Proved:
				impossible++
				if feasible {
					t.Fatalf("%s: %v, but %s has a solution", name, err, text)
				}
			case noPlan, is[*host.UnsupportedError](err):
			case err != nil:
				t.Fatalf("%s: %v on %s", name, err, text)
			case s.Verify(in) != nil, s.LowerBound > best.Cost, s.Guarantee > 0 && float64(s.Cost) > s.Guarantee*float64(best.Cost):
				t.Fatalf("%s gave %+v on %s, whose optimum is %d", name, s, text, best.Cost)
			default:
				solved++
			}
		}
	}
	if solved < 150 || impossible == 0 {
		t.Errorf("only %d were solved and %d proved impossible", solved, impossible)
	}
}

func TestWhoseWordIsProof(t *testing.T) {
	h := newHost(t, "claim", "infeasible", "notfound")
	blsr := ring.Spec{Type: ring.BLSR2, Slots: 2}

	s, err := h.Solve(t.Context(), square(), host.Options{Algorithm: "fake-sure"})
	if want := (ringmodel.Quality{LowerBound: 8, Optimal: true, Argument: "fake-sure", Guarantee: 1}); err != nil || s.Quality != want {
		t.Errorf("a built-in plugin: got %+v, %v", s, err)
	}
	s, err = h.Solve(t.Context(), square(), host.Options{Algorithm: "claim"})
	if err != nil || s.ClaimedBound != 6 || s.Argument == "claim" || s.Groups[0][0].Slot != 0 {
		t.Errorf("an external plugin: got %+v, %v", s, err)
	}
	for _, name := range []string{"fake-sure", "claim"} {
		plan, err := h.Plan(t.Context(), mesh(5, 2), blsr, host.Options{Algorithm: name})
		if err != nil || plan.Guarantee != 0 || plan.ClaimedBound != 0 || strings.Contains(plan.Argument, name) {
			t.Errorf("%s on circles: got %+v, %v", name, plan, err)
		}
	}

	for _, c := range []struct {
		algorithm string
		kind      ring.Type
		proved    bool
	}{
		{"fake-infeasible", ring.UPSR, true},
		{"fake-infeasible", ring.BLSR2, false},
		{"infeasible", ring.UPSR, false},
		{"notfound", ring.UPSR, false},
	} {
		spec := ring.Spec{Type: c.kind, Slots: 2, Limits: ring.Limits{MaxWavelengths: 9}}
		_, err := h.Plan(t.Context(), mesh(4, 1), spec, host.Options{Algorithm: c.algorithm})
		none, ok := errors.AsType[*host.NoPlanError](err)
		if !ok || none.Proved != c.proved || strings.Contains(none.Reason, "not proved") == c.proved {
			t.Errorf("%+v: got %#v", c, err)
		}
	}
}

func TestAHubHelpsAPluginThatKnowsNothingOfIt(t *testing.T) {
	h := newHost(t)
	for slots, saves := range map[int]bool{16: true, 4: false} {
		spec, options := ring.Spec{Slots: slots}, host.Options{Algorithm: "iterative"}
		without, err := h.Plan(t.Context(), mesh(16, 1), spec, options)
		if err != nil {
			t.Fatal(err)
		}
		spec.Hubs = []string{"A"}
		with, err := h.Plan(t.Context(), mesh(16, 1), spec, options)
		if err != nil {
			t.Fatal(err)
		}
		if with.ADMs > without.ADMs || (with.ADMs < without.ADMs) != saves || with.Guarantee != 0 {
			t.Errorf("%d slots: %d ADMs with a hub and the guarantee %v, and %d without", slots, with.ADMs, with.Guarantee, without.ADMs)
		}
	}
}

func TestErrorsSpeakToWhoeverAsked(t *testing.T) {
	h := newHost(t, "picky", "good")
	for _, c := range []struct {
		options host.Options
		spec    ring.Spec
		is      func(error) bool
		plan    string
		solve   string // if it differs
	}{
		{
			host.Options{Algorithm: "iterative"}, ring.Spec{Slots: 24}, is[*host.UnsupportedError],
			"iterative needs a power of two, but this ring has 24 slots per wavelength; try the algorithm search",
			"iterative needs a power of two, but g is 24; try the algorithm search",
		},
		{host.Options{Algorithm: "picky"}, ring.Spec{Slots: 2}, is[*host.UnsupportedError], "picky declines: too round; try the algorithm search", ""},
		{host.Options{Algorithm: "fake-environment"}, ring.Spec{Slots: 2}, is[*host.UnsupportedError], `declines: "";`, ""},
		{
			host.Options{}, ring.Spec{Slots: 2, Limits: ring.Limits{MaxWavelengths: 1}}, is[*host.NoPlanError],
			"no plan exists within 1 wavelength, and that is proved: the traffic fills at least 3 wavelengths",
			"no solution exists within 1 group, and that is proved",
		},
		{host.Options{Algorithm: "../good"}, ring.Spec{Slots: 2}, is[*ringmodel.InputError], `unknown algorithm "../good"; use one of `, ""},
		{host.Options{Threads: -1}, ring.Spec{Slots: 2}, is[*ringmodel.InputError], "negative", ""},
		{
			host.Options{Algorithm: "good", AlgorithmOptions: map[string]string{"m": "1", "n": "10"}}, ring.Spec{Slots: 2}, is[*ringmodel.InputError],
			"good has no option \"m\"; it has n\noption n of good is \"10\"; give a whole number from 1 to 9", "",
		},
	} {
		if _, err := h.Plan(t.Context(), mesh(4, 1), c.spec, c.options); !c.is(err) || !strings.Contains(err.Error(), c.plan) {
			t.Errorf("Plan: got %T %[1]v, want %q", err, c.plan)
		}
		translation, _ := ring.Translate(mesh(4, 1), c.spec)
		if c.solve == "" {
			c.solve = c.plan
		}
		if _, err := h.Solve(t.Context(), translation.Instance, c.options); !c.is(err) || !strings.Contains(err.Error(), c.solve) {
			t.Errorf("Solve: got %T %[1]v, want %q", err, c.solve)
		}
	}
}

func TestRequestReachesThePlugin(t *testing.T) {
	h := newHost(t, "mirror")
	strong := bound.Strong(t.Context(), square()).Value
	for want, options := range map[string]host.Options{
		"seed=1 threads=3 n=1": {Threads: 3},
		"seed=0 threads=1 n=9": {Threads: 1, Seed: new(uint64(0)), AlgorithmOptions: map[string]string{"n": "9"}},
	} {
		options.Algorithm, want = "mirror", fmt.Sprintf("%s bound=%d ", want, strong)
		if _, err := h.Solve(t.Context(), square(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestStopping(t *testing.T) {
	h := newHost(t, "patient", "latedeath")
	traffic, spec := mesh(3, 1), ring.Spec{Slots: 3} // 6 ADMs at first, and 3 after the stop

	ctx, cancel := context.WithCancel(t.Context())
	var costs []int
	plan, err := h.Plan(ctx, traffic, spec, host.Options{Algorithm: "patient", OnProgress: func(p host.Progress) {
		if p.Cost > 0 {
			costs = append(costs, p.Cost)
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || plan == nil || plan.ADMs != 3 || plan.Ending != ringmodel.Interrupted || !slices.Equal(slices.Compact(costs), []int{6, 3}) {
		t.Errorf("on cancelling: got %+v, %v after the costs %v", plan, err, costs)
	}
	if plan, err := h.Plan(ctx, traffic, spec, host.Options{Algorithm: "patient"}); plan != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled: got %+v, %v", plan, err)
	}
	// The first news of a new host is its bound, which needs no plugin.
	early, cancel := context.WithCancel(t.Context())
	plan, err = newHost(t, "patient").Plan(early, traffic, spec, host.Options{Algorithm: "patient", OnProgress: func(host.Progress) { cancel() }})
	if !errors.Is(err, context.Canceled) || plan == nil {
		t.Errorf("on cancelling at the start: got %+v, %v", plan, err)
	}
	plan, err = h.Plan(t.Context(), traffic, spec, host.Options{Algorithm: "patient", TimeLimit: time.Nanosecond})
	if err != nil || plan.ADMs != 3 || len(plan.Warnings) > 0 || plan.Ending != "" || plan.TimeLimit != 1e-9 {
		t.Errorf("with no time: got %+v, %v", plan, err)
	}
	plan, err = h.Plan(t.Context(), traffic, spec, host.Options{Algorithm: "latedeath"})
	if err != nil || plan.ADMs != 6 || len(plan.Warnings) != 1 || plan.Ending != ringmodel.Crashed {
		t.Errorf("after a crash: got %+v, %v", plan, err)
	}
}

func TestSameResultOnEveryRun(t *testing.T) {
	h := newHost(t)
	for _, name := range []string{"search", "branchbound", "setcover"} {
		var first *ring.Plan
		for threads := 1; threads <= 3; threads++ {
			plan, err := h.Plan(t.Context(), mesh(5, 1), ring.Spec{Slots: 4}, host.Options{Algorithm: name, Threads: threads})
			if err != nil {
				t.Fatal(err)
			}
			if first == nil {
				first = plan
			}
			if diff := cmp.Diff(first, plan, cmp.Comparer(func(a, b ring.Rate) bool { return a == b })); diff != "" {
				t.Errorf("%s: %s", name, diff)
			}
		}
	}
}

func TestLargeInstancePassesThrough(t *testing.T) {
	// Elements from 16,384 up take 3 bytes each in the protocol, and more in JSON.
	const sets, elements = 17_000, 1000
	in := &ringmodel.Instance{Universe: 100_000, G: 16}
	universe := make([]int, in.Universe)
	for e := range universe {
		universe[e] = e
	}
	for i := range sets {
		in.Sets = append(in.Sets, ringmodel.Set{Elements: universe[20_000+i:][:elements], Count: 1, Size: 1})
	}
	s, err := newHost(t, "good").Solve(t.Context(), in, host.Options{Algorithm: "good"})
	if err != nil || len(s.Groups) != (sets+15)/16 {
		t.Fatal(err)
	}
}

func TestFindingPlugins(t *testing.T) {
	first, second, listed := fakeDir(t, "good", "exit", "matching"), fakeDir(t, "good"), fakeDir(t, "good", "claim")
	if err := os.WriteFile(filepath.Join(second, "ringgroom-plugin-text"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Chdir(fakeDir(t, "here"))
	t.Setenv("RINGGROOM_PLUGIN_PATH", strings.Join([]string{"", "/no/such", listed}, string(os.PathListSeparator)))
	h := host.New(host.Config{PluginDirs: []string{first, second}})
	defer h.Close()
	plugins, err := h.Plugins(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	found := map[string]host.Plugin{}
	for _, p := range plugins {
		found[p.Name] = p
	}
	for name, ok := range map[string]bool{
		"good":      filepath.Dir(found["good"].Path) == first && found["good"].Summary == `a fake \x1b[2J plugin`,
		"claim":     filepath.Dir(found["claim"].Path) == listed,
		"exit":      is[*host.PluginError](found["exit"].Err),
		"text":      strings.Contains(fmt.Sprint(found["text"].Err), "chmod +x"),
		"matching":  found["matching"].Overrides && !found["matching"].Builtin,
		"iterative": found["iterative"].Builtin && found["iterative"].Accepts.PowerOfTwo,
		"here":      found["here"].Name == "",
	} {
		if !ok {
			t.Errorf("%s: got %+v", name, found[name])
		}
	}
	if _, err := h.Solve(t.Context(), square(), host.Options{Algorithm: "good"}); err != nil {
		t.Errorf("beside broken plugins: %v", err)
	}

	lost := host.New(host.Config{PluginDirs: []string{"/no/such"}})
	defer lost.Close()
	if _, err := lost.Plugins(t.Context()); !is[*ringmodel.InputError](err) {
		t.Errorf("a missing directory: got %v", err)
	}
}

func TestRebuiltPluginIsNoticed(t *testing.T) {
	dir, fakes := t.TempDir(), fakeDir(t, "good", "picky")
	h := host.New(host.Config{PluginDirs: []string{dir}})
	defer h.Close()
	digests := map[string]bool{}
	for _, name := range []string{"good", "picky"} {
		script := fmt.Sprintf("#!/bin/sh\nexec '%s/ringgroom-plugin-%s'\n", fakes, name)
		if err := os.WriteFile(filepath.Join(dir, "ringgroom-plugin-mine"), []byte(script), 0o700); err != nil {
			t.Fatal(err)
		}
		if _, err := h.Solve(t.Context(), square(), host.Options{Algorithm: "mine"}); (err == nil) != (name == "good") {
			t.Errorf("as %s: got %v", name, err)
		}
		plugin, _ := h.Plugin(t.Context(), "mine")
		digest, err := plugin.Digest()
		if err != nil || digests[digest] {
			t.Errorf("as %s: got the digest %s, %v", name, digest, err)
		}
		digests[digest] = true
	}
}

func BenchmarkPlanFourNodes(b *testing.B) {
	plan := func(h *host.Host) {
		if _, err := h.Plan(b.Context(), mesh(4, 3), ring.Spec{Slots: 16}, host.Options{}); err != nil {
			b.Fatal(err)
		}
	}
	b.Run("new process", func(b *testing.B) {
		for b.Loop() {
			h := host.New(host.Config{})
			plan(h)
			h.Close()
		}
	})
	b.Run("reused process", func(b *testing.B) {
		h := newHost(b)
		for b.Loop() {
			plan(h)
		}
	})
}

func TestAnInterruptionDoesNotHideAnInvalidAnswer(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	_, err := newHost(t, "lastgasp").Solve(ctx, square(), host.Options{Algorithm: "lastgasp", OnProgress: func(p host.Progress) {
		if p.Cost > 0 {
			stop()
		}
	}})
	if _, ok := errors.AsType[*host.PluginError](err); !ok || !strings.Contains(err.Error(), "its solution is invalid") {
		t.Errorf("got %v, want the fault in its answer", err)
	}
}
