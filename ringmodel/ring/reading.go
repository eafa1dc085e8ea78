package ring

import (
	"cmp"
	"encoding/json"
	"iter"
	"maps"
	"strings"
)

// A Reading is the settings by which a file becomes [Traffic]. The zero value
// recognises everything by content. A plan records the reading that was used,
// so that the same file can be read the same way again.
type Reading struct {
	// Format is list, matrix, net2plan, sndlib, gnpy or csplib.
	Format string `json:"format,omitempty"`
	// Unit is the traffic that one circuit carries, as an exact decimal.
	Unit string `json:"unit,omitempty"`
	// BothDirections is sum or max: what to do with a pair listed both ways.
	BothDirections string `json:"both_directions,omitempty"`
	// Sheet names a workbook's sheet.
	Sheet string `json:"sheet,omitempty"`
	// Layer names a Net2Plan layer.
	Layer string `json:"layer,omitempty"`
	// Encoding names a text file's character set, such as windows-1252.
	Encoding string `json:"encoding,omitempty"`
	// Decimal is point or comma: the mark before a number's fraction.
	Decimal string `json:"decimal,omitempty"`
	// Columns says what a list's columns hold, as ROLE=HEADING. The roles are
	// from, to, circuits, traffic, rate, direction, id and note.
	Columns Pairs `json:"columns,omitempty"`
	// Rates says what names in the file stand for, as NAME=RATE.
	Rates Pairs `json:"rates,omitempty"`

	// Summary says in a sentence how the file was read. It is not a setting.
	Summary string `json:"summary,omitempty"`
}

// Over returns the settings of r, with those of base where r has none.
func (r Reading) Over(base Reading) Reading {
	return Reading{
		Format:         cmp.Or(r.Format, base.Format),
		Unit:           cmp.Or(r.Unit, base.Unit),
		BothDirections: cmp.Or(r.BothDirections, base.BothDirections),
		Sheet:          cmp.Or(r.Sheet, base.Sheet),
		Layer:          cmp.Or(r.Layer, base.Layer),
		Encoding:       cmp.Or(r.Encoding, base.Encoding),
		Decimal:        cmp.Or(r.Decimal, base.Decimal),
		Columns:        r.Columns.over(base.Columns),
		Rates:          r.Rates.over(base.Rates),
	}
}

// Pairs are the values of a setting that may be repeated, each as KEY=VALUE on
// a line of its own. They are a string so that a [Reading] can be compared. In
// JSON they are a list of strings.
type Pairs string

// With returns p with one more pair, which is written KEY=VALUE.
func (p Pairs) With(pair string) Pairs {
	if p != "" {
		p += "\n"
	}
	return p + Pairs(strings.Join(strings.Fields(pair), " "))
}

// All yields each key and its value, in order. A pair without "=" has the value "".
func (p Pairs) All() iter.Seq2[string, string] {
	return func(yield func(key, value string) bool) {
		for pair := range strings.Lines(string(p)) {
			key, value, _ := strings.Cut(pair, "=")
			if !yield(strings.TrimSpace(key), strings.TrimSpace(value)) {
				return
			}
		}
	}
}

// over returns the pairs of base whose keys p lacks, and then those of p.
func (p Pairs) over(base Pairs) (all Pairs) {
	given := maps.Collect(p.All())
	for key, value := range base.All() {
		if _, replaced := given[key]; !replaced {
			all = all.With(key + "=" + value)
		}
	}
	for key, value := range p.All() {
		all = all.With(key + "=" + value)
	}
	return all
}

// MarshalJSON writes a list of strings.
func (p Pairs) MarshalJSON() ([]byte, error) {
	list := []string{}
	for key, value := range p.All() {
		list = append(list, key+"="+value)
	}
	return json.Marshal(list)
}

// UnmarshalJSON reads a list of strings.
func (p *Pairs) UnmarshalJSON(data []byte) error {
	var list []string
	if err := json.Unmarshal(data, &list); err != nil {
		return err
	}
	for i, pair := range list {
		list[i] = string(Pairs("").With(pair))
	}
	*p = Pairs(strings.Join(list, "\n"))
	return nil
}
