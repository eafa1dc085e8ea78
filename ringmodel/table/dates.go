package table

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
)

// formatLiterals are the parts of a number format that are shown as they stand.
var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

// builtInDates are the ranges of the number formats that show a date or a time
// without being defined in the file: Western, East Asian and Thai.
var builtInDates = [][2]int{{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}}

// listDates finds the styles that show a number as a date.
func (b *workbook) listDates() error {
	if b.parts[stylesPart] == nil {
		return nil
	}
	isDate := map[string]bool{}
	for _, ids := range builtInDates {
		for id := ids[0]; id <= ids[1]; id++ {
			isDate[strconv.Itoa(id)] = true
		}
	}
	return b.walk(stylesPart, func(e *scan.Element, closing bool) error {
		switch {
		case closing:
		case e.Name == "numFmt" && e.Parent == "numFmts":
			code := formatLiterals.ReplaceAllString(e.Attr("formatCode"), "")
			isDate[e.Attr("numFmtId")] = strings.ContainsAny(strings.ToLower(code), "ymdh") && !strings.ContainsAny(code, "0#")
		case e.Name == "xf" && e.Parent == "cellXfs":
			b.dates = append(b.dates, isDate[e.Attr("numFmtId")])
		}
		return nil
	})
}

// isoDate words the value of a date's cell, which is a count of days or ISO 8601 already.
func isoDate(cell string, from1904 bool) string {
	days, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return cmp.Or(strings.TrimSuffix(strings.TrimSuffix(cell, "Z"), "T00:00:00"), "?")
	}
	date, err := excelize.ExcelDateToTime(days, from1904)
	switch {
	case err != nil || !(days < 3e6):
		return cell
	case days < 1:
		return date.Round(time.Second).Format(time.TimeOnly)
	}
	return strings.TrimSuffix(date.Round(time.Second).Format(time.DateTime), " 00:00:00")
}
