package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A sitePage is all that the engineer at one node needs, and prints on its own.
type sitePage struct {
	Node          int
	Name          string
	Facts         []fact
	ADMs          []admTable
	CrossConnects []crossConnectRow
}

type admTable struct {
	Wavelength    int
	Status        string
	RingMap       []string // the nodes with ADMs on the wavelength, from this one east and back to it
	Ports, Limits string
	Connections   []connectionRow
}

type connectionRow struct {
	Kind, Side, Load, Address, Slots string
	// Ends has the far end of a circuit that ends here, or both ends of one
	// that passes through, the western first.
	Ends                   []string
	Hub, ID, Status, Rules string
}

type crossConnectRow struct {
	Load, ID, Status string
	Legs             []crossConnectLeg
}

type crossConnectLeg struct {
	End, Side, Place string
	Wavelength       int
}

func (s *summary) sitePages(sites []site) []sitePage {
	removed := map[string][]int{}
	for _, a := range s.Removed {
		removed[a.Node] = append(removed[a.Node], a.Wavelength)
	}
	hubs := s.hubFacts()
	var pages []sitePage
	for _, here := range sites {
		node := s.Ring.Nodes[here.node]
		p := sitePage{Node: here.node, Name: shortName(node), Facts: s.siteFacts(here.node, removed[node])}
		if i := slices.Index(s.Ring.Hubs, node); i >= 0 {
			p.Facts = append(p.Facts, hubs[i])
		}
		for _, a := range here.adms {
			p.ADMs = append(p.ADMs, s.admTable(&a))
			for _, c := range a.connections {
				if c.kind == crossConnect && !s.legs.isSecond(c.Circuit) {
					p.CrossConnects = append(p.CrossConnects, s.crossConnectRow(c.run))
				}
			}
		}
		pages = append(pages, p)
	}
	return pages
}

// siteFacts describes the node at a position, which loses its ADMs on the
// wavelengths with the numbers removed.
func (s *summary) siteFacts(at int, removed []int) []fact {
	node, n := &s.nodes[at], len(s.nodes)
	west, east := s.Ring.Nodes[(at+n-1)%n], s.Ring.Nodes[(at+1)%n]
	facts := []fact{
		{"Ring", nil, subtitle(&s.Ring)},
		{"Fibres", nil, fmt.Sprintf("west to %s, east (clockwise) to %s", shortName(west), shortName(east))},
	}
	if s.addressed() {
		facts = append(facts, fact{"Working range", nil, s.workingRange()})
	}
	adms := ""
	if len(node.wavelengths) > 0 {
		adms = words(s.Ring.Line.String(), "on", wavelengthList(s.numbers(node.wavelengths)))
	}
	facts = append(facts, fact{"ADMs", len(node.wavelengths), adms})
	if removed != nil {
		facts = append(facts, fact{"To remove", len(removed), "on " + wavelengthList(removed)})
	}
	if node.circuits > 0 {
		ports := make([]int, len(s.rates))
		for i, r := range s.rates {
			ports[i] = r.ports[at]
		}
		facts = append(facts, fact{"Tributary ports", node.circuits, "in all: " + strings.Join(s.byRate(ports), ", ")})
	}
	if express := len(s.Wavelengths) - len(node.wavelengths); express > 0 {
		facts = append(facts, fact{"Optical bypass", nil, s.bypassed(at)})
	}
	return facts
}

// workingRange returns the addresses of the first and the last working slot.
func (s *summary) workingRange() string {
	r := &s.Ring
	text := r.Address(1, r.Tributary).String() + " to " + r.Address(r.Slots, r.Tributary).String()
	if r.Type == ring.BLSR2 && !r.Line.IsZero() {
		text += "; the rest of the line is kept for protection"
	}
	return text
}

// bypassed names the wavelengths on which a node has no ADM, or counts them if they are many.
func (s *summary) bypassed(at int) string {
	own := s.nodes[at].wavelengths
	if len(s.Wavelengths) > maxPageWavelengths {
		return count(len(s.Wavelengths)-len(own), "wavelength")
	}
	var others []int
	for k := range s.Wavelengths {
		if _, found := slices.BinarySearch(own, k); !found {
			others = append(others, s.Number(k))
		}
	}
	return wavelengthList(others)
}

// wavelengthList words wavelengths by their numbers, or the first of very many.
func wavelengthList(numbers []int) string {
	items := ranges(numbers)
	if len(items) > maxPageWavelengths {
		items = append(items[:maxPageWavelengths], "more")
	}
	return plural(len(numbers), "wavelength") + " " + list(items)
}

func (s *summary) admTable(a *provisionedADM) admTable {
	t := admTable{Wavelength: s.Number(a.wavelength), Status: a.status(), RingMap: s.ringMap(&a.adm), Ports: strings.Join(s.byRate(a.ports), ", "), Limits: portsInUse(a.limited)}
	for _, c := range a.connections {
		row := connectionRow{
			Kind: c.kind, Side: c.side, Load: c.load(&s.Ring), Address: c.addresses(&s.Ring), Slots: c.slots(),
			ID: shortName(c.ID), Status: string(c.Status), Rules: rulesOf(c.Circuit),
		}
		for _, end := range s.farEnds(c, s.Ring.Nodes[a.node]) {
			row.Ends = append(row.Ends, shortName(end))
		}
		if c.kind == addDrop {
			row.Hub = shortName(s.legs.hub(c.Circuit))
		}
		t.Connections = append(t.Connections, row)
	}
	return t
}

// maxRingMap is the most ADMs that a ring map names, and the most that a BLSR may have.
const maxRingMap = 16

// ringMap names the ADMs of a's wavelength, from a eastwards and back to it.
// Of very many it names a's neighbours, and counts those between them.
func (s *summary) ringMap(a *adm) []string {
	use := &s.wavelengths[a.wavelength]
	first, n := use.index(a.node), len(use.adms)
	name := func(step int) string { return clip(s.nodes[use.adms[(first+step)%n]].name, maxNameWidth) }
	if n > maxRingMap {
		return []string{name(0), name(1), number(n-3) + " more", name(n - 1), name(0)}
	}
	names := make([]string, n+1)
	for step := range names {
		names[step] = name(step)
	}
	return names
}

// farEnds returns what a connection at a node leads to. A leg that passes
// through is given by its own ends, since those are where it enters and leaves
// the wavelength.
func (s *summary) farEnds(c connection, node string) []string {
	from, to := c.From, c.To
	if c.kind == addDrop {
		from, to = s.legs.ends(c.Circuit)
	}
	switch {
	case c.kind == through && c.Direction == ring.Counterclockwise:
		return []string{to, from}
	case c.kind == through, c.kind == dropContinue:
		return []string{from, to}
	case from == node:
		return []string{to}
	}
	return []string{from}
}

// crossConnectRow describes a run of first legs, and their second, as seen from their hub.
func (s *summary) crossConnectRow(r *run) crossConnectRow {
	row := crossConnectRow{Load: r.load(&s.Ring), ID: shortName(r.ID), Status: string(r.Status)}
	ends := [...]string{r.From, r.other.To}
	for i, leg := range r.bothLegs() {
		row.Legs = append(row.Legs, crossConnectLeg{
			End: shortName(ends[i]), Wavelength: leg.Wavelength,
			Side: s.connection(leg, s.position[r.To]).side, Place: cmp.Or(leg.addresses(&s.Ring), "slot "+leg.slots()),
		})
	}
	return row
}
