package host_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/ringgroom/ringgroom/host"
	_ "github.com/ringgroom/ringgroom/plugins/builtin"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

// scratch holds what the tests share: the command, and the fake plugins.
var scratch string

// TestMain is also the main function of every fake plugin: each is a link to
// this executable, and the link's name says which to be.
func TestMain(m *testing.M) {
	if name, ok := strings.CutPrefix(filepath.Base(os.Args[0]), "ringgroom-plugin-"); ok {
		runFake(name)
		return
	}
	var err error
	if scratch, err = os.MkdirTemp("", "host-test"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	os.Unsetenv("RINGGROOM_PLUGIN_PATH")
	os.Unsetenv("RINGGROOM_ATTACH")
	os.Setenv("GORACE", "atexit_sleep_ms=0 halt_on_error=1") // for plugin processes
	m.Run()
}

var buildCommand = sync.OnceValue(func() error {
	if out, err := exec.Command("go", "build", "-o", scratch, "./cmd/ringgroom").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
})

// commandPath returns the ringgroom command's executable.
func commandPath(t testing.TB) string {
	t.Helper()
	if err := buildCommand(); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(scratch, "ringgroom")
}

// fakeDir returns a directory that holds the named fake plugins.
func fakeDir(t testing.TB, names ...string) string {
	t.Helper()
	self, err := os.Executable()
	dir := t.TempDir()
	for _, name := range names {
		if err == nil {
			err = os.Symlink(self, filepath.Join(dir, "ringgroom-plugin-"+name))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// newHost returns a host with the built-in plugins and the named fakes.
func newHost(t testing.TB, fakes ...string) *host.Host {
	t.Helper()
	h := host.New(host.Config{PluginDirs: []string{fakeDir(t, fakes...)}})
	t.Cleanup(h.Close)
	return h
}

// square is four sets in a cycle, with g = 2. Its optimum is 6, and it costs 8
// with each set alone.
func square() *ringmodel.Instance {
	in := &ringmodel.Instance{Universe: 4, G: 2}
	for _, elements := range [][]int{{0, 1}, {1, 2}, {2, 3}, {0, 3}} {
		in.Sets = append(in.Sets, ringmodel.Set{Elements: elements, Count: 1, Size: 1})
	}
	return in
}

// mesh is traffic of some circuits between every two of n nodes.
func mesh(n, circuits int) *ring.Traffic {
	traffic := new(ring.Traffic)
	for i := range n {
		name := string(rune('A' + i))
		for _, earlier := range traffic.Nodes {
			traffic.Demands = append(traffic.Demands, ring.Demand{From: earlier, To: name, Circuits: circuits})
		}
		traffic.Nodes = append(traffic.Nodes, name)
	}
	return traffic
}

// A fake is an algorithm made of a function.
type fake struct {
	description sdk.Description
	solve       func(context.Context, *sdk.Request) (sdk.Result, error)
}

func (f fake) Describe() sdk.Description { return f.description }

func (f fake) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	return f.solve(ctx, req)
}
