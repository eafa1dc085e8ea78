// Package scan holds what the readers of tables and of other tools' files share:
// lines, trimming, and walking XML within limits.
package scan

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Lines yields the number and the trimmed text of each line that is not blank.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		rest := text
		for number := 1; rest != ""; number++ {
			line := rest
			switch end := strings.IndexAny(rest, "\r\n"); {
			case end < 0:
				rest = ""
			case strings.HasPrefix(rest[end:], "\r\n"):
				line, rest = rest[:end], rest[end+2:]
			default:
				line, rest = rest[:end], rest[end+1:]
			}
			line = Trim(line)
			if line != "" && !yield(number, line) {
				return
			}
		}
	}
}

// LineAt returns the number of the line that holds text[offset].
func LineAt(text string, offset int) int { return 1 + LineEnds(text[:offset]) }

// LineEnds counts the line ends of Unix, Windows and the old Mac OS.
func LineEnds(text string) int {
	return strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
}

// Trim drops what cannot be seen from both ends of s.
func Trim(s string) string {
	visible := func(c byte) bool { return c > ' ' && c < utf8.RuneSelf }
	if s == "" || visible(s[0]) && visible(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, func(c rune) bool {
		return unicode.IsSpace(c) || strings.ContainsRune("\x00\x1a\u200b\u200e\u200f\ufeff", c)
	})
}

// UnsavedFormula stands in the cell of a formula that no spreadsheet has
// computed, which must not pass for an empty cell.
const UnsavedFormula = "#UNSAVED!"

// IsSpreadsheetError reports whether a cell holds a formula's failure, not a value.
func IsSpreadsheetError(cell string) bool {
	return strings.HasPrefix(cell, "#") && slices.Contains([]string{
		"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", UnsavedFormula,
	}, cell)
}

// ColumnName returns a spreadsheet's letters for a column, which counts from 0.
func ColumnName(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return ColumnName(column/26-1) + ColumnName(column%26)
}
