package ilp

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

// solve runs CBC, and reads the groups from its solution by the legend's names.
func solve(t *testing.T, in *ringmodel.Instance) (groups []ringmodel.Group, objective int, feasible bool) {
	t.Helper()
	var program bytes.Buffer
	if err := Write(&program, in); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	lp, answer := filepath.Join(dir, "ring.lp"), filepath.Join(dir, "answer")
	if err := os.WriteFile(lp, program.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := exec.CommandContext(t.Context(), "cbc", lp, "solve", "solution", answer).CombinedOutput()
	if err != nil { // CBC 2.10 fails an assertion in its cut generator on about one program in a few thousand
		log, err = exec.CommandContext(t.Context(), "cbc", lp, "cuts", "off", "solve", "solution", answer).CombinedOutput()
	}
	text, _ := os.ReadFile(answer)
	status, rows, _ := strings.Cut(string(text), "\n")
	if strings.Contains(strings.ToLower(status), "infeasible") {
		return nil, 0, false
	}
	var value float64
	if _, scanErr := fmt.Sscanf(status, "Optimal - objective value %f", &value); err != nil || scanErr != nil {
		t.Fatalf("cbc: %v\n%s\n%s", err, log, &program)
	}

	return groupsOf(in, rows), int(math.Round(value)), true
}

// groupsOf reads CBC's solution by the names in the legend.
func groupsOf(in *ringmodel.Instance, rows string) []ringmodel.Group {
	p := newProgram(in)
	groups := make([]ringmodel.Group, p.groups)
	parts := map[placed][]int{} // the slots of scattered copies, by all else about their place
	var stays []int
	for row := range strings.Lines(rows) {
		fields := strings.Fields(row)
		amount, _ := strconv.ParseFloat(fields[2], 64)
		name, m, k, n := strings.ReplaceAll(fields[1], "_", " "), ringmodel.Member{Count: int(math.Round(amount))}, 0, 0
		switch kind, _, _ := strings.Cut(name, " "); {
		case m.Count == 0:
			continue
		case kind == "put":
			_, _ = fmt.Sscanf(name, "put %d %d %d %d", &m.Set, &k, &m.Slot, &m.Route)
		case kind == "leg":
			_, _ = fmt.Sscanf(name, "leg %d %d %d %d %d %d", &m.Set, &m.Leg.Hub, &m.Leg.End, &k, &m.Slot, &m.Route)
		case kind == "stay":
			_, _ = fmt.Sscanf(name, "stay %d", &n)
			stays = append(stays, n)
			continue
		default:
			continue
		}
		if slot := m.Slot; in.Slotted() && in.Sets[m.Set].Parts > 1 {
			m.Slot = 0
			parts[placed{k, m}] = append(parts[placed{k, m}], slot)
		} else {
			groups[k] = append(groups[k], m)
		}
	}
	// The parts of a copy that stays belong together. Any others may.
	for _, n := range stays {
		for _, leg := range p.existing[n] {
			if slots := leg.member.Scatter.All(); len(slots) > 0 {
				groups[leg.group] = append(groups[leg.group], leg.member)
				leg.member.Scatter, leg.member.Pair = ringmodel.Slots{}, 0
				parts[leg] = slices.DeleteFunc(parts[leg], func(slot int) bool { return slices.Contains(slots, slot) })
			}
		}
	}
	for place, slots := range parts {
		slices.Sort(slots)
		for scatter := range slices.Chunk(slots, in.Sets[place.member.Set].Parts) {
			place.member.Scatter = ringmodel.SlotsOf(scatter...)
			groups[place.group] = append(groups[place.group], place.member)
		}
	}
	old := len(p.oldGroups)
	return append(groups[:old], slices.DeleteFunc(groups[old:], func(g ringmodel.Group) bool { return len(g) == 0 })...)
}

func TestCBCFindsTheOptimum(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("needs cbc, from Debian's coinor-cbc")
	}
	instances := []*ringmodel.Instance{{G: 1}, {G: 2, Sets: []ringmodel.Set{{Count: 3, Size: 1}}}}
	rng := rand.New(rand.NewPCG(1, 1))
	accepts := sdk.Capabilities{
		Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true,
		Scattered: true, Blocks: true, Existing: true, Hubs: true, Quotas: true, Fixed: true, WholeRing: true,
	}
	if accepts.Features() != handled {
		t.Fatalf("the program handles %v", handled)
	}
	for range 160 {
		instances = append(instances, sdktest.Random(rng, 5, accepts))
	}
	for _, in := range instances {
		text, _ := json.Marshal(in)
		want, solvable := sdktest.Optimum(in)
		groups, objective, feasible := solve(t, in)
		if feasible != solvable {
			t.Fatalf("feasible is %t for %s", feasible, text)
		}
		if !feasible {
			continue
		}
		if err := in.Verify(groups); err != nil {
			t.Fatalf("%v for %s", err, text)
		}
		got := in.Score(groups)
		if got.Cost != want.Cost || in.Restricted && got.Groups != want.Groups || objective != got.Cost+newProgram(in).penalty*got.Groups {
			t.Fatalf("got %+v with an objective of %d, want %+v for %s", got, objective, want, text)
		}
	}
}

func TestSizeFollowsTheCopiesAndNotG(t *testing.T) {
	in := &ringmodel.Instance{Universe: 1000, G: ringmodel.MaxG, Sets: []ringmodel.Set{
		{Elements: []int{0, 500}, Count: 20, Size: 1, Routes: []ringmodel.Route{{Start: 0, Length: 500}, {Start: 500, Length: 500}}},
	}}
	var program bytes.Buffer
	if err := Write(&program, in); err != nil || program.Len() > 10_000 {
		t.Fatalf("wrote %d bytes, with error %v", program.Len(), err)
	}
	for line := range strings.Lines(program.String()) {
		if len(line) > lineLength+1 {
			t.Errorf("a line has %d bytes", len(line))
		}
	}
}

func TestAVastProgramIsRefused(t *testing.T) {
	in := &ringmodel.Instance{Universe: 2000, G: 2}
	for e := 1; e < in.Universe; e++ {
		in.Sets = append(in.Sets, ringmodel.Set{Elements: []int{0, e}, Count: 1000, Size: 1})
	}
	var program bytes.Buffer
	err := Write(&program, in)
	if _, ok := errors.AsType[*ringmodel.InputError](err); !ok || program.Len() > 0 {
		t.Fatalf("wrote %d bytes, with error %v", program.Len(), err)
	}
}
