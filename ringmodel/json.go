package ringmodel

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
)

// The JSON forms of an [Instance]. It has the earliest version whose readers,
// which ignore the later fields, would not misjudge it.
const (
	InstanceFormat  = "ringgroom.instance/1"
	InstanceFormat2 = "ringgroom.instance/2"
	InstanceFormat3 = "ringgroom.instance/3"
)

// version returns that of the instance's JSON form, from 1.
func (in *Instance) version() int {
	version1 := FeatureSizes | FeatureRoutes | FeatureRestricted | FeatureMaxGroups | FeatureMaxElements
	if !in.Slotted() {
		version1 |= FeatureScattered // where only loads count, parts change nothing
	}
	version2 := version1 | FeatureScattered | FeatureBlocks | FeatureExisting | FeatureHubs
	switch features := in.Features(); {
	case version1.Has(features):
		return 1
	case version2.Has(features):
		return 2
	}
	return 3
}

// A setJSON is a [Set] as a file has it.
type setJSON struct {
	Elements   elementList `json:"elements"`
	Count      int         `json:"count,omitempty"`
	Size       int         `json:"size,omitempty"`
	Parts      int         `json:"parts,omitempty"`
	Routes     []Route     `json:"routes,omitempty"`
	Quotas     []int       `json:"quotas,omitempty"`
	Fixed      bool        `json:"fixed,omitempty"`
	Unswitched bool        `json:"unswitched,omitempty"`
}

// MarshalJSON writes a version of the format [InstanceFormat].
func (in Instance) MarshalJSON() ([]byte, error) {
	sets := make([]setJSON, len(in.Sets))
	for i, s := range in.Sets {
		sets[i] = setJSON{Elements: s.Elements, Parts: s.Parts, Routes: s.Routes, Quotas: s.Quotas, Fixed: s.Fixed, Unswitched: s.Unswitched}
		if s.Elements == nil {
			sets[i].Elements = []int{}
		}
		if s.Count != 1 {
			sets[i].Count = s.Count
		}
		if s.Size != 1 {
			sets[i].Size = s.Size
		}
	}
	format := [...]string{InstanceFormat, InstanceFormat2, InstanceFormat3}[in.version()-1]
	return json.Marshal(struct {
		Format   string `json:"format"`
		Universe int    `json:"universe"`
		G        int    `json:"g"`
		Limits
		Block       int       `json:"block,omitempty"`
		Hubs        []int     `json:"hubs,omitempty"`
		MaxSwitched *int      `json:"max_switched,omitempty"`
		Quotas      []Quota   `json:"quotas,omitempty"`
		Sets        []setJSON `json:"sets"`
		Existing    *Existing `json:"existing,omitempty"`
	}{format, in.Universe, in.G, in.Limits, in.Block, in.Hubs, in.MaxSwitched, in.Quotas, sets, in.Existing})
}

// UnmarshalJSON is [ParseInstance] for data that has no file name.
func (in *Instance) UnmarshalJSON(data []byte) error {
	parsed, err := ParseInstance("instance", data, 0)
	if err == nil {
		*in = *parsed
	}
	return err
}

// ParseInstance reads any JSON form of an instance and validates the result. It
// sorts each set's elements, drops repeats, and ignores unknown fields. A g
// other than 0 replaces the file's. Each fault is an [*InputError] in the file
// called name.
func ParseInstance(name string, data []byte, g int) (*Instance, error) {
	p := instanceParser{jsonFile: newJSONFile(name, data)}
	p.in.Universe, p.in.G = unset, unset
	p.dec = json.NewDecoder(bytes.NewReader(p.data))
	if len(p.data) > MaxBytes {
		return nil, p.errorAt(-1, "the file is larger than the limit of 256 MiB; split it")
	}
	if err := p.object(); err != nil {
		return nil, p.explain(err, p.dec.InputOffset())
	}
	if err := p.checkFormat(p.format, InstanceFormat3); err != nil {
		return nil, err
	}
	if p.in.Sets == nil {
		p.fault(-1, `there is no "sets"; add a list such as [{"elements": [0, 1]}]`)
	}
	for _, old := range p.in.existing() {
		countOnes(old.Members)
	}
	p.in.G = cmp.Or(g, p.in.G)
	p.require("universe", &p.in.Universe, MaxUniverse)
	p.require("g", &p.in.G, MaxG)
	p.in.validate(func(set int, cause string) bool {
		if set < 0 {
			return p.fault(-1, cause)
		}
		return p.fault(p.offsets[set], cause)
	})
	if len(p.faults) > 0 {
		return nil, errors.Join(p.faults...)
	}
	return &p.in, nil
}

// An instanceParser decodes one set at a time, so that it knows each set's line.
type instanceParser struct {
	jsonFile
	dec      *json.Decoder
	in       Instance
	format   string
	offsets  []int64 // of the end of each set
	faults   []error
	mistyped []string // what value has found of the wrong type
}

// fault records a fault at an offset, and reports whether there is room for more.
func (p *instanceParser) fault(offset int64, cause string) bool {
	if len(p.faults) < maxFaults {
		p.faults = append(p.faults, p.errorAt(offset, cause))
	}
	return len(p.faults) < maxFaults
}

// unset marks a required number that has not been read.
const unset = math.MinInt

// require reports a number that is missing, unless it was reported as mistyped.
// Its stand-in keeps every set from being blamed as well.
func (p *instanceParser) require(key string, value *int, standIn int) {
	if *value != unset {
		return
	}
	if !slices.Contains(p.mistyped, strconv.Quote(key)) {
		p.fault(-1, fmt.Sprintf("there is no %q; add it, as a whole number", key))
	}
	*value = standIn
}

func (p *instanceParser) object() error {
	if err := p.open('{', `this is not a JSON object; an instance starts with {"format": "`+InstanceFormat+`"`); err != nil {
		return err
	}
	fields := map[string]any{
		"format": &p.format, "universe": &p.in.Universe, "g": &p.in.G,
		"restricted": &p.in.Restricted, "max_groups": &p.in.MaxGroups, "max_elements": &p.in.MaxElements,
		"block": &p.in.Block, "hubs": &p.in.Hubs, "max_switched": &p.in.MaxSwitched, "existing": &p.in.Existing,
		"quotas": &p.in.Quotas,
	}
	seen := map[string]bool{}
	for p.dec.More() {
		token, err := p.dec.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		target, known := fields[key]
		if seen[key] {
			p.fault(p.dec.InputOffset(), fmt.Sprintf("%q is given twice; keep one", key))
		}
		switch {
		case key == "sets":
			seen[key], err = true, p.sets()
		case known:
			seen[key], err = true, p.value(target, strconv.Quote(key))
		default:
			err = p.dec.Decode(new(json.RawMessage))
		}
		if err != nil {
			return err
		}
	}
	if _, err := p.dec.Token(); err != nil {
		return err
	}
	if _, err := p.dec.Token(); !errors.Is(err, io.EOF) {
		return p.errorAt(p.dec.InputOffset(), "there is more after the instance; keep one instance to a file")
	}
	return nil
}

func (p *instanceParser) open(delim json.Delim, otherwise string) error {
	token, err := p.dec.Token()
	if err == nil && token != delim {
		return p.errorAt(p.dec.InputOffset(), otherwise)
	}
	return err
}

// value decodes the next value. One of the wrong type is a fault to read on from.
func (p *instanceParser) value(target any, what string) error {
	err := p.dec.Decode(target)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		p.fault(p.dec.InputOffset(), wrongType(what, wrong))
		if !slices.Contains(p.mistyped, what) {
			p.mistyped = append(p.mistyped, what)
		}
		return nil
	}
	return err
}

func (p *instanceParser) sets() error {
	if err := p.open('[', `"sets" is not a list; write it as [{"elements": [0, 1]}]`); err != nil {
		return err
	}
	n, end := countItems(p.data[p.dec.InputOffset():], MaxCopies+1)
	if n > MaxCopies {
		return p.errorAt(p.dec.InputOffset()+int64(end), tooManySets)
	}
	p.in.Sets, p.offsets = make([]Set, 0, n), make([]int64, 0, n)
	var s setJSON
	for p.dec.More() {
		s = setJSON{Count: 1, Size: 1}
		if err := p.value(&s, "a set"); err != nil {
			return err
		}
		if s.Elements == nil {
			p.fault(p.dec.InputOffset(), fmt.Sprintf(`set %d: "elements" is not a list of whole numbers; write it as [0, 1]`, len(p.in.Sets)))
		}
		p.in.Sets = append(p.in.Sets, Set{
			Elements: s.Elements, Count: s.Count, Size: s.Size, Parts: s.Parts, Routes: s.Routes,
			Quotas: s.Quotas, Fixed: s.Fixed, Unswitched: s.Unswitched,
		})
		p.offsets = append(p.offsets, p.dec.InputOffset())
	}
	_, err := p.dec.Token()
	return err
}

// countItems returns the number of items in the rest of a JSON list, or 1 for
// none, and where it stopped counting, which it does at most. It takes a small
// part of the time of decoding them, so an oversized instance is refused quickly.
func countItems(data []byte, most int) (n, end int) {
	depth, quoted := 0, false
	for n = 1; end < len(data) && depth >= 0 && n < most; end++ {
		switch c := data[end]; {
		case c == '"':
			quoted = !quoted
		case quoted:
			if c == '\\' {
				end++
			}
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		case c == ',' && depth == 0:
			n++
		}
	}
	return n, end
}

// An elementList stays nil unless it is given whole numbers only. A plain
// []int would read null as element 0, and takes several times as long.
type elementList []int

func (l *elementList) UnmarshalJSON(data []byte) error {
	if data[0] != '[' {
		return nil
	}
	data = bytes.TrimSpace(data[1 : len(data)-1])
	list := make([]int, 0, min(bytes.Count(data, []byte{','})+1, MaxUniverse))
	for len(data) > 0 {
		var field []byte
		field, data, _ = bytes.Cut(data, []byte{','})
		e, err := strconv.Atoi(string(bytes.TrimSpace(field)))
		if err != nil || len(list) > 2*MaxUniverse {
			return nil //nolint:nilerr // the caller reports the nil list and reads on
		}
		list = append(list, e)
	}
	slices.Sort(list)
	*l = slices.Compact(list)
	return nil
}
