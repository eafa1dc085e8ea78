// Package output writes a result whole or not at all.
//
// A file is written under a temporary name and renamed into place, so a failure
// leaves the old one as it was. Pipes and devices cannot be renamed onto, and
// are written as they stand.
package output

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/term"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// An Error says that a result could not be written.
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("cannot write %s: %v", e.Path, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// Failed returns err as an [*Error] about path, without the system's own mention
// of a path, which may be a temporary one. Nil stays nil, and a format's refusal
// of its input stays a [*ringmodel.InputError].
func Failed(path string, err error) error {
	if err == nil {
		return nil
	}
	switch cause := err.(type) { //nolint:errorlint // a wrapped one has words that must stay
	case *ringmodel.InputError:
		return err
	case *fs.PathError:
		err = cause.Err
	case *os.LinkError:
		err = cause.Err
	}
	return &Error{path, err}
}

// A Target is where one result will go.
type Target struct {
	name    string
	stream  *os.File // standard output or error, if it is one of them
	path    string   // otherwise, with symbolic links followed
	inPlace bool     // whether path is a pipe or a device
}

// Stdout returns standard output as a target.
func Stdout() *Target { return &Target{name: "standard output", stream: os.Stdout} }

// Open finds out whether a result can be written to name, and changes nothing.
// Standard output is "" or "-". Its error is an [*Error].
func Open(name string) (*Target, error) {
	if name == "" || name == "-" {
		return Stdout(), nil
	}
	t := &Target{name: name, path: name}
	if err := t.locate(); err != nil {
		return nil, Failed(name, err)
	}
	return t, nil
}

func (t *Target) locate() error {
	old, err := os.Stat(t.name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case old.IsDir():
		return errors.New("it is a directory; name a file")
	default:
		for _, stream := range []*os.File{os.Stdout, os.Stderr} {
			if info, err := stream.Stat(); err == nil && os.SameFile(info, old) {
				t.stream = stream // opened again, it would lose the shell's >>
				return nil
			}
		}
		t.inPlace = !old.Mode().IsRegular()
		if t.inPlace {
			return nil // opening a pipe to try it would end its reader's input
		}
		// A rename would replace even a read-only file.
		f, err := os.OpenFile(t.name, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		f.Close()
	}
	t.path, t.inPlace = follow(t.name)
	if t.inPlace {
		return nil
	}
	return Probe(t.path)
}

// follow returns the file that a chain of symbolic links ends at, which need
// not exist. It stops at an open descriptor, such as /dev/fd/3.
func follow(path string) (end string, descriptor bool) {
	for range 255 {
		dir, base := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			break
		}
		path = filepath.Join(dir, base)
		if proc, _ := filepath.Match("/proc/*/fd", dir); proc || dir == "/dev/fd" {
			return path, true
		}
		link, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = link
		if !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link
		}
	}
	return path, false
}

// IsTerminal reports whether the result would be shown on a terminal.
func (t *Target) IsTerminal() bool {
	f := t.stream
	if info, err := os.Stat(t.path); f == nil && err == nil && info.Mode()&fs.ModeCharDevice != 0 {
		f, _ = os.OpenFile(t.path, os.O_WRONLY, 0)
		defer f.Close()
	}
	return f != nil && term.IsTerminal(int(f.Fd()))
}

// Overwrites reports whether the result would land in the regular file that
// input names. Standard input is "-".
func (t *Target) Overwrites(input string) bool {
	in, inErr := os.Stat(input)
	if input == "-" {
		in, inErr = os.Stdin.Stat()
	}
	out, outErr := os.Stat(t.path)
	if t.stream != nil {
		out, outErr = t.stream.Stat()
	}
	return inErr == nil && outErr == nil && in.Mode().IsRegular() && os.SameFile(in, out)
}

// Write sends what render writes to the target. Its error is an [*Error].
func (t *Target) Write(render func(io.Writer) error) error {
	switch {
	case t.stream != nil:
		return Failed(t.name, buffered(t.stream, render))
	case !t.inPlace:
		return Failed(t.name, replace(t.path, true, render))
	}
	f, err := os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return Failed(t.name, err)
	}
	defer f.Close()
	return Failed(t.name, buffered(f, render))
}

func buffered(f *os.File, render func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 64<<10)
	if err := render(w); err != nil {
		return err
	}
	return w.Flush()
}
