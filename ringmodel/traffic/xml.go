package traffic

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Limits on XML and JSON, whose decoders hold every open element and the whole
// of each token in memory. Real files stay far below both.
const (
	maxDepth = 64
	maxToken = 1 << 20
)

var (
	errTooDeep = errors.New("the nesting is deeper than the limit of 64 levels")
	errTooLong = errors.New("one item is longer than the limit of 1 MiB")
)

// A meter fails once more than [maxToken] bytes are read between two resets.
type meter struct {
	r    io.Reader
	used int
}

func (m *meter) reset() { m.used = 0 }

func (m *meter) Read(p []byte) (int, error) {
	if m.used > maxToken {
		return 0, errTooLong
	}
	n, err := m.r.Read(p[:min(len(p), maxToken/64)])
	m.used += n
	return n, err
}

// An element is an XML element, without namespaces.
type element struct {
	name   string
	parent string
	depth  int // 0 for the root
	line   int
	attrs  []xml.Attr
	text   []byte // after its last child; set when it closes, and valid until the next does
}

func (e *element) attr(name string) string {
	for _, a := range e.attrs {
		if a.Name.Local == name {
			return trim(a.Value)
		}
	}
	return ""
}

// walkXML calls visit as each element of a UTF-8 document opens and closes,
// until it returns false. With an error it returns the line reached.
func walkXML(r io.Reader, visit func(e *element, closing bool) bool) (line int, err error) {
	in := &meter{r: r}
	d := xml.NewDecoder(in)
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := make([]element, 0, maxDepth)
	var text []byte
	for {
		in.reset()
		line, _ = d.InputPos()
		token, err := d.RawToken()
		switch syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); {
		case errors.Is(err, io.EOF) && len(open) == 0:
			return 0, nil
		case errors.Is(err, io.EOF):
			return line, fmt.Errorf("<%.40s> is never closed", open[len(open)-1].name)
		case isSyntax:
			return syntax.Line, fmt.Errorf("%.80q", syntax.Msg)
		case err != nil:
			return line, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) == maxDepth {
				return line, errTooDeep
			}
			e := element{name: token.Name.Local, depth: len(open), line: line, attrs: token.Attr}
			if e.depth > 0 {
				e.parent = open[e.depth-1].name
			}
			open, text = append(open, e), text[:0]
			if !visit(&open[e.depth], false) {
				return 0, nil
			}
		case xml.CharData:
			if text = append(text, token...); len(text) > maxToken {
				return line, errTooLong
			}
		case xml.EndElement:
			last := len(open) - 1
			if last < 0 || open[last].name != token.Name.Local {
				return line, fmt.Errorf("</%.40s> closes nothing", token.Name.Local)
			}
			if open[last].text = text; !visit(&open[last], true) {
				return 0, nil
			}
			open, text = open[:last], text[:0]
		}
	}
}

// walkNetwork walks a document whose root is <network>, as both Net2Plan's and
// SNDlib's is, until the reading stops.
func (r *reader) walkNetwork(text string, visit func(e *element, closing bool) bool) {
	rooted := false
	line, err := walkXML(strings.NewReader(text), func(e *element, closing bool) bool {
		if e.depth == 0 && !closing {
			if e.name != "network" || rooted {
				r.stop(e.line, "<%.40s> is not the one <network> of a Net2Plan or SNDlib file; save a table as CSV or XLSX", e.name)
			}
			rooted = true
		}
		return !r.stopped && visit(e, closing)
	})
	if err != nil {
		r.stop(line, "the XML cannot be read: %v; check that the file is whole, or save it again", err)
	} else if !rooted {
		r.stop(0, "there is no <network>; give a Net2Plan or SNDlib file, or leave out --input-format")
	}
}

// recogniseXML tells SNDlib's <network> from Net2Plan's by its first child.
func (r *reader) recogniseXML(text string) string {
	format := formatNet2Plan
	r.walkNetwork(text, func(e *element, _ bool) bool {
		if strings.Contains(e.attr("xmlns"), "sndlib") || e.name == "meta" || e.name == "networkStructure" || e.name == "demands" {
			format = formatSNDlib
		}
		return e.depth == 0
	})
	return format
}
