package regroom

// descend takes back moves and switching, and drops idle elements, for as long as
// every copy stays assigned and the energy falls, or until the job's work is done.
func (a *annealer) descend() {
	// No gain in cost or ties is to be worth an unassigned copy.
	a.prices = prices{unassigned: forbidden << 10, added: tiePrice, move: tiePrice, switched: 1}
	a.reprice(func(*class) int { return a.prices.unassigned })
	a.strict, a.ties = a.frame != nil && !a.uniform, true
	more := func() bool { return a.work < a.job.Work && !a.job.Cancelled() }
	for before := a.energy() + 1; a.energy() < before; {
		before = a.energy()
		for i := 0; i < len(a.oldPlaces) && more(); {
			if limit := a.energy() - 1; !a.moveBack(&a.oldPlaces[i], 1) || !a.finishTrial(limit) {
				i++
			}
		}
		for i := int32(0); int(i) < len(a.paths) && more(); {
			lower := a.energy() - 1
			if copies := a.paths[i].copies; !a.tryRerouting(i, -copies, lower) && (copies <= 1 || !a.tryRerouting(i, -1, lower)) {
				i++
			}
		}
		a.dropIdle()
		a.observe()
	}
}
