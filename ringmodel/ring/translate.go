package ring

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Translation is some traffic on a ring, as an instance. Its fields are for
// reading: [Translation.Plan] relies on them.
type Translation struct {
	Ring Ring
	// Instance has an element for each node of Ring.Nodes, and a set for all
	// the circuits with the same ends, size and choice of direction. On a
	// BLSR the sets have routes.
	Instance *ringmodel.Instance
	// Warnings are the traffic's own, followed by those of the translation.
	Warnings []string

	traffic *Traffic
	demands [][]int // for each set, the indices of its demands
}

// Translate settles the ring for the traffic and states the problem of planning
// it. It returns a [*ringmodel.InputError] for each fault in either, joined.
// The traffic must not change while the translation is in use.
func Translate(traffic *Traffic, spec Spec) (*Translation, error) {
	f := &faults{file: traffic.File}
	if !spec.Bundle.IsZero() || len(spec.Hubs) > 0 || spec.MaxSwitched != nil || spec.From != nil || spec.MaxMoves != 0 || spec.Retire {
		f.addf("bundles, hubs and live rings are not supported yet")
	}
	r := settle(traffic, spec.over(traffic.Defaults), f)
	t := &Translation{Ring: r, Warnings: slices.Clone(traffic.Warnings), traffic: traffic}
	t.Instance = &ringmodel.Instance{
		Universe: len(r.Nodes),
		G:        r.Slots,
		Limits:   ringmodel.Limits{Restricted: r.Restricted, MaxGroups: r.MaxWavelengths, MaxElements: r.MaxNodesPerWavelength},
		Sets:     []ringmodel.Set{},
	}
	t.addDemands(f)
	if err := f.err(); err != nil {
		return nil, err
	}
	return t, nil
}

// A setKey is what circuits must share to be copies of one set.
type setKey struct {
	low, high, size int
	direction       Direction // from low
}

func (t *Translation) addDemands(f *faults) {
	in, index := t.Instance, indexOf(t.Ring.Nodes)
	listed := indexOf(t.traffic.Nodes)
	sets := map[setKey]int{}
	circuits := 0
	for i := range t.traffic.Demands {
		d := &t.traffic.Demands[i]
		if cause := cmp.Or(d.fault(listed), t.Ring.rateFault(d)); cause != "" {
			f.at(d.Line, cause)
			continue
		}
		if circuits += min(d.Circuits, ringmodel.MaxCopies+1); circuits > ringmodel.MaxCopies {
			f.at(d.Line, "more circuits than the limit of 2,000,000; use a larger --unit or split the traffic")
			return
		}
		if d.Circuits == 0 {
			continue
		}
		t.warnAbout(d)
		key := t.Ring.keyOf(index[d.From], index[d.To], d.Rate.slots(t.Ring.Tributary), d.Direction)
		set, ok := sets[key]
		if !ok {
			set, sets[key] = len(in.Sets), len(in.Sets)
			in.Sets = append(in.Sets, t.Ring.setOf(key))
			t.demands = append(t.demands, nil)
		}
		in.Sets[set].Count += d.Circuits
		t.demands[set] = append(t.demands[set], i)
	}
}

func (r *Ring) keyOf(from, to, size int, direction Direction) setKey {
	if r.Type == UPSR {
		direction = ""
	}
	if from > to {
		return setKey{to, from, size, direction.reversed()}
	}
	return setKey{from, to, size, direction}
}

func (r *Ring) setOf(key setKey) ringmodel.Set {
	set := ringmodel.Set{Elements: []int{key.low, key.high}, Size: key.size}
	if r.Type == UPSR {
		return set
	}
	if key.direction != Counterclockwise {
		set.Routes = append(set.Routes, ringmodel.Route{Start: key.low, Length: key.high - key.low})
	}
	if key.direction != Clockwise {
		set.Routes = append(set.Routes, ringmodel.Route{Start: key.high, Length: len(r.Nodes) - (key.high - key.low)})
	}
	return set
}

func (d Direction) reversed() Direction {
	switch d {
	case Clockwise:
		return Counterclockwise
	case Counterclockwise:
		return Clockwise
	}
	return d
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

// rateFault returns why the ring cannot carry circuits of a demand's rate, or "".
func (r *Ring) rateFault(d *Demand) string {
	switch size := d.Rate.slots(r.Tributary); {
	case d.Circuits == 0 || d.Rate.IsZero():
		return ""
	case d.Rate.members > 0:
		return "virtual concatenation is not supported yet"
	case d.Rate.room() < r.Tributary.room():
		return fmt.Sprintf("%s is smaller than a slot of %s; give --tributary %[1]s, or leave the flag out", d.Rate, r.Tributary)
	case r.Slots > 0 && size > r.Slots:
		remedy := "use a faster --line or a larger -g"
		if r.Type == BLSR2 && !r.Line.IsZero() {
			remedy = "half of a blsr2 line is protection, so use a faster --line or --ring blsr4"
		}
		return fmt.Sprintf("%s does not fit the working capacity: it takes %d slots of %s, and a wavelength has %d; %s",
			d.Rate, size, r.Tributary, r.Slots, remedy)
	}
	return ""
}

func (t *Translation) warnAbout(d *Demand) {
	warn := func(text string) {
		if !slices.Contains(t.Warnings[len(t.traffic.Warnings):], text) {
			t.Warnings = append(t.Warnings, text)
		}
	}
	if d.Direction != "" && t.Ring.Type == UPSR {
		warn("directions are ignored: on a UPSR a circuit goes both ways round")
	}
	if slot := t.Ring.Tributary; !slot.IsZero() && d.Rate.room()%slot.room() != 0 {
		warn(fmt.Sprintf("each %s is given %d whole slots of %s, more than it fills", d.Rate, d.Rate.slots(slot), slot))
	}
}

func indexOf(nodes []string) map[string]int {
	index := make(map[string]int, len(nodes))
	for i, name := range nodes {
		index[name] = i
	}
	return index
}

// faults collects what is wrong with an input, up to a number worth reading.
type faults struct {
	file string
	list []error
}

// at records a fault on a line of the file.
func (f *faults) at(line int, cause string) {
	f.add(&ringmodel.InputError{File: f.file, Line: line, Cause: cause})
}

// addf records a fault that is not the file's.
func (f *faults) addf(format string, args ...any) {
	f.add(&ringmodel.InputError{Cause: fmt.Sprintf(format, args...)})
}

func (f *faults) add(err error) {
	if len(f.list) < 100 {
		f.list = append(f.list, err)
	}
}

func (f *faults) err() error { return errors.Join(f.list...) }
