package saved

import (
	"bytes"
	"errors"
	"io"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// WriteInstance writes an instance as JSON with one set to a line, so that a
// message or a diff can point at a set.
func WriteInstance(w io.Writer, in *ringmodel.Instance) error {
	data, err := in.MarshalJSON()
	if err != nil {
		return err
	}
	data = bytes.ReplaceAll(data, []byte(`{"elements"`), []byte("\n"+`{"elements"`))
	_, err = w.Write(append(data, '\n'))
	return err
}

// ReadInstance is [Read] and then [File.Instance].
func ReadInstance(path string, g int) (*ringmodel.Instance, error) {
	f, err := Read(path)
	if err != nil {
		return nil, err
	}
	return f.Instance(g)
}

// Instance reads the file as an instance. A g other than 0 replaces the file's.
func (f *File) Instance(g int) (*ringmodel.Instance, error) {
	in, err := ringmodel.ParseInstance(f.Name, f.Data, g)
	if err != nil && f.Kind() == Other {
		err = errors.Join(err, f.errorf("this is not an instance; if it is traffic, use ringgroom plan or ringgroom translate"))
	}
	return in, err
}
