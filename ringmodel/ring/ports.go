package ring

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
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

func (k PortKind) names() []string { return strings.Split(string(k), "+") }

// rateNamed returns the rate of one name of a kind, or none if that is no rate.
func rateNamed(name string) (rate mux.Rate) {
	if name != allPorts && name != ethernetPorts { // which spares the search for a likely misspelling
		rate, _ = mux.ParseRate(name)
	}
	return rate
}

// fits reports whether a circuit of a rate takes a port with one name of a kind.
func fits(name string, rate mux.Rate) bool {
	return name == allPorts || name == ethernetPorts && rate.IsEthernet() || !rate.IsZero() && mux.Equivalent(rateNamed(name), rate)
}

// takes reports whether a circuit of a rate takes a port of the kind. Where a name stood
// for that rate, as GbE may for VC-4-7v, it takes the ports of that name too.
func (k PortKind) takes(rate mux.Rate, names Pairs) bool {
	rates := []mux.Rate{rate}
	for name, value := range names.All() {
		named, err := mux.ParseRate(name)
		if meant, _ := mux.ParseRate(value); err == nil && meant == rate {
			rates = append(rates, named)
		}
	}
	return slices.ContainsFunc(k.names(), func(name string) bool {
		return slices.ContainsFunc(rates, func(r mux.Rate) bool { return fits(name, r) })
	})
}

// is reports whether two kinds are one, but for the order and the choice of their names.
func (k PortKind) is(other PortKind) bool {
	within := func(a, b PortKind) bool {
		return !slices.ContainsFunc(a.names(), func(name string) bool {
			rate := rateNamed(name)
			return !slices.ContainsFunc(b.names(), func(o string) bool { return name == o || !rate.IsZero() && mux.Equivalent(rate, rateNamed(o)) })
		})
	}
	return k == other || within(k, other) && within(other, k)
}

func indexOfKind(list []Ports, kind PortKind) int {
	return slices.IndexFunc(list, func(p Ports) bool { return p.Kind.is(kind) })
}

// standardPorts returns a list with each kind once and in its standard spelling, or else
// what is wrong with it.
func standardPorts(list []Ports) (standard []Ports, cause string) {
	for _, given := range list {
		ports, err := ParsePorts(given.String())
		switch i := indexOfKind(standard, ports.Kind); {
		case err != nil:
			return nil, err.Error()
		case i < 0:
			standard = append(standard, ports)
		case standard[i].Count != ports.Count:
			return nil, fmt.Sprintf("%s and %s give one kind of port two numbers; keep one", standard[i], ports)
		}
	}
	return standard, ""
}

// overPorts returns some given ports, after those of the usual ones whose kinds they lack.
func overPorts(given, usual []Ports) []Ports {
	return append(slices.DeleteFunc(slices.Clone(usual), func(p Ports) bool { return indexOfKind(given, p.Kind) >= 0 }), given...)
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
	r := p.checkRing(new(faults))
	if r == nil || len(r.Ports)+len(p.ADMPorts) == 0 {
		return nil
	}
	l, ports := newLocator(r), newPortTable(r, p.ADMPorts, p.Reading.Rates)
	circuits, _ := l.circuits(p.Paths(), p.listed(), r)
	used, use := ports.Use(circuits), map[ADM][]PortUse{}
	for k, w := range p.Wavelengths {
		for _, node := range w.ADMs {
			adm := ADM{p.Number(k), node}
			for i, kind := range ports.kinds {
				port := layout.Port{Wavelength: adm.Wavelength, Node: l.index[node], Kind: i}
				if count := ports.Count(port); count != layout.Unlimited {
					use[adm] = append(use[adm], PortUse{Ports{kind.Kind, count}, used[port]})
				}
			}
		}
	}
	return use
}

// A portTable has the ports of a ring's ADMs, with the names of their kinds and nodes.
type portTable struct {
	layout.Ports
	kinds []Ports // the ring's, and then those that only some ADMs have
	nodes []string
}

// newPortTable numbers the kinds of a ring's ports and of its ADMs' own, which must be
// sound. A circuit without a rate has that of a slot.
func newPortTable(r *Ring, own []ADMPorts, names Pairs) *portTable {
	t := &portTable{Ports: layout.Ports{Own: map[layout.Port]int{}}, kinds: slices.Clone(r.Ports), nodes: r.Nodes}
	index := indexOf(r.Nodes)
	for _, adm := range own {
		for _, ports := range adm.Ports {
			if indexOfKind(t.kinds, ports.Kind) < 0 {
				t.kinds = append(t.kinds, Ports{ports.Kind, layout.Unlimited})
			}
			if node, onRing := index[adm.Node]; onRing {
				t.Own[layout.Port{Wavelength: adm.Wavelength, Node: node, Kind: indexOfKind(t.kinds, ports.Kind)}] = ports.Count
			}
		}
	}
	for _, ports := range t.kinds {
		t.Usual = append(t.Usual, ports.Count)
	}
	known := map[mux.Rate][]int{}
	t.KindsOf = func(rate mux.Rate) []int {
		kinds, ok := known[rate]
		if !ok {
			for i, ports := range t.kinds {
				if ports.Kind.takes(cmp.Or(rate, r.Tributary.mux()), names) {
					kinds = append(kinds, i)
				}
			}
			known[rate] = kinds
		}
		return kinds
	}
	return t
}

// ownPorts checks the ports of some ADMs, and returns them in their standard spelling,
// by wavelength and then by name.
func ownPorts(given []ADMPorts, names *speller, fault func(adm ADM, cause string)) (own []ADMPorts) {
	all := map[ADM][]Ports{}
	for _, a := range given {
		adm := ADM{a.Wavelength, names.spell(a.Node)}
		all[adm] = append(all[adm], a.Ports...)
	}
	for _, adm := range slices.SortedFunc(maps.Keys(all), ADM.compare) {
		if ports, cause := standardPorts(all[adm]); cause != "" {
			fault(adm, cause)
		} else if len(ports) > 0 {
			own = append(own, ADMPorts{adm, ports})
		}
	}
	return own
}
