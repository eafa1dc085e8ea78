package host_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// censusKey names a directory in which each fake process leaves a file named
// after its id.
const censusKey = "FAKE_CENSUS"

func runFake(name string) {
	enrol(os.Getpid())
	if start, ok := falseStarts[name]; ok {
		start()
		return
	}
	d := sdk.Description{
		Name: "fake", Summary: "a fake \x1b[2J plugin", Accepts: sdk.Capabilities{MaxGroups: true},
		Options: []sdk.Option{{Name: "n", Summary: "a number", Default: 1, Min: 1, Max: 9}},
	}
	solve, ok := fakeSolvers[name]
	if !ok {
		solve = fakeSolvers["good"]
	}
	sdk.Serve(fake{d, solve})
}

func enrol(pid int) {
	if dir := os.Getenv(censusKey); dir != "" {
		_ = os.WriteFile(filepath.Join(dir, strconv.Itoa(pid)), nil, 0o600)
	}
}

func hang() { time.Sleep(time.Minute) }

// falseStarts go wrong before they are asked to solve.
var falseStarts = map[string]func(){
	"exit":     func() { fmt.Fprintln(os.Stderr, "no licence found"); os.Exit(7) },
	"chatter":  func() { fmt.Println("hello \x1b[31mworld"); sdk.Serve(fake{}) },
	"silence":  hang,
	"version":  func() { fmt.Println("1|2|unix|" + ownSocket() + "|grpc"); hang() },
	"netrpc":   func() { fmt.Println("1|1|unix|" + ownSocket() + "|netrpc"); hang() },
	"nobody":   func() { fmt.Println("1|1|unix|" + ownSocket() + "|grpc"); hang() },
	"endless":  func() { fmt.Print(strings.Repeat("x", 1<<20)); hang() },
	"bequest":  func() { leaveGrandchild(); os.Exit(1) },
	"nameless": func() { sdk.Serve(fake{}) },
	"deaf": func() {
		if listener, err := net.Listen("unix", ownSocket()); err == nil {
			defer listener.Close()
			fmt.Println("1|1|unix|" + ownSocket() + "|grpc")
			hang()
		}
	},
	// Like a plugin in another language, it has no SDK to watch its parent.
	"unwatched": func() { fmt.Fprintln(os.Stderr, `{"@level":"warn","@message":"ready"}`); hang() },
}

func ownSocket() string { return filepath.Join(os.Getenv("PLUGIN_UNIX_SOCKET_DIR"), "socket") }

// leaveGrandchild starts a process that holds this one's pipes.
func leaveGrandchild() {
	cmd := exec.Command("sleep", "60")
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	if cmd.Start() == nil {
		enrol(cmd.Process.Pid)
	}
}

func suspend() {
	_ = exec.Command("sh", "-c", fmt.Sprint("kill -STOP ", os.Getpid())).Run()
	hang()
}

// cut returns the copies in order, n to a group.
func cut(req *sdk.Request, n int) sdk.Result {
	return sdk.Result{Groups: sdk.Collect(slices.Collect(slices.Chunk(sdk.Expand(req.Instance), n)))}
}

type solver = func(context.Context, *sdk.Request) (sdk.Result, error)

// after returns a solver that acts, and then answers well.
func after(act func(*sdk.Request)) solver {
	return func(_ context.Context, req *sdk.Request) (sdk.Result, error) {
		act(req)
		return cut(req, req.Instance.G), nil
	}
}

// spoiling returns a solver that changes a good answer.
func spoiling(change func(*sdk.Result)) solver {
	return func(_ context.Context, req *sdk.Request) (sdk.Result, error) {
		result := cut(req, req.Instance.G)
		change(&result)
		return result, nil
	}
}

func failing(err error) solver {
	return func(context.Context, *sdk.Request) (sdk.Result, error) { return sdk.Result{}, err }
}

// streaming returns a solver that sends each set alone, and then acts.
func streaming(act func()) solver {
	return after(func(req *sdk.Request) { req.Improve(cut(req, 1)); act() })
}

func die() { fmt.Fprintln(os.Stderr, "out of luck"); os.Exit(3) }

var fakeSolvers = map[string]solver{
	"good": after(func(*sdk.Request) {}),

	"panic":      after(func(*sdk.Request) { panic("oops") }),
	"sidepanic":  after(func(*sdk.Request) { go panic("oops aside"); hang() }),
	"death":      after(func(*sdk.Request) { die() }),
	"overrun":    after(func(*sdk.Request) { hang() }),
	"suspended":  after(func(*sdk.Request) { suspend() }),
	"orphaner":   after(func(*sdk.Request) { leaveGrandchild(); die() }),
	"error":      failing(errors.New("bad \x1b[2J news")),
	"picky":      failing(fmt.Errorf("%w: too round", sdk.ErrUnsupported)),
	"infeasible": failing(sdk.ErrInfeasible),
	"notfound":   failing(sdk.ErrNotFound),

	"lost":     spoiling(func(r *sdk.Result) { r.Groups = r.Groups[1:] }),
	"doubled":  spoiling(func(r *sdk.Result) { r.Groups = append(r.Groups, r.Groups[0]) }),
	"overfull": spoiling(func(r *sdk.Result) { r.Groups = []ringmodel.Group{slices.Concat(r.Groups...)} }),
	"range":    spoiling(func(r *sdk.Result) { r.Groups[0][0].Set = 99 }),
	"boast":    spoiling(func(r *sdk.Result) { r.LowerBound = 7 }),
	"nan":      spoiling(func(r *sdk.Result) { r.Ratio = math.NaN() }),
	"bloat": spoiling(func(r *sdk.Result) {
		r.Groups[0] = slices.Repeat(ringmodel.Group{{Set: -1, Count: -1, Slot: -1, Route: -1}}, 200_000)
	}),
	"claim": spoiling(func(r *sdk.Result) { r.LowerBound, r.Ratio, r.Groups[0][0].Slot = 6, 2, 5 }),

	"latedeath":     streaming(die),
	"latepanic":     streaming(func() { panic("oops") }),
	"lateoverrun":   streaming(hang),
	"latesuspended": streaming(suspend),
	"relapse": func(_ context.Context, req *sdk.Request) (sdk.Result, error) {
		req.Improve(cut(req, 1))
		req.Improve(cut(req, req.Instance.G))
		return cut(req, 1), nil
	},
	"patient": func(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
		req.Improve(cut(req, 1))
		req.Log().Warn("ready")
		<-ctx.Done()
		return cut(req, req.Instance.G), nil
	},
	"lastgasp": func(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
		req.Improve(cut(req, 1))
		<-ctx.Done()
		return sdk.Result{Groups: cut(req, 1).Groups[1:]}, nil
	},
	"slow": func(ctx context.Context, _ *sdk.Request) (sdk.Result, error) {
		<-ctx.Done()
		return sdk.Result{}, ctx.Err()
	},
	"mirror": func(_ context.Context, req *sdk.Request) (sdk.Result, error) {
		stdin, _ := io.ReadAll(os.Stdin)
		return sdk.Result{}, fmt.Errorf("%w: seed=%d threads=%d n=%d bound=%d stdin=%q cookie=%q",
			sdk.ErrUnsupported, req.Seed, req.Threads, req.Options.Int("n"), <-req.Bound, stdin, os.Getenv(sdk.CookieKey))
	},

	"parent": after(func(*sdk.Request) { leaveGrandchild() }),
	"daemon": after(func(*sdk.Request) { // its child leaves the group, and holds the pipes until the test ends
		cmd := exec.Command("setsid", "sh", "-c", `echo >&3; while [ -d "$FAKE_CENSUS" ]; do sleep 0.2; done`)
		hasLeft, tell, err := os.Pipe()
		cmd.Stdout, cmd.Stderr, cmd.ExtraFiles = os.Stdout, os.Stderr, []*os.File{tell}
		if err != nil || cmd.Start() != nil {
			die()
		}
		_, _ = hasLeft.Read(make([]byte, 1))
	}),
	"flood": after(func(req *sdk.Request) {
		for i := range 5000 {
			req.Log().Warn("flood", "line", i)
			fmt.Println(strings.Repeat("y", 1000))
		}
		fmt.Fprint(os.Stderr, strings.Repeat("z", 10<<20))
	}),
	"garble": after(func(*sdk.Request) {
		fmt.Fprintln(os.Stderr, `{"@level":30}`+"\n"+`{"@level":"error","@message":"\u001b[2J","@timestamp":[]}`+"\n{\xff")
	}),
}
