package ring

import (
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/translate"
)

// QuotaName says what a quota of Instance or of Relaxed counts, in a planner's words:
// the ports of one kind at a node, or the circuits with a diverse label.
func (t *Translation) QuotaName(in *ringmodel.Instance, quota int) string {
	return t.name(t.sets.Subjects[in][quota])
}

func (t *Translation) name(s translate.Subject) string {
	if s.Label != "" {
		return fmt.Sprintf("the circuits with the diverse label %q", s.Label)
	}
	return fmt.Sprintf("the %s ports at node %q", t.ports.kinds[s.Kind].Kind, t.Ring.Nodes[s.Node])
}

// keepDrops restates the demands that stand for live circuits which are dropped and continued.
func (t *Translation) keepDrops() {
	var ids []string
	if t.traffic, ids = t.traffic.withDrops(slices.Values(t.live.legs)); len(ids) > 0 {
		t.warnf("the traffic lists only some nodes of %s, which the live ring drops and continues; each stays as it is, as one circuit with all its nodes", listNames(ids))
	}
}

// checkRules refuses the rules that a problem cannot state.
func (t *Translation) checkRules(p *translate.Problem, f *faults) {
	for i := range p.Traffic {
		if l := &p.Traffic[i]; l.Drops != "" && l.Count() > len(l.Live)+l.MustMove {
			d := &t.traffic.Demands[l.Wanted[len(l.Wanted)-1].Demand]
			f.at(t.traffic.File, d.Line, fmt.Sprintf("the circuit from %q to %q is dropped and continued at %s, and only one that is in service with those nodes can be; "+
				"give the live ring that has it, or list a circuit to each node", d.From, d.To, listNames(d.Drops.List())), "")
		}
	}
	if subject, inside := p.InBundles(); inside {
		f.settingf("--bundle", "a rule on %s cannot be kept inside bundles of %s, which are placed whole; plan without bundles, or without that rule", t.name(subject), t.Ring.Bundle)
	}
}

// warnOfIdlePorts names each kind of port that no circuit takes.
func (t *Translation) warnOfIdlePorts(traffic []match.Like) {
	for kind, ports := range t.ports.kinds {
		if !slices.ContainsFunc(traffic, func(l match.Like) bool { return slices.Contains(t.ports.KindsOf(l.Rate), kind) }) {
			t.warnf("no circuit takes a port of the kind %s, so that limit does nothing; check its name and the circuits' rates", ports.Kind)
		}
	}
}

// warnOfMatching says where the rules of the live circuits may not be what was meant.
func (t *Translation) warnOfMatching(traffic []match.Like, mustMove []match.Displaced) {
	var guessed []string
	kept, changed := 0, 0
	for i := range traffic {
		l := &traffic[i]
		if l.Guessed {
			guessed = append(guessed, t.Ring.Nodes[l.Low]+" to "+t.Ring.Nodes[l.High])
		}
		if l.StaysProtected {
			kept += l.Count()
		}
	}
	for _, c := range mustMove {
		if c.Cause == layout.OtherProtection {
			changed++
		}
	}
	if len(guessed) > 0 {
		t.warnf("like circuits differ in their rules, and no id tells which live circuit is which, so ringgroom chose: %s; give ids to choose yourself",
			listNames(slices.Compact(guessed)))
	}
	if kept > 0 {
		t.warnf("live circuits that the traffic calls unprotected stay protected, %d in all; to release those that are not fixed, allow a move for each (--max-moves)", kept)
	}
	if changed > 0 {
		t.warnf("live circuits change their protection as the traffic asks, %d in all, and each counts as a move", changed)
	}
}

// warnOfBreaches reports those of the live ring, whose circuits have the labels that the
// traffic gives them.
func (t *Translation) warnOfBreaches(traffic []match.Like) {
	circuits := t.live.circuits
	for i, cloned := 0, false; i < len(traffic); i++ {
		for _, c := range traffic[i].Live {
			if c.Diverse != traffic[i].Diverse {
				if !cloned {
					circuits, cloned = slices.Clone(circuits), true
				}
				circuits[c.Index].Diverse = traffic[i].Diverse
			}
		}
	}
	t.Warnings = append(t.Warnings, breachWarnings(t.ports.breaches(circuits), " in the live ring; that may stay, and the plan adds nothing to it")...)
}
