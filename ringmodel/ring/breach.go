package ring

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
)

// A breach is an ADM that is short of ports, or a wavelength that diverse circuits share.
// One that a live ring has already may stay, and a plan adds nothing to it.
type breach struct {
	text     string
	port     layout.Port // of a diverse label, only its wavelength
	label    string
	circuits []*layout.Circuit // that take part
}

// breaches returns those among some circuits, by wavelength.
func (t *portTable) breaches(circuits []layout.Circuit) (all []breach) {
	use := t.Use(circuits)
	short, sharing := map[layout.Port][]*layout.Circuit{}, map[layout.Sharing][]*layout.Circuit{}
	for i := range circuits {
		c := &circuits[i]
		for port := range t.Taken(c) {
			if use[port] > t.Count(port) && port.Node < len(t.nodes) {
				short[port] = append(short[port], c)
			}
		}
		if c.Diverse != "" {
			for _, wavelength := range c.Wavelengths() {
				key := layout.Sharing{Label: c.Diverse, Wavelength: wavelength}
				sharing[key] = append(sharing[key], c)
			}
		}
	}
	for port, users := range short {
		all = append(all, breach{port: port, circuits: users, text: fmt.Sprintf("wavelength %d: the ADM at %q needs %d %s ports, and has %d",
			port.Wavelength, t.nodes[port.Node], len(users), t.kinds[port.Kind].Kind, t.Count(port))})
	}
	maps.DeleteFunc(sharing, func(_ layout.Sharing, users []*layout.Circuit) bool { return len(users) == 1 })
	for key, users := range sharing {
		all = append(all, breach{port: layout.Port{Wavelength: key.Wavelength}, label: key.Label, circuits: users,
			text: fmt.Sprintf("wavelength %d: %d circuits with the diverse label %q share it", key.Wavelength, len(users), key.Label)})
	}
	slices.SortFunc(all, func(a, b breach) int { return cmp.Or(a.port.Wavelength-b.port.Wavelength, cmp.Compare(a.text, b.text)) })
	return all
}

// breachWarnings words the first few of some breaches, each with the same ending.
func breachWarnings(all []breach, ending string) (warnings []string) {
	const most = 20
	for _, b := range all[:min(len(all), most)] {
		warnings = append(warnings, b.text+ending)
	}
	if len(all) > most {
		warnings = append(warnings, fmt.Sprintf("there are %d more such breaches of the ports or the diverse labels", len(all)-most))
	}
	return warnings
}
