package translate

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
)

// A Subject is what a quota counts: the circuits with a diverse label or, if that
// is "", the ports of one kind at one node.
type Subject struct {
	Label      string
	Node, Kind int
}

// quotas are those of one instance.
type quotas struct {
	list      []ringmodel.Quota
	subjects  []Subject
	ofLike    map[int][]int                // those that each of the like circuits use, ascending
	overrides map[int][]ringmodel.Override // by the number of a live wavelength
}

// add makes a quota for some like circuits, with other capacities on some wavelengths.
func (q *quotas) add(subject Subject, capacity int, likes []int, others map[int]int) {
	quota, number := ringmodel.Quota{Capacity: capacity}, len(q.list)
	if subject.Label == "" {
		quota.Element = &subject.Node
	}
	q.list, q.subjects = append(q.list, quota), append(q.subjects, subject)
	for _, i := range likes {
		q.ofLike[i] = append(q.ofLike[i], number)
	}
	for wavelength, n := range others {
		if n != capacity {
			q.overrides[wavelength] = append(q.overrides[wavelength], ringmodel.Override{Quota: number, Capacity: n})
		}
	}
}

// quotas states the ports and the diverse labels of some like circuits. It leaves out
// a quota that no plan could exceed.
func (p *Problem) quotas(likes []match.Like) *quotas {
	q := &quotas{ofLike: map[int][]int{}, overrides: map[int][]ringmodel.Override{}}
	users := map[Subject][]int{}
	for i := range likes {
		l := &likes[i]
		if l.Diverse != "" {
			users[Subject{Label: l.Diverse}] = append(users[Subject{Label: l.Diverse}], i)
		}
		if len(p.Ports.Usual) == 0 || l.Container {
			continue
		}
		for _, node := range p.portNodes(l) {
			for _, kind := range p.Ports.KindsOf(l.Rate) {
				users[Subject{Node: node, Kind: kind}] = append(users[Subject{Node: node, Kind: kind}], i)
			}
		}
	}
	own := p.ownPorts()
	for _, subject := range slices.SortedFunc(maps.Keys(users), func(a, b Subject) int {
		return cmp.Or(cmp.Compare(a.Label, b.Label), a.Node-b.Node, a.Kind-b.Kind)
	}) {
		most := p.mostAtOnce(likes, users[subject], subject)
		if subject.Label != "" {
			if most > 1 {
				q.addLabel(subject, likes, users[subject])
			}
			continue
		}
		usual := p.Ports.Usual[subject.Kind]
		if most > slices.Min(append(slices.Collect(maps.Values(own[subject])), usual)) {
			q.add(subject, usual, users[subject], own[subject])
		}
	}
	return q
}

// portNodes returns the nodes at which like circuits take ports. Each arc of a circuit
// that is dropped and continued takes the one at its start.
func (p *Problem) portNodes(l *match.Like) []int {
	if l.Drops != "" && l.Way != layout.Either {
		return []int{l.Live[0].Legs[0].Start}
	}
	return l.Drops.Nodes(l.Low, l.High)
}

// ownPorts returns the ports of the live ADMs that have not the usual number, by
// wavelength. One that is short of ports already counts as having those in use.
func (p *Problem) ownPorts() map[Subject]map[int]int {
	own := map[Subject]map[int]int{}
	if p.Live == nil {
		return own
	}
	for _, ports := range []map[layout.Port]int{p.Ports.Own, p.Live.PortsInUse} {
		for port := range ports {
			subject := Subject{Node: port.Node, Kind: port.Kind}
			if own[subject] == nil {
				own[subject] = map[int]int{}
			}
			own[subject][port.Wavelength] = max(p.Ports.Count(port), p.Live.PortsInUse[port])
		}
	}
	return own
}

// mostAtOnce returns a number that the use of a quota on one wavelength cannot exceed.
func (p *Problem) mostAtOnce(likes []match.Like, users []int, subject Subject) int {
	circuits, smallest, sides := 0, p.Ring.Capacity, mux.Room(1)
	for _, i := range users {
		l := &likes[i]
		circuits, smallest = circuits+l.Count(), min(smallest, l.Total())
		if p.Ring.Routed || l.Unprotected {
			sides = 2 // an ADM can drop a slot from either side
		}
	}
	if subject.Label != "" {
		return circuits
	}
	return min(circuits, int(sides*(p.Ring.Capacity/smallest)))
}

// addLabel makes the quota of a diverse label. Live circuits that share a wavelength
// in spite of it may go on doing so. A further quota for each of them keeps all other
// circuits with the label away from it there, even if the rest leave.
func (q *quotas) addLabel(subject Subject, likes []match.Like, users []int) {
	on := map[int][]int{} // for each wavelength, the like circuits of its legs that were set apart
	for _, i := range users {
		if likes[i].Apart {
			for _, at := range likes[i].Live[0].Legs {
				on[at.Wavelength] = append(on[at.Wavelength], i)
			}
		}
	}
	legs := map[int]int{}
	for wavelength, sharing := range on {
		legs[wavelength] = len(sharing)
	}
	q.add(subject, 1, users, legs)
	for _, wavelength := range slices.Sorted(maps.Keys(on)) {
		sharing := on[wavelength]
		others := slices.DeleteFunc(slices.Clone(users), func(i int) bool { _, found := slices.BinarySearch(sharing, i); return found })
		if len(sharing) == 1 || len(others) == 0 {
			continue
		}
		for _, i := range slices.Compact(slices.Clone(sharing)) {
			c := likes[i].Live[0]
			q.add(subject, layout.Unlimited, append(others, i), map[int]int{wavelength: 1 + len(c.Legs) - len(c.Wavelengths())})
		}
	}
}

// InBundles returns the subject of a quota that counts circuits inside bundles, if there
// is one. No instance can state it, since a whole bundle uses only one of a quota.
func (p *Problem) InBundles() (Subject, bool) {
	if p.Unit.Bundled {
		q := p.quotas(p.Traffic)
		for i := range p.Traffic {
			if used := q.ofLike[i]; len(used) > 0 && p.Ring.Bundles(p.Traffic[i].Room) {
				return q.subjects[used[0]], true
			}
		}
	}
	return Subject{}, false
}
