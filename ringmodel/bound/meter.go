package bound

// A meter stands in for the clock, so that results repeat. Its unit is a step
// that takes a nanosecond or two.
type meter struct {
	left int
	// stopped is told of the steps every so often, and may end the work early.
	stopped func(steps int) bool
	untold  int
}

// spend counts steps, and reports whether the work may go on.
func (m *meter) spend(steps int) bool {
	m.left -= steps
	if m.untold += steps; m.untold >= 1<<18 {
		if m.stopped(m.untold) {
			m.left = -1 << 60 // more than any reserve makes up for
		}
		m.untold = 0
	}
	return m.left > 0
}
