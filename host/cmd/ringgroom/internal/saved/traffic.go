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
