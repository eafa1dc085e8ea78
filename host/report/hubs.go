package report

import (
	"fmt"
	"strings"

	"github.com/ringgroom/ringgroom/host/internal/safe"
)

// A hubUse is the size of the cross-connect that a hub needs.
type hubUse struct {
	circuits    []int // the number switched at each of the plan's rates
	slots       int
	wavelengths map[int]bool // the numbers of those that it joins
}

// hubFacts returns a fact for each hub, in ring order.
func (s *summary) hubFacts() []fact {
	uses := map[string]*hubUse{}
	for _, hub := range s.Ring.Hubs {
		uses[hub] = &hubUse{circuits: make([]int, len(s.rates)), wavelengths: map[int]bool{}}
	}
	for _, path := range s.legs {
		if use := uses[path.Hub]; use != nil {
			use.circuits[s.rateIndex[rateOf(path.First.Circuit, &s.Ring)]]++
			use.slots += path.First.Size
			use.wavelengths[path.First.Wavelength], use.wavelengths[path.Onward.Wavelength] = true, true
		}
	}
	var facts []fact
	for _, hub := range s.Ring.Hubs {
		use := uses[hub]
		text := words(s.Ring.Tributary.String(), plural(use.slots, "slot"), s.inContainers(use.slots), "switched at", safe.Terminal(hub))
		if use.slots > 0 {
			text += fmt.Sprintf(", across %s: %s", count(len(use.wavelengths), "ADM"), strings.Join(s.byRate(use.circuits), ", "))
		}
		facts = append(facts, fact{"Cross-connect", use.slots, text})
	}
	return facts
}

// inContainers gives slots in the unit that cross-connects are sold by, rounded
// up. It returns "" unless a slot is smaller than that.
func (s *summary) inContainers(slots int) string {
	switch parts := s.Ring.Address(slots, s.Ring.Tributary).Parts(); len(parts) {
	case 0, 1:
		return ""
	case 3:
		return "(" + count(parts[0], "STS-1 equivalent") + ")"
	default:
		return "(" + count(parts[0], "VC-4 equivalent") + ")"
	}
}

// switchedOn reports whether any leg lies on wavelength k.
func (s *summary) switchedOn(k int) bool {
	for i := range s.Wavelengths[k].Circuits {
		if s.Wavelengths[k].Circuits[i].Switched != 0 {
			return true
		}
	}
	return false
}
