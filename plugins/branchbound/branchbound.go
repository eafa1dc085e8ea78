// Package branchbound proves the optimum of a small Ring Grooming instance, or
// that it has no solution.
//
// A heuristic supplies the first solution and package bound the first lower
// bound. Then one of three exhaustive searches closes the gap. Where few elements
// carry many copies, it raises the bound one by one, trying to pack the copies
// into each of [bound.Layouts]. Where copies are few, it places them one by one,
// looking for anything cheaper. Existing groups, hubs, blocks, scattered copies,
// quotas and whole-ring routes call for a Benders decomposition, which also breaks
// ties as [ringmodel.Limits.Better] does. docs/exact.md says how far each reaches.
package branchbound

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/ringgroom/ringgroom/plugins/search"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/sdk"
)

// New returns the algorithm.
func New() sdk.Algorithm { return algorithm{heuristic: search.New()} }

type algorithm struct {
	heuristic sdk.Algorithm // supplies incumbents; nil leaves all to the exhaustive search
}

// fixedSteps is the work of the exhaustive search without a time limit. A step
// takes a nanosecond or two.
const fixedSteps = 1_500_000_000

func (algorithm) Describe() sdk.Description {
	return sdk.Description{
		Name:      "branchbound",
		Summary:   "Exhaustive search that proves the optimum of a small ring, or that its limits are impossible",
		Guarantee: "optimal if it finishes; otherwise its best result and a lower bound",
		Accepts: sdk.Capabilities{
			Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true,
			Scattered: true, Blocks: true, Existing: true, Hubs: true, Quotas: true, Fixed: true, WholeRing: true,
		},
	}
}

func (a algorithm) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	in := req.Instance
	if shortfall := bound.Obstacle(in); shortfall != nil {
		return sdk.Result{}, fmt.Errorf("%w: %v", sdk.ErrInfeasible, shortfall)
	}
	if len(in.Sets) == 0 && in.Existing == nil {
		return sdk.Result{Ratio: 1}, nil
	}
	s := &solver{in: in, incumbent: incumbent{req: req}}
	if err := a.warmStart(ctx, req, &s.incumbent); err != nil {
		return sdk.Result{}, err
	}
	finish := a.useSteps
	if req.TimeLimit > 0 {
		finish = a.useTime
	}
	if err := finish(ctx, req, s); err != nil || s.fault != nil {
		return sdk.Result{}, errors.Join(err, s.fault)
	}

	result, found := s.result()
	switch {
	case found && s.proved():
		result.Ratio = 1
	case found:
	case s.groupsProved:
		return result, sdk.ErrInfeasible
	case ctx.Err() != nil:
		return result, ctx.Err()
	default:
		return result, sdk.ErrNotFound
	}
	return result, nil
}

// warmStart records a quick first solution and a first bound, which are found side by side.
func (a algorithm) warmStart(ctx context.Context, req *sdk.Request, r *incumbent) error {
	var bounding sync.WaitGroup
	defer bounding.Wait()
	lower := make(chan int, 1)
	bounding.Go(func() {
		r.raise(firstBound(ctx, req))
		lower <- r.lowerBound()
		close(lower)
	})
	first := *req
	first.Bound, first.TimeLimit = lower, (req.TimeLimit+3)/4
	if req.Threads > 1 { // the heuristic will go on beside the exhaustive search
		first.TimeLimit = min(first.TimeLimit, 100*time.Millisecond)
	}
	return a.runHeuristic(ctx, first, 1.0/32, r)
}

// firstBound returns the host's bound, or works it out if there is none.
func firstBound(ctx context.Context, req *sdk.Request) int {
	if req.Bound != nil {
		select {
		case value, ok := <-req.Bound:
			if ok {
				return value
			}
		case <-ctx.Done():
		}
	}
	return bound.Strong(ctx, req.Instance).Value
}

// useSteps does the fixed work. Most small instances are settled before the
// heuristic's full effort is called for.
func (a algorithm) useSteps(ctx context.Context, req *sdk.Request, s *solver) error {
	s.solve(ctx, fixedSteps/8)
	if s.finished() {
		return nil
	}
	full := *req
	full.Bound = delivered(s.lowerBound())
	if err := a.runHeuristic(ctx, full, 1, &s.incumbent); err != nil {
		return err
	}
	s.solve(ctx, fixedSteps)
	return nil
}

// delivered returns a channel that has already delivered a lower bound.
func delivered(lower int) <-chan int {
	c := make(chan int, 1)
	c <- lower
	close(c)
	return c
}

// useTime runs the exhaustive search until ctx ends. The heuristic has the other
// threads meanwhile, or else the time that the search has no use for.
func (a algorithm) useTime(ctx context.Context, req *sdk.Request, s *solver) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var (
		beside sync.WaitGroup
		err    error
	)
	improve := func() {
		rest := *req
		rest.Seed, rest.Threads, rest.Bound = req.Seed+1, max(1, req.Threads-1), delivered(s.lowerBound())
		if deadline, ok := ctx.Deadline(); ok {
			rest.TimeLimit = max(1, time.Until(deadline))
		}
		err = a.runHeuristic(ctx, rest, 1, &s.incumbent)
	}
	if req.Threads > 1 {
		beside.Go(improve)
	}
	s.solve(ctx, math.MaxInt)
	if s.finished() {
		stop()
	} else if req.Threads <= 1 && ctx.Err() == nil {
		improve()
	}
	beside.Wait()
	return err
}

// runHeuristic runs the heuristic, and records what it finds. Finding nothing is no error.
func (a algorithm) runHeuristic(ctx context.Context, req sdk.Request, effort float64, r *incumbent) error {
	if a.heuristic == nil || a.heuristic.Describe().Accepts.Mismatch(req.Instance) != nil {
		return nil
	}
	req.Options = sdk.Options{}
	for _, option := range a.heuristic.Describe().Options {
		req.Options[option.Name] = option.Default
	}
	req.Options["effort"] = effort
	req.OnImprove = func(found sdk.Result) { r.offer(found.Groups) }

	found, err := a.heuristic.Solve(ctx, &req)
	if err == nil {
		r.offer(found.Groups)
	}
	for _, harmless := range []error{sdk.ErrNotFound, sdk.ErrInfeasible, sdk.ErrUnsupported, ctx.Err()} {
		if errors.Is(err, harmless) {
			return nil
		}
	}
	return err
}
