package report

import (
	"cmp"
	"iter"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A placed is a circuit, or a leg of one, with the index of its wavelength.
type placed struct {
	*ring.Circuit
	wavelength int
}

// circuits yields each circuit and leg of a plan.
func circuits(plan *ring.Plan) iter.Seq[placed] {
	return func(yield func(placed) bool) {
		for k, wavelength := range plan.Wavelengths {
			for i := range wavelength.Circuits {
				if !yield(placed{&wavelength.Circuits[i], k}) {
					return
				}
			}
		}
	}
}

// legs holds the two legs of each switched circuit, under the number that they
// share. The first runs to the hub, and the second on from it.
type legs map[int][2]placed

func pairLegs(plan *ring.Plan) legs {
	pairs := legs{}
	for c := range circuits(plan) {
		if c.Switched == 0 {
			continue
		}
		other := pairs[c.Switched][0]
		switch {
		case other.Circuit == nil:
			pairs[c.Switched] = [2]placed{c, c}
		case other.To == c.From:
			pairs[c.Switched] = [2]placed{other, c}
		default:
			pairs[c.Switched] = [2]placed{c, other}
		}
	}
	return pairs
}

// isSecond reports whether c is the second leg of a circuit, which is counted
// and listed with its first.
func (l legs) isSecond(c *ring.Circuit) bool {
	return c.Switched != 0 && l[c.Switched][0].Circuit != c
}

// other returns the leg that goes with leg c.
func (l legs) other(c *ring.Circuit) placed {
	if l.isSecond(c) {
		return l[c.Switched][0]
	}
	return l[c.Switched][1]
}

// ends returns the ends of the whole circuit that c is, or is a leg of.
func (l legs) ends(c *ring.Circuit) (from, to string) {
	if c.Switched == 0 {
		return c.From, c.To
	}
	pair := l[c.Switched]
	return pair[0].From, pair[1].To
}

// hub returns the node at which a circuit is switched, or "".
func (l legs) hub(c *ring.Circuit) string {
	if c.Switched == 0 {
		return ""
	}
	return l[c.Switched][0].To
}

// rateOf returns a circuit's rate. One that has none fills a slot, and so has a slot's.
func rateOf(c *ring.Circuit, r *ring.Ring) ring.Rate {
	if c.Rate.IsZero() && c.Size == 1 {
		return r.Tributary
	}
	return c.Rate
}

// addressOf returns a circuit's address, which older plans leave to be worked
// out. Their E1 of two DS1 slots lies in no container, and so has none.
func addressOf(c *ring.Circuit, r *ring.Ring) ring.Address {
	if !c.Address.IsZero() || c.Size == 2 && isE1OnDS1(c, r.Tributary) {
		return c.Address
	}
	return r.Address(c.Slot, c.Rate)
}

// memberAddresses lists those of a virtually concatenated circuit, and is "" for any other.
func memberAddresses(members ring.Members) string {
	var addresses []string
	for _, m := range members.List() {
		addresses = append(addresses, cmp.Or(m.Address.String(), "slot "+strconv.Itoa(m.Slot)))
	}
	return strings.Join(addresses, ", ")
}

// vtGroupSlots is the number of DS1 slots in a VT group. E1s take the first three.
const vtGroupSlots = 4

// isE1OnDS1 reports whether a circuit is made of E1s on a ring whose slot is a DS1.
func isE1OnDS1(c *ring.Circuit, tributary ring.Rate) bool {
	switch c.Rate.Member().String() {
	case "E1", "VC-12", "VT2":
		slot := tributary.String()
		return slot == "DS1" || slot == "VC-11" || slot == "VT1.5"
	}
	return false
}

// slotsTaken returns a circuit's size, and one more for each of its E1s that is
// the last in a VT group. Three E1s thus fill the slots of four DS1s.
func slotsTaken(c *ring.Circuit, tributary ring.Rate) int {
	if !isE1OnDS1(c, tributary) {
		return c.Size
	}
	members := c.Members.List()
	if members == nil && c.Size == 1 {
		members = []ring.Member{{Slot: c.Slot}}
	}
	slots := c.Size
	for _, m := range members {
		if m.Slot%vtGroupSlots == vtGroupSlots-1 {
			slots++
		}
	}
	return slots
}
