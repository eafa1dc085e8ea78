package ring

import "slices"

// A Live is a ring in service, as read from a saved plan or an inventory. It
// need not be sound: [Translate] checks it first.
type Live struct {
	// File names where it came from, for messages.
	File string
	// Spec holds the settings that the file states, if any, with the ring's
	// nodes as Order. A field set in the Spec given to [Translate] takes
	// precedence, but slots are counted in this Spec's Tributary. If it has none, they are
	// counted in the rate that the circuits' sizes imply, or else in the given
	// Tributary, or else in the smallest rate among the circuits.
	Spec     Spec
	Circuits []LiveCircuit
	// ADMs lists those in service where no circuit ends. It may list others.
	ADMs []ADM
	// Warnings are what a planner should know about the reading.
	Warnings []string
}

// A LiveCircuit is a circuit in service, or one leg of a switched one. Its place
// is its Slot, its Address or both, and each of its Members likewise. A Size of
// 0 follows from the rate.
type LiveCircuit struct {
	Circuit
	Wavelength int // its number, from 1
	Line       int // in the file, for messages; 0 if unknown
}

// An ADM is an add-drop multiplexer, known by its place.
type ADM struct {
	Wavelength int    `json:"wavelength"` // its number, from 1
	Node       string `json:"node"`
}

// Live returns the ring as it is once the plan has been built, to be given as
// [Spec.From]. The plan's MaxMoves and Retire were for one change, and are left out.
func (p *Plan) Live() *Live {
	r := &p.Ring
	live := &Live{Spec: Spec{
		Type: r.Type, Line: r.Line, Tributary: r.Tributary, Slots: r.Slots, Order: r.Nodes, Limits: r.Limits,
		Bundle: r.Bundle, Hubs: r.Hubs, MaxSwitched: r.MaxSwitched, ADMPrice: r.ADMPrice,
	}}
	live.Circuits = make([]LiveCircuit, 0, p.listed())
	for k, w := range p.Wavelengths {
		number := p.Number(k)
		for _, node := range w.ADMs {
			live.ADMs = append(live.ADMs, ADM{number, node})
		}
		for _, c := range w.Circuits {
			live.Circuits = append(live.Circuits, LiveCircuit{Circuit: c, Wavelength: number})
		}
	}
	return live
}

// sites returns the nodes that the circuits and ADMs name, in order of mention.
func (l *Live) sites(names *speller) []string {
	var sites []string
	seen := map[string]bool{"": true}
	add := func(name string) {
		if spelt := names.spell(name); !seen[spelt] {
			seen[spelt] = true
			sites = append(sites, spelt)
		}
	}
	for i := range l.Circuits {
		add(l.Circuits[i].From)
		add(l.Circuits[i].To)
	}
	for _, adm := range l.ADMs {
		add(adm.Node)
	}
	return sites
}

// hubsInUse returns the nodes at which circuits are switched.
func (l *Live) hubsInUse(names *speller) []string {
	var hubs []string
	first := map[int]entry{}
	for i := range l.Circuits {
		c := &l.Circuits[i]
		if c.Switched == 0 {
			continue
		}
		leg := entry{Circuit: &Circuit{From: names.spell(c.From), To: names.spell(c.To)}}
		if other, ok := first[c.Switched]; !ok {
			first[c.Switched] = leg
		} else if pair := joinLegs(other, leg); pair != nil && !slices.Contains(hubs, pair.hub) {
			hubs = append(hubs, pair.hub)
		}
	}
	return hubs
}

// hierarchy returns the one that the addresses show, or "". One of three parts
// could be K-L-M alone, unless it comes with its slot, as those of a plan do.
func (l *Live) hierarchy() Hierarchy {
	for i := range l.Circuits {
		switch c := &l.Circuits[i]; {
		case c.Address.sdh:
			return SDH
		case c.Address.inner[0] > 0 && c.Slot > 0:
			return SONET
		}
	}
	return ""
}

// slotRate returns the rate in which the slots are counted: the one stated, or
// else the one that the sizes imply, or else the given one, or else the smallest.
func (l *Live) slotRate(given Rate) Rate {
	if !l.Spec.Tributary.IsZero() {
		return l.Spec.Tributary
	}
	var implied impliedSlot
	for i := range l.Circuits {
		implied.add(&l.Circuits[i].Circuit)
	}
	rate := implied.rate()
	if implied.size == 0 && !given.IsZero() || rate.room() == given.room() || rate.room() == vt2 && given.room() == vt15 {
		return given
	}
	return rate
}

// An impliedSlot finds the rate of a slot from the rates and sizes of circuits.
type impliedSlot struct {
	smallest Rate
	size     int // of one part of that rate; 0 if unknown
}

func (s *impliedSlot) add(c *Circuit) {
	if rate := c.Rate.Member(); finer(s.smallest, rate) != s.smallest {
		s.smallest, s.size = rate, c.Size/max(c.Rate.members, 1)
	}
}

func (s *impliedSlot) rate() Rate {
	if s.size <= 1 {
		return s.smallest
	}
	for _, r := range rates().rates {
		if r.room()*s.size == s.smallest.room() || s.size == 2 && s.smallest.room() == vt2 && r.room() == vt15 {
			return r
		}
	}
	return s.smallest
}
