package search

import (
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/ejector"
	"github.com/ringgroom/ringgroom/plugins/search/internal/mover"
	"github.com/ringgroom/ringgroom/plugins/search/internal/placer"
	"github.com/ringgroom/ringgroom/ringmodel"
)

type groups = []ringmodel.Group

// An engine is an annealer with the largest job that it should be given.
type engine struct {
	run                    anneal.Engine
	maxGroups, maxElements int
	// windows are the ways to polish with it.
	windows []windowKind
}

// A windowKind is a number of groups to anneal together, and from what heat.
type windowKind struct {
	groups int
	heat   float64
}

// maxSets caps the sets of a job, and so its memory.
const maxSets = 1 << 15

var (
	placing  = &engine{placer.Run, placer.MaxGroups, placer.MaxElements, []windowKind{{8, 1}, {16, 0.8}, {56, 0.6}}}
	moving   = &engine{mover.Run, 384, 1 << 13, []windowKind{{24, 0.8}, {320, 0.5}, {320, 0.9}}}
	ejecting = &engine{ejector.Run, moving.maxGroups, moving.maxElements, nil}
)

// engines returns those that can work on the instance, the stronger first.
func (s *searcher) engines() []*engine {
	switch {
	case s.in.Routed():
		return []*engine{placing}
	case !allPairs(s.in):
		return []*engine{moving}
	}
	return []*engine{placing, moving}
}

// allPairs reports whether every set has two elements, as ring traffic has.
func allPairs(in *ringmodel.Instance) bool {
	return !slices.ContainsFunc(in.Sets, func(set ringmodel.Set) bool { return len(set.Elements) != 2 })
}

// wholeEngines returns those of the engines that take all of the current solution.
func (e *pass) wholeEngines(engines []*engine) []*engine {
	if k := len(e.current.groups); k == 0 || k > moving.maxGroups || len(e.in.Sets) > maxSets {
		return nil
	}
	w := e.whole()
	return slices.DeleteFunc(slices.Clone(engines), func(with *engine) bool { return !with.takes(w.in, w.start) })
}

// takes reports whether the engine can anneal a solution of an instance.
func (e *engine) takes(in *ringmodel.Instance, start groups) bool {
	return len(start) <= e.maxGroups && in.Universe <= e.maxElements
}
