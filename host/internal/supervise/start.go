package supervise

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"

	"github.com/ringgroom/ringgroom/sdk"
)

// StartTimeout is the longest that a plugin may take to start and describe itself.
const StartTimeout = 5 * time.Second

// start returns a process that is ready to solve, unless ctx ends first.
func start(ctx context.Context, source Source, logger hclog.Logger) (*Process, error) {
	p := &Process{source: source, log: &transcript{logger: logger.Named(Quote(source.Name))}}
	connect := p.launch
	if source.Address != "" {
		connect = p.attach
	}
	err := connect(ctx)
	if err == nil {
		p.client = sdk.NewClient(p.conn)
		err = p.describe(ctx)
	}
	if err != nil {
		p.Abort()
		p.stop()
		return nil, err
	}
	return p, nil
}

func (p *Process) launch(ctx context.Context) error {
	path, err := p.source.Executable()
	if err != nil {
		return err
	}
	p.child = newChild(p.log)
	defer context.AfterFunc(ctx, p.child.kill)()

	// go-plugin makes a directory for the socket. Once connected nobody needs
	// it, and removing it now means that no ending can leave it behind.
	var socketDir string
	defer func() { os.RemoveAll(socketDir) }()
	p.plugin = plugin.NewClient(&plugin.ClientConfig{
		HandshakeConfig:  plugin.HandshakeConfig{ProtocolVersion: sdk.ProtocolVersion, MagicCookieKey: sdk.CookieKey, MagicCookieValue: sdk.CookieValue},
		Plugins:          plugin.PluginSet{},
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		Logger:           hclog.NewNullLogger(),
		SyncStdout:       p.log,
		SyncStderr:       p.log,
		SkipHostEnv:      true,
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: socketParent()},
		GRPCDialOptions:  []grpc.DialOption{grpc.WithIdleTimeout(0)}, // there is no dialling again
		RunnerFunc: func(_ hclog.Logger, handshake *exec.Cmd, dir string) (runner.Runner, error) {
			socketDir = dir
			p.child.cmd = &exec.Cmd{Path: path, Args: []string{path}, Env: append(environment(p.source), handshake.Env...)}
			if p.source.Builtin() {
				p.child.cmd.Args[0] = Prefix + p.source.Name // for process lists
			}
			return p.child, nil
		},
	})
	protocol, err := p.plugin.Client()
	if err != nil {
		return p.explainLaunch(ctx, err)
	}
	p.conn = protocol.(*plugin.GRPCClient).Conn
	return nil
}

// socketParent returns a directory that exists and whose path leaves room for a
// socket's, which may have 104 bytes at most.
func socketParent() string {
	dir := os.TempDir()
	if info, err := os.Stat(dir); runtime.GOOS != "windows" && (len(dir) > 50 || dir[0] != '/' || err != nil || !info.IsDir()) {
		return "/tmp"
	}
	return dir
}

// environment returns the host's own, less what would be taken for part of the
// handshake. The host may well be the plugin of some other program.
func environment(source Source) []string {
	env := slices.DeleteFunc(os.Environ(), func(setting string) bool {
		key, _, _ := strings.Cut(setting, "=")
		return slices.Contains([]string{sdk.BuiltinKey, "PLUGIN_CLIENT_CERT", "PLUGIN_MULTIPLEX_GRPC", plugin.EnvUnixSocketGroup}, key)
	})
	if source.Builtin() {
		env = append(env, sdk.BuiltinKey+"="+source.Name)
	}
	return env
}

// explainLaunch replaces go-plugin's riddles with what the plugin did.
func (p *Process) explainLaunch(ctx context.Context, err error) error {
	if errors.Is(err, errKilled) {
		return fmt.Errorf("it could not be started %w", context.Cause(ctx))
	}
	if p.child.cmd == nil || p.child.cmd.Process == nil {
		return err
	}
	var line string
	select {
	case line = <-p.child.firstLine:
	default:
		if ctx.Err() != nil {
			return fmt.Errorf("it sent no handshake %w", context.Cause(ctx))
		}
		return fmt.Errorf("it exited before the handshake %s", p.child.obituary(obituaryTimeout))
	}
	switch fields := strings.Split(line, "|"); {
	case len(fields) < 4 || fields[0] != strconv.Itoa(plugin.CoreProtocolVersion):
		return fmt.Errorf(`it printed "%s" in place of the handshake; a plugin logs to standard error`, Quote(line))
	case fields[1] != strconv.Itoa(sdk.ProtocolVersion):
		return fmt.Errorf("it speaks protocol version %s, and this host speaks %d; rebuild it or update the host", Quote(fields[1]), sdk.ProtocolVersion)
	case ctx.Err() != nil:
		return fmt.Errorf("it did not answer at the address in its handshake %w", context.Cause(ctx))
	}
	return fmt.Errorf(`its handshake "%s" is of no use: %s`, Quote(line), Quote(err.Error()))
}

// attach connects to a plugin that someone else started, and will stop.
func (p *Process) attach(context.Context) error {
	network, address, _ := strings.Cut(p.source.Address, ":")
	err := checkLocal(network, address)
	if err == nil {
		p.conn, err = grpc.NewClient("passthrough:///localhost",
			grpc.WithTransportCredentials(insecure.NewCredentials()),
			grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) {
				return new(net.Dialer).DialContext(ctx, network, address)
			}))
	}
	return err
}

func (p *Process) describe(ctx context.Context) error {
	d, err := p.client.Describe(ctx)
	switch {
	case err != nil && ctx.Err() != nil:
		return fmt.Errorf("it did not describe itself %w", context.Cause(ctx))
	case err != nil && p.child == nil:
		return fmt.Errorf("cannot attach to it; start it again or unset %s: %s", attachKey, Quote(status.Convert(err).Message()))
	case err != nil:
		return p.explainCall("describing itself", err)
	}
	if err := d.Validate(); err != nil {
		return errors.New("its description is faulty: " + Quote(strings.ReplaceAll(err.Error(), "\n", "; ")))
	}
	p.Description = inert(d)
	p.Description.Name = Quote(p.source.Name) // users know it by its file's name
	return nil
}

// inert makes the description's free text safe on a terminal.
func inert(d sdk.Description) sdk.Description {
	d.Summary, d.Guarantee = Quote(d.Summary), Quote(d.Guarantee)
	for i := range d.Options {
		d.Options[i].Summary = Quote(d.Options[i].Summary)
	}
	return d
}
