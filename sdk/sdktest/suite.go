// Package sdktest checks that an algorithm keeps the contract of package sdk.
//
// A plugin's whole test can be:
//
//	func TestConformance(t *testing.T) { sdktest.Run(t, myAlgorithm{}) }
//
// "ringgroom plugins check" runs the same suite on a plugin in any language.
// [Optimum] and [Random] serve tests of an author's own.
package sdktest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"reflect"
	"strings"
	"time"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// checkTime is when a check takes no further case, so that a slow algorithm
// gets fewer cases and not a longer wait. Shrinking gets as long again.
const checkTime = 5 * time.Second

// An Outcome is the result of one check of the suite.
type Outcome struct {
	// Check names what was checked, such as "edge cases".
	Check string
	// Cases counts the instances that passed, and Declined those that the
	// algorithm did not answer though it kept the contract.
	Cases, Declined int
	// Err is nil if the check passed.
	Err error
	// Instance, unless nil, is the smallest that was found to fail.
	Instance *ringmodel.Instance
}

// String gives the outcome in a line, and a failing instance as JSON on another.
func (o Outcome) String() string {
	switch {
	case o.Err == nil && o.Declined > 0:
		return fmt.Sprintf("ok    %s (%d passed, %d declined)", o.Check, o.Cases, o.Declined)
	case o.Err == nil && o.Cases > 0:
		return fmt.Sprintf("ok    %s (%d passed)", o.Check, o.Cases)
	case o.Err == nil:
		return "ok    " + o.Check
	case o.Instance == nil:
		return fmt.Sprintf("FAIL  %s: %v", o.Check, o.Err)
	}
	instance, _ := json.Marshal(o.Instance) // an instance holds only numbers, so this cannot fail
	return fmt.Sprintf("FAIL  %s: %v\n%s", o.Check, o.Err, instance)
}

// T is the part of [testing.T] that [Run] uses.
type T interface {
	Helper()
	Context() context.Context
	Log(args ...any)
	Error(args ...any)
}

// Run runs [Check] in a test, and reports each failure as an error.
func Run(t T, algorithm sdk.Algorithm) {
	t.Helper()
	for outcome := range Check(t.Context(), algorithm) {
		if outcome.Err != nil {
			t.Error(outcome)
		} else {
			t.Log(outcome)
		}
	}
}

// Check runs the conformance suite, and yields each outcome as it comes. It checks
//
//   - the description;
//   - that every result, streamed or returned, is valid: on edge cases, on random
//     instances, with each declared capability and with each choice of an option;
//   - that bounds, ratios and proofs of infeasibility agree with brute force, with
//     the declared capabilities in combination;
//   - that one seed gives one answer, with any number of threads;
//   - that the algorithm stops when its context ends.
//
// The instances are the same on every run, and the seed is 1, so a failure can be
// repeated with "ringgroom solve". The sequence ends early if ctx does, or once
// the algorithm has hung: spent ten seconds on an instance of a few sets.
func Check(ctx context.Context, algorithm sdk.Algorithm) iter.Seq[Outcome] {
	return func(yield func(Outcome) bool) {
		d := algorithm.Describe()
		err := d.Validate()
		if err == nil && d.Summary == "" {
			err = errors.New("it has no summary")
		}
		if err == nil && !reflect.DeepEqual(d, algorithm.Describe()) {
			err = errors.New("it changes from one call to the next")
		}
		if !yield(Outcome{Check: "description", Err: err}) || err != nil {
			return
		}
		for _, c := range checks(algorithm, d) {
			outcome := c.run(ctx, d.Accepts)
			if ctx.Err() != nil || !yield(outcome) || errors.Is(outcome.Err, errHung) {
				return
			}
		}
	}
}

// A check is a property that must hold on some instances.
type check struct {
	name      string
	instances []*ringmodel.Instance // the smallest first
	holds     func(context.Context, *ringmodel.Instance) error
	// required is whether declining every instance is a failure.
	required bool
}

// errDeclined is a property's word for a case that shows nothing either way.
var errDeclined = errors.New("declined")

func (c check) run(ctx context.Context, accepts sdk.Capabilities) Outcome {
	outcome := Outcome{Check: c.name}
	start := time.Now()
	for _, in := range c.instances {
		if ctx.Err() != nil || outcome.Cases > 0 && time.Since(start) > checkTime {
			break
		}
		switch err := c.holds(ctx, in); {
		case err == nil:
			outcome.Cases++
		case errors.Is(err, errDeclined):
			outcome.Declined++
		default:
			outcome.Instance, outcome.Err = c.shrink(ctx, accepts, in, err)
			return outcome
		}
	}
	if c.required && outcome.Cases == 0 && outcome.Declined > 0 {
		outcome.Instance, outcome.Err = c.instances[0], errors.New("it declares that it takes such instances, but solved none")
	}
	return outcome
}

func checks(algorithm sdk.Algorithm, d sdk.Description) []check {
	s := subject{algorithm: algorithm}
	s.options, _ = d.ParseOptions(nil)
	rng := rand.New(rand.NewPCG(1, 1))
	list := []check{
		{"edge cases", edgeCases(only(d.Accepts, 0)), s.valid, false},
		{"partitions", sample(rng, 60, small, only(d.Accepts, 0), nil), s.valid, true},
	}
	for _, f := range features {
		if !d.Accepts.Features().Has(f.feature) {
			continue
		}
		accepts := only(d.Accepts, f.feature|f.beside)
		instances := sample(rng, 30, small, accepts, func(in *ringmodel.Instance) bool { return in.Features().Has(f.feature) })
		if f.beside != 0 {
			instances = append(instances, featureCases(f.feature, accepts)...)
		}
		list = append(list, check{strings.ReplaceAll(f.feature.String(), "_", " "), instances, s.valid, true})
	}
	for _, o := range d.Options {
		for _, value := range alternatives(o) {
			changed := s.with(o.Name, value)
			list = append(list, check{fmt.Sprintf("option %s=%#v", o.Name, value), sample(rng, 10, small, d.Accepts, nil), changed.valid, false})
		}
	}
	return append(list,
		check{"bounds and ratios against brute force", sample(rng, 150, small, d.Accepts, nil), s.honest, false},
		check{"same seed, same answer", append(sample(rng, 20, small, d.Accepts, nil), sample(rng, 2, 24, d.Accepts, beyondBruteForce)...), s.repeatable, false},
		check{"stops when told", []*ringmodel.Instance{crowd(rng, 6, d.Accepts), crowd(rng, 1000, d.Accepts)}, s.stops, false},
	)
}

// alternatives returns the values of an option other than its default, if they
// can be listed.
func alternatives(o sdk.Option) (values []any) {
	if on, ok := o.Default.(bool); ok {
		return []any{!on}
	}
	if chosen, ok := o.Default.(string); ok {
		for _, choice := range o.Choices {
			if choice != chosen {
				values = append(values, choice)
			}
		}
	}
	return values
}
