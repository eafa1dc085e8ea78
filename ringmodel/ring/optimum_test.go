package ring_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

// An exhaustion finds the fewest ADMs by trying every wavelength, direction and
// address for each circuit in the model of the multiplexing tree. It knows no hubs.
// A circuit with rules must have an id of its own, and state all those of its live one.
type exhaustion struct {
	tree      *tree
	spec      ring.Spec
	circuits  []ring.Demand
	live      []liveConnection
	places    []string // of the circuits placed so far
	adms      map[ring.ADM]int
	before    *ring.Plan
	inService map[socket]int
	sockets   map[socket][]string // the ids of the circuits placed in each
	best      int
}

type liveConnection struct {
	ring.Circuit
	place      string
	wavelength int
}

// placeOf is where some connections lie, whichever way round a UPSR's are listed.
func (e *exhaustion) placeOf(list []connection) string {
	var parts []string
	for _, c := range list {
		if c.allRound {
			c.from = ""
		}
		parts = append(parts, fmt.Sprint(c.wavelength, c.from, c.address))
	}
	slices.Sort(parts)
	return fmt.Sprint(parts)
}

func fewestADMs(traffic *ring.Traffic, spec ring.Spec, t *tree, before *ring.Plan) int {
	e := &exhaustion{tree: t, spec: spec, adms: map[ring.ADM]int{}, best: math.MaxInt, before: cmp.Or(before, new(ring.Plan))}
	e.inService, e.sockets = socketsInUse(before), map[socket][]string{}
	for _, d := range traffic.Demands {
		e.circuits = append(e.circuits, slices.Repeat([]ring.Demand{d}, d.Circuits)...)
	}
	wavelengths := 0
	if before != nil {
		wavelengths = len(before.Wavelengths)
		for k, w := range before.Wavelengths {
			for _, c := range w.Circuits {
				e.live = append(e.live, liveConnection{c, e.placeOf(connections(before, k+1, c)), k + 1})
			}
			for i := 0; i < len(w.ADMs) && !spec.Retire; i++ {
				e.adms[ring.ADM{Wavelength: k + 1, Node: w.ADMs[i]}] = 1
			}
		}
	}
	e.search(wavelengths)
	return e.best
}

func (e *exhaustion) search(wavelengths int) {
	placed := len(e.places)
	if len(e.adms) >= e.best || e.moves() > e.spec.MaxMoves {
		return
	}
	if placed == len(e.circuits) {
		e.best = len(e.adms)
		return
	}
	d := e.circuits[placed]
	for k := 1; k <= wavelengths+1; k++ {
		ends := admsAt(k, append(d.Drops.List(), d.From, d.To)...)
		sockets := socketsOf(d.Rate, d.Diverse, ends...)
		if slices.ContainsFunc(sockets, func(s socket) bool { return !e.admits(s, d.ID) }) {
			continue
		}
		for _, s := range sockets {
			e.sockets[s] = append(e.sockets[s], d.ID)
		}
		for _, adm := range ends {
			e.adms[adm]++
		}
		c := connection{wavelength: k, from: d.From, to: d.To, payload: payloadOf(d.Rate), serves: pair(d.From, d.To)}
		c.allRound = !d.Drops.IsZero() || !e.tree.blsr && d.Protection != ring.Unprotected
		if c.allRound || d.Direction != ring.Counterclockwise {
			e.members(c, nil, e.tree.addresses(c.payload), max(wavelengths, k))
		}
		if !c.allRound && d.Direction != ring.Clockwise {
			c.from, c.to = c.to, c.from
			e.members(c, nil, e.tree.addresses(c.payload), max(wavelengths, k))
		}
		for _, adm := range ends {
			e.adms[adm]--
			if e.adms[adm] == 0 {
				delete(e.adms, adm)
			}
		}
		for _, s := range sockets {
			e.sockets[s] = e.sockets[s][:len(e.sockets[s])-1]
		}
	}
}

// admits reports whether a socket has room for a circuit, or had no less of a breach in service.
func (e *exhaustion) admits(s socket, id string) bool {
	ids := append(slices.Clip(e.sockets[s]), id)
	newcomer := func(id string) bool {
		return !slices.ContainsFunc(e.live, func(c liveConnection) bool { return c.ID == id && c.wavelength == s.Wavelength })
	}
	if s.label != "" {
		return len(ids) == 1 || !slices.ContainsFunc(ids, newcomer)
	}
	return len(ids) <= max(s.room(e.spec.Ports, e.before.ADMPorts), e.inService[s])
}

// members gives the next circuit's remaining members each of some addresses.
func (e *exhaustion) members(c connection, made []connection, addresses [][]int, wavelengths int) {
	if len(made) == max(e.circuits[len(e.places)].Rate.Members(), 1) {
		e.places = append(e.places, e.placeOf(made))
		e.search(wavelengths)
		e.places = e.places[:len(e.places)-1]
		return
	}
	for i := 0; i < len(addresses) && len(e.adms) < e.best; i++ {
		c.address = addresses[i]
		if undo, err := e.tree.provision(c); err == nil {
			e.members(c, append(made, c), addresses[i+1:], wavelengths)
			undo()
		}
	}
}

// moves returns the fewest that the circuits placed so far make in any matching
// with the live ones that has the most equal ids, and then the most circuits.
func (e *exhaustion) moves() int {
	used := make([]bool, len(e.live))
	var match func(i int) [3]int // less is better
	match = func(i int) (best [3]int) {
		if i == len(e.circuits) {
			return best
		}
		d := e.circuits[i]
		best = match(i + 1)
		for k, c := range e.live {
			if used[k] || c.Rate != d.Rate || pair(c.From, c.To) != pair(d.From, d.To) || c.ID != d.ID && c.ID != "" && d.ID != "" {
				continue
			}
			used[k] = true
			score := match(i + 1)
			used[k] = false
			score[1]--
			if c.ID != "" && c.ID == d.ID {
				score[0]--
			}
			if i < len(e.places) && e.places[i] != c.place {
				if score[2]++; d.Fixed {
					score[2] += e.spec.MaxMoves
				}
			}
			if slices.Compare(score[:], best[:]) < 0 {
				best = score
			}
		}
		return best
	}
	return match(0)[2]
}

// The translation loses no plan unless it says so, and no bound is above the
// optimum of the multiplexing tree.
func TestTheInstanceHasTheOptimumOfTheTree(t *testing.T) {
	compared, relaxed := 0, 0
	for seed := range 300 * *effort {
		rng := rand.New(rand.NewPCG(4, uint64(seed)))
		spec := ring.Spec{Type: pick(rng, ring.UPSR, ring.BLSR2, ring.BLSR4), Line: rate(pick(rng, "OC-12", "STM-4"))}
		rates, sts, groups := []string{"DS3", "DS3", "VC-4", "STS-1-2v", "VC-3-4v"}, 6, 7
		if seed%2 == 0 {
			rates, sts, groups = []string{"DS1", "E1", "VC-12-2v", "VT1.5-3v"}, 1, 1+rng.IntN(2)
			spec.Tributary, spec.Slots = rate("DS1"), 4*groups
		} else {
			spec.Tributary, spec.Slots, spec.Bundle = rate("DS3"), sts, rate(pick(rng, "", "VC-4"))
		}
		traffic := &ring.Traffic{Nodes: []string{"A", "B", "C", "D"}[:3+rng.IntN(2)]}
		for range 2 + rng.IntN(2) {
			traffic.Demands = append(traffic.Demands, randomDemand(rng, traffic.Nodes, rates, 2))
		}
		var before *ring.Plan
		if seed%4 > 1 {
			before = planAtRandom(t, rng, translate(t, traffic, spec))
			traffic, spec.From, spec.Retire = edit(rng, traffic, rates, 2), before.Live(), rng.IntN(2) == 0
			if spec.Bundle.IsZero() {
				spec.MaxMoves = rng.IntN(2)
			}
		}
		circuits := 0
		for _, d := range traffic.Demands {
			circuits += d.Circuits
		}
		translation, err := ring.Translate(traffic, spec)
		if circuits > 4 || err != nil {
			continue
		}

		model := newTree(&translation.Ring)
		model.sts, model.groups = sts, groups
		if err := compareOptima(translation, fewestADMs(traffic, spec, model, before)); err != nil {
			t.Fatalf("seed %d: %v\n%+v\n%+v\n%s", seed, err, traffic, translation.Ring, asJSON(before))
		}
		if compared++; translation.Relaxed != nil {
			relaxed++
		}
	}
	if compared < 100 || relaxed < 5 {
		t.Errorf("only %d rings were compared, %d of them relaxed", compared, relaxed)
	}
}

// compareOptima holds a translation to the fewest ADMs that the tree needs.
func compareOptima(translation *ring.Translation, want int) error {
	optimum := func(in *ringmodel.Instance) int {
		if best, ok := sdktest.Optimum(in); ok {
			return best.Cost
		}
		return math.MaxInt
	}
	got, proved := optimum(translation.Instance), cmp.Or(translation.Relaxed, translation.Instance)
	floor := got
	if translation.Relaxed != nil {
		floor = optimum(proved)
	}
	if lower := bound.Strong(context.Background(), proved).Value; got < want || floor > want || lower > want {
		return fmt.Errorf("the tree needs %d ADMs, the instance %d and the relaxed one %d; the bound is %d", want, got, floor, lower)
	}
	return nil
}

func TestTheInstanceHasTheOptimumOfTheEquipment(t *testing.T) {
	compared, exact := 0, 0
	for seed := range 400 * *effort {
		rng := rand.New(rand.NewPCG(7, uint64(seed)))
		spec := ring.Spec{Type: pick(rng, ring.UPSR, ring.UPSR, ring.BLSR4), Line: rate("OC-3"), Tributary: rate("DS3"), Slots: 2 + rng.IntN(2)}
		all := &ring.Traffic{Nodes: []string{"A", "B", "C", "D"}[:3+rng.IntN(2)]}
		for i := range 5 {
			d := randomDemand(rng, all.Nodes, []string{"DS3", "DS3", "E3", "STS-1-2v"}, 1)
			d.ID = fmt.Sprint(i)
			all.Demands = append(all.Demands, d)
		}
		addRules(rng, all, &spec, 2)
		traffic := &ring.Traffic{Nodes: all.Nodes, Demands: all.Demands[:4]}
		var before *ring.Plan
		if seed%3 > 0 {
			before = asBuilt(rng, planAtRandom(t, rng, translate(t, &ring.Traffic{Nodes: all.Nodes, Demands: all.Demands[1:]}, spec)), true)
			spec.From, spec.Retire, spec.MaxMoves = before.Live(), rng.IntN(2) == 0, rng.IntN(3)
			for path := range before.Paths() {
				d := &all.Demands[path.First.ID[0]-'0']
				d.Rules, d.Drops = path.First.Rules, path.First.Drops
			}
			traffic.Demands[0].Diverse = pick(rng, "", "P")
			traffic.Demands[1].Protection = pick(rng, traffic.Demands[1].Protection, ring.Protected, ring.Unprotected)
		}
		translation := translateRules(t, traffic, spec)
		if translation == nil || strings.Contains(fmt.Sprint(translation.Warnings), "stay protected") {
			continue
		}
		model := newTree(&translation.Ring)
		model.sts = spec.Slots
		if err := compareOptima(translation, fewestADMs(traffic, spec, model, before)); err != nil {
			t.Fatalf("seed %d: %v\n%+v\n%+v\n%s", seed, err, traffic, translation.Ring, asJSON(before))
		}
		if compared++; translation.Relaxed == nil {
			exact++
		}
	}
	if compared < 300 || exact < compared*9/10 {
		t.Errorf("%d rings were compared, and only %d of them were exact", compared, exact)
	}
}
