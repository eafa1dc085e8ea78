package host

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/ringgroom/ringgroom/host/internal/supervise"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

// ReadTraffic reads a traffic file in any format that package traffic knows. The
// zero reading recognises it by content. Each fault is a [*ringmodel.InputError].
func ReadTraffic(path string, how ring.Reading) (*ring.Traffic, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer file.Close()
	return traffic.Read(path, file, how)
}

// ReadLive reads a ring in service, for [ring.Spec.From] or [ring.Diff]: a saved
// plan, or a table of circuits with their places. Each fault is a
// [*ringmodel.InputError].
func ReadLive(path string, how ring.Reading) (*ring.Live, error) {
	return ReadLiveWithADMs(path, "", how)
}

// ReadLiveWithADMs is [ReadLive] with a table of the ADMs in service, idle ones
// included, and of their own ports. The table is the file at the path adms or, if
// there is none, the ring's sheet with that name.
func ReadLiveWithADMs(path, adms string, how ring.Reading) (*ring.Live, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer file.Close()
	if info, err := os.Stat(adms); errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
		return traffic.ReadLiveWithADMs(path, file, how, adms, nil)
	}
	table, err := os.Open(adms)
	if err != nil {
		return nil, unreadable(adms, err)
	}
	defer table.Close()
	return traffic.ReadLiveWithADMs(path, file, how, adms, table)
}

// ReadInstance reads an instance's JSON file. A g other than 0 replaces the
// file's. Each fault is a [*ringmodel.InputError].
func ReadInstance(path string, g int) (*ringmodel.Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer file.Close()
	// One byte past the limit is enough for the parser to refuse the file.
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil {
		data.Grow(int(min(info.Size(), ringmodel.MaxBytes)) + 1 + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(file, ringmodel.MaxBytes+1)); err != nil {
		return nil, unreadable(path, err)
	}
	return ringmodel.ParseInstance(path, data.Bytes(), g)
}

func unreadable(path string, err error) error {
	return &ringmodel.InputError{File: path, Cause: supervise.Pathless(err).Error() + "; check the path"}
}
