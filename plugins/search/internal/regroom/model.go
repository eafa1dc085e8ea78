package regroom

import (
	"math/bits"

	"github.com/ringgroom/ringgroom/plugins/search/internal/live"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A model is a window as the annealer sees it. Groups and elements are numbered
// within the window, and span i runs from element i to the next. Without routes
// there is only span 0.
type model struct {
	sets      []set
	paths     []hubPath
	classes   []class
	arcs      []arc // two for each class, and then one for each old place
	oldPlaces []oldPlace
	quotas    []quota

	groups, elements int
	open             uint64                 // the groups that may have copies
	pinned           [width]ringmodel.Group // the members that must stay as they are
	had, fixed       [width]uint64          // the elements that each group had, and those that must stay
	fixedIn          [width]uint64          // the groups in which each element must stay
	active           []uint8                // the groups in which anything can change
	oldPlacesIn      [width][]int32         // by group
	oldCopiesAt      [width][width]int32    // by group and element: the copies that those places are for
	otherGroups      int                    // in use outside the window
	routed           bool
	uniform          bool // whether every copy takes one slot of a single span and no quota, so that the loads decide what fits
	slots            int  // of the copies that are not pinned
}

// A set is the window's copies of one of the instance's sets, or its legs whose
// other halves are outside the window.
type set struct {
	like    ringmodel.Member // has the instance's set, and the leg
	class   int32            // of the copies that are not switched
	copies  int32            // not switched
	unmoved int32            // the copies in its old places
	surplus bool             // whether it has more old places than copies
	fixed   bool             // whether those that do not cease must stay in them
}

// A hubPath is the copies of a set that are switched at one hub.
type hubPath struct {
	hub     int // in the instance's numbering
	set     int32
	legs    [2]int32 // their classes
	copies  int32
	unmoved int32 // the copies with both legs in their old places
}

// A class is the copies and legs that have the same elements, routes, parts and quotas.
type class struct {
	elements uint64
	ends     [2]uint8 // two of the elements, or else anywhere
	others   uint64   // the rest of them
	usable   uint64   // the groups in which a copy fits beside the pinned members

	size        int32
	part, parts int     // the size of a copy's parts, and their number
	quotas      []int32 // indices into the model's
	oldArcs     []int32 // those of its old places
	// The hub paths that switch copies of this class, and those that have a leg in it.
	switchedBy, legOf []int32

	quotaCost float64 // the parts of its quotas that a copy uses, added up
	price     int     // the energy of an unassigned copy
	surcharge float64 // a part of the price, which rises while copies are unassigned

	copies, unassigned int32
	position           int32  // in assignment.pending, while any copies are unassigned
	vacant             uint64 // the groups in which it has an old place that is not full
	stuck              int    // the last round of ejections in which it found no room
}

// anywhere stands for an element that every group has.
const anywhere = width

// An arc is a class on one route. A free arc may take any slots of any group, and
// the others are each in one old place. Arcs 2i and 2i+1 are the free ones of class i.
type arc struct {
	spans    uint64 // none if the class has no such route
	usable   uint64 // the groups in which a copy fits beside the pinned members
	holders  uint64 // the groups that have copies of it
	class    int32
	size     int32
	cells    int32  // the arc's cell for group k is assignment.cells[cells+k]
	oldPlace int32  // or -1 if it is free
	key      uint64 // random
	shapeKey uint64 // random, but the same for arcs that take slots in the same way
}

func (a *arc) free() bool { return a.oldPlace < 0 }

// An oldPlace is the group, route and slots of some existing copies. A copy that
// is there has not moved.
type oldPlace struct {
	live.Place
	arc, group int32
	capacity   int32 // the copies that were there
	set, path  int32 // path is -1 for whole copies
	twin       int32 // the old place of their other legs
}

// classOf returns the class of an arc.
func (m *model) classOf(arc int32) *class { return &m.classes[m.arcs[arc].class] }

// route returns the index of an arc's route among those of its class.
func (m *model) route(arc int32) int {
	if m.arcs[arc].free() {
		return int(arc & 1)
	}
	return m.oldPlaces[m.arcs[arc].oldPlace].Route
}

// pair reports whether a class has exactly two elements.
func (c *class) pair() bool { return c.others == 0 && c.ends[1] != anywhere }

// lowest returns the position of the lowest set bit of a word that is not 0.
func lowest(word uint64) int { return bits.TrailingZeros64(word) & mask }
