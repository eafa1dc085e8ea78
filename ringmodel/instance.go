// Package ringmodel states the Ring Grooming problem of Călinescu and Wan
// (On Ring Grooming in optical networks, 2006).
//
// An [Instance] is m sets and a number g. A solution partitions the sets into
// groups of at most g, and its cost is the sum of the sizes of the groups'
// unions. On a ring an element is a node, a set is a circuit, a group is a
// wavelength and the cost is the number of ADMs.
//
// A set has counted copies. Every other way in which the model extends the
// paper is one of its [Features], and is absent from a plain instance.
//
// [Instance.Cost] is the one place that computes cost, and [Instance.Verify]
// the one place that decides whether groups solve an instance.
package ringmodel

// The largest input accepted.
const (
	MaxBytes = 256 << 20 // of one file, after unzipping too
	// MaxResultBytes is for a saved plan or solution, which spells out each
	// copy that its input only counts.
	MaxResultBytes = 1<<31 - 1
	MaxCopies      = 2_000_000 // of all sets together
	MaxUniverse    = 1_000_000
	MaxG           = 1 << 30
)

// An Instance is a Ring Grooming problem. The methods other than Validate
// require a valid instance.
type Instance struct {
	Universe int // the elements are 0 to Universe-1
	G        int // the slots of one group
	Limits
	Sets []Set

	// Block, unless 0, cuts a group's slots into blocks of that many, like the
	// VT groups of a line. Parts that are smaller share a block only with parts
	// of their own size, on any one span. A part's size must divide Block or be
	// a multiple of it.
	Block int
	// Existing, unless nil, is the groups that a solution starts from.
	Existing *Existing
	// Hubs are the elements, ascending, at which a copy may be switched: placed
	// as two legs, which may lie in different groups. See [Leg].
	Hubs []int
	// MaxSwitched, unless nil, caps the sizes of the switched copies, added up.
	MaxSwitched *int
	// Quotas are what [Set.Quotas] refer to.
	Quotas []Quota
}

// Limits narrow the solutions of an instance. The zero value is the paper's
// unrestricted variant.
type Limits struct {
	// Restricted asks for the fewest groups first and the least cost second.
	// On a plain instance that is exactly ⌈m/g⌉ groups.
	Restricted bool `json:"restricted,omitempty"`
	// MaxGroups, unless 0, caps the number of groups.
	MaxGroups int `json:"max_groups,omitempty"`
	// MaxElements, unless 0, caps the size of each group's union.
	MaxElements int `json:"max_elements,omitempty"`
}

// A Set stands for Count identical copies, which may go to different groups.
type Set struct {
	Elements []int // ascending, possibly none
	Count    int   // at least 1
	Size     int   // the slots that one copy takes, at least 1
	// Routes, if any, are the one or two ways round the ring between the
	// set's two elements, or else [Instance.WholeRing] alone. Either every set of
	// an instance has routes or none.
	Routes []Route
	// Parts, if above 1, cuts a copy into that many equal parts, which may be
	// scattered over the slots of one group, on one route. It must divide Size.
	// Otherwise a copy is one part. A part's slots are adjacent, and the first
	// is one more than a multiple of their number.
	Parts int
	// Quotas are indices into the instance's, ascending. A copy uses one of each.
	Quotas []int
	// Fixed keeps the set's existing copies in their places, whatever the budget
	// of moves. If they are more than Count, a solution still chooses which to leave out.
	Fixed bool
	// Unswitched forbids the set's copies to be switched, existing ones too.
	Unswitched bool
}

// PartSize returns the slots of one part of a copy.
func (s *Set) PartSize() int { return s.Size / max(s.Parts, 1) }

// A Route is an arc of the ring on which the elements lie in order. Span i
// joins element i to the next. The route covers Length spans from span Start,
// wrapping at the universe's size. Copies whose routes have no span in common
// may share a slot.
type Route struct {
	Start  int `json:"start"`
	Length int `json:"length"`
}

// WholeRing returns the route that covers every span. A protected circuit on a UPSR
// has it, where unprotected ones have routes. So has each leg of such a copy.
func (in *Instance) WholeRing() Route { return Route{Length: in.Universe} }

// Copies returns the paper's m: the number of sets, counting copies.
func (in *Instance) Copies() int {
	m := 0
	for i := range in.Sets {
		m += in.Sets[i].Count
	}
	return m
}
