package traffic

import (
	"bytes"
	"cmp"
	"io"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
)

// ReadLive reads a ring in service from r, which messages call name. It is a
// saved plan of any release, a plan's own CSV or workbook, or an inventory: a
// list that gives each circuit a wavelength, and a slot or an address.
//
// Of how, only Columns, Rates, Encoding and Sheet apply, and only to a table
// that they fit, so the settings of the traffic will do. The error joins one
// *ringmodel.InputError per fault. Clashes between circuits are not faults of
// reading: [ring.Translate] lists them, by the lines that ReadLive records.
func ReadLive(name string, r io.Reader, how ring.Reading) (*ring.Live, error) {
	return ReadLiveWithADMs(name, r, how, "", nil)
}

// ReadLiveWithADMs is [ReadLive] with a table of the ADMs in service, which messages
// call admsName. If adms is nil, the table is the sheet of r with that name, or
// there is none if the name is "".
//
// The table has a row for each ADM, idle ones included: its node, its wavelength, and
// any columns such as "E1 ports". It gives the result its ADMs and ADMPorts. A circuit
// that ends where the table has no ADM is a fault.
func ReadLiveWithADMs(name string, r io.Reader, how ring.Reading, admsName string, adms io.Reader) (*ring.Live, error) {
	rd, data, err := newLiveReader(name, r, how)
	if err != nil {
		return nil, err
	}
	var live *ring.Live
	var tables []*grid
	optical := standIns{}
	if jsonObject.Match(data[:min(len(data), 256)]) {
		plan, err := ring.ParsePlan(name, data)
		if err != nil {
			return nil, err
		}
		live = plan.Live()
	} else if file := rd.open(bytes.NewReader(data)); file != nil {
		defer file.Close()
		tables = rd.grids(file.Tables())
		live = rd.readRegister(tables, optical)
	}
	if !rd.OK() {
		return nil, rd.Err()
	}
	live.File = name
	switch {
	case adms != nil:
		live.Warnings, err = readADMFile(admsName, adms, how, live, optical)
	case admsName != "":
		rd.readADMSheet(tables, admsName, live, optical)
	}
	rd.numberOptical(live, optical)
	if err := cmp.Or(err, rd.Err()); err != nil {
		return nil, err
	}
	live.Warnings = append(rd.Warnings(), live.Warnings...)
	for i, warning := range live.Warnings {
		live.Warnings[i] = "in the ring in service, " + warning
	}
	return live, nil
}

// newLiveReader returns all of a file, and a reader with the settings that apply to it.
func newLiveReader(name string, r io.Reader, how ring.Reading) (*reader, []byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, ringmodel.MaxResultBytes+1))
	if err != nil {
		return nil, nil, &ringmodel.InputError{File: name, Cause: "the file cannot be read: " + err.Error()}
	}
	if how.Encoding != "" && utf8.Valid(data) {
		how.Encoding = "" // it is that of the traffic
	}
	rd, err := newReader(name, ring.Reading{Columns: how.Columns, Rates: how.Rates, Encoding: how.Encoding, Sheet: how.Sheet})
	return rd, data, err
}

// readRegister reads the table that lists the circuits. It returns nil after a fault.
func (r *reader) readRegister(tables []*grid, optical standIns) *ring.Live {
	found := r.findInventory(joinExport(tables))
	if found.layout == nil {
		return nil
	}
	r.Sheet = found.table.Sheet
	defer r.warnOfHiddenRows(found.table)
	return r.readInventory(found.layout.(*list), found.table, optical)
}

// jsonObject matches the start of one, after any byte-order mark and in UTF-16 too.
var jsonObject = regexp.MustCompile(`^[\s\x00\x{feff}\x{fffd}]*\{[\s\x00]*["}]`)

// findInventory returns the list of circuits with their places, or records why
// there is not just one.
func (r *reader) findInventory(tables []*grid) match {
	var lists []match
	for _, t := range tables {
		if l := t.headedLayout(formatList); l != nil {
			lists = append(lists, match{table: t, layout: l})
		}
	}
	lists = columns.Prefer(lists, func(m match) bool { return columns.HasPlaces(m.layout.(*list).headings, r.words) })
	lists = columns.Prefer(lists, func(m match) bool { return ring.FoldName(m.table.Sheet) == ring.FoldName(r.How.Sheet) })
	lists = columns.Prefer(lists, func(m match) bool { return !m.table.Hidden })
	broken := slices.IndexFunc(tables, func(t *grid) bool { return t.err != nil })
	switch {
	case len(lists) == 0 && broken >= 0:
		r.Fail(tables[broken].err)
	case len(lists) == 0:
		r.Stop(0, "found no ring in service; give a saved plan, or a list with a header such as from,to,rate,wavelength,slot,direction")
	case len(lists) > 1 && lists[0].table.isSheet():
		r.Stop(0, "the sheets %s each list circuits; choose the ring in service", collect.QuoteAll(sheetNames(lists))).Flags = collect.Choice("--sheet", sheetNames(lists)...)
	default:
		return lists[0]
	}
	return match{}
}
