package traffic

import (
	"io"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// ReadLive reads a ring in service from r, which messages call name. It is a
// saved plan of any release. [ring.Translate] checks it for clashes.
func ReadLive(name string, r io.Reader, _ ring.Reading) (*ring.Live, error) {
	data, err := io.ReadAll(io.LimitReader(r, ringmodel.MaxResultBytes+1))
	if err != nil {
		return nil, &ringmodel.InputError{File: name, Cause: "the file cannot be read: " + err.Error()}
	}
	plan, err := ring.ParsePlan(name, data)
	if err != nil {
		return nil, err
	}
	live := plan.Live()
	live.File = name
	return live, nil
}
