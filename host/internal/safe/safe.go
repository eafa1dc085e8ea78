// Package safe keeps a user's text inert where it is shown. Node names and
// circuit ids come from files that someone else may have written.
package safe

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Active reports whether r acts on a display instead of showing on it: a
// control character, a line break, a bidirectional control or a noncharacter.
// Letters of right-to-left scripts and the joiners that some scripts need are
// not active.
func Active(r rune) bool {
	if r <= unicode.MaxLatin1 {
		return unicode.IsControl(r)
	}
	return r == '\u2028' || r == '\u2029' || r == '\ufffe' || r == '\uffff' || unicode.Is(unicode.Bidi_Control, r)
}

// Terminal returns s as one line of plain text. Each [Active] rune, newlines
// included, and each byte that is not UTF-8 is spelt out as in Go: \n, \x1b,
// \u202e. Applying it twice changes nothing more.
func Terminal(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, Active) {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		r, n := utf8.DecodeRuneInString(s)
		if Active(r) || r == utf8.RuneError && n == 1 {
			b.WriteString(strings.Trim(fmt.Sprintf("%+q", s[:n]), `"`))
		} else {
			b.WriteString(s[:n])
		}
		s = s[n:]
	}
	return b.String()
}

// Cell returns [Terminal] of s, with an apostrophe wherever a spreadsheet that
// opens a CSV file could start a formula. That is at the start, and also after
// a semicolon, where the spreadsheets of many countries split a line whatever
// its quotes. The result still needs CSV quoting.
func Cell(s string) string {
	s = Terminal(s)
	if !strings.Contains(s, ";") {
		return defuse(s)
	}
	parts := strings.Split(s, ";")
	for i := range parts {
		parts[i] = defuse(parts[i])
	}
	return strings.Join(parts, ";")
}

func defuse(s string) string {
	for _, r := range s {
		switch r {
		case '=', '+', '-', '@', '＝', '＋', '－', '＠':
			return "'" + s
		}
		if r != '"' && !unicode.IsSpace(r) {
			break
		}
	}
	return s
}
