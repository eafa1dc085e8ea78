package saved

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

// InService is the files that describe a ring in service. Either may be nil.
type InService struct {
	Live *File
	ADMs *File // without Data, it names a sheet of Live
}

// OpenInService reads the files at two paths, either of which may be "" for none.
func OpenInService(live, adms string) (files InService, _ error) {
	var badLive, badADMs error
	if live != "" {
		files.Live, badLive = Read(live)
	}
	if adms != "" {
		files.ADMs, badADMs = OpenADMs(adms, adms)
	}
	return files, errors.Join(badLive, badADMs)
}

// OpenADMs reads a table of ADMs, which messages call name. If there is no file at the
// path, it takes the name for that of a sheet.
func OpenADMs(name, path string) (*File, error) {
	if path == "-" {
		return Read(path)
	}
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
		return &File{Name: name}, nil
	}
	return ReadAs(name, path)
}

// Read returns the ring, given how its traffic is read, or nil if there is none.
func (s InService) Read(how ring.Reading) (*ring.Live, error) {
	var table string
	var adms io.Reader
	switch {
	case s.Live == nil && s.ADMs != nil:
		return nil, &ringmodel.InputError{Cause: "a table of ADMs is part of a ring in service; give that ring too", Flags: "--from LIVE"}
	case s.Live == nil:
		return nil, nil //nolint:nilnil // a plan need not have a ring in service
	case s.ADMs != nil && s.ADMs.Data != nil:
		table, adms = s.ADMs.Name, bytes.NewReader(s.ADMs.Data)
	case s.ADMs != nil:
		table = s.ADMs.Name
	}
	return traffic.ReadLiveWithADMs(s.Live.Name, bytes.NewReader(s.Live.Data), how, table, adms)
}

// ReadLive is [OpenInService] and then [InService.Read].
func ReadLive(live, adms string, how ring.Reading) (*ring.Live, error) {
	files, err := OpenInService(live, adms)
	if err != nil {
		return nil, err
	}
	return files.Read(how)
}
