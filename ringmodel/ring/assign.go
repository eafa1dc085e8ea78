package ring

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/align"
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
// t.Instance.Verify. A group becomes a wavelength, and a set's copies are dealt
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
		Wavelengths:  make([]Wavelength, len(s.Groups)),
	}
	if t.unit == t.Ring.slotRoom() { // the instance is the load itself
		p.Baseline, _ = t.Ring.baselineOf(t.Instance)
	} else {
		p.Baseline, _ = t.Ring.baseline(t.load)
	}

	// The rooms of rates divide each other, so no group spills.
	numbers, groups := t.numberGroups(len(s.Groups)), slices.Clone(align.Groups(t.Instance, s.Groups))
	if t.Instance.Routed() {
		for k, group := range groups {
			groups[k] = t.shorten(numbers[k], group)
		}
	}
	d := t.newDealer(numbers, groups)
	for k, group := range groups {
		p.Wavelengths[k] = d.wavelength(numbers[k], group)
	}
	if t.live != nil {
		t.markChange(p, numbers, d.change)
	}
	p.Format = p.oldestFormat()
	p.warn()
	return p
}

// numberGroups returns the wavelengths' numbers: the live ones, then the lowest
// that are free.
func (t *Translation) numberGroups(groups int) []int {
	var live []int
	if t.live != nil {
		live = t.live.numbers
	}
	numbers := slices.Clone(live)
	for number := 1; len(numbers) < groups; number++ {
		if _, taken := slices.BinarySearch(live, number); !taken {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// places yields that of each copy of a member. The offsets last until the next.
func (t *Translation) places(wavelength int, m ringmodel.Member) iter.Seq[place] {
	return func(yield func(place) bool) {
		set := t.Instance.SetOf(m)
		p := place{wavelength: wavelength, offsets: m.Scatter.All()}
		if len(set.Routes) > 0 {
			p.start = set.Routes[m.Route].Start
		}
		if p.offsets == nil {
			for slot := m.Slot; slot < m.Slot+set.Size; slot += set.PartSize() {
				p.offsets = append(p.offsets, slot)
			}
		}
		for i, slot := range p.offsets {
			p.offsets[i] = (slot - 1) * t.unit
		}
		for range m.Count {
			if !yield(p) {
				return
			}
			for i := range p.offsets {
				p.offsets[i] += set.Size * t.unit
			}
		}
	}
}

// markChange gives the wavelengths their numbers and the live ADMs that stay, and
// records what differs from the live ring.
func (t *Translation) markChange(p *Plan, numbers []int, change Change) {
	index, live := indexOf(t.Ring.Nodes), map[int][]string{}
	for _, adm := range t.live.adms {
		live[adm.Wavelength] = append(live[adm.Wavelength], adm.Node)
	}
	for k, number := range numbers {
		w := &p.Wavelengths[k]
		w.Number = number
		if added := without(w.ADMs, live[number]); len(added) > 0 {
			w.Added = added
		}
		for _, node := range without(live[number], w.ADMs) {
			if _, onRing := index[node]; onRing && !t.Ring.Retire {
				w.ADMs = append(w.ADMs, node)
			} else {
				p.Removed = append(p.Removed, ADM{number, node})
			}
		}
		slices.SortFunc(w.ADMs, func(a, b string) int { return index[a] - index[b] })
		change.ADMsAdded += len(w.Added)
	}
	p.Wavelengths = slices.DeleteFunc(p.Wavelengths, func(w Wavelength) bool { return len(w.ADMs) == 0 })
	slices.SortFunc(p.Wavelengths, func(a, b Wavelength) int { return cmp.Compare(a.Number, b.Number) })
	change.ADMsRemoved = len(p.Removed)
	p.Change = &change
}

// oldestFormat returns the first format whose readers would judge the plan rightly.
func (p *Plan) oldestFormat() string {
	if p.Reading.Columns != "" || p.Reading.Rates != "" {
		return PlanFormat2
	}
	for k, w := range p.Wavelengths {
		ends := map[string]bool{}
		for i := range w.Circuits {
			c := &w.Circuits[i]
			if c.Switched != 0 || c.Rate.members > 0 || p.Ring.isE1OnDS1(c.Rate.room()) {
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
