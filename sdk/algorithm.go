// Package sdk turns a Ring Grooming algorithm into a ringgroom plugin.
//
// Implement [Algorithm] and call [Serve] from main:
//
//	func main() { sdk.Serve(myAlgorithm{}) }
//
// Build that as ringgroom-plugin-NAME, and the host finds it through
// --plugin-dir. The host validates the instance, checks the options and
// verifies every result, so an algorithm need only solve. Package sdktest
// checks that it does. Plugins in other languages speak plugin.proto.
package sdk

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// An Algorithm solves Ring Grooming instances.
type Algorithm interface {
	// Describe returns the same description every time.
	Describe() Description

	// Solve returns the best result that it can find for a valid instance
	// that the description accepts. It must not change the instance.
	//
	// When ctx is done, at the time limit or on an interrupt, Solve returns
	// promptly with its best result, or with ctx.Err() if it has none.
	// Without a time limit, the result depends on the instance, the seed and
	// the options alone.
	Solve(ctx context.Context, req *Request) (Result, error)
}

// Errors that Solve may wrap to say why it has no result. Any other error is a
// failure of the plugin.
var (
	// ErrUnsupported declines an instance for a reason that [Capabilities]
	// cannot express.
	ErrUnsupported = errors.New("unsupported instance")
	// ErrInfeasible says that no solution keeps the limits, by proof.
	ErrInfeasible = errors.New("no solution keeps the limits")
	// ErrNotFound says that none was found, though one may exist.
	ErrNotFound = errors.New("no solution was found within the limits")
)

// A Request is one problem to solve. Only Instance is needed to make one by
// hand, along with the options that the algorithm reads.
type Request struct {
	Instance *ringmodel.Instance
	// Seed is the only source of randomness that an algorithm may use.
	Seed uint64
	// Threads is the number of cores to use; less than 1 stands for 1.
	Threads int
	// TimeLimit, unless 0, is the time to use. Solve's context ends with it.
	TimeLimit time.Duration
	// Options holds a checked value for every option of the description.
	Options Options
	// Bound, unless nil, delivers at most one proved lower bound on the cost
	// and is then closed. The host works on it beside the solve, so a result
	// stays repeatable only if the algorithm waits for it at a fixed point.
	Bound <-chan int
	// OnImprove, unless nil, receives what is passed to [Request.Improve].
	OnImprove func(Result)
	// Logger, unless nil, is what [Request.Log] returns.
	Logger hclog.Logger
}

// Improve streams a better result to the host, which keeps it even if the
// plugin then dies. The first result has arrived when Improve returns. Later
// ones are copied and sent in the background, where a newer one may overtake
// them. The groups may be reused at once, and any goroutine may call it.
func (r *Request) Improve(result Result) {
	if r.OnImprove != nil {
		r.OnImprove(result)
	}
}

// Log returns a logger whose lines reach the host's log.
func (r *Request) Log() hclog.Logger {
	if r.Logger == nil {
		return hclog.NewNullLogger()
	}
	return r.Logger
}

// A Result is a solution with what the algorithm knows of its quality.
type Result struct {
	Groups []ringmodel.Group
	// LowerBound, unless 0, is a cost that no solution can go below.
	LowerBound int
	// Ratio, unless 0, is a proved cap on this result's cost / optimum.
	Ratio float64
}

// Expand lists the instance's copies one by one, each as the index of its set.
// It suits an algorithm that follows the paper in ignoring counts.
func Expand(in *ringmodel.Instance) []int {
	copies := make([]int, 0, in.Copies())
	for i := range in.Sets {
		for range in.Sets[i].Count {
			copies = append(copies, i)
		}
	}
	return copies
}

// Collect is the way back from [Expand]. It counts the set indices of each part
// into a group, and drops empty parts.
func Collect(parts [][]int) []ringmodel.Group {
	groups := make([]ringmodel.Group, 0, len(parts))
	for _, part := range parts {
		var group ringmodel.Group
		for _, set := range slices.Sorted(slices.Values(part)) {
			if len(group) == 0 || group[len(group)-1].Set != set {
				group = append(group, ringmodel.Member{Set: set})
			}
			group[len(group)-1].Count++
		}
		if len(group) > 0 {
			groups = append(groups, group)
		}
	}
	return groups
}
