package report

import (
	"fmt"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// maxNamedADMs is the most ADMs that one fact names.
const maxNamedADMs = 24

// change returns what a plan does to the live ring, if it was made from one.
func (s *summary) change() []fact {
	if s.Change == nil {
		return nil
	}
	var added []ring.ADM
	for k, w := range s.Wavelengths {
		for _, node := range w.Added {
			added = append(added, ring.ADM{Wavelength: s.Number(k), Node: node})
		}
	}
	return changeFacts(*s.Change, added, s.Removed, s.Ring.MaxMoves)
}

// changeFacts words a change, for which maxMoves moves were allowed, if that is not 0.
func changeFacts(c ring.Change, added, removed []ring.ADM, maxMoves int) []fact {
	allowed := ""
	if maxMoves > 0 {
		allowed = "of " + number(maxMoves) + " allowed"
	}
	return []fact{
		{"ADMs to install", c.ADMsAdded, nameADMs(added)},
		{"ADMs to remove", c.ADMsRemoved, nameADMs(removed)},
		{"Circuits added", c.CircuitsAdded, ""},
		{"Circuits ceased", c.CircuitsCeased, ""},
		{"Circuits moved", c.CircuitsMoved, allowed},
	}
}

func changeCards(c ring.Change) []card {
	return []card{
		{Label: "ADMs to install", Value: number(c.ADMsAdded), Note: "and " + number(c.ADMsRemoved) + " to remove"},
		{Label: "Circuits added", Value: number(c.CircuitsAdded), Note: number(c.CircuitsCeased) + " ceased, " + number(c.CircuitsMoved) + " moved"},
	}
}

// liveADMs returns the number in service before the change.
func (s *summary) liveADMs() int { return s.ADMs - s.Change.ADMsAdded + s.Change.ADMsRemoved }

// inService compares a plan's ADMs with the live ring's, if it was made from one.
func (s *summary) inService() string {
	if s.Change == nil {
		return ""
	}
	return "in service after the change, and " + number(s.liveADMs()) + " before it"
}

// idle returns a fact if there are ADMs at which no circuit ends.
func (s *summary) idle() []fact {
	var idle []ring.ADM
	for k := range s.Wavelengths {
		for _, node := range idleADMs(&s.Wavelengths[k]) {
			idle = append(idle, ring.ADM{Wavelength: s.Number(k), Node: node})
		}
	}
	if idle == nil {
		return nil
	}
	return []fact{{"Idle ADMs", len(idle), nameADMs(idle)}}
}

// nameADMs words a list that is in order of wavelength, as in "at A and B on
// wavelength 1; at C on wavelength 4".
func nameADMs(adms []ring.ADM) string {
	var parts, nodes []string
	named := adms[:min(len(adms), maxNamedADMs)]
	for i, a := range named {
		nodes = append(nodes, shortName(a.Node))
		if i+1 == len(named) || named[i+1].Wavelength != a.Wavelength {
			parts = append(parts, fmt.Sprintf("at %s on wavelength %d", list(nodes), a.Wavelength))
			nodes = nil
		}
	}
	if more := len(adms) - len(named); more > 0 {
		parts = append(parts, "and "+number(more)+" more")
	}
	return strings.Join(parts, "; ")
}

// changedOn reports whether any circuit on wavelength k is added or moved.
func (s *summary) changedOn(k int) bool {
	for i := range s.Wavelengths[k].Circuits {
		if s.Wavelengths[k].Circuits[i].Status != "" {
			return true
		}
	}
	return false
}

// removedOn returns the positions of the ADMs to remove, by the number of their
// wavelength. It leaves out those at nodes that are no longer on the ring.
func (s *summary) removedOn() map[int][]int {
	removed := map[int][]int{}
	for _, a := range s.Removed {
		if at, onRing := s.position[a.Node]; onRing {
			removed[a.Wavelength] = append(removed[a.Wavelength], at)
		}
	}
	return removed
}
