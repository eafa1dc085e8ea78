package sdktest

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/sdk"
)

const (
	// patience is how long a solve without a time limit is left to run.
	patience = 10 * time.Second
	// grace is how long it may run on once told to stop. That is twice what
	// the host allows, since tests share their machine.
	grace = 2 * time.Second
	// moment is how long an algorithm runs before it is told to stop.
	moment = 50 * time.Millisecond
)

// errHung is the failure of a solve that outlasts patience. It ends the suite,
// since every later check might wait as long.
var errHung = fmt.Errorf("with no time limit, it had not finished after %s", patience)

// A subject is an algorithm under test, with its options.
type subject struct {
	algorithm sdk.Algorithm
	options   sdk.Options
}

func (s subject) with(option string, value any) subject {
	s.options = maps.Clone(s.options)
	s.options[option] = value
	return s
}

// An answer is all that came of one solve that kept the contract.
type answer struct {
	results []sdk.Result // all valid, in the order sent, with the returned one last
	err     error        // nil, or one that the contract allows
	stopped bool         // the algorithm was told to stop before it returned
}

// ask runs one solve and tells it to stop after a time. Its error is a breach of
// the contract that is plain without knowing the optimum.
func (s subject) ask(ctx context.Context, req sdk.Request, stopAfter time.Duration) (answer, error) {
	in := req.Instance
	var (
		mu       sync.Mutex
		streamed []sdk.Result
	)
	req.Instance, req.Seed, req.Options, req.Bound = clone(in), 1, s.options, hostBound(in)
	req.OnImprove = func(result sdk.Result) {
		result.Groups = slices.Clone(result.Groups)
		for k, group := range result.Groups {
			result.Groups[k] = slices.Clone(group)
		}
		mu.Lock()
		defer mu.Unlock()
		streamed = append(streamed, result)
	}

	ctx, cancel := context.WithTimeout(ctx, stopAfter)
	defer cancel()
	returned := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				returned <- fmt.Errorf("panic: %v", cause)
			}
		}()
		result, err := s.algorithm.Solve(ctx, &req)
		if err == nil {
			req.Improve(result)
		}
		returned <- err
	}()
	var a answer
	select {
	case a.err = <-returned:
	case <-ctx.Done():
		select {
		case a.err = <-returned:
		case <-time.After(grace):
			return answer{stopped: true}, fmt.Errorf("it was still running %s after it was told to stop", grace)
		}
	}
	mu.Lock()
	defer mu.Unlock()
	a.results, a.stopped = streamed, ctx.Err() != nil
	if !reflect.DeepEqual(req.Instance, clone(in)) {
		return a, errors.New("it changed the instance")
	}
	return a, a.breach(in)
}

// hostBound stands in for the host's lower bound. Where it can it gives the
// optimum, which spares an algorithm a long search for better.
func hostBound(in *ringmodel.Instance) <-chan int {
	value := bound.Quick(in).Value
	if quickToBruteForce(in) && !in.Restricted {
		best, _ := Optimum(in)
		value = best.Cost
	}
	delivery := make(chan int, 1)
	delivery <- value
	close(delivery)
	return delivery
}

// breach returns how the answer breaks the contract, or nil.
func (a answer) breach(in *ringmodel.Instance) error {
	for _, result := range a.results {
		if err := in.Verify(result.Groups); err != nil {
			first, _, _ := strings.Cut(err.Error(), "\n")
			return errors.New("a solution is invalid: " + first)
		}
		if cost := in.Cost(result.Groups); result.LowerBound > cost {
			return fmt.Errorf("it claims a lower bound of %d, above its own cost of %d", result.LowerBound, cost)
		}
		if result.Ratio != 0 && !(result.Ratio >= 1) {
			return fmt.Errorf("it claims a ratio of %v to the optimum", result.Ratio)
		}
	}
	gaveUp := errors.Is(a.err, sdk.ErrNotFound)
	switch {
	case a.err == nil, a.stopped && (gaveUp || errors.Is(a.err, context.Canceled) || errors.Is(a.err, context.DeadlineExceeded)):
		return nil
	case !gaveUp && !errors.Is(a.err, sdk.ErrInfeasible) && !errors.Is(a.err, sdk.ErrUnsupported):
		return a.err
	case len(a.results) > 0:
		return fmt.Errorf("it sent a solution, and then said: %w", a.err)
	case !errors.Is(a.err, sdk.ErrUnsupported) && !limited(in):
		return fmt.Errorf("the instance has no limits, but it said: %w", a.err)
	}
	return nil
}

// limited reports whether an instance might have no solution. A budget of
// switched slots stands in the way only if existing copies are switched, and a
// quota only if they breach it or a new group has none of it.
func limited(in *ringmodel.Instance) bool {
	return in.MaxGroups > 0 || in.MaxElements > 0 || in.MaxSwitched != nil && in.Existing != nil ||
		slices.ContainsFunc(in.Quotas, func(q ringmodel.Quota) bool { return q.Capacity == 0 || in.Existing != nil })
}

// solve asks with no time limit. Taking too long is a breach only on an instance
// that brute force solves at once.
func (s subject) solve(ctx context.Context, in *ringmodel.Instance, threads int) (answer, error) {
	a, err := s.ask(ctx, sdk.Request{Instance: in, Threads: threads}, patience)
	switch {
	case a.stopped && err != nil:
		return a, fmt.Errorf("%w, and then: %w", errHung, err)
	case err != nil:
		return a, err
	case a.stopped && quickToBruteForce(in):
		return a, errHung
	case a.stopped, a.err != nil && !errors.Is(a.err, sdk.ErrInfeasible):
		return a, errDeclined
	}
	return a, nil
}

// valid is the property that the algorithm keeps the contract on an instance.
func (s subject) valid(ctx context.Context, in *ringmodel.Instance) error {
	_, err := s.solve(ctx, in, 1)
	return err
}

// honest is the property that what the algorithm claims agrees with brute force.
func (s subject) honest(ctx context.Context, in *ringmodel.Instance) error {
	a, err := s.solve(ctx, in, 1)
	if err != nil {
		return err
	}
	best, feasible := Optimum(in)
	if a.err != nil && feasible {
		return fmt.Errorf("it claims that there is no solution, but one costs %d", best.Cost)
	}
	for _, result := range a.results {
		const rounding = 1e-9
		switch cost := in.Cost(result.Groups); {
		case result.LowerBound > best.Cost:
			return fmt.Errorf("it claims a lower bound of %d, but the optimum is %d", result.LowerBound, best.Cost)
		case result.Ratio != 0 && float64(cost) > result.Ratio*float64(best.Cost)+rounding:
			return fmt.Errorf("it claims a ratio of %v, but its cost is %d and the optimum is %d", result.Ratio, cost, best.Cost)
		}
	}
	return nil
}

// repeatable is the property that the seed alone decides the answer.
func (s subject) repeatable(ctx context.Context, in *ringmodel.Instance) error {
	var first string
	for i, threads := range []int{1, 1, 3} {
		a, err := s.solve(ctx, in, threads)
		if err != nil {
			return err
		}
		got := "no solution"
		if a.err == nil {
			got = fmt.Sprint(a.results[len(a.results)-1])
		}
		switch {
		case i == 0:
			first = got
		case got != first && threads == 1:
			return errors.New("two runs with one seed gave different results")
		case got != first:
			return fmt.Errorf("one seed gave different results with 1 thread and with %d", threads)
		}
	}
	return nil
}

// stops is the property that the algorithm heeds a time limit and an interrupt.
func (s subject) stops(ctx context.Context, in *ringmodel.Instance) error {
	for _, c := range []struct {
		when             string
		limit, stopAfter time.Duration
	}{
		{"at a time limit", moment, moment},
		{"on an interrupt", 0, moment},
		{"on an interrupt, with time left", time.Hour, moment},
		{"with no time at all", time.Nanosecond, 0},
	} {
		if _, err := s.ask(ctx, sdk.Request{Instance: in, Threads: 2, TimeLimit: c.limit}, c.stopAfter); err != nil {
			return fmt.Errorf("%s: %w", c.when, err)
		}
	}
	return nil
}
