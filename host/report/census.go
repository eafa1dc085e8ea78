package report

import (
	"cmp"
	"iter"
	"slices"

	"github.com/rivo/uniseg"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A census is a plan with the totals that text, XLSX and HTML all show.
type census struct {
	*ring.Plan
	position    map[string]int // of each node, clockwise from 0
	nodes       []nodeUse
	wavelengths []wavelengthUse
	rates       []rateUse // smallest first
	circuits    int
	// spans holds the slots in use on each span over all wavelengths.
	spans []int
}

type nodeUse struct {
	name        string // safe to show
	wavelengths []int  // on which it has an ADM, ascending from 1
	circuits    int    // that end here
}

type wavelengthUse struct {
	adms []int // their positions, ascending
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
	ends     []int // at each node
}

// survey counts a plan in time and space that follow its circuits and ADMs,
// not its slots nor nodes × wavelengths.
func survey(plan *ring.Plan) *census {
	n := len(plan.Ring.Nodes)
	c := &census{
		Plan:        plan,
		position:    make(map[string]int, n),
		nodes:       make([]nodeUse, n),
		wavelengths: make([]wavelengthUse, len(plan.Wavelengths)),
		spans:       make([]int, n),
	}
	for i, name := range plan.Ring.Nodes {
		c.position[name] = i
		c.nodes[i].name = safe.Terminal(name)
	}
	steps := make([]int, n)
	for k := range plan.Wavelengths {
		c.addWavelength(k, steps)
	}
	for i := 1; i < n; i++ {
		c.spans[i] += c.spans[i-1]
	}
	slices.SortFunc(c.rates, func(a, b rateUse) int {
		return cmp.Or(cmp.Compare(a.size, b.size), cmp.Compare(a.rate.String(), b.rate.String()))
	})
	return c
}

// addWavelength counts wavelength k. Loads are gathered as the step up or down
// at each node: in steps, which it leaves zero, and in c.spans, for survey to sum.
func (c *census) addWavelength(k int, steps []int) {
	wavelength, use := &c.Wavelengths[k], &c.wavelengths[k]
	load := 0 // on the last span, which leads back to the first node
	for i := range wavelength.Circuits {
		circuit := &wavelength.Circuits[i]
		from, to := c.position[circuit.From], c.position[circuit.To]
		c.addCircuit(circuit, from, to)
		if !c.blsr() {
			load += circuit.Size
			continue
		}
		if circuit.Direction == ring.Counterclockwise {
			from, to = to, from
		}
		steps[from] += circuit.Size
		steps[to] -= circuit.Size
		if to < from {
			load += circuit.Size
		}
	}

	use.adms, use.load = make([]int, len(wavelength.ADMs)), make([]int, len(wavelength.ADMs))
	for i, name := range wavelength.ADMs {
		use.adms[i] = c.position[name]
	}
	slices.Sort(use.adms)
	if len(use.adms) == 0 {
		return
	}
	c.spans[0] += load
	used := 0
	for i, at := range use.adms {
		c.nodes[at].wavelengths = append(c.nodes[at].wavelengths, k+1)
		c.spans[at] += steps[at]
		load, steps[at] = load+steps[at], 0
		use.load[i], use.peak = load, max(use.peak, load)
		used += load * use.length(i, len(c.nodes))
	}
	use.fill = share(used, c.Ring.Slots*len(c.nodes))
}

func (c *census) addCircuit(circuit *ring.Circuit, from, to int) {
	rate := rateOf(circuit, &c.Ring)
	i := slices.IndexFunc(c.rates, func(r rateUse) bool { return r.rate == rate })
	if i < 0 {
		i, c.rates = len(c.rates), append(c.rates, rateUse{rate: rate, size: circuit.Size, ends: make([]int, len(c.nodes))})
	}
	c.circuits++
	c.rates[i].circuits++
	for _, end := range [...]int{from, to} {
		c.nodes[end].circuits++
		c.rates[i].ends[end]++
	}
}

func (c *census) blsr() bool { return c.Ring.Type == ring.BLSR2 || c.Ring.Type == ring.BLSR4 }

// names returns the names of the nodes at some positions.
func (c *census) names(positions []int) []string {
	names := make([]string, len(positions))
	for i, at := range positions {
		names[i] = c.nodes[at].name
	}
	return names
}

func (c *census) widestName() int {
	width := 0
	for i := range c.nodes {
		width = max(width, uniseg.StringWidth(c.nodes[i].name))
	}
	return width
}

// length returns the spans from ADM i to the next, on a ring of n nodes.
func (w *wavelengthUse) length(i, n int) int {
	if i+1 < len(w.adms) {
		return w.adms[i+1] - w.adms[i]
	}
	return w.adms[0] + n - w.adms[i]
}

// circuits yields each circuit of a plan with the index of its wavelength.
func circuits(plan *ring.Plan) iter.Seq2[int, *ring.Circuit] {
	return func(yield func(int, *ring.Circuit) bool) {
		for k, wavelength := range plan.Wavelengths {
			for i := range wavelength.Circuits {
				if !yield(k, &wavelength.Circuits[i]) {
					return
				}
			}
		}
	}
}

// rateOf returns a circuit's rate. One that has none fills a slot, and so has a slot's.
func rateOf(c *ring.Circuit, r *ring.Ring) ring.Rate {
	if c.Rate.IsZero() && c.Size == 1 {
		return r.Tributary
	}
	return c.Rate
}

func share(part, whole int) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}
