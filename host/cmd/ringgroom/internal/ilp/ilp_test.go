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
	text, _ := os.ReadFile(answer)
	status, rows, _ := strings.Cut(string(text), "\n")
	if strings.Contains(strings.ToLower(status), "infeasible") {
		return nil, 0, false
	}
	var value float64
	if _, scanErr := fmt.Sscanf(status, "Optimal - objective value %f", &value); err != nil || scanErr != nil {
		t.Fatalf("cbc: %v\n%s\n%s", err, log, &program)
	}

	byGroup := map[int]ringmodel.Group{}
	for row := range strings.Lines(rows) {
		fields := strings.Fields(row)
		amount, _ := strconv.ParseFloat(fields[2], 64)
		m, k := ringmodel.Member{Count: int(math.Round(amount))}, 0
		if n, _ := fmt.Sscanf(strings.ReplaceAll(fields[1], "_", " "), "put %d %d %d %d", &m.Set, &k, &m.Slot, &m.Route); n >= 2 && m.Count > 0 {
			byGroup[k] = append(byGroup[k], m)
		}
	}
	for _, group := range byGroup {
		groups = append(groups, group)
	}
	return groups, int(math.Round(value)), true
}

func TestCBCFindsTheOptimum(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("needs cbc, from Debian's coinor-cbc")
	}
	instances := []*ringmodel.Instance{{G: 1}, {G: 2, Sets: []ringmodel.Set{{Count: 3, Size: 1}}}}
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		instances = append(instances, sdktest.Random(rng, 6, sdk.Capabilities{Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true}))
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
