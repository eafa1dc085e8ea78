package exhaustive

import "github.com/ringgroom/ringgroom/ringmodel/bound/internal/relax"

// A network is the segments of a layout's groups, and each demand's paths over them.
type network struct {
	paths   []path
	ends    []int // where each demand's paths end in paths
	lengths []int // the length of each segment
	sums    []int // the total length before each segment
	usage   []int // the load of each segment, less that of the one before
}

const meanLength = 1 << 12 // lengths are integers, so this is their precision

// A path covers the segments from first to last, and those from wrap to end.
type path struct{ first, last, wrap, end, length int }

// congested reports whether the demands cannot be routed in the finished layout,
// even in fractions. It looks for a violated metric inequality of multicommodity
// flow. Give the segments any lengths: the groups offer g times their sum, and
// each demand takes at least its shortest paths, at most g on each. Subgradient
// steps lengthen the segments where those paths crowd.
func (s *search) congested() bool {
	const rounds = 40
	n := &s.network
	segments := n.build(s)
	for round := range rounds {
		offered := 0
		for i, length := range n.lengths {
			offered += length
			n.sums[i+1] = offered
		}
		used := n.route(s)
		if !s.spend(12*len(n.paths) + 10*segments) {
			return false
		}
		if used < 0 || used > offered*s.G {
			return true
		}
		load := 0
		for i, length := range n.lengths {
			load += n.usage[i]
			// Lengths move by a shrinking share of the overload, about a steady mean.
			over := min(load-s.G, s.G) * meanLength / s.G
			n.lengths[i] = max(0, length*segments*meanLength/max(offered, 1)+over/(3+round))
		}
	}
	return false
}

// build lists the paths, sets even lengths, and returns the number of segments.
func (n *network) build(s *search) int {
	var start [relax.SubsetBits + 1]int // each group's first segment
	for k, g := range s.groups {
		start[k+1] = start[k] + g.size
	}
	n.paths, n.ends = n.paths[:0], n.ends[:0]
	for _, d := range s.Demands {
		a, b := d.Elements[0], d.Elements[1]
		for in := s.holders[a] & s.holders[b]; in != 0; in &= in - 1 {
			k := in.First()
			members := s.groups[k].members
			from, to := start[k]+(members&(1<<a-1)).Size(), start[k]+(members&(1<<b-1)).Size()
			if d.Ways&relax.Inner != 0 {
				n.paths = append(n.paths, path{first: from, last: to})
			}
			if d.Ways&relax.Outer != 0 {
				n.paths = append(n.paths, path{first: to, last: start[k+1], wrap: start[k], end: from})
			}
		}
		n.ends = append(n.ends, len(n.paths))
	}
	segments := start[len(s.groups)]
	if len(n.lengths) != segments {
		n.lengths, n.sums, n.usage = make([]int, segments), make([]int, segments+1), make([]int, segments+1)
	}
	for i := range n.lengths {
		n.lengths[i] = meanLength
	}
	return segments
}

// route sends each demand by its shortest paths. It returns load times length, or -1
// if some demand has too few paths.
func (n *network) route(s *search) int {
	const taken = 1 << 62
	clear(n.usage)
	used, begin := 0, 0
	for i, end := range n.ends {
		paths := n.paths[begin:end]
		begin = end
		for j := range paths {
			p := &paths[j]
			p.length = n.sums[p.last] - n.sums[p.first] + n.sums[p.end] - n.sums[p.wrap]
		}
		if s.Demands[i].Load > len(paths)*s.G {
			return -1
		}
		for left := s.Demands[i].Load; left > 0; left -= s.G {
			p := &paths[0]
			for j := range paths {
				if paths[j].length < p.length {
					p = &paths[j]
				}
			}
			load := min(left, s.G)
			used += load * p.length
			n.usage[p.first] += load
			n.usage[p.last] -= load
			n.usage[p.wrap] += load
			n.usage[p.end] -= load
			p.length = taken
		}
	}
	return used
}
