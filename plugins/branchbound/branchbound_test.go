package branchbound

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ringgroom/ringgroom/plugins/branchbound/internal/benders"
	"github.com/ringgroom/ringgroom/plugins/search"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

func TestConformance(t *testing.T) { sdktest.Run(t, New()) }

func show(in *ringmodel.Instance) string {
	text, _ := json.Marshal(in)
	return string(text)
}

func request(in *ringmodel.Instance, lower int) *sdk.Request {
	return &sdk.Request{Instance: in, Seed: 1, Threads: 1, Bound: delivered(lower)}
}

// packerAccepts declares the features that the packer handles.
var packerAccepts = sdk.Capabilities{Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true}

// equalsBruteForce holds an algorithm's answer, and the bounds, to brute force, whose
// score it returns. Without the heuristic no bound is given either, so that all is
// left to the exhaustive search.
func equalsBruteForce(t *testing.T, a algorithm, in *ringmodel.Instance) ringmodel.Score {
	t.Helper()
	req := request(in, 0)
	if a.heuristic != nil {
		req.Bound = nil
	}
	req.OnImprove = func(r sdk.Result) {
		if err := in.Verify(r.Groups); err != nil || r.LowerBound > in.Cost(r.Groups) {
			t.Errorf("streamed %+v (%v) for %s", r, err, show(in))
		}
	}
	result, err := a.Solve(t.Context(), req)
	want, ok := sdktest.Optimum(in)
	if !ok {
		if !errors.Is(err, sdk.ErrInfeasible) {
			t.Fatalf("got %v, want a proof that there is no solution of %s", err, show(in))
		}
		return want
	}
	if err := errors.Join(err, in.Verify(result.Groups)); err != nil {
		t.Fatalf("%v for %s", err, show(in))
	}
	got, breaksTies := in.Score(result.Groups), !(&solver{in: in}).suitsPacker()
	if got.Cost != want.Cost || (in.Restricted || breaksTies) && got != want || result.LowerBound != want.Cost || result.Ratio != 1 {
		t.Fatalf("got %+v with a bound of %d, want %+v for %s", got, result.LowerBound, want, show(in))
	}
	if lower := bound.Strong(t.Context(), in); lower.Value > want.Cost {
		t.Fatalf("the bound is %v and the optimum %d for %s", lower, want.Cost, show(in))
	}
	return want
}

func TestEqualsBruteForce(t *testing.T) {
	whole, everything := algorithm{search.New()}, New().Describe().Accepts
	if everything.Features() != benders.Handled || packerAccepts.Features() != packerHandles {
		t.Fatalf("it declares %v", everything.Features())
	}
	for name, c := range map[string]struct {
		algorithm algorithm
		accepts   sdk.Capabilities
		cases     int
	}{
		"whole":                 {whole, everything, 60},
		"unaided packer":        {algorithm{}, packerAccepts, 2000},
		"unaided decomposition": {algorithm{}, everything, 300},
	} {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			for range c.cases {
				equalsBruteForce(t, c.algorithm, sdktest.Random(rng, 8, c.accepts))
			}
		})
	}
}

// No layout shows quickly that these copies need seven groups, and placing them does.
func TestFewCopiesSettleTheirGroups(t *testing.T) {
	arc := func(a, b, count int, routes ...ringmodel.Route) ringmodel.Set {
		return ringmodel.Set{Elements: []int{a, b}, Count: count, Size: 1, Routes: routes}
	}
	route := func(start, length int) ringmodel.Route { return ringmodel.Route{Start: start, Length: length} }
	equalsBruteForce(t, algorithm{}, &ringmodel.Instance{
		Universe: 6, G: 1, Limits: ringmodel.Limits{Restricted: true, MaxGroups: 7, MaxElements: 4},
		Sets: []ringmodel.Set{
			arc(0, 5, 1, route(0, 5), route(5, 1)), arc(2, 5, 1, route(2, 3), route(5, 3)),
			arc(0, 4, 1, route(4, 2)), arc(2, 3, 1, route(3, 5)), arc(1, 5, 4, route(1, 4)),
		},
	})
}

// randomRing returns m copies of pairs on a small ring: denser than [sdktest.Random]'s.
func randomRing(rng *rand.Rand, m int) *ringmodel.Instance {
	in := &ringmodel.Instance{Universe: 3 + rng.IntN(5), G: 2 + rng.IntN(7)}
	routed, sized, heaviest := rng.IntN(3) == 0, rng.IntN(4) == 0, 1+rng.IntN(3)
	if routed {
		in.G = 1 + rng.IntN(4)
	}
	for _, pair := range rng.Perm(in.Universe * in.Universe) {
		a, b := pair/in.Universe, pair%in.Universe
		if a >= b || in.Copies() == m {
			continue
		}
		set := ringmodel.Set{Elements: []int{a, b}, Count: min(1+rng.IntN(heaviest), m-in.Copies()), Size: 1}
		if sized {
			set.Size += rng.IntN(min(in.G, 3))
		}
		if routed {
			set.Routes = []ringmodel.Route{{Start: a, Length: b - a}, {Start: b, Length: in.Universe - b + a}}
			if rng.IntN(5) == 0 {
				set.Routes = set.Routes[rng.IntN(2):][:1]
			}
		}
		in.Sets = append(in.Sets, set)
	}
	if fewest, _ := in.FewestGroups(); rng.IntN(4) == 0 {
		in.MaxGroups = fewest + rng.IntN(2)
	}
	if rng.IntN(4) == 0 {
		in.MaxElements = 3 + rng.IntN(2)
	}
	return in
}

func unlimited(t *testing.T, in *ringmodel.Instance) *solver {
	return &solver{in: in, incumbent: incumbent{req: request(in, 0)}, ctx: t.Context(), steps: math.MaxInt, superseded: func() bool { return false }}
}

// The three searches share no pruning, so past the reach of brute force each is a
// check on the others, and on the bounds.
func TestTheSearchesAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	compared := 0
	for i := range 900 {
		in := randomRing(rng, 5+i%10)
		if i%3 == 0 {
			in = sdktest.Random(rng, 10, packerAccepts)
		}
		s := unlimited(t, in)
		in = s.limitedTo(math.MaxInt)
		s.req.Instance = in
		if bound.Layouts(in, 0, nil) == nil {
			continue
		}
		compared++
		none := in.Copies()*min(4, in.Universe) + 1
		want := none
		newPacker(in, s.spend).searchCheaper(none, func(groups []ringmodel.Group) bool {
			want = in.Cost(groups)
			return true
		})
		if strong := bound.Strong(t.Context(), in); want < none && (strong.Value > want || bound.Obstacle(in) != nil) {
			t.Fatalf("the bound is %v, the obstacle %v and the optimum %d for %s", strong, bound.Obstacle(in), want, show(in))
		}
		got := s.raiseBound(in, 0, none, s.raise)
		if result, found := s.result(); got != want || found && (in.Verify(result.Groups) != nil || in.Cost(result.Groups) != want) {
			t.Fatalf("layouts give %d with %v, and copies %d, for %s", got, result.Groups, want, show(in))
		}
		if i%11 != 0 || want == none {
			continue
		}
		// An empty list of existing groups changes nothing but the method.
		live := *in
		live.Existing = &ringmodel.Existing{}
		if live.Sized() && !live.Routed() { // now the copies would have to be aligned
			continue
		}
		s = unlimited(t, &live)
		s.solve(t.Context(), math.MaxInt)
		if best, _ := s.best(); best.Cost != want || !s.finished() {
			t.Fatalf("the decomposition gives %+v, and copies %d, for %s", best, want, show(in))
		}
	}
	if compared < 600 {
		t.Errorf("compared only %d instances", compared)
	}
}

// Elements 0 and 4 have the same loads, but only those of 4 can be split.
func TestLayoutsTellSizesApart(t *testing.T) {
	in := &ringmodel.Instance{Universe: 6, G: 7, Sets: []ringmodel.Set{
		{Elements: []int{0, 3}, Count: 1, Size: 2},
		{Elements: []int{3, 4}, Count: 2, Size: 1},
		{Elements: []int{0, 4}, Count: 2, Size: 2},
		{Elements: []int{1, 3}, Count: 3, Size: 2},
		{Elements: []int{1, 5}, Count: 1, Size: 3},
	}}
	want, _ := sdktest.Optimum(in)
	s := unlimited(t, in)
	if got := s.raiseBound(in, 0, want.Cost+1, s.raise); got != want.Cost {
		t.Errorf("got %d, want %d", got, want.Cost)
	}
}

func allToAll(n, g int) *ringmodel.Instance {
	in := &ringmodel.Instance{Universe: n, G: g}
	for b := range n {
		for a := range b {
			in.Sets = append(in.Sets, ringmodel.Set{Elements: []int{a, b}, Count: 1, Size: 1})
		}
	}
	return in
}

// Five routes that each overlap two others load no span with more than 2, and yet
// need three slots.
func TestSlotsAreMoreThanSpanLoads(t *testing.T) {
	in := &ringmodel.Instance{Universe: 5, G: 2, Limits: ringmodel.Limits{MaxGroups: 1}}
	for a := range 5 {
		b := (a + 2) % 5
		in.Sets = append(in.Sets, ringmodel.Set{Elements: []int{min(a, b), max(a, b)}, Count: 1, Size: 1, Routes: []ringmodel.Route{{Start: a, Length: 2}}})
	}
	if _, err := New().Solve(t.Context(), request(in, 0)); !errors.Is(err, sdk.ErrInfeasible) {
		t.Errorf("got %v, want a proof that there is no solution", err)
	}
}

func TestStoppedEarlyItReturnsItsBestAndABound(t *testing.T) {
	in := allToAll(20, 16)
	ctx, stop := context.WithCancel(t.Context())
	req := request(in, bound.Quick(in).Value)
	req.TimeLimit, req.Threads, req.OnImprove = time.Hour, 2, func(sdk.Result) { stop() }
	result, err := New().Solve(ctx, req)
	if err := errors.Join(err, in.Verify(result.Groups)); err != nil {
		t.Fatal(err)
	}
	if result.LowerBound < bound.Quick(in).Value || result.LowerBound >= in.Cost(result.Groups) || result.Ratio != 0 {
		t.Errorf("a cost of %d came with a bound of %d and a ratio of %v", in.Cost(result.Groups), result.LowerBound, result.Ratio)
	}
}

// With g = 3 a triangle costs 1 for each copy, and the optimum follows from how
// nearly triangles can tile the pairs.
func TestAllToAllInTriangles(t *testing.T) {
	for n, want := range map[int]int{7: 21, 8: 28 + 2 + 1, 11: 55 + 2} {
		in := allToAll(n, 3)
		result, err := New().Solve(t.Context(), &sdk.Request{Instance: in, Seed: 1})
		if err != nil || in.Cost(result.Groups) != want || result.LowerBound != want {
			t.Errorf("%d elements: got %d with a bound of %d (%v), want %d", n, in.Cost(result.Groups), result.LowerBound, err, want)
		}
	}
}

// Whatever runs beside the proof, it must not go on for the rest of the time.
func TestWithATimeLimitItStopsAtTheProof(t *testing.T) {
	in := allToAll(9, 6)
	for _, c := range []struct {
		threads int
		limit   time.Duration
	}{{1, time.Nanosecond}, {2, time.Hour}} { // only the context ends a solve, and this one has no deadline
		req := request(in, 0)
		req.Threads, req.TimeLimit = c.threads, c.limit
		result, err := New().Solve(t.Context(), req)
		if err != nil || result.LowerBound != in.Cost(result.Groups) || result.Ratio != 1 {
			t.Errorf("%d threads: got %+v (%v)", c.threads, result, err)
		}
	}
}

func TestAnInvalidSolutionOfItsOwnEndsTheSearch(t *testing.T) {
	s, cause := &solver{ctx: t.Context(), steps: math.MaxInt}, errors.New("group 0 is overfull")
	s.begin(func() bool { return false })
	before := s.spend(1)
	s.reject(cause)
	s.reject(errors.New("a later fault"))
	if !before || s.spend(1) || !errors.Is(s.fault, cause) {
		t.Errorf("the search goes on, or has lost its fault: %v", s.fault)
	}
}
