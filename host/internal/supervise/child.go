package supervise

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/netip"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"time"
)

// drainTimeout is how long a dead plugin's pipes may stay open. Only a
// grandchild that has left the process group can keep them so.
const drainTimeout = 200 * time.Millisecond

var errKilled = errors.New("killed before it started")

// A child is a plugin's operating-system process, as a runner for go-plugin.
// It shows go-plugin the handshake and nothing else of what the plugin writes.
type child struct {
	cmd *exec.Cmd
	log *transcript

	handshake *io.PipeReader
	firstLine chan string   // holds the first line of standard output, once there is one
	exited    chan struct{} // closed once the process is reaped and its output read

	mu     sync.Mutex
	pid    int  // 0 before the start and after the end, when it may be another's
	killed bool // Kill was called
}

func newChild(log *transcript) *child {
	return &child{log: log, firstLine: make(chan string, 1), exited: make(chan struct{})}
}

// Start starts the process, with no standard input and in a group of its own.
func (c *child) Start(context.Context) error {
	stdout, stdoutEnd, err := os.Pipe()
	if err != nil {
		return err
	}
	defer stdoutEnd.Close()
	stderr, stderrEnd, err := os.Pipe()
	if err != nil {
		stdout.Close()
		return err
	}
	defer stderrEnd.Close()
	c.cmd.Stdin, c.cmd.Stdout, c.cmd.Stderr, c.cmd.SysProcAttr = nil, stdoutEnd, stderrEnd, processAttributes()

	var relay *io.PipeWriter
	c.handshake, relay = io.Pipe()
	started := make(chan error)
	go func() {
		defer close(c.exited)
		defer stdout.Close()
		defer stderr.Close()
		// Linux sends Pdeathsig when the thread that started the child
		// ends, so that thread is held for as long as the child lives.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := c.spawn()
		started <- err
		if err != nil {
			return
		}
		var readers sync.WaitGroup
		readers.Go(func() { c.readStdout(stdout, relay) })
		readers.Go(func() { c.log.read(stderr) })
		c.reap()
		giveUp := time.AfterFunc(drainTimeout, func() { stdout.Close(); stderr.Close() })
		defer giveUp.Stop()
		readers.Wait()
	}()
	return <-started
}

func (c *child) spawn() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.killed {
		return errKilled
	}
	err := c.cmd.Start()
	switch {
	case err == nil:
		c.pid = c.cmd.Process.Pid
		return nil
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("cannot run %s: permission denied; try chmod +x", c.cmd.Path)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("cannot run %s: it, or the interpreter on its first line, does not exist", c.cmd.Path)
	}
	return fmt.Errorf("cannot run %s: %w", c.cmd.Path, Pathless(err))
}

// reap waits for the process to end, and then ends whatever it left running.
func (c *child) reap() {
	_ = c.cmd.Wait() // the state is in cmd.ProcessState
	c.mu.Lock()
	defer c.mu.Unlock()
	killGroup(c.cmd.Process)
	c.pid = 0
}

func (c *child) readStdout(stdout io.Reader, relay *io.PipeWriter) {
	r := bufio.NewReaderSize(stdout, maxLine)
	if line, _ := r.ReadSlice('\n'); len(line) > 0 {
		c.firstLine <- strings.TrimSpace(string(line))
		_, _ = relay.Write(line) // go-plugin reads to the end
	}
	relay.Close()
	c.log.read(r)
}

// Kill ends the process and its group, or keeps it from starting.
func (c *child) Kill(context.Context) error {
	c.kill()
	return nil
}

func (c *child) kill() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.killed = true
	if c.pid != 0 {
		killGroup(c.cmd.Process)
	}
}

// suspended reports whether a signal such as SIGSTOP holds the process still.
func (c *child) suspended() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.pid != 0 && isSuspended(c.pid)
}

// obituary says how the process ended, and with what last words. It returns ""
// if the process is still running after a wait.
func (c *child) obituary(wait time.Duration) string {
	select {
	case <-c.exited:
	case <-time.After(wait):
		return ""
	}
	if words := c.log.lastWords(); words != "" {
		return fmt.Sprintf("(%s): %s", c.cmd.ProcessState, words)
	}
	return fmt.Sprintf("(%s)", c.cmd.ProcessState)
}

// Wait waits for the process to end.
func (c *child) Wait(context.Context) error {
	<-c.exited
	return nil
}

// ID returns the process's id, or "" if it never started.
func (c *child) ID() string {
	if c.cmd.Process == nil {
		return ""
	}
	return strconv.Itoa(c.cmd.Process.Pid)
}

// PluginToHost lets through the address in a handshake if it is local.
func (*child) PluginToHost(network, address string) (string, string, error) {
	return network, address, checkLocal(network, address)
}

// checkLocal keeps a user's traffic on this machine, since nothing encrypts it.
func checkLocal(network, address string) error {
	if network == "unix" {
		return nil
	}
	if at, err := netip.ParseAddrPort(address); network == "tcp" && err == nil && at.Addr().IsLoopback() {
		return nil
	}
	return fmt.Errorf("its address %.80q is neither a Unix socket nor a loopback IP address and port", network+":"+address)
}

// The rest of go-plugin's runner.

func (*child) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
func (c *child) Name() string                  { return c.cmd.Path }
func (c *child) Stdout() io.ReadCloser         { return c.handshake }
func (*child) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
func (*child) Diagnose(context.Context) string { return "" }
