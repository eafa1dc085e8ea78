package branchbound

import (
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/plugins/search"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// A rate is a size of circuit, and the most of them that one demand has.
type rate struct{ size, parts, most int }

// A line is a kind of ring to draw traffic for.
type line struct {
	name     string
	g, block int
	routed   bool
	rates    []rate
}

// addDemands adds n random demands to a ring.
func (l line) addDemands(rng *rand.Rand, in *ringmodel.Instance, n int) {
	for range n {
		ends, r := rng.Perm(in.Universe)[:2], l.rates[rng.IntN(len(l.rates))]
		a, b := slices.Min(ends), slices.Max(ends)
		set := ringmodel.Set{Elements: []int{a, b}, Count: 1 + rng.IntN(r.most), Size: r.size, Parts: r.parts}
		if l.routed {
			set.Routes = []ringmodel.Route{{Start: a, Length: b - a}, {Start: b, Length: in.Universe - b + a}}
		}
		if i := slices.IndexFunc(in.Sets, func(s ringmodel.Set) bool { return slices.Equal(s.Elements, set.Elements) && s.Size == set.Size }); i >= 0 {
			in.Sets[i].Count += set.Count
		} else {
			in.Sets = append(in.Sets, set)
		}
	}
}

func (l line) ring(rng *rand.Rand, nodes, demands int) *ringmodel.Instance {
	in := &ringmodel.Instance{Universe: nodes, G: l.g, Block: l.block}
	l.addDemands(rng, in, demands)
	return in
}

// liveRing returns a ring that was planned well, has since lost one circuit in
// six, which leaves gaps in its slots, and now gains some demands.
func (l line) liveRing(t testing.TB, rng *rand.Rand, nodes, demands, added int) *ringmodel.Instance {
	t.Helper()
	in := l.ring(rng, nodes, demands)
	in.Existing = &ringmodel.Existing{} // so that the plan has slots
	options, _ := search.New().Describe().ParseOptions(map[string]string{"effort": "0.01"})
	planned, err := search.New().Solve(t.Context(), &sdk.Request{Instance: in, Seed: 1, Options: options, Bound: delivered(0)})
	if err != nil {
		t.Fatal(err)
	}
	for _, group := range planned.Groups {
		old := ringmodel.ExistingGroup{Elements: in.Union(group)}
		for _, m := range group {
			for i := range m.Count {
				single, set := m, &in.Sets[m.Set]
				single.Count, single.Slot = 1, m.Slot+i*set.Size
				if rng.IntN(6) == 0 && set.Count > 1 {
					set.Count--
				} else {
					old.Members = append(old.Members, single)
				}
			}
		}
		in.Existing.Groups = append(in.Existing.Groups, old)
	}
	l.addDemands(rng, in, added)
	return in
}

// smallLines are each type of ring with mixed rates, within the reach of brute force.
var smallLines = []line{
	{"UPSR", 8, 0, false, []rate{{1, 0, 2}, {2, 0, 1}, {4, 0, 1}}},
	{"BLSR", 4, 0, true, []rate{{1, 0, 2}, {2, 0, 1}, {4, 0, 1}}},
	{"UPSR with blocks and parts", 12, 6, false, []rate{{2, 0, 2}, {3, 0, 1}, {6, 0, 1}, {4, 2, 1}}},
	{"BLSR with blocks and parts", 8, 4, true, []rate{{1, 0, 2}, {2, 0, 1}, {4, 0, 1}, {4, 2, 1}}},
}

// realLines have one rate, or are an OC-12 with DS1s, DS3s and OC-3s, or an STM-4
// with DS1s, E1s, E3s and VC-12-5vs. The last is much the hardest.
var realLines = []line{
	{"UPSR of 16 slots", 16, 0, false, []rate{{1, 0, 6}}},
	{"BLSR of 8 slots", 8, 0, true, []rate{{1, 0, 5}}},
	{"OC-12 UPSR", 336, 0, false, []rate{{1, 0, 50}, {28, 0, 3}, {84, 0, 1}}},
	{"OC-12 BLSR", 168, 0, true, []rate{{1, 0, 50}, {28, 0, 3}, {84, 0, 1}}},
	{"STM-4 SNCP", 1008, 12, false, []rate{{3, 0, 40}, {4, 0, 40}, {84, 0, 3}, {20, 5, 4}}},
	{"STM-4 MS-SPRing", 504, 12, true, []rate{{3, 0, 40}, {4, 0, 40}, {84, 0, 3}, {20, 5, 4}}},
}

func TestLiveRingsEqualBruteForceForEachNumberOfMoves(t *testing.T) {
	for _, l := range smallLines {
		t.Run(l.name, func(t *testing.T) {
			rng, gains := rand.New(rand.NewPCG(1, 2)), 0
			for i := range 8 {
				in := l.liveRing(t, rng, 5, 7, 2)
				in.Existing.Retire = i%2 == 1
				var costs []int
				for in.Existing.MaxMoves < 4 {
					costs = append(costs, equalsBruteForce(t, algorithm{}, in).Cost)
					in.Existing.MaxMoves++
				}
				gains += costs[0] - costs[3]
			}
			if gains == 0 {
				t.Error("moves never paid, so they were not tested")
			}
		})
	}
}

// An early choice leaves the existing group without slots, which shows only once all
// the new groups have their counts. The search must not try every way to fill those.
func TestAFailureIsNotFoundOverAndOver(t *testing.T) {
	equalsBruteForce(t, algorithm{}, load(t, "testdata/late-failure.json"))
}

func TestHubRingsEqualBruteForce(t *testing.T) {
	switched := 0
	for _, l := range smallLines {
		t.Run(l.name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(3, 4))
			for i := range 50 {
				in := l.ring(rng, 4, 5)
				in.Hubs = [][]int{{0}, {0, 2}}[i%2]
				if in.Copies() <= 5 {
					switched += equalsBruteForce(t, algorithm{}, in).Switched
				}
			}
		})
	}
	if switched == 0 {
		t.Error("switching never paid, so it was not tested")
	}
}

// A task is what a planner asks of a small ring.
type task struct {
	name           string
	nodes, demands int
	hubs           []int
	live, retire   bool
	moves          int
	rules          []rule
}

var tasks = []task{
	{name: "one hub", nodes: 6, demands: 18, hubs: []int{0}},
	{name: "two hubs", nodes: 6, demands: 24, hubs: []int{0, 3}},
	{name: "grow", nodes: 8, demands: 24, live: true},
	{name: "grow with moves", nodes: 8, demands: 24, live: true, moves: 2},
	{name: "regroom", nodes: 8, demands: 24, live: true, moves: 3, retire: true},
}

// draw returns a random ring for a task.
func (task task) draw(t testing.TB, l line, seed uint64) *ringmodel.Instance {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 7))
	var in *ringmodel.Instance
	if task.live {
		in = l.liveRing(t, rng, task.nodes, task.demands, 5)
	} else {
		in = l.ring(rng, task.nodes, task.demands)
	}
	for _, apply := range task.rules {
		apply(l, rng, in)
	}
	return in
}

// savedLiveRing returns a live ring that was drawn once. One drawn afresh is planned
// by search, and so would change whenever search does.
func (l line) savedLiveRing(t *testing.T) *ringmodel.Instance {
	t.Helper()
	return load(t, "testdata/live-"+strings.ReplaceAll(l.name, " ", "-")+".json")
}

func load(t *testing.T, path string) *ringmodel.Instance {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	in, err := ringmodel.ParseInstance(path, data, 0)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// proves reports whether the fixed work proves the optimum of a task on a ring.
func proves(t testing.TB, task task, in *ringmodel.Instance) bool {
	t.Helper()
	if task.live {
		in.Existing.MaxMoves, in.Existing.Retire = task.moves, task.retire
	}
	in.Hubs = task.hubs
	result, err := New().Solve(t.Context(), request(in, 0))
	if err := errors.Join(err, in.Verify(result.Groups)); err != nil {
		t.Fatalf("%v for %s", err, show(in))
	}
	return result.LowerBound == in.Cost(result.Groups)
}

// The work is fixed, so this holds the reach of the search on any machine.
func TestRingsAtRealRatesAreProved(t *testing.T) {
	for _, task := range tasks {
		for _, l := range realLines[2:5] {
			var in *ringmodel.Instance
			if task.live {
				in = l.savedLiveRing(t)
			} else {
				in = task.draw(t, l, 0)
			}
			if !proves(t, task, in) {
				t.Errorf("%s is not proved on an %s", task.name, l.name)
			}
		}
	}
}

// BenchmarkReach counts the rings that are proved, of five on each line.
func BenchmarkReach(b *testing.B) {
	for _, task := range slices.Concat(tasks, ruleTasks) {
		b.Run(task.name, func(b *testing.B) {
			proved := 0
			for b.Loop() {
				proved = 0
				for i := range 5 * len(realLines) {
					if proves(b, task, task.draw(b, realLines[i/5], uint64(i%5))) {
						proved++
					}
				}
			}
			b.ReportMetric(float64(proved), "proved")
		})
	}
}

func TestContainers(t *testing.T) {
	pair := func(count, size, parts int) ringmodel.Set {
		return ringmodel.Set{Elements: []int{0, 1}, Count: count, Size: size, Parts: parts}
	}
	for _, c := range []struct {
		name           string
		g, block, want int
		sets           []ringmodel.Set
	}{
		{"60 E1s and a DS1 fill an STM-1", 252, 12, 2, []ringmodel.Set{pair(60, 4, 0), pair(1, 3, 0)}},
		{"an E1 and 82 DS1s overfill an OC-3", 252, 12, 4, []ringmodel.Set{pair(1, 4, 0), pair(82, 3, 0)}},
		{"nine VC-4-7vs and a VC-4 fill an STM-64", 64, 1, 2, []ringmodel.Set{pair(9, 7, 7), pair(1, 1, 0)}},
	} {
		in := &ringmodel.Instance{Universe: 2, G: c.g, Block: c.block, Sets: c.sets}
		result, err := algorithm{}.Solve(t.Context(), request(in, 0))
		if err := errors.Join(err, in.Verify(result.Groups)); err != nil || in.Cost(result.Groups) != c.want || result.LowerBound != c.want {
			t.Errorf("%s: a cost of %d has a bound of %d (%v)", c.name, in.Cost(result.Groups), result.LowerBound, err)
		}
	}
}
