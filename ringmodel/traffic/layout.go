package traffic

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/columns"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// maxTitles is the most rows above a header.
const maxTitles = 100

// A grid is a table with its head, from which its layout is recognised.
type grid struct {
	*table.Table
	head  []table.Row
	err   error // what cut the head short, if anything did
	words *heading.Lexicon

	// Of the sheet of circuits in a plan's workbook:
	sequels []*grid          // the sheets that it goes on in
	book    map[string]*grid // all the sheets, by name
}

func (r *reader) grids(tables []*table.Table) (grids []*grid) {
	for _, t := range tables {
		head, err := t.Head()
		grids = append(grids, &grid{Table: t, head: head, err: err, words: r.words})
	}
	return grids
}

// hasBlanks reports whether blanks separate the cells, so that none is empty.
func (t *grid) hasBlanks() bool { return t.Separator == table.Blanks }

func (t *grid) isSheet() bool { return t.Sheet != "" }

// A layout is where a table keeps its traffic.
type layout interface {
	// format returns list or matrix, or "" if the table could be either.
	format() string
	read(r *reader, t *grid)
}

// A question stands for the layout of a table that could mean two things.
type question struct {
	line         int
	cause, flags string
}

// The answers to most questions.
const (
	asList   = "--input-format list"
	asMatrix = "--input-format matrix"
	giveEnds = "--column from=HEADING --column to=HEADING"
)

func (*question) format() string { return "" }

func (q *question) read(r *reader, _ *grid) { r.Stop(q.line, "%s", q.cause).Flags = q.flags }

// A match is a table with its layout.
type match struct {
	table   *grid
	layout  layout // nil if none was found
	guessed bool   // from the table's shape, for lack of a header
}

// findLayout returns the first of tables with a header, or else the first with
// a known shape. A format, unless "", overrules only a layout of another kind,
// so that naming the format that was recognised changes nothing.
func findLayout(tables []*grid, format string) match {
	if format != "" {
		if f := findLayout(tables, ""); f.layout != nil && f.layout.format() == format {
			return f
		}
	}
	for _, t := range tables {
		if l := t.headedLayout(format); l != nil {
			return match{t, l, false}
		}
	}
	for _, t := range tables {
		if l := t.guessedLayout(format); l != nil {
			return match{t, l, true}
		}
	}
	return match{table: columns.Prefer(tables, func(t *grid) bool {
		return t.err != nil || slices.ContainsFunc(t.head, func(r table.Row) bool { return len(r.Cells) > 1 })
	})[0]}
}

// readTable reads what was found, or explains why nothing was.
func (r *reader) readTable(f match) {
	if f.layout == nil {
		r.unrecognised(f.table)
		return
	}
	r.How.Format = f.layout.format()
	f.layout.read(r, f.table)
}

// headedLayout returns the layout that a table's own header shows, or nil.
// format, unless "", is the only kind of layout to look for.
func (t *grid) headedLayout(format string) layout {
	for i := range min(len(t.head), maxTitles) {
		if t.mayBeMatrix(format) {
			if m := t.labelledMatrix(i); m != nil {
				return m
			}
		}
		if l := t.headedList(i); l != nil && format != formatMatrix {
			// "From" and "To" may be the captions of a matrix below.
			if m := t.labelledMatrix(i + 1); m != nil && t.mayBeMatrix(format) && m.corner() == "" && !heading.Has(l.headings, heading.Count) && m.matched > 1 {
				return m
			}
			return l
		}
	}
	return nil
}

// mayBeMatrix reports whether the settings leave it open that a table is a matrix.
func (t *grid) mayBeMatrix(format string) bool {
	_, hasEnds := t.words.Given(heading.From)
	return format == formatMatrix || format == "" && !hasEnds
}

// guessedLayout returns the layout that the shape of a table suggests, or nil.
func (t *grid) guessedLayout(format string) layout {
	if t.mayBeMatrix(format) {
		if m := t.oblongMatrix(format); m != nil {
			return m
		}
		if m := t.bareMatrix(format); m != nil {
			return m
		}
	}
	if format != formatMatrix {
		if l := t.bareList(format); l != nil {
			return l
		}
	}
	return nil
}

// unrecognised explains why a table has no layout.
func (r *reader) unrecognised(t *grid) {
	const list, matrix = "a list needs a header such as from,to,circuits", "a matrix needs the same node names across its top and down its side"
	if t.err != nil {
		r.Fail(t.err)
		return
	}
	for _, row := range t.head[:min(len(t.head), maxTitles)] {
		from, to := r.words.Names(row.Cells, heading.From), r.words.Names(row.Cells, heading.To)
		if from != to && r.How.Format != formatMatrix && !row.IsLone() && row.Cells[0] != "" && !slices.ContainsFunc(row.Cells, decimal.IsNumber) {
			missing := "from"
			if from {
				missing = "to"
			}
			r.Stop(row.Line, "the header %s names one end of a circuit but not the other; say which column is %q", collect.QuoteAll(row.Cells), missing).Flags = "--column " + missing + "=HEADING"
			return
		}
	}
	from, given := r.words.Given(heading.From)
	switch {
	case r.How.Format == formatMatrix:
		r.Stop(0, "found no matrix; %s", matrix)
	case given:
		r.Stop(0, "found no list with a column %.40q and another for the other end; give each by its heading or its letter", from.Heading).Flags = giveEnds
	case r.How.Format == formatList:
		r.Stop(0, "found no list; %s, or say which columns are its ends", list).Flags = giveEnds
	default:
		r.Stop(0, "found no traffic that can be recognised; %s, and %s, or say which columns are its ends", matrix, list).Flags = giveEnds
	}
}
