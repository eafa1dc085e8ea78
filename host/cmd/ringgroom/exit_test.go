package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/progress"
	"github.com/ringgroom/ringgroom/host/internal/bug"
	"github.com/ringgroom/ringgroom/ringmodel"
)

func TestOurOwnFaultHasItsOwnExitCode(t *testing.T) {
	for want, fault := range map[string]error{
		"slot 3 is taken twice": &host.InternalError{Task: "the plan failed its final check", Err: &ringmodel.InputError{Cause: "slot 3 is taken twice"}},
		"exit_test.go":          bug.Catch("the command", func() error { panic("oops") }),
	} {
		path := filepath.Join(t.TempDir(), "stderr")
		stderr, err := os.Create(path)
		must(t, err)
		code := (&call{ctx: t.Context(), stderr: progress.NewConsole(stderr)}).finish(errors.Join(fault))
		must(t, stderr.Close())
		said, err := os.ReadFile(path)
		must(t, err)
		if code != 70 || !strings.Contains(string(said), want) || !strings.Contains(string(said), "a bug in ringgroom, not a fault in your input") {
			t.Errorf("got exit %d and %q, want 70, %q and the blame", code, said, want)
		}
	}
}

func TestAnUncaughtPanicDoesNotExitAsBadInputDoes(t *testing.T) {
	const key = "RINGGROOM_TEST_PANIC"
	if os.Getenv(key) != "" {
		go panic("oops")
		select {}
	}
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot abort itself with a signal here")
	}
	self, err := os.Executable()
	must(t, err)
	cmd := exec.Command(self, "-test.run", t.Name())
	cmd.Env, cmd.Dir = append(os.Environ(), key+"=1"), t.TempDir() // where a core file would go
	said, err := cmd.CombinedOutput()
	if err == nil || cmd.ProcessState.Exited() || !strings.Contains(string(said), "panic: oops") {
		t.Errorf("got %v, want an abort after the panic's message:\n%s", err, said)
	}
}
