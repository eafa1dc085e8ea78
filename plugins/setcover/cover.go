package setcover

import (
	"cmp"
	"container/heap"
	"context"
	"slices"

	"github.com/ringgroom/ringgroom/plugins/internal/pile"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A cover is a greedy cover in the making.
type cover struct {
	g        int
	universe int         // the elements in use, renumbered from 0
	elements [][]int     // by set, in the new numbers
	sets     []pile.Pile // Count is the copies not yet covered
	left     int         // such copies in all, but for empty sets, which cost nothing
	groups   []pile.Pile
}

func newCover(in *ringmodel.Instance) *cover {
	c := &cover{g: in.G, sets: pile.Singles(in), elements: make([][]int, len(in.Sets))}
	renamed := slices.Repeat([]int{-1}, in.Universe)
	for i, s := range in.Sets {
		c.elements[i] = make([]int, len(s.Elements))
		for k, e := range s.Elements {
			if renamed[e] < 0 {
				renamed[e] = c.universe
				c.universe++
			}
			c.elements[i][k] = renamed[e]
		}
		if len(s.Elements) > 0 {
			c.left += s.Count
		}
	}
	return c
}

// A yield is what a step gets for what it pays.
type yield struct {
	copies, elements int
}

// compare is positive if y has more copies per element than other.
func (y yield) compare(other yield) int {
	return cmp.Compare(y.copies*other.elements, other.copies*y.elements)
}

// A finder divides the subsets of the elements into regions, and looks for the
// best subset in one region at a time.
type finder interface {
	// regions lists them all, each with a yield that it cannot beat.
	regions() []region
	// search returns the yield of the best subset that it finds in a region.
	search(id int) yield
	// inside lists the uncovered sets within the subset last found.
	inside() []int
	// hurried reports whether to take that subset without looking further.
	hurried() bool
	// spent reports whether it has done its fixed amount of work.
	spent() bool
}

// run takes greedy steps, and reports whether they covered everything before
// the work ran out or ctx ended.
//
// Covering copies never raises a yield. So a region's last yield bounds its
// present one, and it need not be searched again until it leads the queue.
func (c *cover) run(ctx context.Context, f finder) bool {
	q := queue(f.regions())
	heap.Init(&q)
	for c.left > 0 && len(q) > 0 && !f.spent() && ctx.Err() == nil {
		id := q[0].id
		q[0].yield = f.search(id)
		if q[0].copies == 0 {
			heap.Pop(&q)
			continue
		}
		heap.Fix(&q, 0)
		if q[0].id == id || f.hurried() {
			c.take(f.inside())
		}
	}
	return c.left == 0
}

// take makes a group from the given sets. While they have g copies more, their
// yield is still the best, and it makes further groups.
func (c *cover) take(sets []int) {
	// Any copies keep the guarantee. Small sets are the easiest to place later,
	// and a set that is finished off needs its elements in no other group.
	slices.SortFunc(sets, func(a, b int) int {
		return cmp.Or(len(c.elements[b])-len(c.elements[a]), c.sets[a].Count-c.sets[b].Count, a-b)
	})
	copies := 0
	for _, i := range sets {
		copies += c.sets[i].Count
	}
	load := min(c.g, copies)
	c.left -= copies - copies%load

	var parts []pile.Pile
	for room := load; copies >= room; {
		set := &c.sets[sets[0]]
		n := min(set.Count, room)
		if n == load {
			n = set.Count - set.Count%load
			c.groups = append(c.groups, set.Stack(load))
		} else {
			parts = append(parts, set.Stack(n))
			room -= n
			if room == 0 {
				c.groups, parts, room = append(c.groups, pile.Join(parts...)), parts[:0], load
			}
		}
		copies -= n
		set.Count -= n
		if set.Count == 0 {
			sets = sets[1:]
		}
	}
}

// partition returns the groups taken, and each uncovered copy on its own.
func (c *cover) partition() []pile.Pile {
	return slices.Concat(c.groups, slices.DeleteFunc(c.sets, func(p pile.Pile) bool { return p.Count == 0 }))
}

type region struct {
	yield
	id int
}

// A queue is a heap with the region of the greatest yield first.
type queue []region

func (q queue) Len() int           { return len(q) }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool { return cmp.Or(q[i].compare(q[j].yield), q[j].id-q[i].id) > 0 }
func (q *queue) Push(r any)        { *q = append(*q, r.(region)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
