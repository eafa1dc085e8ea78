package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// writeJSON writes a field or a circuit to a line, so that plans diff cleanly.
// The long list is streamed by hand; encoding/json would hold all of it.
func writeJSON(w output, plan *ring.Plan) error {
	head := struct {
		ring.Plan
		Wavelengths omitted `json:"wavelengths,omitzero"`
	}{Plan: *plan}
	head.Format = cmp.Or(head.Format, ring.PlanFormat)
	if head.Ring.Nodes == nil {
		head.Ring.Nodes = []string{}
	}
	return writeObject(w, head, "wavelengths", plan.Wavelengths, func(wavelength *ring.Wavelength) {
		w.put(appendWavelengthHead(w.AvailableBuffer(), wavelength))
		writeLines(w, "    ", wavelength.Circuits, func(c *ring.Circuit) {
			w.put(appendCircuit(w.AvailableBuffer(), c))
		})
		w.print("}")
	})
}

// writeSolutionJSON writes a field or a group to a line.
func writeSolutionJSON(w output, solution *ringmodel.Solution) error {
	head := struct {
		ringmodel.Solution
		Groups omitted `json:"groups,omitzero"`
	}{Solution: *solution}
	head.Format = cmp.Or(head.Format, ringmodel.SolutionFormat)
	return writeObject(w, head, "groups", solution.Groups, func(group *ringmodel.Group) {
		w.put(appendList(w.AvailableBuffer(), *group, appendMember))
	})
}

// An omitted field hides the embedded field of the same JSON name.
type omitted struct{}

// writeObject writes head with a field to a line, and then one more field, which
// is a list with an item to a line.
func writeObject[T any](w output, head any, name string, items []T, write func(*T)) error {
	text, err := compact(head)
	if err != nil {
		return err
	}
	w.print("{\n  ")
	w.put(appendSpaced(nil, text[len("{"):len(text)-len("}")], "\n  "))
	w.print(",\n  \"" + name + "\": ")
	writeLines(w, "  ", items, write)
	w.print("\n}\n")
	return nil
}

// compact returns the JSON form of a value, with no blanks and no escapes for HTML.
func compact(value any) (string, error) {
	var b strings.Builder
	enc := json.NewEncoder(&b)
	enc.SetEscapeHTML(false)
	err := enc.Encode(value)
	return strings.TrimSuffix(b.String(), "\n"), err
}

// appendSpaced appends compact JSON with a blank after each comma and colon.
// A comma outside all brackets is followed by outer instead.
func appendSpaced(b []byte, text, outer string) []byte {
	depth, quoted, escaped := 0, false, false
	for _, r := range text {
		b = appendRune(b, r)
		switch {
		case escaped:
			escaped = false
		case r == '"':
			quoted = !quoted
		case quoted:
			escaped = r == '\\'
		case r == '{', r == '[':
			depth++
		case r == '}', r == ']':
			depth--
		case r == ',' && depth == 0:
			b = append(b, outer...)
		case r == ',', r == ':':
			b = append(b, ' ')
		}
	}
	return b
}

// appendValue appends, on one line, a value made of strings and whole numbers.
// It is slower than the functions that know their type.
func appendValue(b []byte, value any) []byte {
	text, _ := compact(value) // such a value always has a JSON form
	return appendSpaced(b, text, " ")
}

// writeLines writes a list, an item to a line, whose brackets stand at indent.
func writeLines[T any](w output, indent string, items []T, write func(*T)) {
	w.print("[")
	for i := range items {
		if i > 0 {
			w.print(",")
		}
		w.print("\n  ")
		w.print(indent)
		write(&items[i])
	}
	if len(items) > 0 {
		w.print("\n")
		w.print(indent)
	}
	w.print("]")
}

// appendWavelengthHead appends a wavelength up to its list of circuits.
func appendWavelengthHead(b []byte, w *ring.Wavelength) []byte {
	b = append(b, '{')
	if w.Number != 0 {
		b = append(appendInt(append(b, `"number": `...), w.Number), ", "...)
	}
	b = appendList(append(b, `"adms": `...), w.ADMs, appendString)
	if len(w.Added) > 0 {
		b = appendList(append(b, `, "added": `...), w.Added, appendString)
	}
	return append(b, `, "circuits": `...)
}

func appendCircuit(b []byte, c *ring.Circuit) []byte {
	b = append(b, '{')
	if c.ID != "" {
		b = append(appendString(append(b, `"id": `...), c.ID), ", "...)
	}
	b = appendString(append(b, `"from": `...), c.From)
	b = appendString(append(b, `, "to": `...), c.To)
	if !c.Rate.IsZero() {
		b = appendString(append(b, `, "rate": `...), c.Rate.String())
	}
	b = appendInt(append(b, `, "slot": `...), c.Slot)
	b = appendInt(append(b, `, "size": `...), c.Size)
	if c.Direction != "" {
		b = appendString(append(b, `, "direction": `...), string(c.Direction))
	}
	b = appendAddress(b, c.Address)
	if !c.Members.IsZero() {
		b = appendList(append(b, `, "members": `...), c.Members.List(), func(b []byte, m ring.Member) []byte {
			b = appendInt(append(b, `{"slot": `...), m.Slot)
			return append(appendAddress(b, m.Address), '}')
		})
	}
	if c.Switched != 0 {
		b = appendInt(append(b, `, "switched": `...), c.Switched)
	}
	if c.Status != "" {
		b = appendString(append(b, `, "status": `...), string(c.Status))
	}
	if !c.Notes.IsZero() {
		b = appendList(append(b, `, "notes": `...), c.Notes.List(), appendString)
	}
	return append(appendRules(b, c), '}')
}

func appendRules(b []byte, c *ring.Circuit) []byte {
	if c.Fixed {
		b = append(b, `, "fixed": true`...)
	}
	if c.Diverse != "" {
		b = appendString(append(b, `, "diverse": `...), c.Diverse)
	}
	if c.Protection != "" {
		b = appendString(append(b, `, "protection": `...), string(c.Protection))
	}
	if !c.Drops.IsZero() {
		b = appendList(append(b, `, "drops": `...), c.Drops.List(), appendString)
	}
	return b
}

// appendAddress appends the field "address", if there is one.
func appendAddress(b []byte, a ring.Address) []byte {
	if a.IsZero() {
		return b
	}
	return appendList(append(b, `, "address": `...), a.Parts(), appendInt)
}

func appendMember(b []byte, m ringmodel.Member) []byte {
	if m != (ringmodel.Member{Set: m.Set, Count: m.Count, Slot: m.Slot, Route: m.Route}) {
		return appendValue(b, m)
	}
	b = appendInt(append(b, `{"set": `...), m.Set)
	b = appendInt(append(b, `, "count": `...), m.Count)
	if m.Slot != 0 || m.Route != 0 {
		b = appendInt(append(b, `, "slot": `...), m.Slot)
		b = appendInt(append(b, `, "route": `...), m.Route)
	}
	return append(b, '}')
}

func appendList[T any](b []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	b = append(b, '[')
	for i, item := range items {
		if i > 0 {
			b = append(b, ", "...)
		}
		b = appendItem(b, item)
	}
	return append(b, ']')
}

func appendInt(b []byte, n int) []byte { return strconv.AppendInt(b, int64(n), 10) }

func appendString(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		if r == '"' || r == '\\' {
			b = append(b, '\\')
		}
		b = appendRune(b, r)
	}
	return append(b, '"')
}

// appendRune escapes more than JSON demands, since JSON is often shown on a terminal.
func appendRune(b []byte, r rune) []byte {
	if (r < ' ' || r > '~') && safe.Active(r) {
		return fmt.Appendf(b, `\u%04x`, r)
	}
	return utf8.AppendRune(b, r)
}
