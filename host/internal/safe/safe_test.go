package safe_test

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/ringgroom/ringgroom/host/internal/safe"
)

var cases = []struct{ in, terminal, cell string }{
	{"", "", ""},
	{"Zürich-Süd 東京", "Zürich-Süd 東京", "Zürich-Süd 東京"},
	{"می\u200cرود חיפה", "می\u200cرود חיפה", "می\u200cرود חיפה"},
	{`a "b" \c`, `a "b" \c`, `a "b" \c`},
	{"\x1b[2J\a", `\x1b[2J\a`, `\x1b[2J\a`},
	{"\u009b31m\x7f", `\u009b31m\x7f`, `\u009b31m\x7f`},
	{"a\r\nb\u2028", `a\r\nb\u2028`, `a\r\nb\u2028`},
	{"\u202egpj\u2066\u200f", `\u202egpj\u2066\u200f`, `\u202egpj\u2066\u200f`},
	{"\x9b\ufffd", `\x9b` + "\ufffd", `\x9b` + "\ufffd"},
	{"\t=1", `\t=1`, `\t=1`},
	{"=1+1", "=1+1", "'=1+1"},
	{" +1", " +1", "' +1"},
	{"-A1", "-A1", "'-A1"},
	{"@SUM(A1)", "@SUM(A1)", "'@SUM(A1)"},
	{"＝1", "＝1", "'＝1"},
	{`a;=1;b;"=2`, `a;=1;b;"=2`, `a;'=1;b;'"=2`},
}

func TestTerminalAndCell(t *testing.T) {
	for _, c := range cases {
		if got := safe.Terminal(c.in); got != c.terminal {
			t.Errorf("Terminal(%q) = %q, want %q", c.in, got, c.terminal)
		}
		if got := safe.Cell(c.in); got != c.cell {
			t.Errorf("Cell(%q) = %q, want %q", c.in, got, c.cell)
		}
	}
}

func FuzzInert(f *testing.F) {
	for _, c := range cases {
		f.Add(c.in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		for name, clean := range map[string]func(string) string{"Terminal": safe.Terminal, "Cell": safe.Cell} {
			out := clean(in)
			acts := strings.ContainsFunc(out, func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) })
			if acts || !utf8.ValidString(out) || clean(out) != out {
				t.Errorf("%s(%q) = %q", name, in, out)
			}
		}
		for part := range strings.SplitSeq(safe.Cell(in), ";") {
			if strings.IndexAny(strings.TrimSpace(part), "=+-@") == 0 {
				t.Errorf("Cell(%q) has the formula %q", in, part)
			}
		}
	})
}
