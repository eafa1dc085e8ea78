package ring

import (
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/pairindex"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/translate"
)

// A Translation is some traffic on a ring, as an instance. Its fields are for
// reading: [Translation.Plan] relies on them.
type Translation struct {
	Ring Ring
	// Instance has an element for each node of Ring.Nodes, and a set for the
	// circuits with the same ends, size and choice of direction. On a BLSR the
	// sets have routes. Its slots are the ring's, unless there are E1s among
	// DS1s, when they are 84ths of an STS-1, or bundles, when they and the
	// smallest sets are whole containers.
	Instance *ringmodel.Instance
	// Relaxed is nil if a best solution of Instance gives a best plan. It is not
	// if the translation had to make a choice of its own, such as which circuits
	// of a bundle cease. What is proved of Instance then says nothing of other
	// choices, but no plan costs less than a best solution of Relaxed.
	Relaxed *ringmodel.Instance
	// Warnings are the traffic's own, followed by those of the translation.
	Warnings []string

	traffic      *Traffic
	names        *speller
	orderAssumed bool
	liveSlot     Rate       // what the live ring's slots are counted in
	live         *inService // nil without a live ring
	sets         *translate.Translation
}

// Translate settles the ring for the traffic and states the problem of planning
// it. It returns a [*ringmodel.InputError] for each fault in the traffic, the
// settings or the live ring, joined. The traffic must not change while the
// translation is in use.
func Translate(traffic *Traffic, spec Spec) (*Translation, error) {
	var f faults
	t := &Translation{Warnings: slices.Clone(traffic.Warnings), traffic: traffic, names: newSpeller(traffic.Nodes)}
	spec = t.settle(spec, &f)
	settled := !f.any()
	if spec.From == nil && traffic.UnusedPlaces != "" {
		t.Warnings = append(t.Warnings, traffic.UnusedPlaces)
	}
	problem := t.problem(&f)
	if spec.From != nil && settled {
		t.live = t.checkLive(spec.From, &f)
	}
	if f.any() {
		return nil, f.err()
	}

	problem.Unit = translate.UnitFor(&problem.Ring, problem.Traffic)
	if problem.Unit.Slots(problem.Ring.Capacity) > ringmodel.MaxG {
		f.settingf("-g", "%d slots are too many for a mix of E1 and DS1; give at most %d", t.Ring.Slots, ringmodel.MaxG/mux.VT15)
	}
	if t.live != nil {
		t.addLive(&problem, &f)
	}
	if f.any() {
		return nil, f.err()
	}
	t.sets = translate.New(problem)
	t.Instance, t.Relaxed = t.sets.Instance, t.sets.Relaxed
	return t, nil
}

// problem checks the demands, and returns them with the ring's settings.
func (t *Translation) problem(f *faults) translate.Problem {
	r, demands := &t.Ring, t.traffic.Demands
	index := indexOf(r.Nodes)
	p := translate.Problem{
		Ring:    r.layout(),
		Limits:  ringmodel.Limits{Restricted: r.Restricted, MaxGroups: r.MaxWavelengths, MaxElements: r.MaxNodesPerWavelength},
		Traffic: t.likeCircuits(index, f),
		Demands: len(demands),
		Labels: func(demand int) layout.Label {
			d := &demands[demand]
			return layout.Label{ID: d.ID, Rate: d.Rate.mux(), From: index[d.From], Notes: d.Notes.packed}
		},
	}
	for _, hub := range r.Hubs {
		p.Hubs = append(p.Hubs, index[hub])
	}
	if r.MaxSwitched != nil {
		p.MaxSwitched = new(r.switchedRoom())
	}
	return p
}

// likeCircuits checks the demands, and gathers their circuits by kind.
func (t *Translation) likeCircuits(index map[string]int, f *faults) []match.Like {
	r, file, ring := &t.Ring, t.traffic.File, t.Ring.layout()
	listed := indexOf(t.traffic.Nodes)
	expected := min(len(t.traffic.Demands), len(r.Nodes)*len(r.Nodes))
	likes, byKind := make([]match.Like, 0, expected), pairindex.New[layout.Kind](len(r.Nodes), expected)
	firsts := make([]match.Wanted, len(t.traffic.Demands)) // room for each kind's first, which saves an allocation apiece
	circuits, members, directed := 0, 0, false
	for i := range t.traffic.Demands {
		d := &t.traffic.Demands[i]
		if cause := d.fault(listed); cause != "" {
			f.at(file, d.Line, cause, "")
			continue
		}
		if d.Circuits == 0 {
			continue
		}
		if cause, flags := r.rateFault(d.Rate); cause != "" {
			f.at(file, d.Line, cause, flags)
			continue
		}
		count := min(d.Circuits, ringmodel.MaxCopies+1)
		circuits, members = circuits+count, members+count*d.Rate.Members()
		if circuits > ringmodel.MaxCopies {
			f.at(file, d.Line, "more circuits than the limit of 2,000,000; let a circuit carry more, or split the traffic", "--unit")
			return nil
		}
		if members > ringmodel.MaxCopies {
			f.at(file, d.Line, "more members of virtually concatenated circuits than the limit of 2,000,000; split the traffic", "")
			return nil
		}
		directed = directed || d.Direction != ""
		kind := ring.Kind(index[d.From], index[d.To], ring.Footprint(d.Rate.mux()), d.Direction.way())
		k := byKind.Number(kind.Low, kind.High, layout.Kind{Footprint: kind.Footprint, Way: kind.Way})
		if k == len(likes) {
			likes = append(likes, match.Like{Kind: kind, Wanted: firsts[i : i : i+1]})
		}
		likes[k].Wanted = append(likes[k].Wanted, match.Wanted{Demand: i, Count: d.Circuits})
	}
	if directed && r.Type == UPSR {
		t.warnf("directions are ignored: on a UPSR a circuit goes both ways round")
	}
	return likes
}

// fault returns what is wrong with a demand on any ring, or "".
func (d *Demand) fault(nodes map[string]int) string {
	for _, end := range [...]string{d.From, d.To} {
		if _, ok := nodes[end]; !ok {
			return fmt.Sprintf("a demand ends at %q, which is not one of the traffic's nodes; add the node", end)
		}
	}
	switch {
	case d.From == d.To:
		return fmt.Sprintf("a demand joins %q to itself; remove it", d.From)
	case d.Circuits < 0:
		return fmt.Sprintf("the demand from %q to %q has %d circuits; give 0 or more", d.From, d.To, d.Circuits)
	case d.Direction != "" && d.Direction != Clockwise && d.Direction != Counterclockwise:
		return fmt.Sprintf("unknown direction %q; use cw or ccw, or leave it empty", d.Direction)
	}
	return ""
}

// rateFault returns why the ring cannot carry circuits of a rate, or "".
func (r *Ring) rateFault(rate Rate) (cause, flags string) {
	ring := r.layout()
	f := ring.Footprint(rate.mux())
	if f.Room < ring.Room(1) {
		return fmt.Sprintf("%s is smaller than a slot of %s; make a slot that small, or leave its rate to the traffic", rate.Member(), r.Tributary),
			"--tributary " + rate.Member().String()
	}
	room := ring.Capacity
	if ring.Bundles(f.Room) && ring.Bundle <= room {
		room = room.Floor(ring.Bundle)
	}
	if r.Slots == 0 || f.Total() <= room {
		return "", ""
	}
	remedy, flags := "use a faster line, or more slots", "--line, -g"
	if r.Type == BLSR2 && !r.Line.IsZero() {
		remedy, flags = "half of a blsr2 line is protection, so use a faster line or four fibres", "--line, --ring blsr4"
	}
	return fmt.Sprintf("%s does not fit the working capacity: it takes %d slots of %s, and a wavelength has %d; %s",
		rate, ring.SlotsFor(f.Total()), r.Tributary, ring.SlotsIn(room), remedy), flags
}

func (t *Translation) warnf(format string, args ...any) {
	t.Warnings = append(t.Warnings, fmt.Sprintf(format, args...))
}
