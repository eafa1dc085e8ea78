package scan

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
)

// Limits on XML and JSON, whose decoders hold every open element and the whole
// of each token in memory. Real files stay far below both.
const (
	MaxDepth = 64
	maxToken = 1 << 20
)

// ErrTooDeep is the fault of passing [MaxDepth].
var ErrTooDeep = errors.New("the nesting is deeper than the limit of 64 levels")

// ErrTooLong is the fault of a [Meter].
var ErrTooLong = errors.New("one item is longer than the limit of 1 MiB")

// A Meter reads from R, and fails once more than 1 MiB is read between two resets.
type Meter struct {
	R    io.Reader
	used int
}

// Reset starts the count again, before a new item.
func (m *Meter) Reset() { m.used = 0 }

func (m *Meter) Read(p []byte) (int, error) {
	if m.used > maxToken {
		return 0, ErrTooLong
	}
	n, err := m.R.Read(p[:min(len(p), maxToken/64)])
	m.used += n
	return n, err
}

// An Element is an XML element, without namespaces.
type Element struct {
	Name   string
	Parent string
	Depth  int // 0 for the root
	Line   int
	Text   []byte // after its last child; set when it closes, and valid until the next does
	attrs  []xml.Attr
}

// Attr returns the trimmed value of an attribute, or "".
func (e *Element) Attr(name string) string {
	for _, a := range e.attrs {
		if a.Name.Local == name {
			return Trim(a.Value)
		}
	}
	return ""
}

// WalkXML calls visit as each element of a UTF-8 document opens and closes,
// until it returns false. With an error it returns the line reached.
func WalkXML(r io.Reader, visit func(e *Element, closing bool) bool) (line int, err error) {
	in := &Meter{R: r}
	d := xml.NewDecoder(in)
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := make([]Element, 0, MaxDepth)
	var text []byte
	for {
		in.Reset()
		line, _ = d.InputPos()
		token, err := d.RawToken()
		switch syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); {
		case errors.Is(err, io.EOF) && len(open) == 0:
			return 0, nil
		case errors.Is(err, io.EOF):
			return line, fmt.Errorf("<%.40s> is never closed", open[len(open)-1].Name)
		case isSyntax:
			return syntax.Line, fmt.Errorf("%.80q", syntax.Msg)
		case err != nil:
			return line, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) == MaxDepth {
				return line, ErrTooDeep
			}
			e := Element{Name: token.Name.Local, Depth: len(open), Line: line, attrs: token.Attr}
			if e.Depth > 0 {
				e.Parent = open[e.Depth-1].Name
			}
			open, text = append(open, e), text[:0]
			if !visit(&open[e.Depth], false) {
				return 0, nil
			}
		case xml.CharData:
			text = append(text, token...)
			if len(text) > maxToken {
				return line, ErrTooLong
			}
		case xml.EndElement:
			last := len(open) - 1
			if last < 0 || open[last].Name != token.Name.Local {
				return line, fmt.Errorf("</%.40s> closes nothing", token.Name.Local)
			}
			open[last].Text = text
			if !visit(&open[last], true) {
				return 0, nil
			}
			open, text = open[:last], text[:0]
		}
	}
}
