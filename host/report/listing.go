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

// idleStatus marks a row that stands for an ADM at which no circuit ends.
const idleStatus = "idle ADM"

// circuitListing has a row for each circuit, leg and idle ADM. After
// circuitFields come the spare fields, which it leaves empty, and then the notes.
func circuitListing(plan *ring.Plan, legs legs, spare ...field) listing {
	fields := slices.Concat(circuitFields, spare, noteFields(plan.NoteHeadings))
	rows := func(yield func([]string) bool) {
		row := make([]string, len(fields))
		notes := row[len(circuitFields)+len(spare):]
		for k := range plan.Wavelengths {
			w, wavelength := &plan.Wavelengths[k], strconv.Itoa(plan.Number(k))
			for i := range w.Circuits {
				c := &w.Circuits[i]
				clear(row)
				copy(row, []string{
					c.ID, c.From, c.To, rateOf(c, &plan.Ring).String(), wavelength, strconv.Itoa(c.Slot), strconv.Itoa(c.Size), string(c.Direction),
					plan.Ring.AddressOf(c).String(), memberAddresses(c.Members), unlessZero(c.Switched), legs.hub(c), string(c.Status),
				})
				copy(notes, c.Notes.List())
				if !yield(row) {
					return
				}
			}
			for _, node := range idleADMs(w) {
				clear(row)
				copy(row, []string{1: node, 4: wavelength, 12: idleStatus})
				if !yield(row) {
					return
				}
			}
		}
	}
	return listing{fields, rows}
}

// noteFields keeps the traffic's own headings, but for those that we use too.
func noteFields(headings []string) []field {
	ours := slices.Concat(circuitFields, ringFields)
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
