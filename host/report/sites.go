package report

import (
	"iter"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// An adm is what an engineer orders one ADM by.
type adm struct {
	node, wavelength int            // a position and an index
	ports            []int          // its tributary ports at each of the plan's rates
	switched         int            // the legs that it hands to the hub's cross-connect, which need no port
	ends             int            // its ports and switched legs together
	added            bool           // whether the live ring lacks it
	limited          []ring.PortUse // its use of each kind of port that is limited
}

// admsOn returns the ADMs of wavelength k, in ring order.
func (s *summary) admsOn(k int) []adm {
	use := &s.wavelengths[k]
	adms := make([]adm, len(use.adms))
	for i, at := range use.adms {
		adms[i] = adm{node: at, wavelength: k, ports: make([]int, len(s.rates)), limited: s.portUse[ring.ADM{Wavelength: s.Number(k), Node: s.Ring.Nodes[at]}]}
	}
	for _, node := range s.Wavelengths[k].Added {
		adms[use.index(s.position[node])].added = true
	}
	for i := range s.Wavelengths[k].Circuits {
		c := &s.Wavelengths[k].Circuits[i]
		for _, node := range append([]string{c.From, c.To}, c.Drops.List()...) {
			a := &adms[use.index(s.position[node])]
			a.ends++
			if c.Switched != 0 && node == s.legs.hub(c) {
				a.switched++
			} else {
				a.ports[s.rateIndex[rateOf(c, &s.Ring)]]++
			}
		}
	}
	return adms
}

// adms yields every ADM, wavelength by wavelength.
func (s *summary) adms() iter.Seq[adm] {
	return func(yield func(adm) bool) {
		for k := range s.Wavelengths {
			for _, a := range s.admsOn(k) {
				if !yield(a) {
					return
				}
			}
		}
	}
}

// status returns "new", "idle" or "".
func (a *adm) status() string {
	switch {
	case a.added:
		return "new"
	case a.ends == 0:
		return "idle"
	}
	return ""
}

// byRate words counts that are indexed like s.rates, as in "12 × E1" and "1 × E3".
func (s *summary) byRate(counts []int) []string {
	var items []string
	for i, n := range counts {
		if n > 0 {
			items = append(items, times(n, s.rates[i].rate))
		}
	}
	return items
}

// idleADMs returns the nodes at which a wavelength has an ADM but no circuit ends.
func idleADMs(w *ring.Wavelength) []string {
	busy := make(map[string]bool, len(w.ADMs))
	for i := 0; i < len(w.Circuits) && len(busy) < len(w.ADMs); i++ {
		busy[w.Circuits[i].From], busy[w.Circuits[i].To] = true, true
		for _, node := range w.Circuits[i].Drops.List() {
			busy[node] = true
		}
	}
	if len(busy) == len(w.ADMs) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(w.ADMs), func(node string) bool { return busy[node] })
}

// What an ADM does with a circuit.
const (
	addDrop      = "Add/drop"
	crossConnect = "Cross-connect"
	dropContinue = "Drop and continue"
	through      = "Through"
)

// A connection is what one ADM does with one run.
type connection struct {
	*run
	kind string
	// side is east if the run leaves the node clockwise, and west if the other
	// way. It is both for a run that passes through, and for any that takes the whole ring.
	side string
}

// connection returns what the ADM at a position does with a run of its
// wavelength. The kind is "" if the run goes round the other way.
func (s *summary) connection(r *run, at int) connection {
	first, last := s.arc(r.Circuit)
	c := connection{r, addDrop, "Both"}
	switch n, routed := len(s.nodes), s.isRouted(r.Circuit); {
	case slices.Contains(r.Drops.List(), s.Ring.Nodes[at]):
		c.kind = dropContinue
	case at != first && at != last:
		c.kind = through
		if routed && (at-first+n)%n > (last-first+n)%n {
			c.kind = ""
		}
		return c
	case routed && at == first:
		c.side = "East"
	case routed:
		c.side = "West"
	}
	if r.other != nil && s.legs.hub(r.Circuit) == s.Ring.Nodes[at] {
		c.kind = crossConnect
	}
	return c
}

// A site is the ADMs at one node.
type site struct {
	node int
	adms []provisionedADM
}

type provisionedADM struct {
	adm
	// connections lists first what ends at the ADM, west and then east, and
	// then what passes through.
	connections []connection
}

// sites returns the nodes' ADMs with their connections. It leaves out the
// wavelengths from the given index on, and the sites from the first one that
// would take the connections past maxRows.
func (s *summary) sites(wavelengths, maxRows int) []site {
	adms, runs := map[int][]adm{}, map[int][]*run{}
	var sites []site
	for at := range s.nodes {
		here := site{node: at}
		for _, k := range s.nodes[at].wavelengths {
			if k >= wavelengths {
				break
			}
			if adms[k] == nil {
				adms[k], runs[k] = s.admsOn(k), s.runsOn(k)
			}
			a := provisionedADM{adms[k][s.wavelengths[k].index(at)], s.connections(runs[k], at)}
			maxRows -= max(1, len(a.connections))
			if maxRows < 0 {
				return sites
			}
			here.adms = append(here.adms, a)
		}
		sites = append(sites, here)
	}
	return sites
}

func (s *summary) connections(runs []*run, at int) []connection {
	var all []connection
	for _, r := range runs {
		if c := s.connection(r, at); c.kind != "" {
			all = append(all, c)
		}
	}
	slices.SortStableFunc(all, func(a, b connection) int {
		if a.kind != b.kind {
			return strings.Compare(a.kind, b.kind)
		}
		return strings.Compare(b.side, a.side)
	})
	return all
}

// legend explains how connections are to be read.
func (s *summary) legend() []fact {
	sides := "East is clockwise, and west counterclockwise."
	if !s.blsr() {
		sides += " A circuit is sent both ways round, at the same address, and the better copy is received."
	}
	if !s.blsr() && s.routed {
		sides += " An unprotected one is sent one way only, and is lost if a span on that way fails."
	}
	facts := []fact{{"Sides", nil, sides}}
	if s.addressed() {
		facts = append(facts, fact{"Addresses", nil, "In a range of addresses the last part counts fastest. A concatenated circuit has the address of its first part."})
	}
	if len(s.legs) > 0 {
		facts = append(facts, fact{"Hubs", nil, "A switched circuit needs no tributary port at its hub, and is lost if the hub fails."})
	}
	if s.Change != nil {
		facts = append(facts, fact{"Work order", nil, "This is the ring after the change. Its work order, from ringgroom diff, has the steps, and the slots that they free."})
	}
	return facts
}
