package improve

import (
	"slices"

	"github.com/ringgroom/ringgroom/plugins/search/internal/anneal"
	"github.com/ringgroom/ringgroom/plugins/search/internal/regroom"
)

const (
	// maxGroups leaves a window room for some new groups.
	maxGroups = regroom.Width - 6
	// maxHubs is the most that a window is given beyond those of its groups.
	maxHubs = 4
	// sample is the most groups of one element that a window looks at.
	sample = 256
	// leastWork is the shortest job worth setting up, for each of its groups.
	leastWork = 150_000
)

// windowSizes are the numbers of groups to anneal together, by turns.
var windowSizes = [...]int{10, 20, 10, maxGroups}

// A window is some groups of the incumbent, with their elements in order.
type window struct {
	groups, elements []int
}

// heat returns the part of the cooling for which a window has time.
func (w *window) heat() float64 {
	switch {
	case len(w.groups) <= windowSizes[0]:
		return 1
	case len(w.groups) <= windowSizes[1]:
		return 0.75
	}
	return 0.55
}

// A dealer deals out the groups of the incumbent in windows. Each grows from a
// group that has something to gain, by adding those that bring the fewest new
// elements, since only groups that share elements have anything to trade.
type dealer struct {
	*Search
	elements [][]int // of each group, with those that it had
	holders  [][]int // the groups of each element, in a random order
	useful   []int   // the groups that can give or take copies
	seeds    []int   // those of them that have something to gain, in a random order
	dealt    []bool  // by group
}

// newDealer returns one whose windows are for a lower cost, or else for tidying.
func newDealer(s *Search, tidying bool) *dealer {
	d := &dealer{Search: s, elements: make([][]int, len(s.groups)), holders: make([][]int, s.Universe), dealt: make([]bool, len(s.groups))}
	for _, k := range s.rand.Shuffled(len(s.groups)) {
		load, pinned := s.Load(s.groups[k]), s.PinnedLoad(k)
		if !s.Routed() && pinned == s.G {
			continue
		}
		elements := s.Elements(k, s.groups[k])
		if load > pinned && (tidying && s.score.Moves+s.score.Switched > 0 || len(elements) > len(s.Kept(k))) {
			d.seeds = append(d.seeds, k)
		}
		d.elements[k], d.useful = merge(elements, s.Had(k)), append(d.useful, k)
		for _, e := range d.elements[k] {
			d.holders[e] = append(d.holders[e], k)
		}
	}
	return d
}

// merge returns the union of two ascending lists.
func merge(a, b []int) []int {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// someHubs returns the hubs, or a few of them if they are many.
func (d *dealer) someHubs() []int {
	hubs := slices.Clone(d.Hubs)
	anneal.Shuffle(&d.rand, hubs)
	return merge(hubs[:min(len(hubs), maxHubs)], nil)
}

// whole returns the window on every useful group, or nil if no job can take it.
func (d *dealer) whole() *window {
	if len(d.useful) > maxGroups || len(d.seeds) == 0 {
		return nil
	}
	w := &window{groups: d.useful}
	for _, k := range w.groups {
		w.elements = merge(w.elements, d.elements[k])
	}
	w.elements = merge(w.elements, d.someHubs())
	if len(w.elements) > regroom.Width {
		return nil
	}
	return w
}

// deal returns windows that cover the seeds once, or as far as some work allows.
// They are disjoint unless that leaves too few to fill the lanes.
func (d *dealer) deal(work int) []*window {
	var windows []*window
	wanted, affordable := lanes, work/leastWork
	if d.req.TimeLimit > 0 {
		wanted = max(lanes, d.req.Threads)
	}
	for pass := 0; pass < wanted && len(windows) < wanted; pass++ {
		clear(d.dealt)
		anneal.Shuffle(&d.rand, d.seeds)
		for _, k := range d.seeds {
			if len(windows) >= wanted && (pass > 0 || affordable <= 0) {
				break
			}
			if d.dealt[k] {
				continue
			}
			if w := d.grow(k, windowSizes[len(windows)%len(windowSizes)]); w != nil {
				windows, affordable = append(windows, w), affordable-len(w.groups)
			}
		}
	}
	// The longest go first, so that no thread ends the round alone.
	slices.SortStableFunc(windows, func(a, b *window) int { return len(b.groups) - len(a.groups) })
	return windows
}

// grow returns a window of up to some groups around a seed, or nil if the seed
// alone has too many elements.
func (d *dealer) grow(seed, size int) *window {
	w := &window{elements: d.someHubs()}
	inside := map[int]bool{} // the elements of the window's groups
	shared := map[int]int{}  // by group: how many of those it has
	var near []int           // the groups with any
	for k := seed; k >= 0 && len(w.groups) < size; k = d.closest(near, shared, regroom.Width-len(w.elements)) {
		elements := merge(w.elements, d.elements[k])
		if len(elements) > regroom.Width {
			break
		}
		w.groups, w.elements, d.dealt[k] = append(w.groups, k), elements, true
		for _, e := range d.elements[k] {
			if inside[e] {
				continue
			}
			inside[e] = true
			for _, other := range d.some(d.holders[e], sample) {
				if shared[other] == 0 {
					near = append(near, other)
				}
				shared[other]++
			}
		}
	}
	if len(w.groups) == 0 {
		return nil
	}
	return w
}

// some returns a random run of a list, of at most some length.
func (d *dealer) some(list []int, most int) []int {
	if len(list) <= most {
		return list
	}
	return list[d.rand.IntN(len(list)-most+1):][:most]
}

// closest returns the group, give or take, that shares most of its elements with
// a window and has at most room others. If none does it returns any that will go
// in, or -1.
func (d *dealer) closest(near []int, shared map[int]int, room int) int {
	best, most := -1, 0
	consider := func(groups []int) {
		for _, k := range d.some(groups, sample) {
			if size := len(d.elements[k]); !d.dealt[k] && size-shared[k] <= room {
				if closeness := 256*shared[k]/max(1, size) + 1 + d.rand.IntN(96); closeness > most {
					best, most = k, closeness
				}
			}
		}
	}
	consider(near)
	if best < 0 {
		consider(d.useful)
	}
	return best
}
