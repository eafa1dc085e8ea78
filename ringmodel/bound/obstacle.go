package bound

import (
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A Shortfall proves that no solution keeps an instance's limits.
type Shortfall struct {
	Cause Cause
	// Need is a value that the limit must at least be raised to. The limit is
	// MaxElements if the cause is [WideSet], and otherwise MaxGroups.
	Need int
	// Index is the set of a [WideSet], or the element of a [BusyElement].
	Index int
}

// A Cause is the kind of a [Shortfall]. More may be added.
type Cause int

const (
	// WideSet says that one set alone has Need elements.
	WideSet Cause = iota + 1
	// Capacity says that the copies fill Need groups, on any routes.
	Capacity
	// BusyElement says that one element alone must be in Need groups, for the
	// slots of its copies or to meet its neighbours within MaxElements.
	BusyElement
	// NarrowGroups says that it takes Need groups of at most MaxElements to
	// hold the elements as often as any solution does.
	NarrowGroups
)

// String words the proof in the model's terms.
func (s *Shortfall) String() string {
	switch s.Cause {
	case WideSet:
		return fmt.Sprintf("set %d alone has %d elements", s.Index, s.Need)
	case BusyElement:
		return fmt.Sprintf("element %d alone needs at least %d groups", s.Index, s.Need)
	case NarrowGroups:
		return fmt.Sprintf("with so few elements in a group, the sets need at least %d groups", s.Need)
	}
	return fmt.Sprintf("the sets need at least %d groups", s.Need)
}

// Obstacle returns a proof that the instance has no solution, with the largest
// need that it can show in a few milliseconds beyond the time of [Quick]. Nil does
// not promise a solution.
func Obstacle(in *ringmodel.Instance) *Shortfall {
	if in.MaxElements > 0 {
		wide := Shortfall{Cause: WideSet}
		for i := range in.Sets {
			if n := len(in.Sets[i].Elements); n > wide.Need {
				wide.Need, wide.Index = n, i
			}
		}
		if wide.Need > in.MaxElements {
			return &wide
		}
	}
	if in.MaxGroups == 0 {
		return nil
	}

	worst := Shortfall{Cause: Capacity}
	worst.Need, _ = in.FewestGroups()
	consider := func(s Shortfall) {
		if s.Need > worst.Need {
			worst = s
		}
	}
	if p := relax.New(in); p.N > 0 {
		most := slices.Max(p.Least)
		consider(Shortfall{BusyElement, most, p.Names[slices.Index(p.Least, most)]})
		consider(Shortfall{Cause: Capacity, Need: p.FewestGroups()})
		if p.Width < p.N {
			p.MaxGroups = 0 // so that the need holds for any limit
			cost := quick(p).value
			if most := in.MaxGroups * p.Width; cost <= most && 2*cost > most && p.N <= 16 {
				cost = strong(p, relax.NewMeter(strongSteps/64, nil)).value
			}
			consider(Shortfall{Cause: NarrowGroups, Need: ceilDiv(cost, p.Width)})
		}
	}
	if worst.Need <= in.MaxGroups {
		return nil
	}
	return &worst
}
