package traffic

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/tools"
)

// The formats of tables. Those of other tools are in package tools.
const (
	formatList   = "list"
	formatMatrix = "matrix"
)

// Formats returns the values that [ring.Reading.Format] may have.
func Formats() []string {
	names := []string{formatList, formatMatrix}
	for _, f := range tools.Formats {
		names = append(names, f.Name)
	}
	return names
}

// Roles returns the roles that [ring.Reading.Columns] may give to a column. The
// last three, wavelength, slot and address, are for [ReadLive].
func Roles() []string { return heading.RoleNames() }

// Check judges the settings in how, without a file. The error joins one
// *ringmodel.InputError per bad setting.
func Check(how ring.Reading) error {
	_, err := newReader("", how)
	return err
}

// newReader returns a reader of the file called name, with the settings checked
// and in their standard spelling.
func newReader(name string, how ring.Reading) (*reader, error) {
	var faults []error
	refuse := func(format string, args ...any) {
		faults = append(faults, &ringmodel.InputError{Cause: fmt.Sprintf(format, args...)})
	}
	choose := func(what, given string, choices ...string) string {
		value := strings.ToLower(scan.Trim(given))
		if last := len(choices) - 1; value != "" && !slices.Contains(choices, value) {
			refuse("unknown %s %.40q; use %s or %s", what, given, strings.Join(choices[:last], ", "), choices[last])
		}
		return value
	}
	how.Format = choose("format", how.Format, Formats()...)
	how.BothDirections = choose("rule for both directions", how.BothDirections, collect.BothSum, collect.BothMax)
	how.Decimal = choose("decimal mark", how.Decimal, decimal.Point, decimal.Comma)
	if how.Encoding != "" {
		faults = append(faults, table.CheckEncoding(how.Encoding))
	}
	if how.Unit != "" {
		how.Unit = scan.Trim(how.Unit)
		if unit, err := decimal.Parse(how.Unit); err != nil || unit.IsZero() {
			refuse("%.40q is not a positive number; give the traffic that one circuit carries, in the file's own unit, such as 155, 2.5 or 100e9", how.Unit)
		}
	}
	words, badPairs := heading.NewLexicon(how)
	if err := errors.Join(append(faults, badPairs...)...); err != nil {
		return nil, err
	}
	if how.Format == formatMatrix {
		words.Columns = nil // they are for lists
	}
	return &reader{collect.New(name, how), words, register{map[placeKey]int{}, map[int][]collect.Entry{}}}, nil
}

// warnOfUnused clears the settings that do not apply to a file, so that no plan
// records them.
func (r *reader) warnOfUnused(file *table.File) {
	c, how := r.Collector, &r.How
	if file.IsWorkbook() {
		collect.Unused(c, &how.Encoding, "--encoding", "a workbook")
	} else {
		collect.Unused(c, &how.Sheet, "--sheet", "a text file")
	}
	if how.Format != tools.Net2Plan {
		collect.Unused(c, &how.Layer, "--layer", "a file that is not Net2Plan's")
	}
	if how.Format != formatList {
		collect.Unused(c, &how.Columns, "--column", "a file that is not a list")
	}
	if how.Format != formatList && how.Format != formatMatrix {
		collect.Unused(c, &how.Decimal, "--decimal", "a file that is not a table")
	}
	if names := r.words.UnusedAliases(); names != nil {
		r.Warn("no traffic has a rate called %s, so saying what it stands for has no effect; check the spelling (--rate)", collect.QuoteAll(names))
	}
}
