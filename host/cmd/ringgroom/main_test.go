package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ringgroom/ringgroom/sdk"
)

// root is the repository's, from this package's directory.
const root = "../../.."

// TestMain puts this program on the PATH, with two external plugins beside it.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"ringgroom":               main,
		"ringgroom-plugin-inturn": func() { sdk.Serve(inTurn{}) },
		"ringgroom-plugin-broken": func() { os.Exit(7) },
	})
}

// TestScripts runs testdata/script. Each script starts with a copy of examples/,
// has the external plugins in $PLUGINS, and may use two more commands:
//
//	exits CODE COMMAND [ARG...]   run a command that must end with this code
//	schema NAME FILE              FILE keeps docs/schemas/NAME.schema.json
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("PLUGINS", pluginDir(t))
			env.Setenv("ESC", "\x1b")
			return copyExamples(env.WorkDir)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := strconv.Itoa(codeOf(ts.Exec(args[1], args[2:]...))); got != args[0] {
					ts.Fatalf("the exit code is %s, want %s", got, args[0])
				}
			},
			"schema": func(ts *testscript.TestScript, neg bool, args []string) {
				if err := validate(args[0], ts.ReadFile(args[1])); (err != nil) != neg {
					ts.Fatalf("against the schema: %v", err)
				}
			},
		},
	})
}

func pluginDir(t testing.TB) string {
	path, err := exec.LookPath("ringgroom")
	must(t, err)
	return filepath.Dir(path)
}

func copyExamples(dir string) error {
	return os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(root+"/examples"))
}

// codeOf returns the exit code of a command that ended with err, or -1 if it has none.
func codeOf(err error) int {
	if exited, ok := errors.AsType[*exec.ExitError](err); ok {
		return exited.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// inTurn fills the groups in the order of the sets. Once it has sent that, it
// fails if the file of its option "crash" exists. If the file of "hold" does, it
// creates that name with ".held" and waits to be stopped, or for the file to go.
type inTurn struct{}

func (inTurn) Describe() sdk.Description {
	return sdk.Description{
		Name:    "inturn",
		Summary: "fills the groups in turn",
		Options: []sdk.Option{{Name: "crash", Summary: "a file", Default: ""}, {Name: "hold", Summary: "a file", Default: ""}},
	}
}

func (inTurn) Solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	var parts [][]int
	for copies := sdk.Expand(req.Instance); len(copies) > 0; {
		n := min(len(copies), req.Instance.G)
		parts, copies = append(parts, copies[:n]), copies[n:]
	}
	result := sdk.Result{Groups: sdk.Collect(parts)}
	req.Log().Info("filled the groups")
	req.Improve(result)
	if exists(option(req, "crash")) {
		panic("told to crash") // unlike an exit, this lets the result out first
	}
	for hold := option(req, "hold"); exists(hold) && ctx.Err() == nil; time.Sleep(5 * time.Millisecond) {
		if err := os.WriteFile(hold+".held", nil, 0o666); err != nil {
			return result, err
		}
	}
	return result, nil
}

// option falls back on the environment, for commands that pass no options.
func option(req *sdk.Request, name string) string {
	return cmp.Or(req.Options.String(name), os.Getenv(strings.ToUpper(name)))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
