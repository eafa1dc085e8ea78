package host

import (
	"fmt"
	"math"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// An incumbent is the best result that a plugin has sent for an instance.
type incumbent struct {
	in    *ringmodel.Instance
	found bool
	best  sdk.Result // verified; its bound is the highest of any result
	score ringmodel.Score
}

// offer verifies a result, and keeps it unless it is worse than the best. Of
// equals it keeps the later: which of the streamed results arrive is a matter of
// timing, but the last always does.
func (c *incumbent) offer(result sdk.Result) error {
	if err := c.in.Verify(result.Groups); err != nil {
		return fmt.Errorf("its solution is invalid: %s", firstFault(err))
	}
	if result.Ratio != 0 && !(1 <= result.Ratio && result.Ratio < math.Inf(1)) {
		return fmt.Errorf("it claims a ratio of %v to the optimum", result.Ratio)
	}
	score, claimed := c.in.Score(result.Groups), max(c.best.LowerBound, result.LowerBound)
	if !c.found || !c.in.Better(c.score, score) {
		c.found, c.best, c.score = true, result, score
		c.clearUnused()
	}
	c.best.LowerBound = claimed
	if claimed > c.score.Cost {
		return fmt.Errorf("it claims a lower bound of %d, above its own cost of %d", claimed, c.score.Cost)
	}
	return nil
}

// clearUnused clears the fields that mean nothing here, and so went unverified.
func (c *incumbent) clearUnused() {
	routed, slotted := c.in.Routed(), c.in.Slotted()
	for _, group := range c.best.Groups {
		for i := range group {
			m := &group[i]
			m.Pair = 0
			if !routed {
				m.Route = 0
			}
			if !slotted {
				m.Slot, m.Scatter = 0, ringmodel.Slots{}
			} else if parts := m.Scatter.All(); len(parts) > 0 {
				m.Slot = parts[0]
			}
		}
	}
}

// firstFault words the first of some joined faults.
func firstFault(err error) string {
	if joined, ok := err.(interface{ Unwrap() []error }); ok && len(joined.Unwrap()) > 1 {
		return joined.Unwrap()[0].Error() + ", among other faults"
	}
	return err.Error()
}
