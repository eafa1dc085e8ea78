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
			step(true, func(in *instance) { dropSets(in, i, run) })
		}
	}
	step(in.Restricted, func(in *instance) { in.Restricted = false })
	step(in.MaxGroups > 0, func(in *instance) { in.MaxGroups = 0 })
	step(in.MaxElements > 0, func(in *instance) { in.MaxElements = 0 })
	step(in.Block > 0, func(in *instance) { in.Block = 0 })
	step(in.MaxSwitched != nil, func(in *instance) { in.MaxSwitched = nil })
	for i := range in.Hubs {
		step(true, func(in *instance) { in.Hubs = slices.Delete(in.Hubs, i, i+1) })
	}
	for q := range in.Quotas {
		step(true, func(in *instance) { dropQuota(in, q) })
		step(in.Quotas[q].Element != nil, func(in *instance) { in.Quotas[q].Element = nil })
		step(in.Quotas[q].Capacity > 1, func(in *instance) { in.Quotas[q].Capacity /= 2 })
	}
	if in.Existing != nil {
		steps = append(steps, existingSteps(in.Existing)...)
	}
	step(in.G > 2, func(in *instance) { lowerG(in, in.G/2) })
	step(in.G > 1, func(in *instance) { lowerG(in, in.G-1) })
	for i, set := range in.Sets {
		step(set.Count > 2, func(in *instance) { in.Sets[i].Count /= 2 })
		step(set.Count > 1, func(in *instance) { in.Sets[i].Count-- })
		step(set.Parts > 1, func(in *instance) { in.Sets[i].Size, in.Sets[i].Parts = set.PartSize(), 0 })
		step(set.Parts > 1, func(in *instance) { in.Sets[i].Parts = 0 })
		step(set.Size > 1, func(in *instance) { in.Sets[i].Size -= max(set.Parts, 1) })
		step(set.Fixed, func(in *instance) { in.Sets[i].Fixed = false })
		step(set.Unswitched, func(in *instance) { in.Sets[i].Unswitched = false })
		for j := range set.Quotas {
			step(true, func(in *instance) { in.Sets[i].Quotas = slices.Delete(in.Sets[i].Quotas, j, j+1) })
		}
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

// existingSteps returns the changes that simplify the existing groups.
func existingSteps(existing *ringmodel.Existing) []func(*ringmodel.Instance) {
	type instance = ringmodel.Instance
	steps := []func(*instance){func(in *instance) { in.Existing = nil }}
	if existing.MaxMoves > 0 {
		steps = append(steps, func(in *instance) { in.Existing.MaxMoves /= 2 })
	}
	if existing.Retire {
		steps = append(steps, func(in *instance) { in.Existing.Retire = false })
	}
	for k, old := range existing.Groups {
		steps = append(steps, func(in *instance) { in.Existing.Groups = slices.Delete(in.Existing.Groups, k, k+1) })
		for j := range old.Overrides {
			steps = append(steps, func(in *instance) {
				in.Existing.Groups[k].Overrides = slices.Delete(slices.Clone(old.Overrides), j, j+1)
			})
		}
		for _, m := range old.Members {
			steps = append(steps, func(in *instance) {
				dropMembers(in, func(group int, other ringmodel.Member) bool {
					return group == k && other == m || m.Leg.End != 0 && other.Leg.End != 0 && other.Pair == m.Pair
				})
			})
		}
	}
	return steps
}

// existingGroups returns the existing groups, if there are any.
func existingGroups(in *ringmodel.Instance) []ringmodel.ExistingGroup {
	if in.Existing == nil {
		return nil
	}
	return in.Existing.Groups
}

func dropMembers(in *ringmodel.Instance, dropped func(group int, m ringmodel.Member) bool) {
	for k, old := range existingGroups(in) {
		in.Existing.Groups[k].Members = slices.DeleteFunc(old.Members, func(m ringmodel.Member) bool { return dropped(k, m) })
	}
}

// dropSets takes out n sets with their existing copies, and renumbers the rest.
func dropSets(in *ringmodel.Instance, first, n int) {
	in.Sets = slices.Delete(in.Sets, first, first+n)
	dropMembers(in, func(_ int, m ringmodel.Member) bool { return m.Set >= first && m.Set < first+n })
	for _, old := range existingGroups(in) {
		for j, m := range old.Members {
			if m.Set >= first {
				old.Members[j].Set -= n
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

// renumber takes a number out of a list, and lowers those above it by one.
func renumber(numbers []int, dropped int) []int {
	numbers = slices.DeleteFunc(numbers, func(n int) bool { return n == dropped })
	for j, n := range numbers {
		if n > dropped {
			numbers[j]--
		}
	}
	return numbers
}

// dropQuota takes out a quota with its overrides, and renumbers those after it.
func dropQuota(in *ringmodel.Instance, dropped int) {
	in.Quotas = slices.Delete(in.Quotas, dropped, dropped+1)
	for i, set := range in.Sets {
		in.Sets[i].Quotas = renumber(set.Quotas, dropped)
	}
	for k, old := range existingGroups(in) {
		kept := slices.DeleteFunc(old.Overrides, func(o ringmodel.Override) bool { return o.Quota == dropped })
		for j, o := range kept {
			if o.Quota > dropped {
				kept[j].Quota--
			}
		}
		in.Existing.Groups[k].Overrides = kept
	}
}

// dropElement takes an element out of the universe, and renumbers those after it.
func dropElement(in *ringmodel.Instance, dropped int) {
	in.Hubs = renumber(in.Hubs, dropped)
	for _, quota := range in.Quotas {
		if quota.Element != nil && *quota.Element > dropped {
			*quota.Element--
		}
	}
	for k, old := range existingGroups(in) {
		in.Existing.Groups[k].Elements = renumber(old.Elements, dropped)
		for j, m := range old.Members {
			if m.Leg.Hub > dropped {
				old.Members[j].Leg.Hub--
			}
		}
	}
	for i := range in.Sets {
		set := &in.Sets[i]
		set.Elements = renumber(set.Elements, dropped)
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

// clone returns a copy that shares no memory with the instance.
func clone(in *ringmodel.Instance) *ringmodel.Instance {
	c := *in
	c.Sets = slices.Clone(in.Sets)
	for i, set := range c.Sets {
		c.Sets[i].Elements, c.Sets[i].Routes, c.Sets[i].Quotas = slices.Clone(set.Elements), slices.Clone(set.Routes), slices.Clone(set.Quotas)
	}
	c.Hubs, c.Quotas = slices.Clone(in.Hubs), slices.Clone(in.Quotas)
	for q, quota := range c.Quotas {
		if quota.Element != nil {
			c.Quotas[q].Element = new(*quota.Element)
		}
	}
	if in.MaxSwitched != nil {
		c.MaxSwitched = new(*in.MaxSwitched)
	}
	if in.Existing != nil {
		c.Existing = new(*in.Existing)
		c.Existing.Groups = slices.Clone(in.Existing.Groups)
		for k, old := range c.Existing.Groups {
			c.Existing.Groups[k] = ringmodel.ExistingGroup{Elements: slices.Clone(old.Elements), Members: slices.Clone(old.Members), Overrides: slices.Clone(old.Overrides)}
		}
	}
	return &c
}
