package report

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A listing is a table that both CSV and XLSX hold. Its cells are not yet safe
// to show, and a row is valid only until the next.
type listing struct {
	fields []field
	rows   iter.Seq[[]string]
}

// A field is a column of a listing.
type field struct {
	name    string // in CSV
	heading string // in XLSX
	style   style  // figureStyle if the cells are whole numbers
}

// circuitFields are read by scripts and by package traffic. Append, never insert.
var circuitFields = []field{
	{"id", "ID", plainStyle},
	{"from", "From", plainStyle},
	{"to", "To", plainStyle},
	{"rate", "Rate", plainStyle},
	{"wavelength", "Wavelength", figureStyle},
	{"slot", "Slot", figureStyle},
	{"size", "Size", figureStyle},
	{"direction", "Direction", plainStyle},
	{"address", "Address", plainStyle},
	{"members", "Members", proseStyle},
	{"switched", "Switched", figureStyle},
	{"hub", "Hub", plainStyle},
	{"status", "Status", plainStyle},
}

// ringFields hold in the first row of a CSV file what a workbook has a sheet for.
var ringFields = []field{{name: "clockwise"}, {name: "ring"}}

// The statuses of the rows that stand for ADMs: one at which no circuit ends, and any
// other that has ports of its own.
const idleStatus, busyStatus = "idle ADM", "ADM"

// A circuitTable makes the rows of a plan's circuits.
type circuitTable struct {
	*ring.Plan
	legs     legs
	portUse  map[ring.ADM]string
	ownPorts map[ring.ADM]string
	// row is filled for each in turn. The others are its parts, and are empty if
	// the plan has no such columns.
	row, rules, ports, notes []string
}

// circuitListing has a row for each circuit and leg, and for each ADM that is idle or
// has its own ports. After circuitFields come the spare fields, which it leaves empty,
// then the rules and the ports if the plan has any, and then the notes.
func circuitListing(plan *ring.Plan, legs legs, spare ...field) listing {
	t := circuitTable{Plan: plan, legs: legs, portUse: map[ring.ADM]string{}, ownPorts: ownPorts(plan)}
	var rules, ports []field
	if anyCircuit(plan, statesRules) {
		rules = ruleFields
	}
	for adm, uses := range plan.PortUse() {
		ports, t.portUse[adm] = portFields, portsInUse(uses)
	}
	fields := slices.Concat(circuitFields, spare, rules, ports, noteFields(plan.NoteHeadings, slices.Concat(rules, ports)))
	t.row = make([]string, len(fields))
	rest := t.row[len(circuitFields)+len(spare):]
	t.rules, t.ports, t.notes = rest[:len(rules)], rest[len(rules):len(rules)+len(ports)], rest[len(rules)+len(ports):]
	return listing{fields, t.rows}
}

func (t *circuitTable) rows(yield func([]string) bool) {
	for k := range t.Wavelengths {
		w := &t.Wavelengths[k]
		for i := range w.Circuits {
			if !yield(t.circuitRow(t.Number(k), &w.Circuits[i])) {
				return
			}
		}
		idle := idleADMs(w)
		for _, node := range w.ADMs {
			adm, status := ring.ADM{Wavelength: t.Number(k), Node: node}, busyStatus
			if len(idle) > 0 && idle[0] == node {
				idle, status = idle[1:], idleStatus
			}
			if (status == idleStatus || t.ownPorts[adm] != "") && !yield(t.admRow(adm, status)) {
				return
			}
		}
	}
}

func (t *circuitTable) circuitRow(wavelength int, c *ring.Circuit) []string {
	clear(t.row)
	copy(t.row, []string{
		c.ID, c.From, c.To, rateOf(c, &t.Ring).String(), strconv.Itoa(wavelength), strconv.Itoa(c.Slot), strconv.Itoa(c.Size), string(c.Direction),
		t.Ring.AddressOf(c).String(), memberAddresses(c.Members), unlessZero(c.Switched), t.legs.hub(c), string(c.Status),
	})
	if len(t.rules) > 0 {
		copy(t.rules, ruleCells(c))
	}
	copy(t.ports, []string{t.portUse[ring.ADM{Wavelength: wavelength, Node: c.From}], t.portUse[ring.ADM{Wavelength: wavelength, Node: c.To}]})
	copy(t.notes, c.Notes.List())
	return t.row
}

func (t *circuitTable) admRow(adm ring.ADM, status string) []string {
	clear(t.row)
	copy(t.row, []string{1: adm.Node, 4: strconv.Itoa(adm.Wavelength), 12: status})
	copy(t.ports, []string{t.portUse[adm], "", t.ownPorts[adm]})
	return t.row
}

// noteFields keeps the traffic's own headings, but for those that we use too: always,
// or in the optional fields of this table.
func noteFields(headings []string, optional []field) []field {
	ours := slices.Concat(circuitFields, ringFields, optional)
	fields := make([]field, len(headings))
	for i, heading := range headings {
		if slices.ContainsFunc(ours, func(f field) bool { return strings.EqualFold(f.name, heading) }) {
			heading = "note: " + heading
		}
		fields[i] = field{heading, heading, plainStyle}
	}
	return fields
}

func unlessZero(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}
