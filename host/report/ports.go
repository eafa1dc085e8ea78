package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// portKinds returns the kinds of port that are limited on any ADM, the ring's first.
func portKinds(plan *ring.Plan) (kinds []ring.PortKind) {
	for _, own := range append([]ring.ADMPorts{{Ports: plan.Ring.Ports}}, plan.ADMPorts...) {
		for _, ports := range own.Ports {
			if !slices.Contains(kinds, ports.Kind) {
				kinds = append(kinds, ports.Kind)
			}
		}
	}
	return kinds
}

func kindName(kind ring.PortKind) string { return safe.Terminal(string(kind)) }

// portsOfKind returns the use of one kind among an ADM's, if that kind is limited.
func portsOfKind(uses []ring.PortUse, kind ring.PortKind) (_ ring.PortUse, limited bool) {
	i := slices.IndexFunc(uses, func(u ring.PortUse) bool { return u.Kind == kind })
	if i < 0 {
		return ring.PortUse{}, false
	}
	return uses[i], true
}

// usedAndFree words the use of one kind, as in "40 of 63, 23 free".
func usedAndFree(u ring.PortUse) string {
	if u.Used > u.Count {
		return fmt.Sprintf("%d of %d, %d too many", u.Used, u.Count, u.Used-u.Count)
	}
	return fmt.Sprintf("%d of %d, %d free", u.Used, u.Count, u.Count-u.Used)
}

// portsInUse words the use of all the limited kinds of an ADM.
func portsInUse(uses []ring.PortUse) string {
	parts := make([]string, len(uses))
	for i, u := range uses {
		parts[i] = kindName(u.Kind) + ": " + usedAndFree(u)
	}
	return strings.Join(parts, "; ")
}

// portFacts words the ports that ADMs have, if they are limited. So many ADMs have their own.
func portFacts(usual []ring.Ports, own int) []fact {
	var kinds, parts []string
	for _, ports := range usual {
		kinds = append(kinds, number(ports.Count)+" × "+kindName(ports.Kind))
	}
	if kinds != nil {
		parts = append(parts, list(kinds)+" on an ADM")
	}
	if own > 0 {
		parts = append(parts, "ports of their own on "+count(own, "ADM"))
	}
	if parts == nil {
		return nil
	}
	return []fact{{"Ports", nil, strings.Join(parts, "; ")}}
}

// portFields follow the others in a table of circuits, if any ports are limited. The first
// two show the ADMs at a row's ends, and package traffic reads the last back.
var portFields = []field{{"ports_at_from", "Ports at From", plainStyle}, {"ports_at_to", "Ports at To", plainStyle}, {"own_ports", "Own ports", plainStyle}}

// ownPorts returns the cell of own ports for each ADM that has some.
func ownPorts(plan *ring.Plan) map[ring.ADM]string {
	cells := map[ring.ADM]string{}
	for _, own := range plan.ADMPorts {
		var items []string
		for _, ports := range own.Ports {
			items = append(items, ports.String())
		}
		cells[own.ADM] = record(items)
	}
	return cells
}
