package host_test

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/host"
)

// These tests follow the guides for authors to the letter, outside the repository.

// block returns the first block of code in a language on a page of the repository.
func block(t *testing.T, page, language string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", page))
	match := regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindSubmatch(text)
	if match == nil {
		t.Fatalf("%s has no %s block: %v", page, language, err)
	}
	return string(match[1])
}

// follow runs a page's commands in dir, with no network, and expects their
// output to match each pattern.
func follow(t *testing.T, page, dir string, patterns ...string) {
	t.Helper()
	clone, _ := filepath.Abs("..")
	shell := exec.Command("sh", "-e", "-c", block(t, page, "bash"))
	shell.Dir = dir
	shell.Env = append(shell.Environ(), "CLONE="+clone, "GOPROXY=off", "GOWORK=off",
		"PATH="+filepath.Dir(commandPath(t))+string(os.PathListSeparator)+os.Getenv("PATH"))
	out, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).Match(out) {
			t.Errorf("no %q in:\n%s", pattern, out)
		}
	}
}

func TestScaffoldedPlugin(t *testing.T) {
	follow(t, "docs/plugins.md", t.TempDir(), `ok\s+ringgroom-plugin-mine`, "mine passes all", `ADMs +[1-9]`, "BLSR")
}

func TestProgramOutsideTheRepository(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "main.go"), []byte(block(t, "docs/go-api.md", "go")), 0o600); err != nil {
		t.Fatal(err)
	}
	follow(t, "docs/go-api.md", dir, `[1-9]\d* ADMs, and no plan has fewer than [1-9]`)
}

func TestPythonPlugin(t *testing.T) {
	if _, err := exec.LookPath("protoc"); err != nil || exec.Command("/usr/bin/python3", "-c", "import grpc, google.protobuf").Run() != nil {
		t.Skip("needs protobuf-compiler, python3-grpcio and python3-protobuf")
	}
	dir := t.TempDir()
	for _, part := range []string{"examples", "sdk"} {
		if err := os.CopyFS(filepath.Join(dir, part), os.DirFS(filepath.Join("..", part))); err != nil {
			t.Fatal(err)
		}
	}
	follow(t, "examples/python-plugin/README.md", dir, "swaps passes all", `ADMs +[1-9]`, "BLSR")
	attachTo(t, filepath.Join(dir, "examples/python-plugin/ringgroom-plugin-swaps"), "swaps")

	t.Setenv("RINGGROOM_ATTACH", "")
	path := filepath.Join(dir, "examples/python-plugin/ringgroom-plugin-swaps")
	source, _ := os.ReadFile(path)
	before, after, _ := strings.Cut(string(source), "    yield groups\n")
	if err := os.WriteFile(path, []byte(before+"    random.choice([])\n"+after), 0o700); err != nil {
		t.Fatal(err)
	}
	h := host.New(host.Config{PluginDirs: []string{filepath.Dir(path)}})
	defer h.Close()
	want := fmt.Sprintf("IndexError at ringgroom-plugin-swaps:%d: ", 1+strings.Count(before, "\n"))
	if _, err := h.Solve(t.Context(), square(), host.Options{Algorithm: "swaps"}); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestAttachingToAGoPlugin(t *testing.T) {
	attachTo(t, filepath.Join(fakeDir(t, "good"), "ringgroom-plugin-good"), "fake")
}

// attachTo starts a plugin as a debugger would, and has one host after another use it.
func attachTo(t *testing.T, path, name string) {
	t.Helper()
	plugin := exec.Command(path, "--debug")
	stdout, _ := plugin.StdoutPipe()
	if err := plugin.Start(); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	key, value, _ := strings.Cut(strings.TrimSpace(line), "=")
	t.Setenv(key, value)
	solve := func() error {
		h := host.New(host.Config{})
		defer h.Close()
		_, err := h.Solve(t.Context(), square(), host.Options{Algorithm: name})
		return err
	}
	for range 2 {
		if err := solve(); err != nil {
			t.Errorf("with %s: %v", line, err)
		}
	}
	_ = plugin.Process.Signal(os.Interrupt)
	_ = plugin.Wait()
	if err := solve(); !is[*host.PluginError](err) || !strings.Contains(err.Error(), "cannot attach") {
		t.Errorf("once it has ended: got %v", err)
	}
}

func TestCheckPrintsTheSmallestFailure(t *testing.T) {
	check := exec.Command(commandPath(t), "plugins", "check", "infeasible", "--plugin-dir", fakeDir(t, "infeasible"))
	out, _ := check.CombinedOutput()
	const want = `FAIL  partitions: the instance has no limits, but it said: no solution keeps the limits
{"format":"ringgroom.instance/1","universe":0,"g":1,"sets":[]}
`
	if check.ProcessState.ExitCode() != 4 || !strings.Contains(string(out), want) {
		t.Errorf("%v:\n%s", check.ProcessState, out)
	}
}
