package regroom

// prices are the energies of what is not cost.
type prices struct {
	unassigned int // a slot, on average; each class has a price of its own
	added      int // an element that its group did not have
	move       int
	overspent  int // a move beyond the aim, on top of that
	switched   int // a slot
}

// energy returns what the annealing minimises.
func (a *annealer) energy() int {
	return a.energyWith(a.pairPenalty+a.shortfall+a.fixedMoves*forbidden, a.moves)
}

// energyWith returns the energy if the penalties and the moves were as given.
func (a *annealer) energyWith(penalties, moves int) int {
	return a.cost*unit + a.added*a.prices.added + penalties + a.movesEnergy(moves) + a.switched*a.prices.switched
}

// movesEnergy is that of an augmented Lagrangian: the square keeps the moves
// from running away while their price is still too low.
func (a *annealer) movesEnergy(moves int) int {
	if moves <= a.job.aim.Moves {
		return moves * a.prices.move
	}
	over := min(moves-a.job.aim.Moves, 1<<16) // so that the square cannot overflow
	return moves*a.prices.move + (over+over*over/(squareFloor+a.job.aim.Moves/movesPerSquare))*a.prices.overspent
}

// reprice sets the price of each class from a function of it, and brings the sums up to date.
func (a *annealer) reprice(price func(*class) int) {
	for i := range a.classes {
		c := &a.classes[i]
		change := price(c) - c.price
		c.price += change
		a.shortfall += change * int(c.unassigned)
		a.addToPair(c, change*int(c.copies))
	}
	a.work += 20 * len(a.classes)
}

// setPairPenalties raises the penalties of the pairs that no group has, and lets
// the others decay to the least, as in the breakout method.
func (a *annealer) setPairPenalties(least, raise int) {
	a.pairPenalty = 0
	for e := range a.elements {
		for rest := a.partners[e] >> e << e; rest != 0; rest &= rest - 1 {
			f := lowest(rest)
			p := &a.pairs[e][f]
			p.penalty = least + max(0, p.penalty-least)*pairDecay/100
			if p.weight > 0 && !a.covered(e, f) {
				p.penalty += raise
				a.pairPenalty += p.penalty
			}
			a.pairs[f][e].penalty = p.penalty
			a.work += 5
		}
	}
}
