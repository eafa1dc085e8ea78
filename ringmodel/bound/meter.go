package bound

import "context"

// A meter stands in for the clock, so that results repeat. Its unit is a step
// that takes about a nanosecond.
type meter struct {
	ctx  context.Context
	left int
	poll int // the steps until ctx is next looked at
}

// spend counts steps, and reports whether the work may go on.
func (m *meter) spend(steps int) bool {
	m.left -= steps
	if m.poll -= steps; m.poll < 0 {
		m.poll = 1 << 18
		if m.ctx.Err() != nil {
			m.left = 0
		}
	}
	return m.left > 0
}
