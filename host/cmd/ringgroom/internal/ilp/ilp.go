// Package ilp writes an instance as an integer linear program, in the LP format
// that CPLEX, Gurobi, HiGHS, SCIP and CBC read. The program is exact: it has the
// instance's optimum, with sizes, routes and limits. It relies on nothing from
// package bound, so a solver's answer is an independent check.
package ilp

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// maxTerms keeps the file to a few hundred megabytes, which is far past what any
// solver finishes.
const maxTerms = 20_000_000

// Write writes the program of a valid instance. If that would be too large, it
// writes nothing and returns a [*ringmodel.InputError].
func Write(w io.Writer, in *ringmodel.Instance) error {
	p := newProgram(in)
	if terms := p.terms(); terms > maxTerms {
		return &ringmodel.InputError{Cause: fmt.Sprintf(
			"the integer program would have about %.0f million terms, and the limit is %d million; shrink it with --max-wavelengths or a larger --unit",
			terms/1e6, maxTerms/1_000_000)}
	}
	p.out = bufio.NewWriter(w)
	p.legend()
	p.objective()
	p.println("Subject To")
	p.demands()
	for k := range p.groups {
		p.links(k)
		p.capacity(k)
		p.limits(k)
	}
	p.variables()
	p.println("End")
	return p.out.Flush()
}

// A program is the frame that the variables range over.
type program struct {
	lines
	in       *ringmodel.Instance
	groups   int
	slots    int           // the most slots that a group with routes can need
	elements []int         // the elements that some set has
	setsOf   map[int][]int // the sets that have each element
	penalty  int           // what each group in use adds to the objective
}

func newProgram(in *ringmodel.Instance) *program {
	p := &program{in: in, setsOf: map[int][]int{}}
	load, largest, narrowest := 0, 0, in.Universe
	apart, apartCost := 0, 0 // the solution that gives each set its own groups
	for i, s := range in.Sets {
		for _, e := range s.Elements {
			p.setsOf[e] = append(p.setsOf[e], i)
		}
		load += s.Count * s.Size
		largest, narrowest = max(largest, s.Size), min(narrowest, len(s.Elements))
		groups := (s.Count-1)/(in.G/s.Size) + 1
		apart, apartCost = apart+groups, apartCost+groups*len(s.Elements)
	}
	p.elements = slices.Sorted(maps.Keys(p.setsOf))

	// A copy that is as low as it can go has only so much beneath it.
	p.slots = min(in.G, load)
	if in.Sized() {
		p.slots = min(in.G, load+2*largest*in.Copies())
	}

	// Offer as few groups as some optimal solution is sure to keep to.
	p.groups = min(in.Copies(), cmp.Or(in.MaxGroups, in.Copies()))
	if narrowest > 0 {
		p.groups = min(p.groups, apartCost/narrowest)
	}
	if in.MaxElements == 0 && (!in.Routed() || !in.Sized()) {
		p.groups = min(p.groups, 2*load/(in.G+1)) // the paper's Lemma 2
	}
	if fewest, exact := in.FewestGroups(); in.Restricted && exact {
		p.groups = min(p.groups, fewest)
	} else if in.Restricted {
		p.groups = min(p.groups, apart)
		p.penalty = 10
		for p.penalty <= p.groups*len(p.elements) {
			p.penalty *= 10
		}
	}
	p.groups = max(p.groups, 1) // a program needs a variable
	return p
}

// terms estimates the size of the program, in floating point as it may be vast.
func (p *program) terms() float64 {
	perGroup := 0.0
	for _, s := range p.in.Sets {
		uses := float64(3 + 3*len(s.Elements))
		if !p.in.Routed() {
			perGroup += uses
		}
		for _, r := range s.Routes {
			perGroup += float64(p.slots/s.Size) * (uses + float64(s.Size)*float64(min(r.Length, len(p.elements))))
		}
	}
	return perGroup * float64(p.groups)
}

func has(element, group int) string { return fmt.Sprintf("has_%d_%d", element, group) }
func used(group int) string         { return fmt.Sprintf("used_%d", group) }

func putAt(set, group, slot, route int) string {
	return fmt.Sprintf("put_%d_%d_%d_%d", set, group, slot+1, route)
}

// puts returns the variables that add up to the copies of a set in a group.
func (p *program) puts(set, group int) []string {
	s := &p.in.Sets[set]
	if len(s.Routes) == 0 {
		return []string{fmt.Sprintf("put_%d_%d", set, group)}
	}
	var names []string
	for slot := 0; slot+s.Size <= p.slots; slot += s.Size {
		for route := range s.Routes {
			names = append(names, putAt(set, group, slot, route))
		}
	}
	return names
}

// reach returns the most copies of a size that one group brings to one element.
func (p *program) reach(size int) int {
	if p.in.Routed() {
		return p.in.G / size * 2
	}
	return p.in.G / size
}

func (p *program) legend() {
	p.println(`\ Ring Grooming. Sets, elements and routes are numbered as in the instance, from 0.`)
	p.println(`\ has_E_K: group K has element E (wavelength K has an ADM at node E).`)
	p.println(`\ used_K: group K may hold copies.`)
	if p.in.Routed() {
		p.println(`\ put_I_K_S_R: a copy of set I is in group K, from slot S, on its route R.`)
	} else {
		p.println(`\ put_I_K: the copies of set I in group K.`)
	}
	if p.penalty > 0 {
		p.println(fmt.Sprintf(`\ The fewest groups come first: the objective is %d times their number, plus the cost.`, p.penalty))
	}
}

func (p *program) objective() {
	p.println("Minimize")
	p.begin("cost")
	for k := range p.groups {
		p.add(p.penalty, used(k))
		p.addUnion(1, k)
	}
	p.end("")
}

func (p *program) addUnion(factor, group int) {
	for _, e := range p.elements {
		p.add(factor, has(e, group))
	}
}

// demands places every copy. The node counts follow from the other rows, but
// solvers are slow to see it.
func (p *program) demands() {
	for i, s := range p.in.Sets {
		p.begin("copies_%d", i)
		for k := range p.groups {
			p.add(1, p.puts(i, k)...)
		}
		p.end("= %d", s.Count)
	}
	for _, e := range p.elements {
		load := 0
		for _, i := range p.setsOf[e] {
			load += p.in.Sets[i].Count * p.in.Sets[i].Size
		}
		p.begin("count_%d", e)
		for k := range p.groups {
			p.add(1, has(e, k))
		}
		p.end(">= %d", (load-1)/p.reach(1)+1)
	}
}

// links puts the elements of a group's copies in its union, set by set and, for
// a tighter relaxation, for the whole load at each element.
func (p *program) links(k int) {
	for _, e := range p.elements {
		for _, i := range p.setsOf[e] {
			p.begin("link_%d_%d_%d", i, e, k)
			p.add(1, p.puts(i, k)...)
			p.add(-min(p.in.Sets[i].Count, p.reach(p.in.Sets[i].Size)), has(e, k))
			p.end("<= 0")
		}
		p.begin("reach_%d_%d", e, k)
		for _, i := range p.setsOf[e] {
			p.add(p.in.Sets[i].Size, p.puts(i, k)...)
		}
		p.add(-p.reach(1), has(e, k))
		p.end("<= 0")
	}
}

// capacity keeps a group to g slots or, with routes, each slot to one copy on
// each span. Two routes that overlap share the first span of one of them.
func (p *program) capacity(k int) {
	if !p.in.Routed() {
		p.begin("load_%d", k)
		for i, s := range p.in.Sets {
			p.add(s.Size, p.puts(i, k)...)
		}
		p.add(-p.in.G, used(k))
		p.end("<= 0")
		return
	}
	for _, span := range p.elements {
		var crossing [][2]int // a set and its route
		for i, s := range p.in.Sets {
			for route, r := range s.Routes {
				if (span-r.Start+p.in.Universe)%p.in.Universe < r.Length {
					crossing = append(crossing, [2]int{i, route})
				}
			}
		}
		for slot := 0; slot < p.slots && len(crossing) > 0; slot++ {
			p.begin("slot_%d_%d_%d", k, slot+1, span)
			for _, c := range crossing {
				size := p.in.Sets[c[0]].Size
				if first := slot - slot%size; first+size <= p.slots {
					p.add(1, putAt(c[0], k, first, c[1]))
				}
			}
			p.add(-1, used(k))
			p.end("<= 0")
		}
	}
}

// limits caps a group's union, and orders the groups by it to break symmetry.
func (p *program) limits(k int) {
	p.begin("union_%d", k)
	p.addUnion(1, k)
	p.add(-cmp.Or(p.in.MaxElements, len(p.elements)), used(k))
	p.end("<= 0")
	if k > 0 && len(p.elements) > 0 {
		p.begin("order_%d", k)
		p.addUnion(1, k-1)
		p.addUnion(-1, k)
		p.end(">= 0")
	}
}

func (p *program) variables() {
	p.println("Binaries")
	for k := range p.groups {
		p.list(used(k))
		for _, e := range p.elements {
			p.list(has(e, k))
		}
	}
	p.end("")
	if len(p.in.Sets) == 0 {
		return
	}
	if !p.in.Routed() {
		p.println("Generals")
	}
	for k := range p.groups {
		for i := range p.in.Sets {
			p.list(p.puts(i, k)...)
		}
	}
	p.end("")
}
