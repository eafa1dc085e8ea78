package ring_test

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// This file is a model of the SONET and SDH multiplexing trees, as equipment
// would be provisioned. It knows addresses and the names of rates, and neither
// slots nor sizes nor any of the package's arithmetic.

// A payload is what a rate's container needs of the tree.
type payload struct {
	perGroup int // how many fill a VT group or TUG-2, if it is of lower order
	sts      int // how many STS-1s or TUG-3s it fills otherwise
}

var payloads = map[string]payload{
	"DS1": {perGroup: 4}, "VT1.5": {perGroup: 4}, "E1": {perGroup: 3}, "VC-12": {perGroup: 3},
	"DS3": {sts: 1}, "E3": {sts: 1}, "STS-1": {sts: 1}, "VC-3": {sts: 1},
	"OC-3": {sts: 3}, "STM-1": {sts: 3}, "VC-4": {sts: 3}, "STS-3c": {sts: 3}, "OC-12": {sts: 12}, "STM-4": {sts: 12},
}

func payloadOf(r ring.Rate) payload { return payloads[r.Member().String()] }

// A tree is what has been provisioned on every span of every wavelength.
type tree struct {
	sdh    bool
	blsr   bool
	nodes  []string
	sts    int // the working STS-1s or TUG-3s of a wavelength
	groups int // of each of those, the VT groups in use: 7, but for a tiny test
	bundle int // the STS-1s of a bundle, or 0
	uses   map[branch]string
}

// A branch is an STS-1, a VT group or a VT, from 1, on one span. A bundle has
// the negative of its number as its STS-1.
type branch struct{ wavelength, span, sts, group, vt int }

// A connection is one container between two ADMs.
type connection struct {
	wavelength int
	from, to   string // clockwise
	payload    payload
	address    []int
	serves     string // the ends of its circuit
	allRound   bool   // whether it takes every span
}

// provision makes a connection and returns how to undo it, or why it cannot.
func (t *tree) provision(c connection) (undo func(), err error) {
	claims, err := t.claims(c)
	if err != nil {
		return nil, err
	}
	var made []branch
	undo = func() {
		for _, b := range made {
			delete(t.uses, b)
		}
	}
	for _, span := range spansOf(t.nodes, c.from, c.to, c.allRound) {
		for b, use := range claims {
			b.wavelength, b.span = c.wavelength, span
			switch before, used := t.uses[b]; {
			case !used:
				t.uses[b], made = use, append(made, b)
			case before != use || use == "terminated":
				undo()
				return nil, fmt.Errorf("%+v is %s, and cannot be %s too", b, before, use)
			}
		}
	}
	return undo, nil
}

// spansOf returns those from one node clockwise to another, or else all.
func spansOf(nodes []string, from, to string, allRound bool) (spans []int) {
	for i, first := 0, slices.Index(nodes, from); i < len(nodes) && (allRound || nodes[(first+i)%len(nodes)] != to); i++ {
		spans = append(spans, (first+i)%len(nodes))
	}
	return spans
}

// claims returns how a connection needs each branch above it to be structured.
func (t *tree) claims(c connection) (map[branch]string, error) {
	a, p := c.address, c.payload
	if t.sdh && len(a) > 0 { // count TUG-3s through the AU-4s
		switch {
		case p.sts >= 3 && len(a) == 1:
			a = []int{3*a[0] - 2}
		case p.sts < 3 && len(a) > 1 && a[1] <= 3:
			a = append([]int{3*a[0] - 3 + a[1]}, a[2:]...)
		default:
			a = nil
		}
	}
	claims := map[branch]string{}
	switch {
	case p.sts > 0 && len(a) == 1 && (a[0]-1)%p.sts == 0 && a[0]+p.sts-1 <= t.sts:
		for i := range p.sts {
			claims[branch{sts: a[0] + i}] = "terminated"
		}
	case p.perGroup > 0 && len(a) == 3 && a[0] <= t.sts && a[1] <= t.groups && a[2] <= p.perGroup:
		claims[branch{sts: a[0]}] = "in groups"
		claims[branch{sts: a[0], group: a[1]}] = fmt.Sprint("in ", p.perGroup)
		claims[branch{sts: a[0], group: a[1], vt: a[2]}] = "terminated"
	default:
		return nil, fmt.Errorf("%v is no address for %+v", c.address, p)
	}
	if p.sts < t.bundle {
		claims[branch{sts: -1 - (a[0]-1)/t.bundle}] = fmt.Sprint("for ", pair(c.from, c.to), " of ", c.serves, c.allRound)
	}
	return claims, nil
}

func pair(a, b string) string { return min(a, b) + "-" + max(a, b) }

func newTree(r *ring.Ring) *tree {
	t := &tree{
		sdh: strings.HasPrefix(r.Line.String(), "STM"), blsr: r.Type != ring.UPSR, nodes: r.Nodes,
		sts: payloadOf(r.Line).sts, groups: 7, bundle: payloadOf(r.Bundle).sts, uses: map[branch]string{},
	}
	if r.Type == ring.BLSR2 {
		t.sts /= 2
	}
	return t
}

// connections returns those of a circuit or leg of a plan.
func connections(p *ring.Plan, wavelength int, c ring.Circuit) (list []connection) {
	base := connection{wavelength: wavelength, from: c.From, to: c.To, payload: payloadOf(c.Rate), serves: pair(c.From, c.To)}
	base.allRound = !c.Drops.IsZero() || p.Ring.Type == ring.UPSR && c.Protection != ring.Unprotected
	if c.Direction == ring.Counterclockwise {
		base.from, base.to = c.To, c.From
	}
	if c.Switched != 0 {
		legs := legsOf(p, c)
		base.serves = pair(legs[0].From, legs[1].To)
	}
	members := c.Members.List()
	if c.Rate.Members() == 0 {
		members = []ring.Member{{Address: c.Address}}
	}
	for _, m := range members {
		base.address = m.Address.Parts()
		list = append(list, base)
	}
	return list
}

// legsOf returns the leg to the hub and the leg from it.
func legsOf(p *ring.Plan, c ring.Circuit) (legs []ring.Circuit) {
	for _, w := range p.Wavelengths {
		for _, other := range w.Circuits {
			if other.Switched == c.Switched {
				legs = append(legs, other)
			}
		}
	}
	if legs[0].To != legs[1].From {
		slices.Reverse(legs)
	}
	return legs
}

// build provisions a whole plan.
func build(p *ring.Plan) (*tree, error) {
	t := newTree(&p.Ring)
	for k, w := range p.Wavelengths {
		lacksADM := func(node string) bool { return !slices.Contains(w.ADMs, node) }
		for _, c := range w.Circuits {
			list := connections(p, p.Number(k), c)
			if len(list) != max(c.Rate.Members(), 1) || slices.ContainsFunc(append(c.Drops.List(), c.From, c.To), lacksADM) {
				return nil, fmt.Errorf("%+v lacks a member or an ADM", c)
			}
			for _, conn := range list {
				if _, err := t.provision(conn); err != nil {
					return nil, fmt.Errorf("%+v: %w", c, err)
				}
			}
		}
	}
	return t, nil
}

// addresses returns every one that a payload could have.
func (t *tree) addresses(p payload) (all [][]int) {
	for sts := 1; sts+max(p.sts, 1)-1 <= t.sts; sts += max(p.sts, 1) {
		outer := []int{sts}
		if t.sdh {
			outer = []int{(sts + 2) / 3, (sts-1)%3 + 1}[:2-min(p.sts/3, 1)]
		}
		if p.sts > 0 {
			all = append(all, outer)
		}
		for i := range t.groups * p.perGroup {
			all = append(all, append(slices.Clone(outer), i/p.perGroup+1, i%p.perGroup+1))
		}
	}
	return all
}

// hasRoom reports whether n more connections like c could be made.
func (t *tree) hasRoom(c connection, n int) bool {
	for _, c.address = range t.addresses(c.payload) {
		if undo, err := t.provision(c); err == nil {
			defer undo()
			n--
		}
		if n == 0 {
			return true
		}
	}
	return false
}
