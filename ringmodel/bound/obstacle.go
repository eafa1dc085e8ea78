package bound

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A Shortfall proves that no solution keeps an instance's limits.
type Shortfall struct {
	Cause Cause
	// Need is a value that the limit must at least be raised to. The limit is
	// MaxElements if the cause is [WideSet] or [WideGroup], MaxSwitched if it is
	// [ExistingSwitched], the quota's capacity in some group if it is [ExistingQuota],
	// and otherwise MaxGroups. It is 0 for [QuotaExhausted].
	Need int
	// Index is the set of a [WideSet], the element of a [BusyElement], the
	// existing group of a [WideGroup], or the quota of a cause that names one.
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
	// ExistingGroups says that Need existing groups cannot be emptied.
	ExistingGroups
	// WideGroup says that one existing group cannot go below Need elements.
	WideGroup
	// ExistingSwitched says that Need slots are switched already, and cannot move.
	ExistingSwitched
	// QuotaGroups says that the copies that use one quota need Need groups.
	QuotaGroups
	// QuotaExhausted says that no number of groups holds the copies that use one quota.
	QuotaExhausted
	// ExistingQuota says that Need copies that cannot leave one existing group use a
	// quota, which is more than its capacity there.
	ExistingQuota
)

// String words the proof in the model's terms.
func (s *Shortfall) String() string {
	switch s.Cause {
	case WideSet:
		return fmt.Sprintf("set %d alone has %d elements", s.Index, s.Need)
	case BusyElement:
		return fmt.Sprintf("element %d alone needs at least %d groups", s.Index, s.Need)
	case ExistingGroups:
		return fmt.Sprintf("%d existing groups must stay", s.Need)
	case WideGroup:
		return fmt.Sprintf("existing group %d must keep %d elements", s.Index, s.Need)
	case ExistingSwitched:
		return fmt.Sprintf("%d slots of existing copies must stay switched", s.Need)
	case QuotaGroups:
		return fmt.Sprintf("quota %d alone needs at least %d groups", s.Index, s.Need)
	case QuotaExhausted:
		return fmt.Sprintf("no number of groups holds the copies of quota %d", s.Index)
	case ExistingQuota:
		return fmt.Sprintf("%d copies that cannot move overfill quota %d", s.Need, s.Index)
	case NarrowGroups:
		return fmt.Sprintf("with so few elements in a group, the sets need at least %d groups", s.Need)
	}
	return fmt.Sprintf("the sets need at least %d groups", s.Need)
}

// Obstacle returns a proof that the instance has no solution, with the largest
// need that it can show in a few milliseconds beyond the time of [Quick]. Nil does
// not promise a solution.
func Obstacle(in *ringmodel.Instance) *Shortfall {
	if !byNodeCount.holds(in.Features()) {
		return nil
	}
	for _, look := range []func(*ringmodel.Instance) *Shortfall{wideSet, existingExcess, overfullQuota, exhaustedQuota, groupShortage} {
		if s := look(in); s != nil {
			return s
		}
	}
	return nil
}

func wideSet(in *ringmodel.Instance) *Shortfall {
	wide := Shortfall{Cause: WideSet}
	for i := 0; i < len(in.Sets) && in.MaxElements > 0; i++ {
		if n := len(in.Sets[i].Elements); n > wide.Need {
			wide.Need, wide.Index = n, i
		}
	}
	if wide.Need <= in.MaxElements {
		return nil
	}
	return &wide
}

// existingExcess looks for existing groups that are past a limit, and must stay so.
func existingExcess(in *ringmodel.Instance) *Shortfall {
	if in.Existing == nil || in.MaxElements == 0 && in.MaxSwitched == nil {
		return nil
	}
	x, wide := relax.NewExisting(in), Shortfall{Cause: WideGroup}
	for k, g := range x.Groups {
		if len(g.Kept) > wide.Need {
			wide.Need, wide.Index = len(g.Kept), k
		}
	}
	switch {
	case in.MaxElements > 0 && wide.Need > in.MaxElements:
		return &wide
	case in.MaxSwitched != nil && x.Switched > *in.MaxSwitched:
		return &Shortfall{Cause: ExistingSwitched, Need: x.Switched}
	}
	return nil
}

// overfullQuota looks for an existing group whose fixed members use too much of a quota.
func overfullQuota(in *ringmodel.Instance) *Shortfall {
	if in.Existing == nil || len(in.Quotas) == 0 {
		return nil
	}
	for k, g := range relax.NewExisting(in).Groups {
		for _, q := range slices.Sorted(maps.Keys(g.Used)) {
			if g.Used[q] > in.Capacity(k, q) {
				return &Shortfall{ExistingQuota, g.Used[q], q}
			}
		}
	}
	return nil
}

func exhaustedQuota(in *ringmodel.Instance) *Shortfall {
	if q := slices.Index(in.GroupsPerQuota(), -1); q >= 0 {
		return &Shortfall{Cause: QuotaExhausted, Index: q}
	}
	return nil
}

// groupShortage returns the largest need for groups, if that is past the limit.
func groupShortage(in *ringmodel.Instance) *Shortfall {
	if in.MaxGroups == 0 {
		return nil
	}
	var worst Shortfall
	consider := func(s Shortfall) {
		if s.Need > worst.Need {
			worst = s
		}
	}
	unlimited := *in // so that the need holds for any limit
	unlimited.Restricted, unlimited.MaxGroups = false, 0
	p := relax.New(&unlimited)
	if p.Existing != nil {
		consider(Shortfall{Cause: ExistingGroups, Need: p.Existing.InUse})
	}
	for q, groups := range in.GroupsPerQuota() {
		consider(Shortfall{QuotaGroups, groups, q})
	}
	fewest, _ := in.FewestGroups()
	consider(Shortfall{Cause: Capacity, Need: fewest})
	if p.N > 0 {
		most := slices.Max(p.Least)
		consider(Shortfall{BusyElement, most, p.Names[slices.Index(p.Least, most)]})
		consider(Shortfall{Cause: Capacity, Need: p.FewestGroups()})
	}
	if p.Width < p.N {
		const fewElements, steps = 16, strongSteps / 64 // search only where it is quick, and the limit is near
		pr := newProver(&unlimited, p)
		if cost, most := pr.best.value, in.MaxGroups*p.Width; cost <= most && 2*cost > most && p.N <= fewElements {
			pr.searchParts(relax.NewMeter(steps, nil), 1)
		}
		consider(Shortfall{Cause: NarrowGroups, Need: (pr.best.value + p.Width - 1) / p.Width})
	}
	if worst.Need <= in.MaxGroups {
		return nil
	}
	return &worst
}
