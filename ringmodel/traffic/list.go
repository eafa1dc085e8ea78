package traffic

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A list is a table with a row per demand.
type list struct {
	top, from int // the first lines of the header and of the demands
	headings  []string
	guessed   map[int]heading.Role // the columns that are known by their position and cells
	sample    []table.Row          // the first demands
}

// A listReader reads the rows of a list.
type listReader struct {
	*bodyReader
	*columns.Choice
	list         *list
	sums         []decimal.Amount          // of each column of quantities, since the top
	rates        map[string]heading.Signal // of the column of rates, by spelling, to read each once
	unknownRates []string                  // the first few names in that column that are no rates
	amongRates   bool                      // whether that column is plainly one of rates
	adms         []table.Row               // the rows that stand for ADMs
	labels       map[string]string         // of diverse groups, by their folded spelling
}

// A demand is a row of a list that has both its ends.
type demand struct {
	table.Row
	from, to int // nodes
}

func (*list) format() string { return formatList }

// newListReader chooses the columns of a list. It returns nil after a fault.
func (r *reader) newListReader(l *list, t *grid, live bool) *listReader {
	choice := columns.Choose(r.Collector, r.words, columns.Header{Line: l.top, Headings: l.headings, Guessed: l.guessed, Rows: l.sample, Live: live})
	if !r.OK() {
		return nil
	}
	if _, given := r.words.Given(heading.From); l.guessed != nil && !given {
		r.Warn("no header names the ends of the circuits, so the first two columns were read as from and to, starting on %s; if others are, say which (--column from=HEADING --column to=HEADING)", r.Place(l.from))
	}
	b := r.newBodyReader(t, l.from, func(index int) bool {
		return slices.ContainsFunc(choice.Quantities, func(q columns.Column) bool { return q.Index == index })
	})
	b.hasRates, b.countsCircuits = choice.HasRates(), choice.CountsCircuits()
	return &listReader{
		bodyReader: b, Choice: choice, list: l, sums: make([]decimal.Amount, len(choice.Quantities)), rates: map[string]heading.Signal{}, labels: map[string]string{},
		amongRates: heading.Is(choice.Rate.Heading, heading.Rate) || choice.Rate.Sample.Mostly(func(cell string) bool { return r.words.Signal(cell).Known }),
	}
}

func (l *list) read(r *reader, t *grid) {
	lr := r.newListReader(l, t, false)
	if lr == nil {
		return
	}
	r.Begin(fmt.Sprintf("a list%s, by %v", r.onSheet(), lr.Choice), false)
	stated := lr.readSettings().Spec.Order
	r.NoteHeadings = lr.NoteHeadings()
	lr.readCircuits()
	r.OrderAssumed = len(r.Nodes()) > len(stated)
	r.UnusedPlaces = lr.unusedPlaces()
}

// demands yields the rows that are demands, and accounts for the others.
func (l *listReader) demands() iter.Seq[demand] {
	return func(yield func(demand) bool) {
		for _, t := range append([]*grid{l.table}, l.table.sequels...) {
			l.table, l.Sheet = t, t.Sheet
			for row := range l.rows(l.list.top, l.list.from) {
				from, knownFrom := l.Seen(l.From.In(row))
				to, knownTo := l.Seen(l.To.In(row))
				known := knownFrom && knownTo
				if !known && !l.isDemand(row) || !l.fitsHeader(row) {
					continue
				}
				if !known {
					from, to = l.Node(row.Line, l.From.In(row)), l.Node(row.Line, l.To.In(row))
				}
				l.Watch(row)
				if !yield(demand{row, from, to}) {
					return
				}
			}
		}
	}
}

// isDemand reports whether a row is a demand, and otherwise accounts for it.
func (l *listReader) isDemand(row table.Row) bool {
	from, to := l.From.In(row), l.To.In(row)
	switch {
	case from != "" && to == "" && (strings.EqualFold(l.Status.In(row), idleADM) || strings.EqualFold(l.Status.In(row), busyADM)):
		row.Cells = slices.Clone(row.Cells)
		l.Node(row.Line, from)
		l.adms = append(l.adms, row)
	case from == "" || to == "":
		l.readIncomplete(row)
	case heading.Is(from, heading.Total) || heading.Is(to, heading.Total):
		l.skip(row)
	case l.isHeader(row):
		l.readHeader(row)
	default:
		return true
	}
	return false
}

// fitsHeader reports whether a row's cells can be under the right headings.
func (l *listReader) fitsHeader(row table.Row) bool {
	const unfit = "the row has %s, but the header has %d; "
	_, width := row.Span()
	switch headings := len(l.list.headings); {
	case width > headings && (table.Row{Cells: row.Cells[headings:]}).IsComment():
		return true
	case l.table.hasBlanks() && (width > headings || width < headings && len(l.Quantities) > 1):
		l.FaultOf(unfit, row.Line, unfit+"put quotes round a name with blanks in it, and write 0 for none", collect.Plural(width, "cell"), headings)
	case !l.table.isSheet() && width > headings:
		l.FaultOf(unfit, row.Line, unfit+"put quotes round a cell with %q in it, or give the column a heading", collect.Plural(width, "cell"), headings, string(l.table.Separator))
	default:
		return true
	}
	return false
}

// isHeader reports whether a row is a header again, as where files were joined.
func (l *listReader) isHeader(row table.Row) bool {
	from, to := l.From.In(row), l.To.In(row)
	if from == l.From.Heading && to == l.To.Heading && !heading.IsNodeLike(from) {
		return true
	}
	if !heading.Has(row.Cells, heading.From) || !l.table.namesEnds(row.Cells) {
		return false
	}
	if l.Quantities == nil {
		return slices.ContainsFunc([]string{from, to}, func(cell string) bool { return heading.IsEnd(cell) && !heading.IsNodeLike(cell) })
	}
	return slices.ContainsFunc(l.Quantities, func(q columns.Column) bool {
		role, signal := l.words.RoleOf(q.In(row))
		return role != heading.Unknown && (role != heading.Service || signal.Known && q.Role == heading.Service)
	})
}

// readHeader passes over a header that repeats the first.
func (l *listReader) readHeader(row table.Row) {
	for _, c := range l.Read() {
		if !strings.EqualFold(c.In(row), c.Heading) {
			l.Stop(row.Line, "a second table starts here, with other columns; keep one table in a file or sheet")
			return
		}
	}
	l.Remark(collect.Remark{Did: "read on past %s", Noun: "repeated header", Remedy: "check that the tables belong together"}, row.Line, row.First())
}

// wholeRow matches a row that was written with another separator.
var wholeRow = regexp.MustCompile(`^[^,;\t]+[,;\t][^,;\t]+[,;\t]\s*[\d.,]+$`)

// readIncomplete accounts for a row that lacks an end.
func (l *listReader) readIncomplete(row table.Row) {
	from, to, first := l.From.In(row), l.To.In(row), row.First()
	isTotal := func(cell string) bool { return heading.MentionsTotal(cell) && !l.Has(cell) }
	hasQuantity, isSums := false, true
	for i, q := range l.Quantities {
		if cell := q.In(row); decimal.IsNumber(cell) && !decimal.IsNothing(cell) {
			hasQuantity, isSums = true, isSums && l.sums[i].IsWritten(cell)
		}
	}
	noEnds := from == "" && to == ""
	switch {
	case isTotal(first), isTotal(from), isTotal(to), noEnds && hasQuantity && isSums:
		l.skip(row)
	case row.IsLone() && wholeRow.MatchString(first):
		l.FaultOf(wholeRow, row.Line, "%.40q is all in one cell; separate its cells as the other rows do", first)
	case noEnds && (l.Clockwise.In(row) != "" || l.Ring.In(row) != ""): // the settings of an empty plan
	case row.IsLone() && !l.Has(first) && !hasQuantity, noEnds && !hasQuantity && l.Rate.In(row) == "":
		l.skip(row)
	case from == "":
		l.Fault(row.Line, "there is no node in column %v; fill it in on every row", l.From)
	default:
		l.Fault(row.Line, "there is no node in column %v; fill it in on every row", l.To)
	}
}

// entry returns a row as one circuit, given how to read its direction.
func (l *listReader) entry(d demand, direction func(table.Row) ring.Direction) collect.Entry {
	signal := l.readRate(d.Row)
	return collect.Entry{
		Line: d.Line, From: d.from, To: d.to, Quantity: decimal.One, Text: "1", ID: l.ID.In(d.Row), Rate: signal.Rate, Notes: l.NotesIn(d.Row),
		Rules: l.withProtection(d.Line, l.readRules(d.Row), signal.Protection), Drops: l.readDrops(d.Row), Direction: direction(d.Row),
	}
}

func (l *listReader) direction(row table.Row) ring.Direction {
	direction, ok := heading.ParseDirection(l.Direction.In(row))
	if !ok {
		l.refuseDirection(row)
	}
	return direction
}

func (l *listReader) refuseDirection(row table.Row) {
	l.FaultOf(heading.Direction, row.Line, "unknown direction %.40q; use cw or ccw, or leave it empty, or call the column a note", l.Direction.In(row)).Flags = l.Direction.As(heading.Note)
}

// readQuantities counts an entry for each quantity of a row.
func (l *listReader) readQuantities(d demand, e collect.Entry) {
	if l.Quantities == nil {
		l.add(e)
		return
	}
	filled, rules := false, e.Rules
	for i := range l.Quantities {
		q := &l.Quantities[i]
		e.Text = q.In(d.Row)
		if e.Text == "" {
			continue
		}
		filled = true
		if q.Role == heading.Service {
			e.Rate, e.Rules = l.use(q.Heading, q.Signal), l.withProtection(d.Line, rules, q.Signal.Protection)
		}
		var ok bool
		e.Quantity, ok = l.quantity(d.Row, q.Index)
		if ok {
			l.sums[i] = l.sums[i].Plus(e.Quantity)
			l.add(e)
		}
	}
	switch {
	case filled:
	case l.Quantities[0].Role == heading.Service:
		l.Remark(collect.Remark{Did: "found no quantity of any service in %s", Noun: "row", Remedy: "fill one in, or write 0"}, d.Line, l.ends(d.Row))
	default:
		l.Fault(d.Line, "there is no quantity in column %v; write one, or 0 for none", l.Quantities[0])
	}
}

func (l *listReader) ends(row table.Row) string { return l.From.In(row) + " - " + l.To.In(row) }

// readRate returns the rate in a row's column of rates, if it has one.
func (l *listReader) readRate(row table.Row) heading.Signal {
	cell := l.Rate.In(row)
	if cell == "" || decimal.IsDash(cell) {
		if l.Rate.Sample != nil {
			l.Remark(collect.Remark{Did: "gave one slot to each circuit of %s without a rate", Noun: "row", Remedy: "fill in the rates"}, row.Line, l.ends(row))
		}
		return heading.Signal{}
	}
	if s, ok := l.rates[cell]; ok {
		return s
	}
	for _, name := range []string{cell, l.Rate.RateName(cell)} {
		if s := l.words.Signal(name); s.Known {
			l.use(name, s)
			if len(l.rates) < 1000 {
				l.rates[strings.Clone(cell)] = s
			}
			return s
		}
	}
	l.refuseRate(row.Line, cell)
	return heading.Signal{}
}

// refuseRate records that a cell is no rate. A few such names among rates are
// slips, each with its own message. Otherwise the column is their one cause.
func (l *listReader) refuseRate(line int, cell string) {
	const slips, listed = 3, 10
	type cause struct{ name string }
	i := slices.Index(l.unknownRates, cell)
	isNew := i < 0 && len(l.unknownRates) < listed
	if isNew {
		i, l.unknownRates = len(l.unknownRates), append(l.unknownRates, strings.Clone(cell))
	}
	same := cause{}
	if i >= 0 && i < slips && l.amongRates {
		same = cause{cell}
	}
	if !isNew {
		l.FaultOf(same, line, "")
		return
	}
	_, why := ring.ParseRate(cell)
	where, orNote := fmt.Sprintf("column %v: ", l.Rate), " or "+l.Rate.As(heading.Note)
	if heading.Squash(l.Rate.Heading) == "rate" {
		where, orNote = "", ""
	}
	l.FaultOf(same, line, "%s%v", where, why)
	fault := l.First(same)
	fault.Flags = strings.TrimSpace(strings.TrimSuffix(fault.Flags, orNote)+" "+collect.RateFlag(cell, "RATE")) + orNote
}
