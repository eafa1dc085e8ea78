package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"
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
	if err := openObject(w, head); err != nil {
		return err
	}
	w.print(`"wavelengths": `)
	writeLines(w, "  ", plan.Wavelengths, func(wavelength *ring.Wavelength) {
		w.print(`{"adms": [`)
		for i, node := range wavelength.ADMs {
			if i > 0 {
				w.print(", ")
			}
			w.put(appendString(w.AvailableBuffer(), node))
		}
		w.print(`], "circuits": `)
		writeLines(w, "    ", wavelength.Circuits, func(c *ring.Circuit) {
			w.put(appendCircuit(w.AvailableBuffer(), c))
		})
		w.print("}")
	})
	w.print("\n}\n")
	return nil
}

// writeSolutionJSON writes a field or a group to a line.
func writeSolutionJSON(w output, solution *ringmodel.Solution) error {
	head := struct {
		ringmodel.Solution
		Groups omitted `json:"groups,omitzero"`
	}{Solution: *solution}
	head.Format = cmp.Or(head.Format, ringmodel.SolutionFormat)
	if err := openObject(w, head); err != nil {
		return err
	}
	w.print(`"groups": `)
	writeLines(w, "  ", solution.Groups, func(group *ringmodel.Group) {
		w.print("[")
		for i, m := range *group {
			if i > 0 {
				w.print(", ")
			}
			w.put(appendMember(w.AvailableBuffer(), m))
		}
		w.print("]")
	})
	w.print("\n}\n")
	return nil
}

// An omitted field hides the embedded field of the same JSON name.
type omitted struct{}

// openObject writes head with a field to a line, and leaves it open for one more.
func openObject(w output, head any) error {
	var compact bytes.Buffer
	enc := json.NewEncoder(&compact)
	enc.SetEscapeHTML(false)
	if err := enc.Encode(head); err != nil {
		return err
	}
	fields := compact.Bytes()[len("{") : compact.Len()-len("}\n")]

	w.print("{\n  ")
	depth, quoted, escaped := 0, false, false
	for _, r := range string(fields) {
		w.put(appendRune(w.AvailableBuffer(), r))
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
			w.print("\n  ")
		case r == ',', r == ':':
			w.print(" ")
		}
	}
	w.print(",\n  ")
	return nil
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
	return append(b, '}')
}

func appendMember(b []byte, m ringmodel.Member) []byte {
	b = appendInt(append(b, `{"set": `...), m.Set)
	b = appendInt(append(b, `, "count": `...), m.Count)
	if m.Slot != 0 || m.Route != 0 {
		b = appendInt(append(b, `, "slot": `...), m.Slot)
		b = appendInt(append(b, `, "route": `...), m.Route)
	}
	return append(b, '}')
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
