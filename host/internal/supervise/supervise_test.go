package supervise

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/hashicorp/go-hclog"

	"github.com/ringgroom/ringgroom/host/internal/safe"
)

// Real processes are put through this package by the tests of package host.

func TestOnlyLocalAddressesPass(t *testing.T) {
	for address, local := range map[string]bool{
		"unix:/tmp/socket": true, "tcp:127.0.0.1:1234": true, "tcp:[::1]:1234": true,
		"tcp:192.0.2.1:1234": false, "tcp:plugin.example:1234": false, "tcp::1234": false, "udp:127.0.0.1:1234": false,
	} {
		network, rest, _ := strings.Cut(address, ":")
		if err := checkLocal(network, rest); (err == nil) != local {
			t.Errorf("%s: got %v", address, err)
		}
	}
}

func TestLastWords(t *testing.T) {
	for output, want := range map[string]string{
		"": "",
		"starting\npanic: oops\n\ngoroutine 1 [running]:\nmain.main()\n": "panic: oops",
		"Traceback:\n  File x\nKeyError: 'g'\n\n":                        "KeyError: 'g'",
		`{"@level":"error","@message":"no memory"}`:                      "no memory",
		strings.Repeat("é", 9000):                                        strings.Repeat("é", maxQuote) + "…",
	} {
		log := &transcript{logger: hclog.NewNullLogger()}
		log.read(strings.NewReader(output))
		if log.lastWords() != want {
			t.Errorf("after %.40q: got %q, want %q", output, log.lastWords(), want)
		}
	}
}

func TestLogLevels(t *testing.T) {
	var out strings.Builder
	log := &transcript{logger: hclog.New(&hclog.LoggerOptions{Output: &out, Level: hclog.Info, DisableTime: true})}
	log.read(strings.NewReader("plain\n" + `{"@level":"warn","@message":"low","left":3}` + "\n" + `{"@level":"off","@message":"odd"}`))
	if want := "[WARN]  low: left=3\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

func FuzzTranscript(f *testing.F) {
	for _, seed := range []string{`{"@level":30}`, `{"@level":"warn","@message":"\u001b[2J","\u009b":{"a":"\u202e"}}`, "panic: \x1b]0;x\a\n\xff"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, output []byte) {
		var out strings.Builder
		log := &transcript{logger: hclog.New(&hclog.LoggerOptions{Output: &out, Level: hclog.Trace})}
		log.read(bytes.NewReader(output))
		shown := strings.ReplaceAll(out.String(), "\n", "") + log.lastWords()
		if strings.ContainsFunc(shown, safe.Active) || !utf8.ValidString(shown) {
			t.Errorf("not inert: %q", shown)
		}
	})
}
