package ring

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
)

// Ports says how many ports of one kind an ADM has. A circuit takes one at each of
// its ends, of every kind that it belongs to, and none at a hub that switches it.
type Ports struct {
	Kind  PortKind `json:"kind"`
	Count int      `json:"count"`
}

// ParsePorts reads KIND=N, as in E1=63.
func ParsePorts(text string) (Ports, error) {
	name, number, _ := strings.Cut(text, "=")
	count, err := strconv.Atoi(strings.TrimSpace(number))
	if err != nil || count < 0 || count > ringmodel.MaxG {
		return Ports{}, fmt.Errorf("%.40q is not a kind of port with its number; write it as E1=63", text)
	}
	kind, err := ParsePortKind(name)
	return Ports{kind, count}, err
}

// String returns what [ParsePorts] reads.
func (p Ports) String() string { return fmt.Sprintf("%s=%d", p.Kind, p.Count) }

// A PortKind says which circuits share some ports. It is the name of a rate, or
// "Ethernet" for every Ethernet or virtually concatenated rate, or "all". Several
// may be joined by "+".
type PortKind string

// The kinds of port that are not rates.
const (
	ethernetPorts = "Ethernet"
	allPorts      = "all"
)

// ParsePortKind reads a kind in any of its spellings, and returns the standard one.
func ParsePortKind(text string) (PortKind, error) {
	var names []string
	for name := range strings.SplitSeq(text, "+") {
		switch mux.Fold(name) {
		case "ETHERNET", "ETH":
			name = ethernetPorts
		case "ALL":
			name = allPorts
		default:
			rate, err := ParseRate(strings.TrimSpace(name))
			if err != nil {
				return "", fmt.Errorf("a kind of port is a rate, Ethernet or all: %w", err)
			}
			name = rate.String()
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return PortKind(strings.Join(names, "+")), nil
}

// takes reports whether a circuit of a rate takes a port of the kind.
func (k PortKind) takes(rate Rate) bool {
	for name := range strings.SplitSeq(string(k), "+") {
		named, _ := mux.ParseRate(name) // none for the kinds that are not rates
		if name == allPorts || name == ethernetPorts && rate.mux().IsEthernet() ||
			!named.IsZero() && mux.Equivalent(named, rate.mux()) && named.IsEthernet() == rate.mux().IsEthernet() {
			return true
		}
	}
	return false
}

// ADMPorts are the ports of one ADM in service. They replace the ring's of the same kind.
type ADMPorts struct {
	ADM
	Ports []Ports `json:"ports"`
}

// A PortUse is the ports of one kind on one ADM, with the number that circuits take.
// That is above Count only if the live ring had too few already.
type PortUse struct {
	Ports
	Used int
}

// PortUse returns the use of each kind of port that is limited, for each ADM of a
// valid plan that has any such kind.
func (p *Plan) PortUse() map[ADM][]PortUse {
	if len(p.Ring.Ports)+len(p.ADMPorts) == 0 {
		return nil
	}
	own, use := map[ADM][]Ports{}, map[ADM][]PortUse{}
	for _, a := range p.ADMPorts {
		own[a.ADM] = a.Ports
	}
	for k, w := range p.Wavelengths {
		for _, node := range w.ADMs {
			adm := ADM{p.Number(k), node}
			for _, ports := range overPorts(own[adm], p.Ring.Ports) {
				use[adm] = append(use[adm], PortUse{Ports: ports})
			}
		}
	}
	for path := range p.Paths() {
		last := path.First
		if path.Hub != "" {
			last = path.Onward
		}
		ends := []ADM{{path.First.Wavelength, path.From}, {last.Wavelength, path.To}}
		for _, node := range path.First.Drops.List() {
			ends = append(ends, ADM{path.First.Wavelength, node})
		}
		for _, adm := range ends {
			for i, u := range use[adm] {
				if u.Kind.takes(path.First.Rate) {
					use[adm][i].Used++
				}
			}
		}
	}
	return use
}

// overPorts returns the usual ports, with an ADM's own in place of those of the same kind.
func overPorts(own, usual []Ports) []Ports {
	all := slices.Clone(usual)
	for _, ports := range own {
		if i := slices.IndexFunc(all, func(p Ports) bool { return p.Kind == ports.Kind }); i >= 0 {
			all[i] = ports
		} else {
			all = append(all, ports)
		}
	}
	return all
}
