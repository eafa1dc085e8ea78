// Package ring is the planner's side of the problem: rates, addresses, rings,
// demands, plans and the changes between plans.
//
// [Translate] turns [Traffic] on a ring into an instance of package ringmodel,
// and [Translation.Plan] turns a solution of it into a wavelength, a slot and a
// direction for every circuit. [Plan.Verify] checks a plan against its traffic
// without trusting either step.
//
// A [Live] is a ring in service. Give it as [Spec.From] to plan a change, and to
// [Diff] for the work order.
package ring

import (
	"slices"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// MaxNodes is the most nodes that a ring may have.
const MaxNodes = 4096

// Traffic is the duplex circuits that a ring must carry.
type Traffic struct {
	// Nodes are distinct names, clockwise. A node need have no demand.
	Nodes   []string
	Demands []Demand
	// OrderAssumed says that the file does not state the order of Nodes, as a
	// list of circuits does not. On a BLSR, that earns a warning.
	OrderAssumed bool
	// NoteHeadings name the cells of each demand's Notes.
	NoteHeadings []string

	// File names where the traffic came from, for messages.
	File string
	// Reading records how that file was read.
	Reading Reading
	// Defaults holds what the file itself says of the ring. A field set in
	// the [Spec] given to [Translate] takes precedence.
	Defaults Spec
	// Warnings are what a planner should know about the reading.
	Warnings []string
	// UnusedPlaces, unless "", is a warning that the file gives its circuits
	// places which planning does not use. It is dropped if there is a live ring.
	UnusedPlaces string
}

// A Demand is a number of like circuits between two nodes. Demands add up.
type Demand struct {
	From, To  string // two of the traffic's nodes
	Circuits  int
	Rate      Rate      // if zero, a circuit takes one slot
	Direction Direction // from From; if "", the plan chooses
	ID        string    // copied to each circuit
	Line      int       // in the traffic's file, for messages; 0 if unknown
	Notes     Notes     // copied to each circuit
	Rules               // of each circuit
	// Drops may be given only for a circuit that is in service with the same nodes.
	Drops Drops
}

// FoldName drops what two spellings of a node's name may differ by: case,
// blanks, the width of letters, and whether accents are separate characters.
func FoldName(name string) string {
	return norm.NFC.String(cases.Fold().String(width.Fold.String(strings.Join(strings.Fields(name), " "))))
}

// A Direction is a way round the ring.
type Direction string

// Clockwise is the order of the ring's nodes.
const (
	Clockwise        Direction = "cw"
	Counterclockwise Direction = "ccw"
)

// ways has the direction of each [layout.Way].
var ways = [...]Direction{layout.Either: "", layout.Clockwise: Clockwise, layout.Counterclockwise: Counterclockwise}

// way takes anything but the two directions for no choice.
func (d Direction) way() layout.Way { return layout.Way(max(slices.Index(ways[:], d), 0)) }
