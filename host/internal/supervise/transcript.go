package supervise

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/hashicorp/go-hclog"

	"github.com/ringgroom/ringgroom/host/internal/safe"
)

const (
	maxLine  = 4096 // bytes; the rest of a longer line is dropped
	maxLines = 1000 // logged for one solve
	maxQuote = 300  // characters of a plugin's text in a message
)

// A transcript takes whatever a plugin writes, in bounded memory. It passes it
// to the host's log as inert text, and remembers what may explain a crash.
type transcript struct {
	logger hclog.Logger

	mu     sync.Mutex
	logged int
	last   []byte
	crash  string // the first line of a Go program's crash report
}

// read takes lines until r ends.
func (t *transcript) read(r io.Reader) {
	lines := bufio.NewReaderSize(r, maxLine)
	for continued := false; ; {
		line, more, err := lines.ReadLine()
		if err != nil {
			return
		}
		if !continued {
			t.add(line)
		}
		continued = more
	}
}

// Write takes what a go-plugin server sends of its output through gRPC.
func (t *transcript) Write(p []byte) (int, error) {
	t.read(bytes.NewReader(p))
	return len(p), nil
}

func (t *transcript) add(line []byte) {
	line = bytes.TrimSpace(line)
	if len(line) == 0 {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.last = append(t.last[:0], line...)
	if t.crash == "" && (bytes.HasPrefix(line, []byte("panic: ")) || bytes.HasPrefix(line, []byte("fatal error: "))) {
		t.crash = string(line)
	}
	if t.logged > maxLines || t.logger.GetLevel() == hclog.Off {
		return
	}
	level, message, fields := parseLine(line)
	if level < t.logger.GetLevel() {
		return
	}
	t.logged++
	if t.logged > maxLines {
		message, fields = "too much output; the rest is dropped", nil
	}
	t.logger.Log(level, message, fields...)
}

// parseLine reads a line of hclog's JSON. Any other line is a debug message.
func parseLine(line []byte) (level hclog.Level, message string, fields []any) {
	var entry map[string]json.RawMessage
	if line[0] != '{' || json.Unmarshal(line, &entry) != nil || entry["@message"] == nil {
		return hclog.Debug, safe.Terminal(string(line)), nil
	}
	value := func(key string) string {
		var s string
		if json.Unmarshal(entry[key], &s) != nil {
			s = string(entry[key])
		}
		return safe.Terminal(s)
	}
	for _, key := range slices.Sorted(maps.Keys(entry)) {
		if !strings.HasPrefix(key, "@") {
			fields = append(fields, safe.Terminal(key), value(key))
		}
	}
	level = hclog.LevelFromString(value("@level"))
	if level < hclog.Trace || level > hclog.Error {
		level = hclog.Debug
	}
	return level, value("@message"), fields
}

// reset starts the transcript of a new solve.
func (t *transcript) reset() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.logged, t.last, t.crash = 0, t.last[:0], ""
}

// lastWords returns the line most likely to say why the plugin died, or "". Go
// puts the cause above a stack trace, and Python and most others put it last.
func (t *transcript) lastWords() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.last) == 0 {
		return ""
	}
	_, message, _ := parseLine(t.last)
	return Quote(cmp.Or(t.crash, message))
}

// Quote makes a plugin's text fit for a message: short, inert and on one line.
func Quote(text string) string {
	characters := 0
	for i := range text {
		characters++
		if characters > maxQuote {
			return safe.Terminal(text[:i]) + "…"
		}
	}
	return safe.Terminal(text)
}
