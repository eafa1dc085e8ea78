package ring

import "github.com/ringgroom/ringgroom/ringmodel"

// PlanFormat names the JSON form of a [Plan].
const PlanFormat = "ringgroom.plan/1"

// A Plan gives every circuit a wavelength, a slot and, on a BLSR, a direction.
// It holds all that a report shows. Its JSON form is the format [PlanFormat].
type Plan struct {
	Format    string `json:"format"`
	Algorithm string `json:"algorithm"`
	Seed      uint64 `json:"seed"`
	Ring      Ring   `json:"ring"`
	ADMs      int    `json:"adms"`
	ringmodel.Quality
	// Baseline is the design without grooming that the plan is compared with.
	Baseline    Baseline     `json:"baseline,omitzero"`
	Reading     Reading      `json:"reading,omitzero"`
	Warnings    []string     `json:"warnings,omitempty"`
	Wavelengths []Wavelength `json:"wavelengths"`
}

// A Baseline has an ADM at every node on each of the fewest wavelengths that
// the traffic's volume allows.
type Baseline struct {
	Wavelengths int `json:"wavelengths"`
	ADMs        int `json:"adms"`
}

// A Wavelength has an ADM at each node where one of its circuits ends.
type Wavelength struct {
	ADMs     []string  `json:"adms"` // in ring order
	Circuits []Circuit `json:"circuits"`
}

// A Circuit is one duplex circuit in its place.
type Circuit struct {
	ID   string `json:"id,omitempty"`
	From string `json:"from"`
	To   string `json:"to"`
	Rate Rate   `json:"rate,omitzero"`
	// The circuit takes Size adjacent slots from Slot, which counts from 1
	// and is one more than a multiple of Size.
	Slot      int       `json:"slot"`
	Size      int       `json:"size"`
	Direction Direction `json:"direction,omitempty"` // from From; "" on a UPSR
}

// ParsePlan reads the format [PlanFormat], ignoring unknown fields. It does not
// verify the plan: see [Plan.Validate] and [Plan.Verify].
func ParsePlan(name string, data []byte) (*Plan, error) {
	var p Plan
	if err := ringmodel.ParseJSON(name, data, PlanFormat, &p); err != nil {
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
		if err := ringmodel.ParseJSON(name, data, PlanFormat, &p); err != nil {
			return nil, err
		}
	}
	return &p, nil
}
