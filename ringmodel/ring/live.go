package ring

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/legs"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
)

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
	// ADMPorts lists those that have ports of their own.
	ADMPorts []ADMPorts
	// Hierarchy is that of the addresses, if the file states one.
	Hierarchy Hierarchy
	// Rates says what names stood for in the traffic that the ring was planned
	// for. Read the new traffic with them, as in how.Over(Reading{Rates: Rates}).
	// Otherwise a GbE that rides a VC-4-7v is ceased, and added again whole.
	Rates Pairs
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
	live := &Live{Spec: p.Ring.lastingSpec(), Hierarchy: p.Ring.Hierarchy, Rates: p.Reading.Rates, ADMPorts: p.ADMPorts}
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
		for _, node := range l.Circuits[i].Drops.List() {
			add(node)
		}
	}
	for _, adm := range l.listedADMs() {
		add(adm.Node)
	}
	return sites
}

// listedADMs returns those that are listed, with or without ports of their own.
func (l *Live) listedADMs() []ADM {
	adms := slices.Clip(l.ADMs)
	for _, a := range l.ADMPorts {
		adms = append(adms, a.ADM)
	}
	return adms
}

// legs yields each circuit and leg.
func (l *Live) legs() iter.Seq[Leg] {
	return func(yield func(Leg) bool) {
		for i := range l.Circuits {
			if c := &l.Circuits[i]; !yield(Leg{&c.Circuit, c.Wavelength, c.Line}) {
				return
			}
		}
	}
}

// hubsInUse returns the nodes at which circuits are switched.
func (l *Live) hubsInUse(names *speller) (hubs []string) {
	spelt := func(leg Leg) (from, to string, number int) {
		return names.spell(leg.From), names.spell(leg.To), leg.Switched
	}
	for c := range legs.Join(l.legs(), spelt) {
		if c.Shape == legs.Switched && !slices.Contains(hubs, c.Hub) {
			hubs = append(hubs, c.Hub)
		}
	}
	return hubs
}

// hierarchy returns the one that the file states, or else the one that its
// addresses show, if they show any. An address of three parts could be K-L-M
// alone, unless it comes with its slot, as those of a plan do.
func (l *Live) hierarchy() mux.Hierarchy {
	if stated := mux.HierarchyNamed(string(l.Hierarchy)); stated != mux.None {
		return stated
	}
	for leg := range l.legs() {
		if a := mux.Address(leg.Address); a.Hierarchy() == mux.SDH || len(a.Parts()) > 1 && leg.Slot > 0 {
			return a.Hierarchy()
		}
	}
	return mux.None
}

// slotRate returns the rate in which the slots are counted: the one stated, or
// else the one that the sizes imply, or else the given one, or else the smallest.
func (l *Live) slotRate(given Rate) Rate {
	if !l.Spec.Tributary.IsZero() {
		return l.Spec.Tributary
	}
	rate, sized := impliedSlot(l.legs())
	if !sized && !given.IsZero() || rate.room() == given.room() || (mux.Grid{Tributary: given.mux()}).IsE1OnDS1(rate.room()) {
		return given
	}
	return rate
}

// impliedSlot returns the rate of a slot that follows from the rate and the size
// of the smallest circuit. If that has no size, it returns its rate and false.
func impliedSlot(circuits iter.Seq[Leg]) (_ Rate, sized bool) {
	var smallest Rate
	var size mux.Room // the slots of one of its parts
	for c := range circuits {
		if rate := c.Rate.Member(); finer(smallest, rate) != smallest {
			smallest, size = rate, mux.Room(c.Size/max(c.Rate.Members(), 1))
		}
	}
	switch {
	case size == 2 && smallest.room() == mux.VT2: // see [Ring.isTwoSlotE1]
		return Rate(mux.WithRoom(mux.VT15)), true
	case size > 1 && smallest.room()%size == 0:
		return cmp.Or(Rate(mux.WithRoom(smallest.room()/size)), smallest), true
	}
	return smallest, size != 0
}
