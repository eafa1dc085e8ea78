package ring

import (
	"fmt"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
)

// A Type is a ring's protection scheme, which decides how circuits use slots.
type Type string

// The ring types.
const (
	// UPSR is SDH's SNCP. A circuit takes its slot all the way round.
	UPSR Type = "upsr"
	// BLSR2 is SDH's two-fibre MS-SPRing. A circuit takes its slot on the
	// spans that it crosses, and half of the line is kept for protection.
	BLSR2 Type = "blsr2"
	// BLSR4 is SDH's four-fibre MS-SPRing: a BLSR whose whole line is working.
	BLSR4 Type = "blsr4"
)

// ParseType reads a ring type under its SONET or its SDH name.
func ParseType(name string) (Type, error) {
	switch mux.Fold(name) {
	case "UPSR", "SNCP":
		return UPSR, nil
	case "BLSR2", "MSSPRING2":
		return BLSR2, nil
	case "BLSR4", "MSSPRING4":
		return BLSR4, nil
	}
	return "", fmt.Errorf("unknown ring type %.40q; use upsr (sncp), blsr2 (ms-spring2) or blsr4 (ms-spring4)", name)
}

// A Spec is the ring to plan, as a user asks for it. It needs Slots or Line.
type Spec struct {
	Type Type // UPSR if ""
	// Line is the rate of a wavelength, and Tributary that of a slot. If
	// Tributary is zero, a slot is the smallest rate in the traffic.
	Line, Tributary Rate
	// Slots states the working slots of a wavelength, and is never halved.
	Slots int
	// Order lists the nodes clockwise, if not as the traffic does. It may add
	// nodes that have no traffic.
	Order []string
	Limits

	// Bundle, unless zero, is the smallest container that the ADMs can switch,
	// such as VC-4 or STS-1. Each one then serves one pair of nodes.
	Bundle Rate
	// Hubs are the nodes with a cross-connect between their ADMs, where a
	// circuit may change its wavelength, slot and direction, once.
	Hubs []string
	// MaxSwitched, unless nil, caps the slots switched at all the hubs together.
	MaxSwitched *int
	// Ports are those of each ADM. A kind that is not listed has no limit.
	Ports []Ports

	// From, unless nil, is the ring in service. Its circuits and ADMs stay
	// where they are, and its settings fill those that are not set here.
	From *Live
	// MaxMoves is the number of live circuits that may change their place.
	MaxMoves int
	// Retire lets a live ADM go when no circuit ends on it.
	Retire bool

	// ADMPrice, unless 0, is the price of an ADM, for the reports' totals.
	ADMPrice float64

	// Explicit names the settings that are meant even though they are zero, as
	// the JSON form of a [Ring] names them. With "restricted" here, a Restricted
	// of false holds though the live ring was planned with it.
	Explicit []string
}

// Limits narrow the plans for a ring. A number left at 0 is no limit.
type Limits struct {
	// Restricted asks for the fewest wavelengths first and the fewest ADMs second.
	Restricted            bool `json:"restricted,omitempty"`
	MaxWavelengths        int  `json:"max_wavelengths,omitempty"`
	MaxNodesPerWavelength int  `json:"max_nodes_per_wavelength,omitempty"`
}

// A Ring is a [Spec] settled against some traffic.
type Ring struct {
	Type      Type     `json:"type"`
	Nodes     []string `json:"nodes"` // clockwise; span i joins node i to the next
	Slots     int      `json:"slots"` // working slots per wavelength
	Line      Rate     `json:"line,omitzero"`
	Tributary Rate     `json:"tributary,omitzero"` // the rate of a slot
	// Hierarchy is that of the addresses: the line's, or else that of most of
	// the traffic's rates. It is "" if no rates are known, and in older plans.
	Hierarchy Hierarchy `json:"hierarchy,omitempty"`
	Limits
	Bundle      Rate     `json:"bundle,omitzero"`
	Hubs        []string `json:"hubs,omitempty"` // in ring order
	MaxSwitched *int     `json:"max_switched,omitempty"`
	Ports       []Ports  `json:"ports,omitempty"`
	MaxMoves    int      `json:"max_moves,omitempty"`
	Retire      bool     `json:"retire,omitempty"`
	ADMPrice    float64  `json:"adm_price,omitempty"`
}
