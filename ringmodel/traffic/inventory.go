package traffic

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// An inventoryReader reads a list of circuits with their places.
type inventoryReader struct {
	*listReader
	live        *ring.Live
	wavelengths wavelengthReader
}

// place returns a row's cell in the column of a place, or "" for none or a dash.
func (l *listReader) place(row table.Row, role heading.Role) string {
	column, ok := l.Places[role]
	cell := column.In(row)
	if !ok || cell == "" || decimal.IsDash(cell) {
		return ""
	}
	return asDigits(cell)
}

// asDigits returns a whole number as its digits, since programs also write 2 as 2.0.
// It returns any other cell as it is.
func asDigits(cell string) string {
	if strings.Trim(cell, "0123456789") != "" && !strings.ContainsAny(cell, ", ") {
		if number, ok := decimal.Written(cell, decimal.Point); ok && number.IsWhole() {
			return number.String()
		}
	}
	return cell
}

// placeColumns returns the headings of the filled columns that place circuits on
// their wavelengths.
func (l *listReader) placeColumns() (headings []string) {
	for role := heading.Slot; role <= heading.M; role++ {
		if column := l.Places[role]; column.Sample != nil && role != heading.Size && role != heading.Switched {
			headings = append(headings, column.Heading)
		}
	}
	return headings
}

// unusedPlaces returns the warning for an inventory that is read as traffic, or "".
func (l *listReader) unusedPlaces() string {
	if l.placeColumns() == nil {
		return ""
	}
	return fmt.Sprintf("the columns %s say where each circuit is, but are not used, so every circuit is placed afresh; to keep them where they are, give the file as the ring in service too (%s)",
		collect.QuoteAll(append([]string{l.Places[heading.Wavelength].Heading}, l.placeColumns()...)), collect.Flag("--from", l.File))
}

// readInventory returns the ring that a list describes, or nil after a fault. Its
// wavelengths in nm or THz have their stand-ins, which it adds to optical.
func (r *reader) readInventory(l *list, t *grid, optical standIns) *ring.Live {
	if columns.IsExport(l.headings) {
		r.words, _ = heading.NewLexicon(ring.Reading{}) // the plan has its rates as they were built
	}
	lr := r.newListReader(l, t, true)
	if lr == nil || !lr.checkPlaces() {
		return nil
	}
	in := &inventoryReader{listReader: lr, live: lr.readSettings(), wavelengths: wavelengthReader{Collector: r.Collector, optical: optical}}
	for d := range lr.demands() {
		in.readRow(d)
	}
	for i := range in.live.Circuits {
		c := &in.live.Circuits[i]
		r.amend(c.Line, c.From, c.To, &c.Direction, &c.Rules, &c.Drops)
	}
	for _, row := range lr.adms {
		in.readADM(row)
	}
	in.inferTributary()
	r.WarnOfLookalikes()
	return in.live
}

// checkPlaces reports whether the list has the columns of an inventory.
func (l *listReader) checkPlaces() bool {
	has := func(role heading.Role) bool { return l.Places[role].IsPresent() }
	if !has(heading.Wavelength) {
		l.Fault(l.list.top, "no column gives the wavelength of each circuit in service; add one, or say which does").Flags = "--column wavelength=HEADING"
	}
	if !slices.ContainsFunc([]heading.Role{heading.Slot, heading.Address, heading.STS, heading.AU, heading.KLM, heading.K}, has) {
		l.Fault(l.list.top, "no column gives the slot or the address of each circuit in service; add one, or say which does").Flags = "--column slot=HEADING or --column address=HEADING"
	}
	if len(l.Quantities) > 1 {
		l.Fault(l.list.top, "a row has one place, but columns %v and %v each count circuits; give each circuit a row, with its rate", l.Quantities[0], l.Quantities[1])
	}
	return l.OK()
}

func (in *inventoryReader) readRow(d demand) {
	e := in.entry(d, in.direction)
	if e.Rate.IsZero() {
		e.Rate, e.Rules = in.caption.Rate, in.withProtection(d.Line, e.Rules, in.caption.Protection)
	}
	if in.Quantities != nil && in.Quantities[0].Role == heading.Service {
		e.Rate, e.Rules = in.Quantities[0].Signal.Rate, in.withProtection(d.Line, e.Rules, in.Quantities[0].Signal.Protection)
	}
	if in.repeats(d.Row, &e) {
		return
	}
	c := ring.LiveCircuit{Line: d.Line, Circuit: ring.Circuit{
		ID: strings.Clone(collect.Clip(e.ID)), Rate: e.Rate, Direction: e.Direction, Switched: in.switched(d.Row), Notes: e.Notes, Rules: e.Rules, Drops: e.Drops,
	}}
	count := in.count(d.Row)
	placed := in.readPlace(d.Row, &c.Circuit)
	switch hasWavelength := in.place(d.Row, heading.Wavelength) != ""; {
	case count == 0 || d.from == collect.NoNode || d.to == collect.NoNode:
		return
	case !placed && !hasWavelength:
		in.Remark(collect.Remark{Did: "left out %s without a wavelength or a slot, as not yet in service", Noun: "row", Remedy: "if one is, fill in its place"}, d.Line, in.ends(d.Row))
		return
	case !hasWavelength:
		in.Fault(d.Line, "the circuit has a slot or an address but no wavelength; fill it in")
		return
	case !placed:
		in.Fault(d.Line, "the circuit has a wavelength but no slot or address; fill one in")
		return
	case count > 1 && (c.Size == 0 || c.Size%count != 0 || !c.Address.IsZero() || !c.Members.IsZero()):
		in.Fault(d.Line, "the row has several circuits but one place; give each a row, or give them a range of slots such as 1-4")
		return
	case len(in.live.Circuits)+count > 2*ringmodel.MaxCopies: // as many legs as a plan can have
		in.Stop(d.Line, "the ring has more than the limit of 2,000,000 circuits; plan each ring from its own file")
		return
	}
	c.From, c.To, c.Wavelength, c.Size = in.Nodes()[d.from], in.Nodes()[d.to], in.wavelength(d.Row), c.Size/count
	for range count {
		in.live.Circuits = append(in.live.Circuits, c)
		c.Slot += c.Size
	}
}

// count returns the circuits of a row.
func (in *inventoryReader) count(row table.Row) int {
	if in.Quantities == nil || in.Quantities[0].In(row) == "" {
		return 1
	}
	quantity, ok := in.quantity(row, in.Quantities[0].Index)
	if ok && !quantity.IsWhole() {
		in.FaultOf(collect.NeedsUnit, row.Line, "%.40q is not a whole number of circuits; correct it, or call the column a note", in.Quantities[0].In(row)).Flags = in.Quantities[0].As(heading.Note)
		return 0
	}
	return quantity.Units(decimal.One)
}

var eastward = collect.Remark{Did: "took east for clockwise and west for counterclockwise in %s", Noun: "row", Remedy: "if it is the other way round, reverse the order of the nodes (--order)"}

// direction also reads the side by which a circuit leaves its first node.
func (in *inventoryReader) direction(row table.Row) ring.Direction {
	cell := in.Direction.In(row)
	direction, ok := heading.ParseDirection(cell)
	if ok {
		return direction
	}
	switch heading.Squash(cell) {
	case "east", "e", "eastbound":
		direction = ring.Clockwise
	case "west", "w", "westbound":
		direction = ring.Counterclockwise
	default:
		in.refuseDirection(row)
	}
	in.Remark(eastward, row.Line, cell)
	return direction
}

func (in *inventoryReader) wavelength(row table.Row) int {
	return in.wavelengths.number(row.Line, in.place(row, heading.Wavelength))
}

// inferTributary finds what the slots of the first release's CSV are counted
// in, which it does not state: the rate of a circuit that takes just one.
func (in *inventoryReader) inferTributary() {
	if !columns.IsExport(in.list.headings) || in.Status.IsPresent() || in.live.Spec.Slots > 0 {
		return
	}
	if i := slices.IndexFunc(in.live.Circuits, func(c ring.LiveCircuit) bool { return c.Size == 1 }); i >= 0 {
		in.live.Spec.Tributary = in.live.Circuits[i].Rate
	}
}

// maxMembers is more than any rate has, so that a longer list is still seen to be wrong.
const maxMembers = 300

var (
	slotRange = regexp.MustCompile(`^(?i:ts|slots?)?[\s#]*(\d{1,9})(?:\s*(?:-|–|\.\.|to)\s*(\d{1,9}))?$`)
	listGap   = regexp.MustCompile(`\s*[,;+]\s*`)
)

// readPlace sets a circuit's slot, size, address and members, as far as the row
// gives them, and reports whether it gives any place.
func (in *inventoryReader) readPlace(row table.Row, c *ring.Circuit) (placed bool) {
	for _, role := range []heading.Role{heading.Slot, heading.Address, heading.KLM, heading.Members} {
		if date, isDate := row.Date(in.Places[role].Index); isDate {
			in.FaultOf("date", row.Line, "column %v holds the date %s, as a spreadsheet makes of 1-4 or 2-7-1; format it as text, and type it again", in.Places[role], date)
			return true
		}
	}
	var members []ring.Member
	for _, cell := range []string{in.place(row, heading.Slot), in.place(row, heading.Address), in.joinParts(row), in.place(row, heading.Members)} {
		if cell == "" {
			continue
		}
		isSlots := cell == in.place(row, heading.Slot) || cell == in.place(row, heading.Members)
		listed := in.readPlaces(row.Line, cell, isSlots, c)
		if len(listed) > 0 {
			c.Slot, c.Address = cmp.Or(c.Slot, listed[0].Slot), cmp.Or(c.Address, listed[0].Address)
		}
		if len(listed) > len(members) {
			members = listed
		}
		placed = true
	}
	if len(members) > 1 || len(members) == 1 && c.Rate.Members() == 1 {
		c.Members = ring.NewMembers(members...)
	}
	if cell := in.place(row, heading.Size); cell != "" {
		size, err := strconv.Atoi(cell)
		if err != nil || size < 1 {
			column := in.Places[heading.Size]
			in.FaultOf(heading.Size, row.Line, "the size %.40q is not a number of slots; correct it, or call the column a note", cell).Flags = column.As(heading.Note)
		}
		c.Size = max(size, 0)
	}
	return placed
}

// readPlaces reads a cell that lists one place, or one for each member. Bare
// numbers are slots if isSlots, and otherwise addresses.
func (in *inventoryReader) readPlaces(line int, cell string, isSlots bool, c *ring.Circuit) (places []ring.Member) {
	if !isSlots && c.Rate.Members() < 2 {
		if address, err := ring.ParseAddress(cell); err == nil {
			return []ring.Member{{Address: address}} // whose parts may have commas between them
		}
	}
	for _, item := range listGap.Split(cell, maxMembers) {
		if match := slotRange.FindStringSubmatch(item); match != nil && isSlots {
			places = append(places, in.readSlots(line, match, item == cell, c)...)
		} else if address, err := ring.ParseAddress(item); err == nil {
			places = append(places, ring.Member{Address: address})
		} else {
			in.FaultOf(heading.Address, line, "%v", err)
		}
	}
	return places[:min(len(places), maxMembers)]
}

// readSlots reads a match of [slotRange]. In a list, each slot of a range is a
// member's. A range that stands alone is the whole circuit, and sets its size.
func (in *inventoryReader) readSlots(line int, match []string, alone bool, c *ring.Circuit) (places []ring.Member) {
	first, _ := strconv.Atoi(match[1]) // at most nine digits
	last, _ := strconv.Atoi(cmp.Or(match[2], match[1]))
	if first < 1 || last < first {
		in.FaultOf(heading.Slot, line, "%.40q is not a slot or a range of slots; count them from 1, and write a range as 5-8", match[0])
		return nil
	}
	slots, step := last-first+1, 1
	if alone && match[2] != "" {
		c.Size, step = slots, slots
		if members := c.Rate.Members(); members > 0 && slots%members == 0 {
			step = slots / members
		}
	}
	for slot := first; slot <= last && len(places) < maxMembers; slot += step {
		places = append(places, ring.Member{Slot: slot})
	}
	return places
}

// joinParts returns the address that a row gives in a column for each part, or "".
func (in *inventoryReader) joinParts(row table.Row) string {
	join := func(label string, roles ...heading.Role) string {
		var parts []string
		for _, role := range roles {
			part := in.place(row, role)
			if role == heading.KLM && len(part) == 3 && decimal.IsNumber(part) && !strings.ContainsAny(part, ".,") {
				part = part[:1] + "-" + part[1:2] + "-" + part[2:]
			}
			if in.Places[role].IsPresent() {
				parts = append(parts, cmp.Or(part, "0"))
			}
		}
		text := strings.Join(parts, "-")
		for strings.HasSuffix(text, "-0") {
			text = strings.TrimSuffix(text, "-0") // the levels below the circuit's own
		}
		if text == "" || text == "0" {
			return ""
		}
		return label + text
	}
	if in.Places[heading.AU].IsPresent() {
		return join("AU#", heading.AU, heading.KLM, heading.K, heading.L, heading.M)
	}
	// An STM-1 has just one AU-4.
	return cmp.Or(join("STS#", heading.STS, heading.VTGroup, heading.VT), join("AU#1-", heading.KLM, heading.K, heading.L, heading.M))
}
