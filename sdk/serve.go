package sdk

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/ringgroom/ringgroom/sdk/internal/wire"
)

// The handshake by which a host starts a plugin. [Serve] and package host take
// care of it.
const (
	// ProtocolVersion is that of plugin.proto. It is apart from the module's.
	ProtocolVersion = 1
	// A host sets the environment variable CookieKey to CookieValue, so that
	// a plugin can tell when it is run by hand. It is no secret.
	CookieKey   = "RINGGROOM_PLUGIN"
	CookieValue = "ring-grooming"
)

// Serve runs the algorithm as a plugin until the host has finished with it or
// is gone. It is all that a plugin's main function does.
//
// Run by hand with --debug, as under a debugger, the plugin instead prints the
// setting that attaches hosts to it, and serves them until it is interrupted.
func Serve(algorithm Algorithm) {
	switch {
	case os.Getenv(CookieKey) == CookieValue:
		serveHost(algorithm)
	case len(os.Args) == 2 && os.Args[1] == "--debug":
		serveDebugger(algorithm)
	default:
		d := algorithm.Describe()
		fmt.Fprintf(os.Stderr, usage, d.Name, d.Summary)
		os.Exit(2)
	}
}

const usage = `%[1]s: %[2]s

This is a ringgroom plugin. Name it ringgroom-plugin-%[1]s, put it in a directory, and run
    ringgroom plan TRAFFIC -g 16 --plugin-dir DIRECTORY --algorithm %[1]s
To run it under a debugger, give it --debug.
`

func serveHost(algorithm Algorithm) {
	go func() {
		awaitOrphaning()
		os.Exit(1)
	}()
	logger := hclog.New(&hclog.LoggerOptions{Level: hclog.Trace, JSONFormat: true, DisableTime: true})
	stdout, stderr := os.Stdout, os.Stderr
	plugin.Serve(serveConfig(algorithm, logger, sync.OnceFunc(func() {
		// go-plugin has by now sent these through gRPC, where the last
		// words of a dying process would be lost.
		os.Stdout, os.Stderr = stdout, stderr
		os.Unsetenv(CookieKey) // what the algorithm runs is no plugin
	})))
}

func serveDebugger(algorithm Algorithm) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	listening := make(chan *plugin.ReattachConfig)
	go func() {
		addr, name := (<-listening).Addr, algorithm.Describe().Name
		fmt.Fprintf(os.Stderr, "Set this where you run ringgroom, and give it --algorithm %s. Ctrl-C ends the plugin.\n", name)
		fmt.Printf("RINGGROOM_ATTACH=%s=%s:%s\n", name, addr.Network(), addr)
	}()
	config := serveConfig(algorithm, hclog.New(&hclog.LoggerOptions{Level: hclog.Trace}), func() {})
	config.Test = &plugin.ServeTestConfig{Context: ctx, ReattachConfigCh: listening}
	plugin.Serve(config)
}

func serveConfig(algorithm Algorithm, logger hclog.Logger, connected func()) *plugin.ServeConfig {
	return &plugin.ServeConfig{
		HandshakeConfig: plugin.HandshakeConfig{ProtocolVersion: ProtocolVersion, MagicCookieKey: CookieKey, MagicCookieValue: CookieValue},
		Plugins:         plugin.PluginSet{"algorithm": &service{server: &server{algorithm: algorithm, logger: logger, connected: connected}}},
		Logger:          hclog.New(&hclog.LoggerOptions{Level: hclog.Error}), // for go-plugin's own troubles
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			// The default of 4 MiB is too little for a large instance.
			return grpc.NewServer(append(options, grpc.MaxRecvMsgSize(math.MaxInt32))...)
		},
	}
}

// A service is a server in the form that go-plugin asks for.
type service struct {
	plugin.NetRPCUnsupportedPlugin
	server *server
}

func (s *service) GRPCServer(_ *plugin.GRPCBroker, registrar *grpc.Server) error {
	wire.RegisterAlgorithmServer(registrar, s.server)
	return nil
}

func (*service) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return NewClient(conn), nil
}
