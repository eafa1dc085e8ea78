//go:build unix

package output

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(name, text string) error {
	target, err := Open(name)
	if err != nil {
		return err
	}
	return target.Write(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %.20q (%v), want %q", path, got, err, want)
	}
}

func wantFiles(t *testing.T, want ...string) {
	t.Helper()
	if got, _ := filepath.Glob("*"); !slices.Equal(got, want) {
		t.Errorf("the directory holds %q, want %q", got, want)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, write("plan", "old"))
	broken := errors.New("broken")
	err := Replace("plan", func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		wantContent(t, "plan", "old")
		return broken
	})
	if _, ok := errors.AsType[*Error](err); !ok || !errors.Is(err, broken) {
		t.Errorf("got %v, want an *Error that wraps the cause", err)
	}
	wantContent(t, "plan", "old")
	wantFiles(t, "plan")
}

func TestPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o027))
	must(t, write("kept", "old"))
	must(t, os.Chmod("kept", 0o604))
	for name, want := range map[string]fs.FileMode{"kept": 0o604, "fresh": 0o640} {
		must(t, write(name, "new"))
		if info, _ := os.Stat(name); info.Mode() != want {
			t.Errorf("%s has mode %v, want %v", name, info.Mode(), want)
		}
	}
}

func TestSymbolicLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("a/b", 0o777))
	must(t, os.Symlink("a/b", "short"))
	must(t, os.Symlink("../real", "a/b/inner")) // dangling, and relative to a/b
	must(t, os.Symlink("short/inner", "outer"))
	for _, text := range []string{"first", "second"} {
		must(t, write("outer", text))
		wantContent(t, "a/real", text)
	}

	must(t, Replace("outer", func(io.Writer) error { return nil }))
	wantContent(t, "outer", "")
	wantContent(t, "a/real", "second")
}

func TestPipeIsWrittenInPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, syscall.Mkfifo("pipe", 0o600))
	written := make(chan error)
	go func() { written <- write("pipe", "through") }()
	wantContent(t, "pipe", "through")
	must(t, <-written)
}

func TestDescriptorIsAppendedTo(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, write("log", "before "))
	log, err := os.OpenFile("log", os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	defer log.Close()
	must(t, write(fmt.Sprintf("/dev/fd/%d", log.Fd()), "after"))
	wantContent(t, "log", "before after")
}

func TestOpenFindsOutEarly(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Symlink("loop", "loop"))
	for name, want := range map[string]string{
		".":                      "it is a directory",
		"missing/plan":           "there is no directory missing",
		"missing/":               "there is no directory missing",
		"loop":                   "symbolic links",
		strings.Repeat("n", 300): "too long",
	} {
		if _, err := Open(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Open(%.20q) = %v, want %q", name, err, want)
		}
	}
	_, err := Open(strings.Repeat("n", 255))
	must(t, err)
	wantFiles(t, "loop")
}

func TestOpenRespectsPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Chmod(".", 0o777))
	if os.Geteuid() == 0 { // who may write anywhere
		const nobody = 65534
		must(t, syscall.Seteuid(nobody))
		defer func() { must(t, syscall.Seteuid(0)) }()
	}
	must(t, os.Mkdir("locked", 0o555))
	must(t, os.WriteFile("read-only", nil, 0o444))
	for name, want := range map[string]string{"locked/plan": "no file can be created in locked", "read-only": "permission denied"} {
		if _, err := Open(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Open(%q) = %v, want %q", name, err, want)
		}
	}
}

func TestOverwrites(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, write("traffic", ""))
	must(t, write("other", ""))
	must(t, os.Symlink("traffic", "soft"))
	must(t, os.Link("traffic", "hard"))
	for name, want := range map[string]bool{"./traffic": true, "soft": true, "hard": true, "other": false, "new": false} {
		target, err := Open(name)
		must(t, err)
		if got := target.Overwrites("traffic"); got != want {
			t.Errorf("%s overwrites the input: %t, want %t", name, got, want)
		}
	}
}

func TestSweepSparesTheDraftsOfOthers(t *testing.T) {
	t.Chdir(t.TempDir())
	_, err := newDraft("ours")
	must(t, err)
	theirs, err := newDraft("theirs")
	must(t, err)
	must(t, Sweep(".", []string{"ours"}))
	wantFiles(t, theirs.Name())
	Abandon()
	wantFiles(t)
}
