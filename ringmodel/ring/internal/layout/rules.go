package layout

import (
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
)

// Rules are what is asked of a circuit beyond its [Kind].
type Rules struct {
	Diverse string // a label, or ""
	Drops   Drops
	Fixed   bool // as every circuit with drops is
}

// Keeps reports whether a circuit has the rules of the live one that it continues. Its
// demand may have given it another label.
func (r Rules) Keeps(live Rules) bool {
	return r.Drops == live.Drops && (r.Fixed || !live.Fixed) && (r.Diverse != "" || live.Diverse == "")
}

// Drops are the further nodes of a circuit that is dropped and continued. Each is a
// rune, which keeps the list comparable.
type Drops string

// NewDrops returns a list of some nodes, in ascending order.
func NewDrops(nodes []int) Drops {
	runes := make([]rune, len(nodes))
	for i, node := range nodes {
		runes[i] = rune(node)
	}
	slices.Sort(runes)
	return Drops(runes)
}

// Nodes returns the list with some more nodes, in ascending order.
func (d Drops) Nodes(more ...int) []int {
	for _, node := range d {
		more = append(more, int(node))
	}
	slices.Sort(more)
	return more
}

// A Port stands for the ports of one kind on one ADM.
type Port struct{ Wavelength, Node, Kind int }

// Unlimited is the number of ports of a kind that has no limit.
const Unlimited = ringmodel.MaxG

// Ports says how many ports the ADMs have. The zero value limits none.
type Ports struct {
	Usual []int        // of each kind, on an ADM without its own
	Own   map[Port]int // in place of the usual
	// KindsOf returns the kinds, ascending, of which a circuit of a rate takes a port.
	KindsOf func(mux.Rate) []int
}

// Count returns the number of ports that an ADM has of a kind.
func (p *Ports) Count(port Port) int {
	if n, ok := p.Own[port]; ok {
		return n
	}
	return p.Usual[port.Kind]
}

// Taken yields the ports of a circuit: at its ends and its drops, and none at its hub.
func (p *Ports) Taken(c *Circuit) iter.Seq[Port] {
	return func(yield func(Port) bool) {
		if len(p.Usual) == 0 {
			return
		}
		for _, kind := range p.KindsOf(c.Rate) {
			if !yield(Port{c.Legs[0].Wavelength, c.Low, kind}) || !yield(Port{c.Legs[len(c.Legs)-1].Wavelength, c.High, kind}) {
				return
			}
			for _, node := range c.Drops {
				if !yield(Port{c.Legs[0].Wavelength, int(node), kind}) {
					return
				}
			}
		}
	}
}

// Use counts the ports that some circuits take.
func (p *Ports) Use(circuits []Circuit) map[Port]int {
	use := map[Port]int{}
	for i := range circuits {
		for port := range p.Taken(&circuits[i]) {
			use[port]++
		}
	}
	return use
}

// Wavelengths returns the one or two that a circuit lies on.
func (c *Circuit) Wavelengths() []int {
	return slices.Compact([]int{c.Legs[0].Wavelength, c.Legs[len(c.Legs)-1].Wavelength})
}

// A Sharing stands for the circuits with one diverse label on one wavelength.
type Sharing struct {
	Label      string
	Wavelength int
}
