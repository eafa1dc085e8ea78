package ring

import (
	"cmp"
	"math"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
)

// The JSON forms of a [Plan]. They differ only in name: a plan has the earliest
// version whose readers would not misjudge it.
const (
	PlanFormat  = "ringgroom.plan/1"
	PlanFormat2 = "ringgroom.plan/2"
	PlanFormat3 = "ringgroom.plan/3"
)

// A Plan gives every circuit a wavelength, a slot and, on a BLSR, a direction.
// It holds all that a report shows. Its JSON form is a version of [PlanFormat].
type Plan struct {
	Format    string `json:"format"`
	Algorithm string `json:"algorithm"`
	Seed      uint64 `json:"seed"`
	ringmodel.Run
	Ring Ring `json:"ring"`
	ADMs int  `json:"adms"`
	ringmodel.Quality
	// Baseline is the design without grooming that the plan is compared with.
	Baseline Baseline `json:"baseline,omitzero"`
	// Change is nil unless the plan was made from a live ring.
	Change *Change `json:"change,omitempty"`
	// Removed lists the live ADMs that the plan retires.
	Removed []ADM `json:"removed,omitempty"`
	// ADMPorts lists the ADMs whose ports are not just those of Ring.Ports.
	ADMPorts []ADMPorts `json:"adm_ports,omitempty"`
	// NoteHeadings name the cells of each circuit's Notes.
	NoteHeadings []string     `json:"note_headings,omitempty"`
	Reading      Reading      `json:"reading,omitzero"`
	Warnings     []string     `json:"warnings,omitempty"`
	Wavelengths  []Wavelength `json:"wavelengths"`
}

// Number returns the number of p.Wavelengths[k], which is its position from 1
// unless it states another.
func (p *Plan) Number(k int) int { return cmp.Or(p.Wavelengths[k].Number, k+1) }

// A Change counts what a plan does to the live ring that it was made from. A
// switched circuit counts once.
type Change struct {
	ADMsAdded      int `json:"adms_added"`
	ADMsRemoved    int `json:"adms_removed"`
	CircuitsAdded  int `json:"circuits_added"`
	CircuitsCeased int `json:"circuits_ceased"`
	CircuitsMoved  int `json:"circuits_moved"`
}

// A Baseline has an ADM at every node on each of the fewest wavelengths that
// the traffic's volume allows.
type Baseline struct {
	Wavelengths int `json:"wavelengths"`
	ADMs        int `json:"adms"`
}

// A Wavelength has an ADM at each node where one of its circuits ends. On a
// live ring it may have idle ones too, and even no circuits.
type Wavelength struct {
	Number   int       `json:"number,omitempty"` // 0 for its position: see [Plan.Number]
	ADMs     []string  `json:"adms"`             // in ring order
	Added    []string  `json:"added,omitempty"`  // those of ADMs that the live ring lacks
	Circuits []Circuit `json:"circuits"`
}

// A Circuit is one duplex circuit in its place, or one leg of a switched one.
type Circuit struct {
	ID   string `json:"id,omitempty"`
	From string `json:"from"`
	To   string `json:"to"`
	Rate Rate   `json:"rate,omitzero"`
	// The circuit takes Size adjacent slots from Slot, which counts from 1
	// and is one more than a multiple of Size. If it has Members, Size
	// is that of all together, and Slot and Address are those of the first.
	// Where a slot is a DS1, an E1 has size 1, and lies in the first three
	// slots of a VT group that holds only E1s.
	Slot      int       `json:"slot"`
	Size      int       `json:"size"`
	Direction Direction `json:"direction,omitempty"` // from From; "" if protected on a UPSR
	Address   Address   `json:"address,omitzero"`    // none if the rates are unknown
	Members   Members   `json:"members,omitzero"`    // of a virtually concatenated circuit
	// Switched, unless 0, is a number that only the two legs of one circuit
	// share. One leg runs from the circuit's first end To the hub, and the
	// other From the hub to its second end.
	Switched int    `json:"switched,omitempty"`
	Status   Status `json:"status,omitempty"`
	Notes    Notes  `json:"notes,omitzero"`
	Rules
	// Drops make the circuit fixed. It holds its slots all round the ring, and an
	// ADM and a port at each of its nodes.
	Drops Drops `json:"drops,omitzero"`
}

// A Status says how a circuit differs from the live ring that its plan was made
// from. It is "" if the circuit stays, or if there was no live ring. The legs of
// a switched circuit have the same.
type Status string

// The ways in which a circuit may differ.
const (
	Added Status = "added"
	Moved Status = "moved"
)

// ParsePlan reads any JSON form of a plan, ignoring unknown fields. It does
// not verify the plan: see [Plan.Validate] and [Plan.Verify].
func ParsePlan(name string, data []byte) (*Plan, error) {
	var p Plan
	p.Gap = math.NaN() // which JSON cannot state
	if err := ringmodel.ParseJSON(name, data, PlanFormat3, &p); err != nil {
		return nil, err
	}
	// A size that is left out is 1, but one of 0 is a fault for Validate to find.
	// Reading again over sizes of 1 tells them apart.
	unsized := false
	for _, w := range p.Wavelengths {
		for i := range w.Circuits {
			if w.Circuits[i].Size == 0 {
				w.Circuits[i].Size, unsized = 1, true
			}
		}
	}
	if unsized {
		if err := ringmodel.ParseJSON(name, data, PlanFormat3, &p); err != nil {
			return nil, err
		}
	}
	if math.IsNaN(p.Gap) {
		p.Gap = ringmodel.Assess(p.ADMs, p.LowerBound, "").Gap
	}
	if p.Ring.hierarchy() == mux.SDH {
		for leg := range p.legs() {
			leg.readAsSDH()
		}
	}
	return &p, nil
}

// readAsSDH takes an address of one part, which JSON leaves open, for an AU-4.
func (c *Circuit) readAsSDH() {
	read := func(a *Address) {
		sdh, _ := mux.NewAddress(mux.SDH, a.Parts()...) // it was an address before, or none
		*a = Address(sdh)
	}
	read(&c.Address)
	members := c.Members.List()
	for i := range members {
		read(&members[i].Address)
	}
	c.Members = NewMembers(members...)
}
