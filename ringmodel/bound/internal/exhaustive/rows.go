package exhaustive

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"
)

// A row is an element: a row of the incidence matrix, with what is known ahead of placing it.
type row struct {
	element    int
	demands    []relax.Demand
	load       int
	neighbours relax.Subset   // the elements that share a demand with it
	twin       int            // its last twin that is placed before it, or -1
	placed     relax.Subset   // the elements that are placed before it
	closing    []relax.Demand // the demands of which it is the last element

	// Over this row and the later ones:
	unplaced int         // the load that they close
	heaviest prefixLoads // the loads of the demands that they close
}

// orderRows returns the rows in the order of placing, and an empty one to end
// them. It is maximum cardinality search: the next has the most neighbours placed.
func orderRows(p *relax.Problem) []row {
	left := make([]row, p.N)
	for _, d := range p.Demands {
		for _, e := range d.Elements {
			r := &left[e]
			r.element, r.demands, r.load = e, append(r.demands, d), r.load+d.Load
			r.neighbours |= relax.SubsetOf(d.Elements) &^ (1 << e)
		}
	}

	var (
		rows   []row
		placed relax.Subset
	)
	twins, lastTwin := p.Twins(), slices.Repeat([]int{-1}, p.N)
	ties := func(r row) int { return (r.neighbours&placed).Size()*p.N + r.neighbours.Size() }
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
		r.closing = slices.DeleteFunc(slices.Clone(r.demands), func(d relax.Demand) bool { return relax.SubsetOf(d.Elements)&^placed != 0 })
		rows = append(rows, r)
	}
	rows = append(rows, row{placed: placed, heaviest: heaviest(nil, 0)})

	var open []relax.Demand
	for t := p.N - 1; t >= 0; t-- {
		r, next := &rows[t], &rows[t+1]
		open = append(open, r.closing...)
		r.unplaced, r.heaviest = next.unplaced, heaviest(open, p.Reach())
		for _, d := range r.closing {
			r.unplaced += d.Load
		}
	}
	return rows
}
