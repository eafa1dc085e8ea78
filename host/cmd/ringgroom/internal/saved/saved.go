// Package saved reads files whose kind is not known beforehand: a result may be
// a plan or a solution, and an input may be traffic or an instance.
package saved

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/ringgroom/ringgroom/ringmodel"
)

const stdin = "standard input"

// A File is the content of a file or of standard input.
type File struct {
	Name string // for messages
	Data []byte
}

// Read reads a file, or standard input for "-". It may have [ringmodel.MaxBytes],
// or [ringmodel.MaxResultBytes] if it is a plan or a solution. The error is a
// [*ringmodel.InputError].
func Read(path string) (*File, error) {
	if path == "-" {
		return read(stdin, os.Stdin)
	}
	return ReadAs(path, path)
}

// ReadAs is [Read] for a file that messages should call name.
func ReadAs(name, path string) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(name, err)
	}
	defer f.Close()
	return read(name, f)
}

const headBytes = 64 << 10 // enough to tell a file's kind, as we write it

func read(name string, f *os.File) (*File, error) {
	r := bufio.NewReaderSize(f, headBytes)
	head, _ := r.Peek(headBytes) // an error comes again below
	limit, tooLarge := int64(ringmodel.MaxBytes), "the file is larger than the limit of 256 MiB; split it"
	if kind := (&File{Data: head}).Kind(); kind == Plan || kind == Solution {
		limit, tooLarge = ringmodel.MaxResultBytes, "the result is larger than the limit of 2 GiB; split its input"
	}
	size := int64(4 << 10)
	if info, err := f.Stat(); err == nil {
		if info.Size() > limit {
			return nil, &ringmodel.InputError{File: name, Cause: tooLarge}
		}
		size += info.Size()
	}
	// In pieces, so that an endless stream is refused before it is held twice.
	var pieces [][]byte
	for total := int64(0); total <= limit; size = min(2*size, 4<<20) {
		piece := make([]byte, size)
		n, err := io.ReadFull(r, piece)
		pieces, total = append(pieces, piece[:n]), total+int64(n)
		switch {
		case err == nil, total > limit:
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			if len(pieces) > 1 {
				pieces[0] = bytes.Join(pieces, nil)
			}
			return &File{name, pieces[0]}, nil
		default:
			return nil, unreadable(name, err)
		}
	}
	return nil, &ringmodel.InputError{File: name, Cause: tooLarge}
}

func unreadable(name string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	return &ringmodel.InputError{File: name, Cause: fmt.Sprintf("%v; check the path", err)}
}

// A Kind is one of our JSON formats, in any version.
type Kind string

// The kinds.
const (
	Other    Kind = ""
	Instance Kind = "instance"
	Solution Kind = "solution"
	Plan     Kind = "plan"
)

// Kind returns what the file says it is. It reads only as far as it must, so
// the rest may yet be faulty.
func (f *File) Kind() Kind {
	format := f.format()
	for _, kind := range []Kind{Instance, Solution, Plan} {
		if strings.HasPrefix(format, "ringgroom."+string(kind)+"/") {
			return kind
		}
	}
	return Other
}

// format returns that field of a JSON object, or "", and reads no further.
func (f *File) format() (format string) {
	dec := json.NewDecoder(transform.NewReader(bytes.NewReader(f.Data), unicode.BOMOverride(transform.Nop)))
	if open, _ := dec.Token(); open != json.Delim('{') {
		return ""
	}
	for {
		key, _ := dec.Token()
		if key == "format" {
			_ = dec.Decode(&format) // whoever reads the whole file reports its faults
			return format
		}
		if _, ok := key.(string); !ok || dec.Decode(new(json.RawMessage)) != nil {
			return ""
		}
	}
}

// errorf returns a fault of the file as a whole.
func (f *File) errorf(format string, args ...any) error {
	return &ringmodel.InputError{File: f.Name, Cause: fmt.Sprintf(format, args...)}
}
