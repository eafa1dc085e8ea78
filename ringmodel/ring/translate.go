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
	// circuits with the same ends, size, rules and choice of direction. On a BLSR, or
	// with unprotected circuits, the sets have routes. Ports and diverse labels are
	// quotas, unless no plan could exceed them. Its slots are the ring's, unless there are E1s among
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
	unprotected  bool // whether the traffic calls any circuit that
	ports        *portTable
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
	t := &Translation{Warnings: slices.Clone(traffic.Warnings), traffic: traffic, names: newSpeller(traffic.Nodes), unprotected: traffic.anyUnprotected()}
	spec = t.settle(spec, &f)
	settled := !f.any()
	if spec.From == nil && traffic.UnusedPlaces != "" {
		t.Warnings = append(t.Warnings, traffic.UnusedPlaces)
	}
	var ofLive faults // which are listed after those of the traffic
	var own []ADMPorts
	if spec.From != nil && settled {
		t.live = t.checkLive(spec.From, &ofLive)
	}
	if t.live != nil {
		own = t.live.ports
		t.keepDrops()
	}
	t.ports = newPortTable(&t.Ring, own, traffic.Reading.Rates)
	problem := t.problem(&f)
	if f.join(&ofLive); f.any() {
		return nil, f.err()
	}

	problem.Unit = translate.UnitFor(&problem.Ring, problem.Traffic)
	if problem.Unit.Slots(problem.Ring.Capacity) > ringmodel.MaxG {
		f.settingf("-g", "%d slots are too many for a mix of E1 and DS1; give at most %d", t.Ring.Slots, ringmodel.MaxG/mux.VT15)
	}
	if t.live != nil {
		t.addLive(&problem, &f)
	}
	t.checkRules(&problem, &f)
	t.warnOfIdlePorts(problem.Traffic)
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
		Ports:   t.ports.Ports,
		Labels: func(demand int) layout.Label {
			d := &demands[demand]
			return layout.Label{ID: d.ID, Rate: d.Rate.mux(), From: index[d.From], Notes: d.Notes.packed, Protected: d.Protection == Protected && r.Type == UPSR}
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

// A likeKey is what circuits between two nodes must share to be gathered.
type likeKey struct {
	layout.Kind
	layout.Rules
	rate mux.Rate
}

// likeCircuits checks the demands, and gathers their circuits by kind.
func (t *Translation) likeCircuits(index map[string]int, f *faults) []match.Like {
	r, file, ring := &t.Ring, t.traffic.File, t.Ring.layout()
	listed := indexOf(t.traffic.Nodes)
	expected := min(len(t.traffic.Demands), len(r.Nodes)*len(r.Nodes))
	likes, byKind := make([]match.Like, 0, expected), pairindex.New[likeKey](len(r.Nodes), expected)
	firsts := make([]match.Wanted, len(t.traffic.Demands)) // room for each kind's first, which saves an allocation apiece
	circuits, members := 0, 0
	for i := range t.traffic.Demands {
		d := &t.traffic.Demands[i]
		if cause := d.fault(listed, index); cause != "" {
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
		key := t.keyOf(d, &ring, index)
		kind := key.Kind
		key.Low, key.High = 0, 0
		k := byKind.Number(kind.Low, kind.High, key)
		if k == len(likes) {
			likes = append(likes, match.Like{Kind: kind, Rules: key.Rules, Rate: key.rate, Wanted: firsts[i : i : i+1]})
		}
		likes[k].Wanted = append(likes[k].Wanted, match.Wanted{Demand: i, Count: d.Circuits})
	}
	t.warnOfIgnored()
	return likes
}

func (t *Translation) keyOf(d *Demand, ring *layout.Ring, index map[string]int) likeKey {
	way, unprotected := d.Direction.way(), d.Protection == Unprotected
	if !d.Drops.IsZero() {
		way, unprotected = layout.Either, false
	}
	key := likeKey{Kind: ring.Kind(index[d.From], index[d.To], ring.Footprint(d.Rate.mux()), way, unprotected), Rules: d.resolve(d.Drops, index)}
	if len(t.ports.kinds) > 0 {
		key.rate = d.Rate.mux()
	}
	return key
}

// warnOfIgnored warns of what the demands ask for, and the type of ring cannot give.
func (t *Translation) warnOfIgnored() {
	protectedWay := func(d Demand) bool { return d.Direction != "" && d.Circuits > 0 && d.Protection != Unprotected }
	switch {
	case t.Ring.Type != UPSR && t.unprotected:
		t.warnf("unprotected circuits are planned as protected ones: a BLSR protects all its working slots")
	case t.Ring.Type != UPSR || !slices.ContainsFunc(t.traffic.Demands, protectedWay):
	case t.unprotected:
		t.warnf("directions are ignored but for circuits that the traffic calls unprotected: on a UPSR the others go both ways round")
	default:
		t.warnf("directions are ignored: on a UPSR a circuit goes both ways round")
	}
}

// fault returns what is wrong with a demand on any ring, or "". It is given the nodes of
// the traffic and of the ring. A demand with drops may have been restated in the latter.
func (d *Demand) fault(nodes, onRing map[string]int) string {
	if !d.Drops.IsZero() {
		nodes = onRing
		if all := append(d.Drops.List(), d.From, d.To); nodesFault(all) != "" || slices.ContainsFunc(all, func(name string) bool { _, ok := nodes[name]; return !ok }) {
			return fmt.Sprintf("the circuit from %q to %q is dropped at %q, and those are not all different nodes of the ring; correct them, or the order", d.From, d.To, d.Drops.List())
		}
	}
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
	case !d.Protection.known():
		return fmt.Sprintf("unknown protection %.40q; use protected or unprotected, or leave it empty", d.Protection)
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
