package saved

import (
	"bytes"
	"os"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

// ReadTraffic is [host.ReadTraffic], with "-" for standard input.
func ReadTraffic(path string, how ring.Reading) (*ring.Traffic, error) {
	if path == "-" {
		return traffic.Read(stdin, os.Stdin, how)
	}
	return host.ReadTraffic(path, how)
}

// Traffic reads the file as traffic.
func (f *File) Traffic(how ring.Reading) (*ring.Traffic, error) {
	return traffic.Read(f.Name, bytes.NewReader(f.Data), how)
}

// ReadLive is [Read] and then [File.Live].
func ReadLive(path string, how ring.Reading) (*ring.Live, error) {
	f, err := Read(path)
	if err != nil {
		return nil, err
	}
	return f.Live(how)
}

// Live reads the file as a ring in service, given how its traffic is read.
func (f *File) Live(how ring.Reading) (*ring.Live, error) {
	return traffic.ReadLive(f.Name, bytes.NewReader(f.Data), how)
}
