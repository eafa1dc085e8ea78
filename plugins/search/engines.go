package search

import (
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/frame"
	"github.com/ringgroom/ringgroom/plugins/search/internal/mover"
	"github.com/ringgroom/ringgroom/plugins/search/internal/placer"
	"github.com/ringgroom/ringgroom/plugins/search/internal/regroom"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// capabilities are the features of regroom, which has those of every other engine.
var capabilities = sdk.Capabilities{
	Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true,
	Scattered: true, Blocks: true, Existing: true, Hubs: true, Quotas: true, Fixed: true, WholeRing: true,
}

// chooseEngines lists those that suit the instance, the stronger first. Regroom
// is the slowest, so it serves only where no other does.
func (s *searcher) chooseEngines() error {
	features, pairs := s.Features(), allPairs(s.Instance)
	for _, with := range []anneal.Engine{placer.Engine, mover.Engine} {
		if d := with.Describe(); d.Features.Has(features) && (pairs || !d.PairsOnly) {
			s.engines = append(s.engines, with)
		}
	}
	switch unknown := features &^ regroom.Engine.Describe().Features; {
	case len(s.engines) > 0:
	case unknown != 0:
		return fmt.Errorf("%w: %v", sdk.ErrUnsupported, unknown)
	case s.Slotted() && s.Slots > frame.MaxSlots:
		return fmt.Errorf("%w: with these features it takes at most %d slots in a group", sdk.ErrUnsupported, frame.MaxSlots)
	default:
		s.engines = []anneal.Engine{regroom.Engine}
		if moves := min(s.MaxMoves(), s.Staying()); moves > 0 && s.Freedom()-moves > changesPerMove*moves {
			s.specialist = regroom.WithoutMoves
		}
	}
	return nil
}

// allPairs reports whether every set has two elements, as ring traffic has.
func allPairs(in *ringmodel.Instance) bool {
	return !slices.ContainsFunc(in.Sets, func(set ringmodel.Set) bool { return len(set.Elements) != 2 })
}

// wholeEngines returns the engines that take all of a solution at once.
func (s *searcher) wholeEngines(of solution) []anneal.Engine {
	open := len(s.openGroups(of))
	engines := slices.DeleteFunc(slices.Clone(s.engines), func(with anneal.Engine) bool { return open > with.Describe().MaxGroups })
	if open == 0 || len(engines) == 0 || len(s.Sets) > maxSets {
		return nil
	}
	w := s.entire(of)
	return slices.DeleteFunc(engines, func(with anneal.Engine) bool { return !with.Describe().Takes(w.Window) })
}

// maker returns an engine for a function that makes starts, of at most some groups.
func maker(solve func(*anneal.Job) groups, maxGroups int) anneal.Engine {
	return anneal.Standalone{Description: anneal.Description{MaxGroups: maxGroups}, Solve: solve}
}
