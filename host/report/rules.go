package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// hasRules reports whether a circuit is any other than a protected one that may go anywhere.
func hasRules(c *ring.Circuit) bool {
	return c.Fixed || c.Diverse != "" || c.Protection == ring.Unprotected || !c.Drops.IsZero()
}

// anyCircuit reports whether some circuit or leg of a plan is so.
func anyCircuit(plan *ring.Plan, is func(*ring.Circuit) bool) bool {
	for _, w := range plan.Wavelengths {
		for i := range w.Circuits {
			if is(&w.Circuits[i]) {
				return true
			}
		}
	}
	return false
}

// rulesOf words a circuit's rules, as in "fixed, diverse: TP-1". The result is safe to show.
func rulesOf(c *ring.Circuit) string {
	var parts []string
	if c.Fixed || !c.Drops.IsZero() {
		parts = append(parts, "fixed")
	}
	if c.Protection == ring.Unprotected {
		parts = append(parts, string(ring.Unprotected))
	}
	if c.Diverse != "" {
		parts = append(parts, "diverse: "+shortName(c.Diverse))
	}
	if drops := c.Drops.List(); len(drops) > 0 {
		for i, node := range drops {
			drops[i] = shortName(node)
		}
		parts = append(parts, "also drops at "+list(drops))
	}
	return strings.Join(parts, ", ")
}

// ruleFacts counts the circuits under each rule, if there are any.
func (s *summary) ruleFacts() []fact {
	if !s.ruled {
		return nil
	}
	var fixed, unprotected, dropped, diverse int
	groups := map[string]bool{}
	for path := range s.Paths() {
		c := path.First
		if !c.Drops.IsZero() {
			dropped++
		} else if c.Fixed {
			fixed++
		}
		if c.Protection == ring.Unprotected {
			unprotected++
		}
		if c.Diverse != "" {
			diverse, groups[c.Diverse] = diverse+1, true
		}
	}
	parts := slices.DeleteFunc([]string{
		number(fixed) + " fixed", number(dropped) + " dropped and continued", number(unprotected) + " unprotected",
		fmt.Sprintf("%s in %s", number(diverse), count(len(groups), "diverse group")),
	}, func(part string) bool { return strings.HasPrefix(part, "0 ") })
	return []fact{{"Rules", nil, "of the circuits, " + list(parts)}}
}

// ruleFields follow the others in a table of circuits, if any circuit states a rule.
// Package traffic reads them back.
var ruleFields = []field{{"fixed", "Fixed", plainStyle}, {"diverse", "Diverse", plainStyle}, {"protection", "Protection", plainStyle}, {"drops", "Drops", plainStyle}}

func statesRules(c *ring.Circuit) bool { return c.Rules != ring.Rules{} || !c.Drops.IsZero() }

func ruleCells(c *ring.Circuit) []string {
	return []string{yes(c.Fixed), c.Diverse, string(c.Protection), record(c.Drops.List())}
}

// stepRuleFields come last in a table of steps. A move may change a circuit's protection.
var stepRuleFields = []field{ruleFields[0], ruleFields[1], ruleFields[3], {"old_protection", "Old protection", plainStyle}, {"new_protection", "New protection", plainStyle}}

func stepRuleCells(step *ring.Step) []string {
	return []string{yes(step.Fixed), step.Diverse, record(step.Drops.List()), string(cmp.Or(step.Old, &nowhere).Protection), string(cmp.Or(step.New, &nowhere).Protection)}
}

func stepHasRules(step ring.Step) bool {
	return slices.ContainsFunc(stepRuleCells(&step), func(cell string) bool { return cell != "" })
}

// tableSettings returns the settings that a table of a plan's circuits states, but for the nodes.
//
// A release that knows no rules would take them for notes, pass over the ports, and move
// what must stay. It does refuse a type of ring that it does not know. So a plan with
// rules or ports first states its format as a type, and then its real type.
func tableSettings(plan *ring.Plan) (settings [][2]string) {
	if len(plan.Ring.Ports)+len(plan.ADMPorts) > 0 || anyCircuit(plan, hasRules) {
		settings = append(settings, [2]string{"type", ring.PlanFormat3})
	}
	for name, value := range plan.Settings() {
		if name != "nodes" {
			settings = append(settings, [2]string{name, value})
		}
	}
	return settings
}
