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
	demands []demand
	detours []detour
	links   []link
	arcs    []arc // two for each link, and then those of the homes
	homes   []home

	groups, elements int
	open             uint64                 // the groups that may have copies
	pinned           [width]ringmodel.Group // the members that must stay as they are
	had, fixed       [width]uint64          // the elements that each group had, and those that must stay
	fixedIn          [width]uint64          // the groups in which each element must stay
	active           []uint8                // the groups in which anything can change
	homesIn          [width][]int32         // the homes in each group
	homesAt          [width][width]int32    // the places of those homes that need each element
	otherGroups      int                    // in use outside the window
	routed           bool
	uniform          bool // whether every copy takes one slot of a single span
	slots            int  // of the copies that are not pinned
}

// A demand is copies of one set, or legs whose other halves are outside the window.
type demand struct {
	like    ringmodel.Member // has its set and leg
	link    int32            // of the copies that are not switched
	copies  int32            // not switched
	atHome  int32            // the copies in its homes
	surplus bool             // whether it has more homes than copies
}

// A detour is the copies of a demand that are switched at one hub.
type detour struct {
	hub    int // in the instance's numbering
	demand int32
	legs   [2]int32 // links
	copies int32
	atHome int32 // the copies with both legs in its homes
}

// A link pools the copies and legs that have the same elements, routes and shape.
type link struct {
	elements uint64
	ends     [2]uint8 // two of them, or else anywhere
	others   uint64   // the rest of them
	usable   uint64   // the groups in which a copy fits beside those that are pinned

	size        int32
	part, parts int
	homes       []int32 // arcs
	whole, legs []int32 // the detours of which it is the way without the hub, and a leg

	price     int     // the energy of an unassigned copy
	surcharge float64 // a part of that, which rises while the link is pending

	copies, unassigned int32
	position           int32  // in ledger.pending, while any are unassigned
	vacant             uint64 // the groups in which it has a home that is not full
	stuck              int    // the last round of ejections in which it found no room
}

// anywhere stands for an element that every group has.
const anywhere = width

// An arc is a link on one route, and either in any slots of any group or in one
// home. Arcs 2i and 2i+1 are the free ones of link i.
type arc struct {
	spans   uint64 // none if the link has no such route
	usable  uint64 // as of a link
	holders uint64 // the groups that have copies of it
	link    int32
	size    int32
	cells   int32  // the arc's entry in the ledger for group k is cells+k
	home    int32  // or -1
	key     uint64 // random
	class   uint64 // random, but the same for arcs that take slots in the same way
}

// A home is where some existing copies were. A copy that is there has not moved.
type home struct {
	*live.Site
	arc, group     int32
	places         int32 // for so many copies
	demand, detour int32 // detour is -1 for whole copies
	twin           int32 // the home of the other legs
}

// route returns the index of an arc's route.
func (m *model) route(arc int32) int {
	if h := m.arcs[arc].home; h >= 0 {
		return m.homes[h].Route
	}
	return int(arc & 1)
}

// pair reports whether a link has exactly two elements.
func (l *link) pair() bool { return l.others == 0 && l.ends[1] != anywhere }

// lowest returns the position of the lowest set bit of a mask that is not 0.
func lowest(mask uint64) int { return bits.TrailingZeros64(mask) % width }
