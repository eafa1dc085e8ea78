package bound

import "slices"

// A row is an element, with what is known ahead of placing it.
type row struct {
	element    int
	demands    []demand
	load       int
	neighbours subset   // those that share a demand with it; itself if alone in one
	twin       int      // the last one placed before it, or -1
	placed     subset   // before it
	closing    []demand // those of which it is the last element

	// Over this row and the later ones:
	unplaced int         // the load that they close
	heaviest prefixLoads // of those demands
	owed     []int       // that load, by each element of it
}

// orderRows returns the rows in the order of placing, and an empty one to end
// them. The next is always the one that is most tied to those before it.
func (p *problem) orderRows() []row {
	left := make([]row, p.n)
	for _, d := range p.demands {
		for _, e := range d.elements {
			r := &left[e]
			r.element, r.demands, r.load = e, append(r.demands, d), r.load+d.load
			if r.neighbours |= subsetOf(d.elements) &^ (1 << e); len(d.elements) == 1 {
				r.neighbours |= 1 << e
			}
		}
	}

	var (
		rows   []row
		placed subset
	)
	twins, lastTwin := p.twins(), slices.Repeat([]int{-1}, p.n)
	ties := func(r row) int { return (r.neighbours&placed).size()*p.n + r.neighbours.size() }
	for len(left) > 0 {
		next := 0
		for i, r := range left {
			if more := ties(r) - ties(left[next]); more > 0 || more == 0 && r.load > left[next].load {
				next = i
			}
		}
		r := left[next]
		left = slices.Delete(left, next, next+1)
		r.twin, lastTwin[twins[r.element]] = lastTwin[twins[r.element]], r.element
		r.placed, placed = placed, placed|1<<r.element
		r.closing = slices.DeleteFunc(slices.Clone(r.demands), func(d demand) bool { return subsetOf(d.elements)&^placed != 0 })
		rows = append(rows, r)
	}
	rows = append(rows, row{placed: placed, heaviest: heaviest(nil, 0), owed: make([]int, p.n)})

	var open []demand
	for t := p.n - 1; t >= 0; t-- {
		r, next := &rows[t], &rows[t+1]
		open = append(open, r.closing...)
		r.unplaced, r.heaviest, r.owed = next.unplaced, heaviest(open, p.reach()), slices.Clone(next.owed)
		for _, d := range r.closing {
			r.unplaced += d.load
			for _, e := range d.elements {
				r.owed[e] += d.load
			}
		}
	}
	return rows
}
