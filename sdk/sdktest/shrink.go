package sdktest

import (
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// shrink simplifies an instance that fails the check with err, for as long as it
// still fails and there is time, as QuickCheck does. It returns the last such, with
// its failure. It stops at an instance that hangs, as each try would take as long.
func (c check) shrink(ctx context.Context, accepts sdk.Capabilities, in *ringmodel.Instance, err error) (*ringmodel.Instance, error) {
	start := time.Now()
	for shrunk := true; shrunk && !errors.Is(err, errHung); {
		shrunk = false
		for candidate := range simpler(in) {
			if ctx.Err() != nil || time.Since(start) > checkTime {
				break
			}
			if !takes(accepts, candidate) {
				continue
			}
			if failure := c.holds(ctx, candidate); failure != nil && !errors.Is(failure, errDeclined) {
				in, err, shrunk = candidate, failure, true
				break
			}
		}
	}
	return in, err
}

// simpler yields instances that are one step simpler, the largest steps first.
// Not all of them are valid.
func simpler(in *ringmodel.Instance) iter.Seq[*ringmodel.Instance] {
	type instance = ringmodel.Instance
	var steps []func(*instance)
	step := func(applies bool, change func(*instance)) {
		if applies {
			steps = append(steps, change)
		}
	}
	for run := len(in.Sets); run > 0; run /= 2 {
		for i := 0; i+run <= len(in.Sets); i += run {
			step(true, func(in *instance) { in.Sets = slices.Delete(in.Sets, i, i+run) })
		}
	}
	step(in.Restricted, func(in *instance) { in.Restricted = false })
	step(in.MaxGroups > 0, func(in *instance) { in.MaxGroups = 0 })
	step(in.MaxElements > 0, func(in *instance) { in.MaxElements = 0 })
	step(in.G > 2, func(in *instance) { lowerG(in, in.G/2) })
	step(in.G > 1, func(in *instance) { lowerG(in, in.G-1) })
	for i, set := range in.Sets {
		step(set.Count > 2, func(in *instance) { in.Sets[i].Count /= 2 })
		step(set.Count > 1, func(in *instance) { in.Sets[i].Count-- })
		step(set.Size > 1, func(in *instance) { in.Sets[i].Size-- })
		for j := range set.Elements {
			step(true, func(in *instance) { in.Sets[i].Elements = slices.Delete(in.Sets[i].Elements, j, j+1) })
		}
	}
	step(in.Universe > 2, func(in *instance) { in.Universe /= 2 })
	for e := range in.Universe {
		step(true, func(in *instance) { dropElement(in, e) })
	}
	return func(yield func(*instance) bool) {
		for _, change := range steps {
			candidate := clone(in)
			change(candidate)
			if !yield(candidate) {
				return
			}
		}
	}
}

func lowerG(in *ringmodel.Instance, g int) {
	in.G = g
	for i := range in.Sets {
		in.Sets[i].Size = min(in.Sets[i].Size, g)
	}
}

// dropElement takes an element out of the universe, and renumbers those after it.
func dropElement(in *ringmodel.Instance, dropped int) {
	for i := range in.Sets {
		set := &in.Sets[i]
		set.Elements = slices.DeleteFunc(set.Elements, func(e int) bool { return e == dropped })
		for j, e := range set.Elements {
			if e > dropped {
				set.Elements[j]--
			}
		}
		for j, route := range set.Routes {
			if (dropped-route.Start+in.Universe)%in.Universe < route.Length {
				set.Routes[j].Length--
			}
			if route.Start > dropped {
				set.Routes[j].Start--
			}
		}
	}
	in.Universe--
}

func clone(in *ringmodel.Instance) *ringmodel.Instance {
	c := *in
	c.Sets = slices.Clone(in.Sets)
	for i, set := range c.Sets {
		c.Sets[i].Elements, c.Sets[i].Routes = slices.Clone(set.Elements), slices.Clone(set.Routes)
	}
	return &c
}
