package report

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// legs holds each switched circuit, under the number that its two legs share.
type legs map[int]ring.Path

func switchedCircuits(plan *ring.Plan) legs {
	switched := legs{}
	for path := range plan.Paths() {
		if path.Hub != "" {
			switched[path.First.Switched] = path
		}
	}
	return switched
}

// isSecond reports whether c is the second leg of a circuit, which is counted
// and listed with its first.
func (l legs) isSecond(c *ring.Circuit) bool { return l[c.Switched].Onward.Circuit == c }

// other returns the leg that goes with leg c.
func (l legs) other(c *ring.Circuit) ring.Leg {
	if l.isSecond(c) {
		return l[c.Switched].First
	}
	return l[c.Switched].Onward
}

// ends returns the ends of the whole circuit that c is, or is a leg of.
func (l legs) ends(c *ring.Circuit) (from, to string) {
	if path, switched := l[c.Switched]; switched {
		return path.From, path.To
	}
	return c.From, c.To
}

// hub returns the node at which a circuit is switched, or "".
func (l legs) hub(c *ring.Circuit) string { return l[c.Switched].Hub }

// rateOf returns a circuit's rate. One that has none fills a slot, and so has a slot's.
func rateOf(c *ring.Circuit, r *ring.Ring) ring.Rate {
	if c.Rate.IsZero() && c.Size == 1 {
		return r.Tributary
	}
	return c.Rate
}

// memberAddresses lists those of a virtually concatenated circuit, and is "" for any other.
func memberAddresses(members ring.Members) string {
	var addresses []string
	for _, m := range members.List() {
		addresses = append(addresses, cmp.Or(m.Address.String(), "slot "+strconv.Itoa(m.Slot)))
	}
	return strings.Join(addresses, ", ")
}
