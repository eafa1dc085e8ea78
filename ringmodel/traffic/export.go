package traffic

import (
	"encoding/csv"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// This file reads what a plan's own CSV and workbook hold beside their circuits:
// the ring's settings, idle ADMs and the legs of switched circuits.

const (
	circuitsSheet = "Circuits"
	idleADM       = "idle ADM" // the status of a row that is no circuit
)

// reportSheet matches the other sheets of a plan's workbook, and the sheets that
// a long one goes on in.
var reportSheet = regexp.MustCompile(`^(Summary|Ring|ADMs per node|ADMs|Wavelengths|Connections|Cross-connects|Changes)$|^(Circuits|ADMs per node|ADMs|Wavelengths|Connections|Cross-connects|Changes) \d+$`)

// joinExport returns the sheets that may hold traffic. If they are a plan's
// workbook, that leaves out its reports, and ties its sheet of circuits to the
// sheets that go on with it or state its ring.
func joinExport(sheets []*grid) []*grid {
	named := map[string]*grid{}
	for _, t := range sheets {
		named[t.Sheet] = t
	}
	circuits := named[circuitsSheet]
	if circuits == nil || len(circuits.head) == 0 || !columns.IsExport(circuits.head[0].Cells) {
		return sheets
	}
	circuits.book = named
	for n := 2; named[circuitsSheet+" "+strconv.Itoa(n)] != nil; n++ {
		circuits.sequels = append(circuits.sequels, named[circuitsSheet+" "+strconv.Itoa(n)])
	}
	return slices.DeleteFunc(slices.Clone(sheets), func(t *grid) bool { return reportSheet.MatchString(t.Sheet) })
}

// readSettings returns what the file states of its ring, and adds the nodes that
// it lists, so that they come clockwise.
func (l *listReader) readSettings() (spec ring.Spec) {
	set := func(line int, name, value string) {
		if name == "nodes" {
			l.Node(line, value)
		}
		if err := setSetting(&spec, name, value); err != nil {
			l.Fault(line, "the ring's setting %.40q cannot be %.40q; correct it, or delete it", name, value)
		}
	}
	switch book := l.table.book; {
	case book["Ring"] != nil:
		l.eachRow(book["Ring"], func(row table.Row) { set(row.Line, row.Cell(0), row.Cell(1)) })
	case book["Summary"] != nil && book["ADMs per node"] != nil:
		l.readFirstWorkbook(set)
	case l.Clockwise.IsPresent() || l.Ring.IsPresent():
		for row, err := range l.table.Rows() {
			if err != nil {
				break // it shows when the circuits are read
			}
			if row.Line < l.list.from || l.Clockwise.In(row) == "" && l.Ring.In(row) == "" {
				continue
			}
			for _, node := range l.items(row.Line, l.Clockwise.In(row)) {
				set(row.Line, "nodes", node)
			}
			for _, item := range l.items(row.Line, l.Ring.In(row)) {
				name, value, ok := strings.Cut(item, "=")
				if !ok {
					l.Fault(row.Line, "%.40q is not a setting of the ring, such as slots=16; correct it, or delete it", item)
				}
				set(row.Line, name, value)
			}
			break
		}
	}
	return spec
}

// eachRow calls do on the rows below the header of another sheet.
func (l *listReader) eachRow(t *grid, do func(table.Row)) {
	defer func(sheet string) { l.Sheet = sheet }(l.Sheet)
	l.Sheet = t.Sheet
	for row, err := range t.Rows() {
		if err != nil {
			l.Fail(err)
		} else if row.Line > t.head[0].Line {
			do(row)
		}
	}
}

// items splits a cell that is itself a record of CSV.
func (l *listReader) items(line int, cell string) []string {
	r := csv.NewReader(strings.NewReader(cell))
	r.TrimLeadingSpace, r.FieldsPerRecord = true, -1
	records, err := r.ReadAll()
	if err != nil {
		l.Fault(line, "%.40q is not a list with commas; put quotes round an item that has a comma or a quote in it", cell)
	}
	return slices.Concat(records...)
}

// firstSummary matches the rows of the first release's Summary sheet that state
// the ring. That release has no sheet of settings, and its words cannot change.
var firstSummary = []*regexp.Regexp{
	regexp.MustCompile(`^Ring: (?P<type>UPSR|two-fibre BLSR|four-fibre BLSR) `),
	regexp.MustCompile(`^Capacity: (?P<slots>[\d,]+) working (?:(?P<tributary>\S+) )?slots? per (?:(?P<line>\S+) )?wavelength$`),
	regexp.MustCompile(`^Limits: .*(?P<restricted>fewest wavelengths)`),
	regexp.MustCompile(`^Limits: .*at most (?P<max_wavelengths>[\d,]+) wavelengths?\b`),
	regexp.MustCompile(`^Limits: .*at most (?P<max_nodes_per_wavelength>[\d,]+) nodes?\b`),
}

var firstWords = strings.NewReplacer(",", "", "two-fibre BLSR", "blsr2", "four-fibre BLSR", "blsr4", "fewest wavelengths", "true")

// readFirstWorkbook finds the settings in a workbook of the first release.
func (l *listReader) readFirstWorkbook(set func(line int, name, value string)) {
	l.eachRow(l.table.book["Summary"], func(row table.Row) {
		for _, pattern := range firstSummary {
			for i, value := range pattern.FindStringSubmatch(row.Cell(0) + ": " + row.Cell(2)) {
				if i > 0 && value != "" {
					set(row.Line, pattern.SubexpNames()[i], firstWords.Replace(value))
				}
			}
		}
	})
	previous := table.Row{} // the last row is the total
	l.eachRow(l.table.book["ADMs per node"], func(row table.Row) {
		if previous.Line > 0 {
			set(previous.Line, "nodes", previous.Cell(0))
		}
		previous = table.Row{Line: row.Line, Cells: []string{row.Cell(0)}}
	})
}

// setSetting sets the field of a spec that has a name in a plan's JSON. It passes
// over the names that do not carry over to a later plan, and those it does not know.
func setSetting(spec *ring.Spec, name, value string) (err error) {
	switch name {
	case "type":
		spec.Type, err = ring.ParseType(value)
	case "nodes":
		spec.Order = append(spec.Order, strings.Clone(value))
	case "slots":
		spec.Slots, err = strconv.Atoi(value)
	case "line":
		spec.Line, err = ring.ParseRate(value)
	case "tributary":
		spec.Tributary, err = ring.ParseRate(value)
	case "restricted":
		spec.Restricted, err = strconv.ParseBool(value)
	case "max_wavelengths":
		spec.MaxWavelengths, err = strconv.Atoi(value)
	case "max_nodes_per_wavelength":
		spec.MaxNodesPerWavelength, err = strconv.Atoi(value)
	case "bundle":
		spec.Bundle, err = ring.ParseRate(value)
	case "hubs":
		spec.Hubs = append(spec.Hubs, strings.Clone(value))
	case "max_switched":
		spec.MaxSwitched = new(int)
		*spec.MaxSwitched, err = strconv.Atoi(value)
	case "adm_price":
		spec.ADMPrice, err = strconv.ParseFloat(value, 64)
	}
	return err
}

// switched returns the number that the two legs of a switched circuit share, or
// 0 for a row that is a whole circuit.
func (l *listReader) switched(row table.Row) int {
	cell := l.place(row, heading.Switched)
	if cell == "" {
		return 0
	}
	number, err := strconv.Atoi(cell)
	if err != nil || number < 0 {
		column := l.Places[heading.Switched]
		l.FaultOf(heading.Switched, row.Line, "%.40q in column %v is not the number that the two legs of a switched circuit share; correct it, or call the column a note", cell, column).Flags = column.As(heading.Note)
		return 0
	}
	return number
}

// A legJoiner makes one circuit of the two legs of a switched one.
type legJoiner struct {
	*listReader
	waiting map[int]collect.Entry // the legs whose other is still to come, by their number
}

func newLegJoiner(l *listReader) legJoiner { return legJoiner{l, map[int]collect.Entry{}} }

// takes reports whether a row is a leg, and counts its circuit once it has both.
func (j legJoiner) takes(d demand, leg collect.Entry) bool {
	number := j.switched(d.Row)
	if number == 0 {
		return false
	}
	first, met := j.waiting[number]
	if !met {
		leg.ID = strings.Clone(leg.ID)
		j.waiting[number] = leg
		return true
	}
	delete(j.waiting, number)
	whole := first
	whole.Direction = "" // each leg has its own
	switch {
	case first.Rate != leg.Rate:
		j.Fault(d.Line, "the legs of switched circuit %d differ in rate; correct one", number)
	case first.To == leg.From:
		whole.To = leg.To
	case first.To == leg.To:
		whole.To = leg.From
	case first.From == leg.To:
		whole.From = leg.From
	case first.From == leg.From:
		whole.From = leg.To
	default:
		j.Fault(d.Line, "the legs of switched circuit %d do not meet at a hub; correct one", number)
	}
	j.add(whole)
	return true
}

// finish objects to the legs that have no other.
func (j legJoiner) finish() {
	for _, number := range slices.Sorted(maps.Keys(j.waiting)) {
		j.Fault(j.waiting[number].Line, "switched circuit %d has only this leg; add the other, or empty the cell to make this a whole circuit", number)
	}
}
