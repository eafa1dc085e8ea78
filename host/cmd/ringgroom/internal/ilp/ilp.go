// Package ilp writes an instance as an integer linear program, in the LP format
// that CPLEX, Gurobi, HiGHS, SCIP and CBC read. It is the usual assignment
// formulation, and exact: it has the instance's optimal cost, with every feature.
// It relies on nothing from package bound, so a solver's answer is an independent
// check.
package ilp

import (
	"bufio"
	"fmt"
	"io"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// handled is the features that the program states.
const handled = ringmodel.FeatureSizes | ringmodel.FeatureRoutes | ringmodel.FeatureRestricted |
	ringmodel.FeatureMaxGroups | ringmodel.FeatureMaxElements |
	ringmodel.FeatureScattered | ringmodel.FeatureBlocks | ringmodel.FeatureExisting | ringmodel.FeatureHubs |
	ringmodel.FeatureQuotas | ringmodel.FeatureFixed | ringmodel.FeatureWholeRing

// maxTerms keeps the file to a few hundred megabytes, which is far past what any
// solver finishes.
const maxTerms = 20_000_000

// Write writes the program of a valid instance. If that would be too large, it
// writes nothing and returns a [*ringmodel.InputError].
func Write(w io.Writer, in *ringmodel.Instance) error {
	if other := in.Features() &^ handled; other != 0 {
		return &ringmodel.InputError{Cause: fmt.Sprintf("the integer program cannot state these features: %v; write the instance as JSON", other)}
	}
	p := newProgram(in)
	if terms := p.terms(); terms > maxTerms {
		return &ringmodel.InputError{
			Cause: fmt.Sprintf("the integer program would have about %.0f million terms, and the limit is %d million; shrink it with a limit on wavelengths or a larger unit of traffic",
				terms/1e6, maxTerms/1_000_000),
			Flags: "--max-wavelengths or --unit",
		}
	}
	p.out = bufio.NewWriter(w)
	p.legend()
	p.objective()
	p.println("Subject To")
	p.demands()
	p.switching()
	p.staying()
	p.fixing()
	for k := range p.groups {
		p.links(k)
		p.wholeCopies(k)
		p.capacity(k)
		p.quotas(k)
		p.limits(k)
	}
	p.variables()
	p.println("End")
	return p.out.Flush()
}

func has(element, group int) string { return fmt.Sprintf("has_%d_%d", element, group) }
func used(group int) string         { return fmt.Sprintf("used_%d", group) }
func stay(n int) string             { return fmt.Sprintf("stay_%d", n) }

func block(group, block, span, size int) string {
	return fmt.Sprintf("block_%d_%d_%d_%d", group, block, span, size)
}

func (p *program) legend() {
	note := func(applies bool, text string) {
		if applies {
			p.println(`\ ` + text)
		}
	}
	in := p.in
	note(true, "Ring Grooming. Sets, elements and routes are numbered as in the instance, from 0.")
	note(true, "has_E_K: group K has element E (wavelength K has an ADM at node E).")
	note(true, "used_K: group K may hold copies.")
	note(in.Slotted(), "put_I_K_S_R: a copy of set I is in group K, from slot S, on its route R.")
	note(!in.Slotted(), "put_I_K: the copies of set I in group K.")
	note(len(in.Hubs) > 0, "leg_I_H_N_...: as put_I_..., for the leg between the set's Nth element and hub H.")
	note(p.scattered(), "If a set is scattered, those stand for its parts, and copies_put_I_K_R counts the copies.")
	note(len(p.smallSizes) > 1, "block_K_B_E_Z: block B of group K holds parts of size Z on the span from element E.")
	note(in.Existing != nil, "stay_N: the Nth existing copy keeps its place. The existing groups come first.")
	note(p.penalty > 0, fmt.Sprintf("The fewest groups come first: the objective is %d times their number, plus the cost.", p.penalty))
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

func (p *program) variables() {
	p.println("Binaries")
	for k := range p.groups {
		p.list(used(k))
		for _, e := range p.elements {
			p.list(has(e, k))
		}
	}
	for n := range p.existing {
		p.list(stay(n))
	}
	p.list(p.blockVariables...)
	p.end("")
	if len(p.pieces) == 0 {
		return
	}
	if !p.in.Slotted() {
		p.println("Generals")
	}
	for k := range p.groups {
		for _, piece := range p.pieces {
			p.list(p.puts(piece, k)...)
		}
	}
	p.end("")
	if p.scattered() {
		p.println("Generals")
		p.list(p.copyVariables...)
		p.end("")
	}
}
