package saved

import (
	"bytes"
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
