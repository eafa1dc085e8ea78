package ring

// A Live is a ring in service, as read from a saved plan or an inventory. It is
// taken on trust by nothing: [Translate] checks it first.
type Live struct {
	// File names where it came from, for messages.
	File string
	// Spec holds the settings that the file states, if any, with the ring's
	// nodes as Order. A field set in the Spec given to [Translate] takes
	// precedence, but slots are counted in this Spec's Tributary.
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
	circuits := 0
	for _, w := range p.Wavelengths {
		circuits += len(w.Circuits)
	}
	live.Circuits = make([]LiveCircuit, 0, circuits)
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
