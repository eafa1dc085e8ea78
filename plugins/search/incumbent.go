package search

import (
	"sync"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// A solution keeps every limit but perhaps those on the number of groups.
type solution struct {
	groups []ringmodel.Group
	score  ringmodel.Score
}

// A ranking orders the solutions of an instance.
type ranking struct{ ringmodel.Limits }

// excess returns the number of groups beyond the limit.
func (r ranking) excess(score ringmodel.Score) int {
	if r.MaxGroups == 0 {
		return 0
	}
	return max(0, score.Groups-r.MaxGroups)
}

// better ranks scores as the host does, after how far they are over the limit.
func (r ranking) better(a, b ringmodel.Score) bool {
	if r.excess(a) != r.excess(b) {
		return r.excess(a) < r.excess(b)
	}
	return r.Better(a, b)
}

// compare is better for sorting.
func (r ranking) compare(a, b ringmodel.Score) int {
	switch {
	case r.better(a, b):
		return -1
	case r.better(b, a):
		return 1
	}
	return 0
}

// An incumbent is the best solution of a request so far, which it streams to the
// host. It may be closed while the search is still busy.
type incumbent struct {
	ranking
	req *sdk.Request
	// thrifty streams only large gains, as each takes the host seconds to check.
	thrifty bool
	done    func() error // of the request's context

	mu       sync.Mutex
	best     solution
	found    bool
	ratio    float64 // the guarantee that holds for best, or 0
	streamed int     // the cost that the host has, or 0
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
	if c.found && !c.better(candidate.score, c.best.score) {
		return
	}
	c.best, c.found = candidate, true
	if c.excess(c.best.score) == 0 && c.worthStreaming() {
		c.streamed = c.best.score.Cost
		c.req.Improve(sdk.Result{Groups: c.best.groups, Ratio: c.ratio})
	}
}

func (c *incumbent) worthStreaming() bool {
	return !c.thrifty || c.done() == nil && (c.streamed == 0 || c.best.score.Cost < c.streamed-c.streamed/3)
}

func (c *incumbent) solution() solution {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.best
}

// close refuses later offers, so that the fields may be read without the lock.
func (c *incumbent) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
}
