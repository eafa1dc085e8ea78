package host

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

// No input leads to these faults, so the tests hand each stage what a bug before it would.

func wantInternal(t *testing.T, err error, words ...string) {
	t.Helper()
	if !is[*InternalError](err) {
		t.Fatalf("got %v, want an InternalError", err)
	}
	for _, want := range append(words, "a bug in ringgroom, not a fault in your input") {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("%q lacks %q", err, want)
		}
	}
}

// path is two sets that share an element, with room for both in one group.
func path() *ringmodel.Instance {
	return &ringmodel.Instance{Universe: 3, G: 2, Sets: []ringmodel.Set{
		{Elements: []int{0, 1}, Count: 1, Size: 1}, {Elements: []int{1, 2}, Count: 1, Size: 1},
	}}
}

var (
	together = []ringmodel.Group{{{Set: 0, Count: 1}, {Set: 1, Count: 1}}}
	apart    = []ringmodel.Group{{{Set: 0, Count: 1}}, {{Set: 1, Count: 1}}}
)

func newRun(in *ringmodel.Instance) *run {
	return &run{host: New(Config{}), in: in, words: paperWords{}, name: "fake", options: Options{Seed: new(uint64(1))}}
}

func TestAPlanThatFailsBothFinalChecksReportsBoth(t *testing.T) {
	traffic := &ring.Traffic{Nodes: []string{"A", "B", "C"}, Demands: []ring.Demand{{From: "A", To: "B", Circuits: 1}, {From: "B", To: "C", Circuits: 1}}}
	translation, err := ring.Translate(traffic, ring.Spec{Slots: 2})
	if err != nil {
		t.Fatal(err)
	}
	plan := translation.Plan(translation.Instance.NewSolution(together))
	plan.Quality = ringmodel.Assess(3, 3, "node count")
	if err := finalCheck(plan, traffic, nil); err != nil {
		t.Fatal(err)
	}
	traffic.Demands[0].Circuits++
	live := new(ring.Live)
	wantInternal(t, finalCheck(plan, traffic, live), "final check", plan.Verify(traffic).Error(), plan.VerifyChange(live).Error())
}

func TestABoundAboveTheCostIsOurFault(t *testing.T) {
	higher := path()
	higher.G = 1
	for _, claimed := range []int{0, 3} { // a plugin's proof of the optimum must not hide it
		proof := prove(t.Context(), higher, false, func(int) {})
		<-proof.ready
		_, err := newRun(path()).conclude(&answer{Result: sdk.Result{Groups: together, LowerBound: claimed}}, proof)
		wantInternal(t, err, "the lower bound of 4 is above the cost of 3")
	}
}

func TestAPanicInTheBoundIsOurFault(t *testing.T) {
	invalid := path()
	invalid.Universe = 1
	for _, timed := range []bool{false, true} {
		proof := prove(t.Context(), invalid, timed, func(int) {})
		if got := <-proof.stream(); got != 0 {
			t.Errorf("the plugin is sent a bound of %d", got)
		}
		_, err := proof.best(3, bound.Bound{})
		wantInternal(t, err, "the lower bound crashed", "index out of range")
		if crash, _ := errors.AsType[*InternalError](err); !strings.Contains(crash.Stack, "ringmodel/bound") {
			t.Errorf("the stack does not show the panic: %s", crash.Stack)
		}
	}
}

func TestALiftedAnswerIsHeldToTheProblem(t *testing.T) {
	r := newRun(path())
	r.in.MaxGroups = 1
	if err := r.checkLifted(together); err != nil {
		t.Error(err)
	}
	if err := r.checkLifted(apart); !is[*NoPlanError](err) || !strings.Contains(err.Error(), "there are 2 groups, and the limit is 1") {
		t.Errorf("past the limit on groups, got %v", err)
	}
	lost := apart[:1]
	wantInternal(t, r.checkLifted(lost), r.in.Verify(lost).Error())
}

func TestAnErrorOfNoKnownKindIsOurFault(t *testing.T) {
	err := documented(io.ErrUnexpectedEOF)
	wantInternal(t, err)
	if !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("%v has lost its cause", err)
	}
	for _, known := range []error{nil, errors.Join(&ringmodel.InputError{}), &UnsupportedError{}, &NoPlanError{}, &PluginError{}, ErrClosed} {
		if err := documented(known); !errors.Is(err, known) || is[*InternalError](err) {
			t.Errorf("%v became %v", known, err)
		}
	}
}
