package host_test

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A trial is one run of the command, solving [square] with a fake plugin.
type trial struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
	census, tmp    string
}

func newTrial(t *testing.T, plugin string, args ...string) *trial {
	t.Helper()
	instance, _ := json.Marshal(square())
	path := filepath.Join(t.TempDir(), "square.json")
	if err := os.WriteFile(path, instance, 0o600); err != nil {
		t.Fatal(err)
	}
	tmp, err := os.MkdirTemp("/tmp", "") //nolint:usetesting // short enough to be used for sockets
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(tmp) })
	args = append([]string{"solve", path, "--format=json", "-a", plugin, "--plugin-dir", fakeDir(t, plugin)}, args...)
	command := commandPath(t)
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second) // a hang is a failure
	t.Cleanup(cancel)
	r := &trial{Cmd: exec.CommandContext(ctx, command, args...), census: t.TempDir(), tmp: tmp}
	r.Stdout, r.Stderr, r.Stdin = &r.stdout, &r.stderr, strings.NewReader("the host's own")
	r.Env = append(os.Environ(), censusKey+"="+r.census, "TMPDIR="+tmp)
	return r
}

// startUntilReady starts the command, and returns when the plugin logs "ready".
func (r *trial) startUntilReady(t *testing.T) {
	t.Helper()
	r.Stderr = nil
	stderr, err := r.StderrPipe()
	err = errors.Join(err, r.Start())
	if err != nil {
		t.Fatal(err)
	}
	if line, err := bufio.NewReader(stderr).ReadString('\n'); !strings.Contains(line, "ready") {
		t.Fatalf("the plugin said %q, %v", line, err)
	}
}

// cost returns that of the solution which the command wrote, or 0 if it wrote none.
func (r *trial) cost(t *testing.T) int {
	t.Helper()
	if r.stdout.Len() == 0 {
		return 0
	}
	solution, err := ringmodel.ParseSolution("stdout", r.stdout.Bytes())
	if err == nil {
		err = solution.Verify(square())
	}
	if err != nil {
		t.Fatal(err)
	}
	return solution.Cost
}

// expectNoProcess fails if a fake process lives on. Each would for a minute, and
// the kernel may take its time over one that has been killed.
func (r *trial) expectNoProcess(t *testing.T) {
	t.Helper()
	entries, _ := os.ReadDir(r.census)
	if len(entries) == 0 {
		t.Error("no plugin was started")
	}
	deadline := time.Now().Add(30 * time.Second)
	for _, entry := range entries {
		for alive(entry.Name()) {
			if time.Now().After(deadline) {
				t.Fatalf("process %s outlives the host", entry.Name())
			}
			time.Sleep(10 * time.Millisecond)
		}
	}
}

func (r *trial) expectNoTrace(t *testing.T) {
	t.Helper()
	r.expectNoProcess(t)
	if left, _ := os.ReadDir(r.tmp); len(left) > 0 {
		t.Errorf("left in TMPDIR: %v", left)
	}
}

// status returns the fields of a process's status from its state on, or nil.
func status(pid string) []string {
	stat, _ := os.ReadFile(filepath.Join("/proc", pid, "stat"))
	return strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
}

func alive(pid string) bool {
	fields := status(pid)
	return len(fields) > 0 && fields[0] != "Z"
}

// children returns the ids of this process's children, even unreaped ones.
func children() (pids []int) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			if fields := status(entry.Name()); len(fields) > 1 && fields[1] == strconv.Itoa(os.Getpid()) {
				pids = append(pids, pid)
			}
		}
	}
	return pids
}

func TestMisbehavingPlugins(t *testing.T) {
	const limit = "--time-limit=2s"
	commandPath(t) // built before any case starts
	// Most cases only wait for one of the host's timeouts, so several run at once.
	running := make(chan struct{}, 6)
	var all sync.WaitGroup
	defer all.Wait()
	for _, c := range []struct {
		plugin, flag string
		exit, cost   int
		says         string // "" for nothing
	}{
		{"exit", "", 4, 0, "exited before the handshake (exit status 7): no licence found"},
		{"chatter", "", 4, 0, `printed "hello \x1b[31mworld" in place of the handshake`},
		{"endless", "", 4, 0, `xxx…" in place of the handshake`},
		{"silence", "", 4, 0, "no handshake within 5s"},
		{"silence", "--time-limit=1ms", 4, 0, "no handshake within 1s"},
		{"version", "", 4, 0, "speaks protocol version 2, and this host speaks 1"},
		{"netrpc", "", 4, 0, `unsupported plugin protocol "netrpc"`},
		{"nobody", "", 4, 0, "no such file"},
		{"deaf", "", 4, 0, "within 5s"},
		{"nameless", "", 4, 0, "description is faulty"},
		{"bequest", "", 4, 0, "exited before the handshake (exit status 1)"},

		{"panic", "", 4, 0, "panic: oops"},
		{"sidepanic", "", 4, 0, "died while solving (exit status 2): panic: oops aside"},
		{"death", "", 4, 0, "died while solving (exit status 3): out of luck"},
		{"orphaner", "", 4, 0, "died while solving (exit status 3)"},
		{"error", "", 4, 0, `bad \x1b[2J news`},
		{"overrun", limit, 4, 0, "did not stop when told"},
		{"suspended", "", 4, 0, "stopped by a signal"},

		{"lost", "", 4, 0, "set 0 is lost"},
		{"doubled", "", 4, 0, "set 0 is doubled"},
		{"overfull", "", 4, 0, "group 0 is overfull"},
		{"range", "", 4, 0, "set index 99 is out of range"},
		{"boast", "", 4, 0, "lower bound of 7, above its own cost of 6"},
		{"nan", "", 4, 0, "ratio of NaN"},
		{"bloat", "", 4, 0, "too large"},

		{"latedeath", "", 0, 8, "warning: plugin latedeath failed: it died while solving (exit status 3): out of luck"},
		{"latepanic", "", 0, 8, "warning: plugin latepanic failed: panic: oops"},
		{"latesuspended", "", 0, 8, "warning: plugin latesuspended failed: it was stopped by a signal"},
		{"lateoverrun", limit, 0, 8, ""},
		{"relapse", "", 0, 6, ""},
		{"parent", "", 0, 6, ""},
		{"daemon", "", 0, 6, ""},
		{"flood", "", 0, 6, "the rest is dropped"},
		{"garble", "", 0, 6, `\x1b[2J`},

		{"slow", limit, 3, 0, "not proved impossible; raise the time limit (--time-limit)"},
		{"mirror", "", 2, 0, `stdin="" cookie=""`},
	} {
		running <- struct{}{}
		all.Go(func() {
			defer func() { <-running }()
			t.Run(c.plugin+c.flag, func(t *testing.T) {
				r := newTrial(t, c.plugin, strings.Fields(c.flag)...)
				_ = r.Run()
				said := r.stderr.String()
				if exit, cost := r.ProcessState.ExitCode(), r.cost(t); exit != c.exit || cost != c.cost {
					t.Errorf("exit %d with cost %d, want exit %d with cost %d", exit, cost, c.exit, c.cost)
				}
				if strings.Contains(r.stdout.String(), `"ending": `) != strings.HasPrefix(c.plugin, "late") {
					t.Errorf("it wrote %s", &r.stdout)
				}
				named := c.exit != 4 || strings.Contains(said, "plugin "+c.plugin+" failed")
				if !named || !strings.Contains(said, c.says) || c.says == "" && said != "" || strings.Contains(said, "\x1b") || len(said) > 100_000 {
					t.Errorf("it said %.500q, want %q", said, c.says)
				}
				r.expectNoTrace(t)
			})
		})
	}
}

func TestInterruptWritesTheBestSoFar(t *testing.T) {
	r := newTrial(t, "patient")
	r.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	r.startUntilReady(t)
	if err := syscall.Kill(-r.Process.Pid, syscall.SIGINT); err != nil { // as a terminal does
		t.Fatal(err)
	}
	_ = r.Wait()
	if exit, cost := r.ProcessState.ExitCode(), r.cost(t); exit != 130 || cost != 6 {
		t.Errorf("exit %d with cost %d, want exit 130 with the cost of 6 that follows the stop", exit, cost)
	}
	r.expectNoTrace(t)
}

func TestInterruptDuringStart(t *testing.T) {
	r := newTrial(t, "unwatched")
	r.startUntilReady(t)
	_ = r.Process.Signal(os.Interrupt)
	_ = r.Wait()
	if r.ProcessState.ExitCode() != 130 {
		t.Errorf("%v, want exit 130", r.ProcessState)
	}
	r.expectNoTrace(t)
}

func TestPluginsDieWithAKilledHost(t *testing.T) {
	kill := func(t *testing.T, r *trial) {
		r.startUntilReady(t)
		_ = r.Process.Kill()
		_ = r.Wait()
	}
	t.Run("without the SDK", func(t *testing.T) {
		r := newTrial(t, "unwatched")
		kill(t, r)
		r.expectNoProcess(t)
	})
	t.Run("behind a script", func(t *testing.T) {
		dir := t.TempDir()
		script := "#!/bin/sh\n'" + fakeDir(t, "patient") + "/ringgroom-plugin-patient'\nexit\n"
		if err := os.WriteFile(filepath.Join(dir, "ringgroom-plugin-script"), []byte(script), 0o700); err != nil {
			t.Fatal(err)
		}
		r := newTrial(t, "good", "--plugin-dir", dir, "-a", "script")
		kill(t, r)
		r.expectNoTrace(t)
	})
}

func TestAwkwardTMPDIR(t *testing.T) {
	long := filepath.Join(t.TempDir(), strings.Repeat("long", 40))
	if err := os.Mkdir(long, 0o700); err != nil {
		t.Fatal(err)
	}
	for _, dir := range []string{long, "/no/such", "."} {
		r := newTrial(t, "good")
		r.Env = append(r.Env, "TMPDIR="+dir, "PLUGIN_UNIX_SOCKET_DIR="+dir, "PLUGIN_CLIENT_CERT=stale")
		if err := r.Run(); err != nil || r.cost(t) != 6 {
			t.Errorf("TMPDIR=%s: %v: %s", dir, err, &r.stderr)
		}
	}
}

func TestConcurrentPlansLeakNoProcess(t *testing.T) {
	h := newHost(t, "good")
	var all sync.WaitGroup
	adms := make([]int, 32)
	for i := range adms {
		all.Go(func() {
			options := host.Options{Algorithm: []string{"", "good", "iterative", "unrestricted"}[i%4], OnProgress: func(host.Progress) {}}
			plan, err := h.Plan(t.Context(), mesh(4, 3), ring.Spec{Type: ring.BLSR2, Slots: 4}, options)
			if err != nil {
				t.Error(err)
				return
			}
			adms[i] = plan.ADMs
		})
	}
	all.Wait()
	for i := range adms {
		if adms[i] != adms[i%4] {
			t.Errorf("the same plans got different ADMs: %v", adms)
		}
	}
	h.Close()
	if len(children()) > 0 {
		t.Errorf("processes %v outlive Close", children())
	}
}

func TestProcessesAreReusedAndReplaced(t *testing.T) {
	h := newHost(t)
	solve := func() int {
		t.Helper()
		// A goroutine that ends while locked takes its thread with it. Had that
		// thread started the plugin, Linux would kill the plugin too.
		done := make(chan error)
		go func() {
			runtime.LockOSThread()
			_, err := h.Solve(t.Context(), square(), host.Options{Algorithm: "matching"})
			done <- err
		}()
		if err := <-done; err != nil || len(children()) != 1 {
			t.Fatalf("error %v with processes %v, want one", err, children())
		}
		return children()[0]
	}
	first := solve()
	for range 20 {
		if solve() != first {
			t.Fatal("the process was not reused")
		}
	}
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGSTOP} {
		idle := solve()
		_ = syscall.Kill(idle, signal)
		for fields := status(strconv.Itoa(idle)); len(fields) > 0 && fields[0] != "T"; fields = status(strconv.Itoa(idle)) {
			time.Sleep(time.Millisecond)
		}
		if solve() == idle {
			t.Errorf("the process was reused after %v", signal)
		}
	}
}

func TestCloseEndsCallsInProgress(t *testing.T) {
	h := newHost(t, "lateoverrun")
	_, err := h.Solve(t.Context(), square(), host.Options{Algorithm: "lateoverrun", OnProgress: func(p host.Progress) {
		if p.Cost > 0 {
			go h.Close()
		}
	}})
	_, later := h.Solve(t.Context(), square(), host.Options{Algorithm: "matching"})
	h.Close()
	if !errors.Is(err, host.ErrClosed) || !errors.Is(later, host.ErrClosed) || len(children()) > 0 {
		t.Errorf("got %v, then %v, with processes %v", err, later, children())
	}
}
