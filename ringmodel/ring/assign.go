package ring

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/translate"
)

const (
	// addressable is the number of nodes that a BLSR's protection protocol can
	// tell apart: its K bytes give a node four bits.
	addressable = 16
	// channels is the most wavelengths that usual line systems carry: the
	// extended C band on a 50 GHz grid.
	channels = 96
)

// Plan gives each circuit its place in a solution, which must have passed
// t.Instance.Verify. A group becomes a wavelength, and a set's copies go
// to its demands in the traffic's order, except that a live circuit keeps its
// place. A circuit is turned the short way round where that way is free.
func (t *Translation) Plan(s *ringmodel.Solution) *Plan {
	p := &Plan{
		Algorithm:    s.Algorithm,
		Seed:         s.Seed,
		Run:          s.Run,
		Ring:         t.Ring,
		ADMs:         t.Instance.Cost(s.Groups),
		Quality:      s.Quality,
		NoteHeadings: slices.Clone(t.traffic.NoteHeadings),
		Reading:      t.traffic.Reading,
		Warnings:     slices.Clone(t.Warnings),
		Baseline:     t.Ring.baselineOn(t.sets.FewestWavelengths()),
		Wavelengths:  make([]Wavelength, 0, len(s.Groups)),
	}
	for w := range t.sets.Wavelengths(s.Groups) {
		p.Wavelengths = append(p.Wavelengths, t.wavelength(w))
	}
	if t.live != nil {
		p.markChange(t.live)
	}
	p.Format = p.oldestFormat()
	p.warn()
	return p
}

func (r *Ring) baselineOn(wavelengths int) Baseline {
	return Baseline{Wavelengths: wavelengths, ADMs: wavelengths * len(r.Nodes)}
}

// wavelength returns a wavelength as a plan states it, with its circuits in the
// order of their slots.
func (t *Translation) wavelength(placed translate.Wavelength) Wavelength {
	w := Wavelength{ADMs: slices.Grow([]string(nil), len(placed.ADMs)), Circuits: make([]Circuit, len(placed.Legs))}
	if t.live != nil {
		w.Number = placed.Number
	}
	for _, node := range placed.ADMs {
		w.ADMs = append(w.ADMs, t.Ring.Nodes[node])
	}
	for i := range placed.Legs {
		w.Circuits[i] = t.circuit(&placed.Legs[i])
	}
	bySlot := func(a, b Circuit) int { return cmp.Compare(a.Slot, b.Slot) }
	if !slices.IsSortedFunc(w.Circuits, bySlot) {
		slices.SortStableFunc(w.Circuits, bySlot)
	}
	return w
}

func (t *Translation) circuit(leg *translate.Leg) Circuit {
	r, d := &t.Ring, &t.traffic.Demands[leg.Demand]
	c := Circuit{ID: d.ID, From: d.From, To: d.To, Rate: d.Rate, Size: r.sizeOf(d.Rate), Switched: leg.Switched, Notes: d.Notes}
	c.Fixed, c.Diverse, c.Drops = leg.Fixed, leg.Diverse, r.dropsOf(leg.Drops)
	if leg.Unprotected {
		c.Protection = Unprotected
	}
	switch {
	case leg.Switched == 0:
	case r.Nodes[leg.End] == c.From:
		c.To = r.Nodes[leg.Hub]
	default:
		c.From = r.Nodes[leg.Hub]
	}
	from := c.From
	if !r.directed(&c) {
		from = ""
	}
	a := r.assignment(leg.Place, from, d.Rate, r.grid().Footprint(d.Rate.mux()).Room)
	c.Slot, c.Direction, c.Address, c.Members = a.Slot, a.Direction, a.Address, a.Members
	return c
}

// oldestFormat returns the first format whose readers would judge the plan rightly.
// Those of the second would pass a breach of the rules of the equipment, and would move
// a fixed circuit of a live ring.
func (p *Plan) oldestFormat() string {
	for role := range p.Reading.Columns.All() {
		if slices.Contains([]string{"fixed", "diverse", "protection"}, strings.ToLower(role)) {
			return PlanFormat3
		}
	}
	if p.hasRules() {
		return PlanFormat3
	}
	if p.Reading.Columns != "" || p.Reading.Rates != "" {
		return PlanFormat2
	}
	for k, w := range p.Wavelengths {
		ends := map[string]bool{}
		for i := range w.Circuits {
			c := &w.Circuits[i]
			if c.Switched != 0 || c.Rate.Members() > 0 || p.Ring.grid().IsE1OnDS1(c.Rate.room()) {
				return PlanFormat2
			}
			if p.Change != nil {
				ends[c.From], ends[c.To] = true, true
			}
		}
		if p.Change != nil && (p.Number(k) != k+1 || len(ends) < len(w.ADMs)) {
			return PlanFormat2
		}
	}
	return PlanFormat
}

// warn adds the warnings that only a whole plan can earn.
func (p *Plan) warn() {
	crowded := 0
	for _, w := range p.Wavelengths {
		if p.Ring.Type != UPSR && len(w.ADMs) > addressable {
			crowded++
		}
	}
	if crowded > 0 {
		p.Warnings = append(p.Warnings, fmt.Sprintf(
			"a BLSR's protection protocol can address %d nodes, which is exceeded on %d of the %d wavelengths; "+
				"limit the nodes on a wavelength (--max-nodes-per-wavelength %[1]d)", addressable, crowded, len(p.Wavelengths)))
	}
	if len(p.Wavelengths) > channels && !p.Ring.Line.IsZero() {
		p.Warnings = append(p.Warnings, fmt.Sprintf(
			"the plan has %d wavelengths, and a usual line system carries at most %d; use a faster line, or limit them (--line, --max-wavelengths %[2]d)",
			len(p.Wavelengths), channels))
	}
}
