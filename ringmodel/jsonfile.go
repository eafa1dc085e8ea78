package ringmodel

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ParseSolution reads any JSON form of a solution, ignoring unknown fields.
// It does not verify the solution: see [Solution.Verify].
func ParseSolution(name string, data []byte) (*Solution, error) {
	var s Solution
	s.Gap = math.NaN() // which JSON cannot state
	if err := ParseJSON(name, data, SolutionFormat3, &s); err != nil {
		return nil, err
	}
	// A count that is left out is 1, but one of 0 is a fault for Verify to find.
	// Reading again over counts of 1 tells them apart.
	uncounted := false
	for _, group := range s.Groups {
		uncounted = countOnes(group) || uncounted
	}
	if uncounted {
		if err := ParseJSON(name, data, SolutionFormat3, &s); err != nil {
			return nil, err
		}
	}
	if math.IsNaN(s.Gap) {
		s.Gap = Assess(s.Cost, s.LowerBound, "").Gap
	}
	return &s, nil
}

// countOnes gives each member without a count one of 1, and reports whether
// there was any.
func countOnes(group Group) (found bool) {
	for i := range group {
		if group[i].Count == 0 {
			group[i].Count, found = 1, true
		}
	}
	return found
}

// ParseJSON decodes data into v if it is a JSON object whose "format" field is
// format, or an earlier version of it. A fault is an [*InputError] in the file called name.
func ParseJSON(name string, data []byte, format string, v any) error {
	f := newJSONFile(name, data)
	if len(data) > MaxResultBytes {
		return f.errorAt(-1, "the file is larger than the limit of 2 GiB; split it")
	}
	stated, err := f.format()
	if err != nil {
		return f.explain(err, -1)
	}
	if err := f.checkFormat(stated, format); err != nil {
		return err
	}
	if err := json.Unmarshal(f.data, v); err != nil {
		return f.explain(err, -1)
	}
	return nil
}

// A jsonFile words the faults of one file.
type jsonFile struct {
	name string
	data []byte
}

// newJSONFile undoes the byte-order marks and UTF-16 that Windows shells
// put on redirected output.
func newJSONFile(name string, data []byte) jsonFile {
	if len(data) > 0 && data[0] >= 0xef && len(data) <= MaxResultBytes {
		if decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
			data = decoded
		}
	}
	return jsonFile{name, data}
}

// errorAt places a fault at a byte offset, or on no line if that is negative.
func (f jsonFile) errorAt(offset int64, cause string) error {
	line := 0
	if offset >= 0 {
		line = 1 + bytes.Count(f.data[:min(offset, int64(len(f.data)))], []byte{'\n'})
	}
	return &InputError{File: f.name, Line: line, Cause: cause}
}

// format returns the "format" field. In the files that we write it comes first,
// which saves a pass over the rest.
func (f jsonFile) format() (string, error) {
	var head struct {
		Format string `json:"format"`
	}
	dec := json.NewDecoder(bytes.NewReader(f.data))
	open, _ := dec.Token()
	if key, _ := dec.Token(); open == json.Delim('{') && key == "format" && dec.Decode(&head.Format) == nil {
		return head.Format, nil
	}
	err := json.Unmarshal(f.data, &head)
	return head.Format, err
}

// checkFormat accepts the versions of a format from 1 to the newest.
func (f jsonFile) checkFormat(got, newest string) error {
	kind, last, _ := strings.Cut(newest, "/")
	versions, _ := strconv.Atoi(last)
	first := newest
	for version := versions; version >= 1; version-- {
		first = kind + "/" + strconv.Itoa(version)
		if got == first {
			return nil
		}
	}
	switch got {
	case newest:
		return nil
	case "":
		return f.errorAt(-1, fmt.Sprintf(`there is no "format"; add "format": %q`, first))
	}
	return f.errorAt(-1, fmt.Sprintf("the format is %.60q; give a %q file, or use the ringgroom that wrote this one", got, first))
}

// explain rewords an error of encoding/json. A streaming decoder passes its
// offset, since the error's own does not count from the start of the file.
func (f jsonFile) explain(err error, offset int64) error {
	if _, ok := errors.AsType[*InputError](err); ok {
		return err
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return f.errorAt(wrong.Offset, wrongType("the file", wrong))
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return f.errorAt(int64(len(f.data)), "the JSON ends early; check that the file is whole")
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		if offset < 0 {
			offset = syntax.Offset
		}
		return f.errorAt(offset, fmt.Sprintf("this is not valid JSON (%v); correct the syntax", err))
	}
	return f.errorAt(offset, err.Error())
}

func wrongType(what string, err *json.UnmarshalTypeError) string {
	if err.Field != "" {
		what = strconv.Quote(err.Field)
	}
	want := "an object"
	switch err.Type.Kind() {
	case reflect.Int, reflect.Uint64:
		want = "a whole number"
	case reflect.Float64:
		want = "a number"
	case reflect.Bool:
		want = "true or false"
	case reflect.String:
		want = "a string"
	case reflect.Slice:
		want = "a list"
	}
	return fmt.Sprintf("%s is a JSON %.40s; give %s", what, err.Value, want)
}
