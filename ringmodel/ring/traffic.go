// Package ring is the planner's side of the problem: rates, rings, demands and
// plans.
//
// [Translate] turns [Traffic] on a ring into an instance of package ringmodel,
// and [Translation.Plan] turns a solution of it into a wavelength, a slot and a
// direction for every circuit. [Plan.Verify] checks a plan against its traffic
// without trusting either step. On a BLSR the instance has routes, and [Chain]
// reduces it to the paper's instance for algorithms that cannot choose routes.
package ring

// MaxNodes is the most nodes that a ring may have.
const MaxNodes = 4096

// Traffic is the duplex circuits that a ring must carry.
type Traffic struct {
	// Nodes are distinct names, clockwise. A node need have no demand.
	Nodes   []string
	Demands []Demand

	// File names where the traffic came from, for messages.
	File string
	// Reading records how that file was read.
	Reading Reading
	// Defaults holds what the file itself says of the ring. A field set in
	// the [Spec] given to [Translate] takes precedence.
	Defaults Spec
	// Warnings are what a planner should know about the reading.
	Warnings []string
}

// A Demand is a number of like circuits between two nodes. Demands add up.
type Demand struct {
	From, To  string // two of the traffic's nodes
	Circuits  int
	Rate      Rate      // if zero, a circuit takes one slot
	Direction Direction // from From; if "", the plan chooses
	ID        string    // copied to each circuit
	Line      int       // in the traffic's file, for messages; 0 if unknown
}

// A Direction is a way round the ring.
type Direction string

// Clockwise is the order of the ring's nodes.
const (
	Clockwise        Direction = "cw"
	Counterclockwise Direction = "ccw"
)
