//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// ringgroom returns a command that runs in dir, with the external plugins.
func ringgroom(t testing.TB, dir, args string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "ringgroom", strings.Fields(args)...)
	cmd.Dir, cmd.Stderr = dir, new(strings.Builder)
	cmd.Env = append(os.Environ(), "RINGGROOM_PLUGIN_PATH="+pluginDir(t))
	return cmd
}

// finish runs a command, or waits for one that has started, and returns its
// standard error.
func finish(t testing.TB, cmd *exec.Cmd, code int) string {
	t.Helper()
	if cmd.Process == nil {
		must(t, cmd.Start())
	}
	got, stderr := codeOf(cmd.Wait()), cmd.Stderr.(*strings.Builder).String()
	if got != code {
		t.Fatalf("%s: the exit code is %d, want %d\n%s", cmd.Args, got, code, stderr)
	}
	return stderr
}

func await(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// hold makes a file that holds inturn in mid-solve. It returns the file's
// path, and a function that waits until it is held.
func hold(t *testing.T) (path string, held func()) {
	path = filepath.Join(t.TempDir(), "hold")
	must(t, os.WriteFile(path, nil, 0o666))
	return path, func() { await(t, "the plugin", func() bool { return exists(path + ".held") }) }
}

func TestInterruptWritesTheBestPlanSoFar(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		dir := t.TempDir()
		must(t, copyExamples(dir))
		path, held := hold(t)
		cmd := ringgroom(t, dir, "plan examples/metro.csv -g 16 -o plan.json -a inturn --option hold="+path)
		cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
		must(t, cmd.Start())
		held()
		// As timeout(1) does: to the process, and then to its group.
		must(t, cmd.Process.Signal(signal))
		_ = syscall.Kill(-cmd.Process.Pid, signal)
		if stderr := finish(t, cmd, exitInterrupted); !strings.Contains(stderr, "best so far") {
			t.Errorf("on %v it says %q", signal, stderr)
		}
		finish(t, ringgroom(t, dir, "verify plan.json examples/metro.csv"), exitDone)
	}
}

func TestInterruptedComparisonKeepsItsRows(t *testing.T) {
	dir := t.TempDir()
	must(t, copyExamples(dir))
	path, held := hold(t)
	// They run in the order of their names.
	cmd := ringgroom(t, dir, "compare examples/instance.json -a branchbound,inturn,setcover -o rows.csv")
	cmd.Env = append(cmd.Env, "HOLD="+path)
	must(t, cmd.Start())
	held()
	must(t, cmd.Process.Signal(os.Interrupt))
	if stderr := finish(t, cmd, exitInterrupted); !strings.Contains(stderr, "has 2 of the 3 algorithms") {
		t.Errorf("it says %q", stderr)
	}
	rows, err := os.ReadFile(dir + "/rows.csv")
	must(t, err)
	if !regexp.MustCompile(`\nbranchbound,ok,\d.*\ninturn,interrupted,\d.*\n\z`).Match(rows) {
		t.Errorf("the rows are\n%s", rows)
	}
}

func TestInterruptWhileReading(t *testing.T) {
	dir := t.TempDir()
	cmd := ringgroom(t, dir, "plan - -g 4 -o plan.json")
	stdin, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	_, err = io.WriteString(stdin, strings.Repeat("A,B,1\n", 1<<18)) // more than a pipe holds
	must(t, err)
	must(t, cmd.Process.Signal(os.Interrupt))
	finish(t, cmd, exitInterrupted)
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}

func TestInterruptedStudyKeepsOnlyFinishedPlans(t *testing.T) {
	dir := t.TempDir()
	must(t, copyExamples(dir))
	// With two threads, the third plan starts only once the first is saved.
	second, secondHeld := hold(t)
	third, thirdHeld := hold(t)
	study := "name,traffic,option\nfirst,examples/metro.csv,\nsecond,examples/metro.csv,hold=" + second + "\nthird,examples/metro.csv,hold=" + third
	must(t, os.WriteFile(dir+"/study.csv", []byte(study), 0o666))
	cmd := ringgroom(t, dir, "batch study.csv --out out -g 16 -a inturn --threads 2")
	must(t, cmd.Start())
	secondHeld()
	thirdHeld()
	must(t, cmd.Process.Signal(os.Interrupt))
	finish(t, cmd, exitInterrupted)
	if got := tree(t, dir+"/out"); len(got) != 3 || got["first.json"] == "" {
		t.Errorf("it left %v, want the first plan, its seal and its time", got)
	}
}
