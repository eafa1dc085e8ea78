package traffic

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/legs"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// This file reads what a plan's own CSV and workbook hold beside their circuits:
// the ring's settings, ADMs and the legs of switched circuits.

const (
	circuitsSheet = "Circuits"
	portsSheet    = "Ports per ADM"
	// The statuses of the rows that are no circuits.
	idleADM = "idle ADM"
	busyADM = "ADM"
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

// readSettings returns a ring with what the file states of it, and no circuits. It
// adds the nodes that the file lists, so that they come clockwise.
func (l *listReader) readSettings() *ring.Live {
	stated := new(ring.Live)
	set := func(line int, name, value string) {
		if name == "nodes" {
			l.Node(line, value)
		}
		if name == "type" && value == ring.PlanFormat3 {
			return // it is there so that releases which know no rules refuse the table
		}
		if err := stated.Set(name, value); err != nil {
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
	return stated
}

// readADM reads a row that stands for an ADM.
func (in *inventoryReader) readADM(row table.Row) {
	own := ring.ADMPorts{ADM: ring.ADM{Wavelength: in.wavelength(row), Node: strings.Clone(in.From.In(row))}}
	for _, item := range in.items(row.Line, in.OwnPorts.In(row)) {
		ports, err := ring.ParsePorts(item)
		if err != nil {
			in.Fault(row.Line, "column %v: %v", in.OwnPorts, err)
		}
		own.Ports = append(own.Ports, ports)
	}
	in.live.ADMs = append(in.live.ADMs, own.ADM)
	if own.Ports != nil {
		in.live.ADMPorts = append(in.live.ADMPorts, own)
	}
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

// A listedLeg is a row of a list, which may be one leg of a switched circuit.
type listedLeg struct {
	row      demand // valid only until the next row is read
	entry    collect.Entry
	switched int
}

// readCircuits counts the circuits of each row, and one for the two legs of a switched circuit.
func (l *listReader) readCircuits() {
	rows := func(yield func(listedLeg) bool) {
		for d := range l.demands() {
			leg := listedLeg{d, l.entry(d, l.direction), l.switched(d.Row)}
			if l.repeats(d.Row, &leg.entry) {
				continue
			}
			if leg.switched != 0 {
				leg.entry.ID = strings.Clone(leg.entry.ID)
			}
			if !yield(leg) {
				return
			}
		}
	}
	for c := range legs.Join(rows, func(leg listedLeg) (from, to, number int) { return leg.entry.From, leg.entry.To, leg.switched }) {
		first, onward, number := c.First.entry, c.Onward.entry, c.First.switched
		switch line := max(first.Line, onward.Line); {
		case c.Shape == legs.Whole:
			l.readQuantities(c.First.row, first)
		case c.Shape == legs.Lone:
			l.Fault(line, "switched circuit %d has only this leg; add the other, or empty the cell to make this a whole circuit", number)
		case first.Rate != onward.Rate:
			l.Fault(line, "the legs of switched circuit %d differ in rate; correct one", number)
		case c.Shape == legs.Apart:
			l.Fault(line, "the legs of switched circuit %d do not meet at a hub; correct one", number)
		default:
			first.From, first.To, first.Direction = c.From, c.To, "" // each leg has its own direction
			l.add(first)
		}
	}
}
