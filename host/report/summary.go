package report

import (
	"cmp"
	"slices"

	"github.com/rivo/uniseg"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A summary is a plan with the totals that text, XLSX and HTML all show. A
// switched circuit counts once in them, at its own two ends.
type summary struct {
	*ring.Plan
	legs        legs
	position    map[string]int // of each node, clockwise from 0
	nodes       []nodeUse
	wavelengths []wavelengthUse
	rates       []rateUse         // smallest first
	rateIndex   map[ring.Rate]int // the place of each rate in rates
	circuits    int
	spans       []int // the slots in use on each span, over all wavelengths
	portUse     map[ring.ADM][]ring.PortUse
	ruled       bool // whether any circuit has rules
	routed      bool // whether the ring has circuits that take only the spans that they cross
}

type nodeUse struct {
	name        string // safe to show
	wavelengths []int  // the indexes of those on which the node has an ADM
	circuits    int    // the number that end at the node
}

type wavelengthUse struct {
	adms []int // the positions of its ADMs, ascending
	// load holds the slots in use from each ADM clockwise to the next. No
	// circuit ends in between, so this is the load of every span there.
	load []int
	peak int     // the largest load
	fill float64 // the share of all slots on all spans that is in use
}

type rateUse struct {
	rate     ring.Rate // zero for circuits that have none
	size     int
	circuits int
	ports    []int // the tributary ports at each node: one for each circuit that ends there
}

// summarize counts a plan in time and space that follow its circuits and ADMs,
// not its slots nor nodes × wavelengths.
func summarize(plan *ring.Plan) *summary {
	n := len(plan.Ring.Nodes)
	s := &summary{
		Plan:        plan,
		legs:        switchedCircuits(plan),
		position:    make(map[string]int, n),
		nodes:       make([]nodeUse, n),
		wavelengths: make([]wavelengthUse, len(plan.Wavelengths)),
		rateIndex:   map[ring.Rate]int{},
		spans:       make([]int, n),
		portUse:     plan.PortUse(),
		ruled:       anyCircuit(plan, hasRules),
	}
	s.routed = s.blsr() || s.ruled && anyCircuit(plan, s.isRouted)
	for i, name := range plan.Ring.Nodes {
		s.position[name] = i
		s.nodes[i].name = safe.Terminal(name)
	}
	for path := range plan.Paths() {
		s.addCircuit(path)
	}
	slices.SortFunc(s.rates, func(a, b rateUse) int {
		return cmp.Or(cmp.Compare(a.size, b.size), cmp.Compare(a.rate.String(), b.rate.String()))
	})
	for i, r := range s.rates {
		s.rateIndex[r.rate] = i
	}
	for k := range plan.Wavelengths {
		s.addWavelength(k)
	}
	// Until here, spans has held the step in load from one span to the next.
	for i := 1; i < n; i++ {
		s.spans[i] += s.spans[i-1]
	}
	return s
}

func (s *summary) addCircuit(path ring.Path) {
	c := path.First
	rate := rateOf(c.Circuit, &s.Ring)
	i, seen := s.rateIndex[rate]
	if !seen {
		i = len(s.rates)
		s.rateIndex[rate] = i
		s.rates = append(s.rates, rateUse{rate: rate, size: c.Size, ports: make([]int, len(s.nodes))})
	}
	s.circuits++
	s.rates[i].circuits++
	for _, node := range append([]string{path.From, path.To}, c.Drops.List()...) {
		end := s.position[node]
		s.nodes[end].circuits++
		s.rates[i].ports[end]++
	}
}

func (s *summary) addWavelength(k int) {
	use := &s.wavelengths[k]
	use.adms = make([]int, len(s.Wavelengths[k].ADMs))
	for i, name := range s.Wavelengths[k].ADMs {
		use.adms[i] = s.position[name]
	}
	slices.Sort(use.adms)
	if len(use.adms) == 0 {
		return
	}

	use.load = s.loads(k, s.Ring.SlotsTaken)
	use.peak = slices.Max(use.load)
	used, before := 0, use.load[len(use.load)-1]
	s.spans[0] += before
	for i, at := range use.adms {
		s.nodes[at].wavelengths = append(s.nodes[at].wavelengths, k)
		s.spans[at] += use.load[i] - before
		before = use.load[i]
		used += use.load[i] * use.length(i, len(s.nodes))
	}
	use.fill = share(used, s.Ring.Slots*len(s.nodes))
}

// loads adds up the weights of the circuits on the way from each ADM of
// wavelength k to the next.
func (s *summary) loads(k int, weight func(*ring.Circuit) int) []int {
	use := &s.wavelengths[k]
	loads := make([]int, len(use.adms)) // at first, the step up or down at each ADM
	for i := range s.Wavelengths[k].Circuits {
		c := &s.Wavelengths[k].Circuits[i]
		w := weight(c)
		if !s.isRouted(c) {
			loads[0] += w
			continue
		}
		first, last := s.arc(c)
		loads[use.index(first)] += w
		loads[use.index(last)] -= w
		if last < first {
			loads[0] += w
		}
	}
	for i := 1; i < len(loads); i++ {
		loads[i] += loads[i-1]
	}
	return loads
}

// arc returns the positions of a routed circuit's ends, in the order that
// makes its way from the first to the last clockwise.
func (s *summary) arc(c *ring.Circuit) (first, last int) {
	if c.Direction == ring.Counterclockwise {
		return s.position[c.To], s.position[c.From]
	}
	return s.position[c.From], s.position[c.To]
}

func (s *summary) blsr() bool { return s.Ring.Type == ring.BLSR2 || s.Ring.Type == ring.BLSR4 }

// isRouted reports whether a circuit takes only the spans on its way, and not the whole ring.
func (s *summary) isRouted(c *ring.Circuit) bool {
	return c.Drops.IsZero() && (s.blsr() || c.Protection == ring.Unprotected)
}

// addressed reports whether the rates are known, and with them the addresses.
func (s *summary) addressed() bool { return !s.Ring.Tributary.IsZero() }

// names returns the names of the nodes at some positions.
func (s *summary) names(positions []int) []string {
	names := make([]string, len(positions))
	for i, at := range positions {
		names[i] = s.nodes[at].name
	}
	return names
}

// numbers returns the numbers of the wavelengths with some indexes.
func (s *summary) numbers(indexes []int) []int {
	numbers := make([]int, len(indexes))
	for i, k := range indexes {
		numbers[i] = s.Number(k)
	}
	return numbers
}

func (s *summary) widestName() int {
	width := 0
	for i := range s.nodes {
		width = max(width, uniseg.StringWidth(s.nodes[i].name))
	}
	return width
}

// index returns the place in w.adms of the ADM at a position.
func (w *wavelengthUse) index(position int) int {
	i, _ := slices.BinarySearch(w.adms, position)
	return i
}

// length returns the spans from ADM i to the next, on a ring of n nodes.
func (w *wavelengthUse) length(i, n int) int {
	if i+1 < len(w.adms) {
		return w.adms[i+1] - w.adms[i]
	}
	return w.adms[0] + n - w.adms[i]
}

func share(part, whole int) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}
