package search

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// An incumbent is the best solution of a request so far, which it streams to the
// host. Its result may be taken while the search is still busy.
type incumbent struct {
	in  *ringmodel.Instance
	req *sdk.Request
	// thrifty streams only large gains, as each takes the host seconds to check.
	thrifty bool
	done    func() error // of the request's context

	mu       sync.Mutex
	best     solution
	found    bool
	ratio    float64 // the guarantee that holds for best, or 0
	streamed int     // the cost that the host has, or 0
	fault    error   // the first sign of a bug in the search
	closed   bool
}

// offer keeps a solution if it is the best so far. The ratio, unless 0, is a
// guarantee that holds for any solution at least as good.
func (c *incumbent) offer(candidate solution, ratio float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return
	}
	c.ratio = max(c.ratio, ratio)
	if c.found && !anneal.Better(c.in, candidate.Score, c.best.Score) {
		return
	}
	c.best, c.found = candidate, true
	if anneal.Excess(c.in, c.best.Score) == 0 && c.worthStreaming() {
		c.streamed = c.best.Score.Cost
		c.req.Improve(sdk.Result{Groups: c.best.Groups, Ratio: c.ratio})
	}
}

func (c *incumbent) worthStreaming() bool {
	return !c.thrifty || c.done() == nil && (c.streamed == 0 || c.best.Score.Cost < c.streamed-c.streamed/streamedGain)
}

func (c *incumbent) solution() solution {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.best
}

// fail records an error that only a bug can cause. The run ends with it, and
// the host keeps what has been streamed.
func (c *incumbent) fail(err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.fault = cmp.Or(c.fault, err)
}

// result returns what [sdk.Algorithm.Solve] should, and refuses later offers.
func (c *incumbent) result() (sdk.Result, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	switch score := c.best.Score; {
	case c.fault != nil:
		// It is not wrapped, since it may be an error that blames the input.
		return sdk.Result{}, fmt.Errorf("internal fault: %s", c.fault.Error())
	case c.found && anneal.Excess(c.in, score) == 0:
		return sdk.Result{Groups: c.best.Groups, Ratio: c.ratio}, nil
	case !c.found || c.done() != nil && c.req.TimeLimit == 0:
		return sdk.Result{}, cmp.Or(c.done(), sdk.ErrNotFound)
	case c.in.Existing != nil && score.Moves > c.in.Existing.MaxMoves:
		return sdk.Result{}, fmt.Errorf("%w: its best needs %d moves", sdk.ErrNotFound, score.Moves)
	default:
		return sdk.Result{}, fmt.Errorf("%w: its best needs %d", sdk.ErrNotFound, score.Groups)
	}
}
