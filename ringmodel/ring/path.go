package ring

import (
	"fmt"
	"iter"

	"github.com/ringgroom/ringgroom/ringmodel/internal/legs"
)

// A Leg is an item of a wavelength's Circuits: a whole circuit, or half of a switched one.
type Leg struct {
	*Circuit
	Wavelength int // its number
	line       int // in its file; 0 if unknown
}

// A Path is a whole circuit of a plan, from end to end.
type Path struct {
	From, To string
	// Hub is where the circuit is switched. First is then its leg at From, and
	// Onward its leg at To. If Hub is "", First is all of it.
	Hub           string
	First, Onward Leg
}

// Paths yields each circuit of a valid plan once, in the order of the wavelengths.
// A switched one comes where the later of its legs is listed.
func (p *Plan) Paths() iter.Seq[Path] { return paths(p.legs()) }

func paths(all iter.Seq[Leg]) iter.Seq[Path] {
	return func(yield func(Path) bool) {
		for c := range legs.Join(all, Leg.ends) {
			if !yield(pathOf(c)) {
				return
			}
		}
	}
}

func pathOf(c legs.Circuit[Leg, string]) Path { return Path{c.From, c.To, c.Hub, c.First, c.Onward} }

// legs yields each circuit and leg.
func (p *Plan) legs() iter.Seq[Leg] {
	return func(yield func(Leg) bool) {
		for k, w := range p.Wavelengths {
			for i := range w.Circuits {
				if !yield(Leg{Circuit: &w.Circuits[i], Wavelength: p.Number(k)}) {
					return
				}
			}
		}
	}
}

// listed returns the number of circuits and legs.
func (p *Plan) listed() (n int) {
	for _, w := range p.Wavelengths {
		n += len(w.Circuits)
	}
	return n
}

func (l Leg) ends() (from, to string, switched int) { return l.From, l.To, l.Switched }

// subject names a leg at the start of a message.
func (l Leg) subject() string {
	text := fmt.Sprintf("wavelength %d: the circuit from %q to %q", l.Wavelength, l.From, l.To)
	if l.Slot != 0 {
		text += fmt.Sprintf(" in slot %d", l.Slot)
	}
	return text
}

// mention names a leg in a message about another.
func (l Leg) mention() string {
	text := fmt.Sprintf("from %q to %q", l.From, l.To)
	if l.line > 0 {
		text += fmt.Sprintf(", on line %d", l.line)
	}
	return text
}
