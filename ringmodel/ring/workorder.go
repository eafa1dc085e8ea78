package ring

// DiffFormat names the JSON form of a [WorkOrder].
const DiffFormat = "ringgroom.diff/1"

// A WorkOrder is the steps that turn one plan of a ring into another. Each can be
// done when its turn comes: it takes only slots and ports that are free, and ADMs that
// are installed, and it keeps diverse circuits apart. A warning says where the new plan
// itself does not.
type WorkOrder struct {
	Format string `json:"format"`
	// Ring has the nodes of both plans. The steps count in its slots, which are
	// the finer of the two plans'.
	Ring Ring `json:"ring"`
	// Change counts a circuit as moved once, however many steps that takes.
	Change Change `json:"change"`
	// Outages is the number of moved circuits that are down for some steps.
	Outages  int      `json:"outages"`
	Warnings []string `json:"warnings,omitempty"`
	Steps    []Step   `json:"steps"`
}

// An Action is what a [Step] does.
type Action string

// The actions, in the order in which a work order mostly has them.
const (
	Install Action = "install" // an ADM
	Cease   Action = "cease"   // a circuit, from Old
	Move    Action = "move"    // a circuit, from Old to New, by bridge and roll
	Add     Action = "add"     // a circuit, at New
	Remove  Action = "remove"  // an ADM
)

// A Step is work on one ADM or on one circuit.
type Step struct {
	Action Action `json:"action"`

	// Node and Wavelength name the ADM of an Install or a Remove.
	Node       string `json:"node,omitempty"`
	Wavelength int    `json:"wavelength,omitempty"`

	ID   string `json:"id,omitempty"`
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	Rate Rate   `json:"rate,omitzero"`
	Size int    `json:"size,omitempty"`
	// Fixed, Diverse and Drops are as in a [Circuit].
	Fixed   bool        `json:"fixed,omitempty"`
	Diverse string      `json:"diverse,omitempty"`
	Drops   Drops       `json:"drops,omitzero"`
	Old     *Assignment `json:"old,omitempty"`
	New     *Assignment `json:"new,omitempty"`
	// Temporary says that New is a spare place, which a later step leaves.
	Temporary bool `json:"temporary,omitempty"`
	// Outage marks the Cease and the later Add of a circuit that has to move,
	// and for which there was no spare place to wait in.
	Outage bool `json:"outage,omitempty"`
}

// An Assignment is where a circuit lies, with fields as in a [Circuit].
type Assignment struct {
	Wavelength int       `json:"wavelength"`
	Slot       int       `json:"slot"`
	Direction  Direction `json:"direction,omitempty"` // from the step's From
	Address    Address   `json:"address,omitzero"`
	Members    Members   `json:"members,omitzero"`
	// Protection is [Unprotected] or "". A move may change it, even within one slot.
	Protection Protection `json:"protection,omitempty"`
	// Hub, unless "", is where the circuit is switched. The fields above are
	// then those of its leg up to the hub, and Onward is its leg from there.
	// A move leaves a leg alone that is the same in Old and New.
	Hub    string      `json:"hub,omitempty"`
	Onward *Assignment `json:"onward,omitempty"`
}
