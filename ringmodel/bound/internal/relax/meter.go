package relax

// A Meter stands in for the clock, so that results repeat. Its unit is a step
// that takes a nanosecond or two. The numbers in calls of Spend are such times, from profiles.
type Meter struct {
	Left       int // the steps that may still be spent
	stopped    func(steps int) bool
	unreported int
}

// NewMeter returns a meter with some steps to spend. Unless it is nil, stopped is
// told of the steps every so often, and may end the work early.
func NewMeter(steps int, stopped func(steps int) bool) *Meter {
	return &Meter{Left: steps, stopped: stopped}
}

// Spend counts steps, and reports whether the work may go on.
func (m *Meter) Spend(steps int) bool {
	const reportEvery = 1 << 18
	m.Left -= steps
	m.unreported += steps
	if m.unreported >= reportEvery {
		if m.stopped != nil && m.stopped(m.unreported) {
			m.Left = -1 << 60 // more than any reserve makes up for
		}
		m.unreported = 0
	}
	return m.Left > 0
}
