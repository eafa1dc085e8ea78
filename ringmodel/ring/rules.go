package ring

// Rules are what a circuit's owner asks of it, beyond its ends and its rate. A live
// circuit keeps those of its own that its demand does not state.
type Rules struct {
	// Fixed circuits are never moved, and never newly switched at a hub.
	Fixed bool `json:"fixed,omitempty"`
	// Diverse, unless "", is a label. No two circuits with one label share a
	// wavelength, and so none share an ADM.
	Diverse    string     `json:"diverse,omitempty"`
	Protection Protection `json:"protection,omitempty"`
}

// A Protection says whether a circuit has a second path. If it is "", it has.
type Protection string

// The kinds of protection.
const (
	Protected Protection = "protected"
	// Unprotected circuits on a UPSR take their slots only on the spans that they
	// cross, and have a direction. A BLSR plans them as protected ones.
	Unprotected Protection = "unprotected"
)
