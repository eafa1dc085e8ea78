package traffic

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/agnivade/levenshtein"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// readADMFile gives a ring the ADMs that a file lists.
func readADMFile(name string, in io.Reader, how ring.Reading, live *ring.Live, optical standIns) (warnings []string, err error) {
	r, data, err := newLiveReader(name, in, how)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(data)) == 0 {
		r.Stop(0, "the file is empty; give each ADM a row, under a header such as node,wavelength,E1 ports")
	} else if file := r.open(bytes.NewReader(data)); file != nil {
		defer file.Close()
		r.readADMs(r.grids(file.Tables()), live, optical)
	}
	return r.Warnings(), r.Err()
}

// readADMSheet gives a ring the ADMs that one of its own sheets lists.
func (r *reader) readADMSheet(sheets []*grid, name string, live *ring.Live, optical standIns) {
	r.Sheet = ""
	var names []string
	for _, t := range sheets {
		if t.isSheet() && ring.FoldName(t.Sheet) == ring.FoldName(name) {
			r.readADMs([]*grid{t}, live, optical)
			return
		}
		names = append(names, t.Sheet)
	}
	if names == nil || names[0] == "" {
		r.Fail(&ringmodel.InputError{Cause: fmt.Sprintf("there is no file %.100q of ADMs, and this is no workbook that could have such a sheet; check the path", name), Flags: "--adms TABLE"})
		return
	}
	r.Stop(0, "there is no file or sheet %.100q of ADMs; the sheets are %s", name, collect.QuoteAll(names)).Flags = "--adms TABLE"
}

// An admReader reads a table of the ADMs in service.
type admReader struct {
	*reader
	live        *ring.Live
	wavelengths wavelengthReader
	known       map[string]string // the ring's nodes, by their folded names
	rows        []admRow
	index       map[ring.ADM]int // of each in rows
}

type admRow struct {
	ring.ADMPorts
	line int
}

func (r *reader) readADMs(tables []*grid, live *ring.Live, optical standIns) {
	a := &admReader{reader: r, live: live, wavelengths: wavelengthReader{Collector: r.Collector, optical: optical}, known: nodesOf(live), index: map[ring.ADM]int{}}
	h, ok := r.findADMs(tables, func(name string) bool { return a.known[ring.FoldName(name)] != "" })
	if !ok {
		return
	}
	r.Sheet = h.table.Sheet
	ports := r.portColumns(h)
	for row, err := range h.table.Rows() {
		switch _, width := row.Span(); {
		case err != nil:
			r.Fail(err)
		case row.Line <= h.Line || row.IsComment() || slices.Equal(row.Cells, h.Cells):
		case (heading.MentionsTotal(row.First()) || row.IsLone() && row.Cell(h.wavelength) == "") && a.known[ring.FoldName(row.Cell(h.node))] == "":
			r.Remark(collect.Remark{Did: "skipped %s among the ADMs as notes or totals", Noun: "row", Remedy: "if one is an ADM, write it like the others"}, row.Line, row.First())
		case !h.table.isSheet() && width > len(h.Cells):
			r.FaultOf("width", row.Line, "the row has more cells than the header; put quotes round a cell with %q in it", string(h.table.Separator))
		default:
			a.readRow(row, h, ports)
		}
		if r.Stopped() {
			return
		}
	}
	r.warnOfHiddenRows(h.table)
	if r.OK() {
		a.checkEnds()
		a.checkNodes()
		a.equip()
	}
}

// nodesOf returns the nodes that a ring names, by their folded names.
func nodesOf(live *ring.Live) map[string]string {
	names, seen := slices.Clone(live.Spec.Order), map[string]bool{}
	for i := range live.Circuits {
		for _, name := range endsOf(&live.Circuits[i]) {
			if !seen[name] {
				seen[name], names = true, append(names, name)
			}
		}
	}
	known := map[string]string{}
	for _, name := range slices.Backward(names) {
		known[ring.FoldName(name)] = name
	}
	return known
}

func endsOf(c *ring.LiveCircuit) []string { return append(c.Drops.List(), c.From, c.To) }

var repeatedADM = collect.Remark{Did: "took %s for a repeat of an ADM above", Noun: "row", Remedy: "a node has one ADM on a wavelength, so correct or delete the row"}

func (a *admReader) readRow(row table.Row, h admHeader, columns []portColumn) {
	node := a.Node(row.Line, row.Cell(h.node))
	adm := admRow{line: row.Line}
	adm.Wavelength = a.wavelengths.number(row.Line, asDigits(row.Cell(h.wavelength)))
	for _, column := range columns {
		cell := row.Cell(column.index)
		count, err := strconv.Atoi(asDigits(cell)) // a dash is 0
		if _, isDate := row.Date(column.index); cell != "" && (err != nil || isDate || count < 0 || count > ringmodel.MaxG) {
			a.FaultOf(column, row.Line, "%.40q in column %.40q is not a number of ports; write one, or leave it empty for the ring's usual ports", cell, h.Cells[column.index])
		} else if cell != "" {
			adm.Ports = append(adm.Ports, ring.Ports{Kind: column.kind, Count: count})
		}
	}
	if node == collect.NoNode || adm.Wavelength == 0 {
		return
	}
	adm.Node = cmp.Or(a.known[ring.FoldName(a.Nodes()[node])], a.Nodes()[node])
	switch i, repeated := a.index[adm.ADM]; {
	case !repeated:
		a.index[adm.ADM], a.rows = len(a.rows), append(a.rows, adm)
	case slices.Equal(a.rows[i].Ports, adm.Ports):
		a.Remark(repeatedADM, row.Line, adm.Node)
	default:
		a.Fault(row.Line, "the ADM at %.40q on this wavelength is on %s too, with other ports; keep one row", adm.Node, a.Place(a.rows[i].line))
	}
}

// checkEnds makes sure that there is an ADM wherever a circuit ends.
func (a *admReader) checkEnds() {
	checked := map[ring.ADM]bool{}
	for i := range a.live.Circuits {
		c := &a.live.Circuits[i]
		for _, node := range endsOf(c) {
			end := ring.ADM{Wavelength: c.Wavelength, Node: node}
			if checked[end] || a.Stopped() {
				continue
			}
			checked[end] = true
			if _, listed := a.index[ring.ADM{Wavelength: c.Wavelength, Node: a.known[ring.FoldName(node)]}]; !listed {
				a.refuseEnd(c, node)
			}
		}
	}
}

// refuseEnd records that a circuit ends at a node without an ADM. Either table may
// have the node misspelt.
func (a *admReader) refuseEnd(c *ring.LiveCircuit, node string) {
	circuit := fmt.Sprintf("the circuit from %.40q to %.40q", c.From, c.To)
	if c.Line > 0 {
		circuit += fmt.Sprintf(" (%s:%d)", a.live.File, c.Line)
	}
	remedy := "add its row"
	for _, row := range a.rows {
		if row.Wavelength == c.Wavelength && areAlike(row.Node, node) {
			remedy += fmt.Sprintf(", or if it is %.40q on %s, spell it one way", row.Node, a.Place(row.line))
			break
		}
	}
	a.Fault(0, "there is no ADM at %.40q on wavelength %s, where %s ends; %s", node, a.wavelengths.name(c.Wavelength), circuit, remedy)
}

func areAlike(a, b string) bool {
	a, b = heading.Squash(a), heading.Squash(b)
	return a != "" && levenshtein.ComputeDistance(a, b) <= min(len(a)/2-1, 2)
}

var strangeNode = collect.Remark{Did: "found %s at a node where no circuit ends", Noun: "ADM", Remedy: "if the name is misspelt, correct it, since it adds a node to the ring"}

// checkNodes points out the ADMs at nodes that the ring does not otherwise have.
func (a *admReader) checkNodes() {
	for _, row := range a.rows {
		switch {
		case a.known[ring.FoldName(row.Node)] != "":
		case a.live.Spec.Order != nil:
			a.Fault(row.line, "%.40q is no node of the ring in service; correct it to one of %s", row.Node, collect.QuoteAll(a.live.Spec.Order))
		default:
			a.Remark(strangeNode, row.line, row.Node)
		}
	}
}

// equip gives the ring the table's ADMs in place of its own. An ADM keeps the ports
// that the ring states for it, unless its row has any.
func (a *admReader) equip() {
	for _, own := range a.live.ADMPorts {
		if i, listed := a.index[own.ADM]; listed && a.rows[i].Ports == nil {
			a.rows[i].Ports = own.Ports
		}
	}
	a.live.ADMs, a.live.ADMPorts = nil, nil
	for _, row := range a.rows {
		a.live.ADMs = append(a.live.ADMs, row.ADM)
		if row.Ports != nil {
			a.live.ADMPorts = append(a.live.ADMPorts, row.ADMPorts)
		}
	}
}
