package bound

// A network is the segments of a layout's groups, and each demand's paths over them.
type network struct {
	paths []path
	ends  []int // of each demand's paths
	tolls []int // by segment
	sums  []int // of the tolls before each segment
	usage []int // the change from the segment before
}

// A path covers the segments from first to last, and those from wrap to end.
type path struct{ first, last, wrap, end, toll int }

// congested reports whether the demands cannot be routed in the finished layout,
// even in fractions. Put any tolls on the segments: the groups can take in only g
// times their sum, and each demand pays at least for its cheapest paths, at most
// g on each. Tolls are raised where those paths crowd, until the demands pay more.
func (s *sieve) congested() bool {
	const rounds, meanToll = 40, 1 << 12
	n := &s.network
	segments := n.build(s)
	for round := range rounds {
		offered := 0
		for i, toll := range n.tolls {
			offered += toll
			n.sums[i+1] = offered
		}
		paid := n.route(s)
		if !s.spend(12*len(n.paths) + 10*segments) {
			return false
		}
		if paid < 0 || paid > offered*s.g {
			return true
		}
		load := 0
		for i, toll := range n.tolls {
			load += n.usage[i]
			// Tolls move by a shrinking share of the overload, about a steady mean.
			over := min(load-s.g, s.g) * meanToll / s.g
			n.tolls[i] = max(0, toll*segments*meanToll/max(offered, 1)+over/(3+round))
		}
	}
	return false
}

// build lists the paths, sets even tolls, and returns the number of segments.
func (n *network) build(s *sieve) int {
	var start [maxElements + 1]int // each group's first segment
	for k, g := range s.groups {
		start[k+1] = start[k] + g.size
	}
	n.paths, n.ends = n.paths[:0], n.ends[:0]
	for _, d := range s.demands {
		a, b := d.elements[0], d.elements[1]
		for in := s.holders[a] & s.holders[b]; in != 0; in &= in - 1 {
			k := in.first()
			members := s.groups[k].members
			from, to := start[k]+(members&(1<<a-1)).size(), start[k]+(members&(1<<b-1)).size()
			if d.ways&inner != 0 {
				n.paths = append(n.paths, path{first: from, last: to})
			}
			if d.ways&outer != 0 {
				n.paths = append(n.paths, path{first: to, last: start[k+1], wrap: start[k], end: from})
			}
		}
		n.ends = append(n.ends, len(n.paths))
	}
	segments := start[len(s.groups)]
	if len(n.tolls) != segments {
		n.tolls, n.sums, n.usage = make([]int, segments), make([]int, segments+1), make([]int, segments+1)
	}
	for i := range n.tolls {
		n.tolls[i] = 1 << 12
	}
	return segments
}

// route sends each demand by its cheapest paths. It returns what they pay, or -1
// if some demand has too few paths.
func (n *network) route(s *sieve) int {
	const taken = 1 << 62
	clear(n.usage)
	paid, begin := 0, 0
	for i, end := range n.ends {
		paths := n.paths[begin:end]
		begin = end
		for j := range paths {
			p := &paths[j]
			p.toll = n.sums[p.last] - n.sums[p.first] + n.sums[p.end] - n.sums[p.wrap]
		}
		if s.demands[i].load > len(paths)*s.g {
			return -1
		}
		for left := s.demands[i].load; left > 0; left -= s.g {
			p := &paths[0]
			for j := range paths {
				if paths[j].toll < p.toll {
					p = &paths[j]
				}
			}
			load := min(left, s.g)
			paid += load * p.toll
			n.usage[p.first] += load
			n.usage[p.last] -= load
			n.usage[p.wrap] += load
			n.usage[p.end] -= load
			p.toll = taken
		}
	}
	return paid
}
