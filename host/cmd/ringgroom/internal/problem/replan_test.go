package problem

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/host/report"
	_ "github.com/ringgroom/ringgroom/plugins/builtin"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

var effort = flag.Int("effort", 1, "multiplies the number of random rings")

func pick(rng *rand.Rand, choices ...string) string { return choices[rng.IntN(len(choices))] }

var sites = []string{"Aach", "Bad Ems", "Celle, Nord", "=Daun", "007"}

// randomSettings returns the names of some rates, and settings that go with them.
func randomSettings(rng *rand.Rand) (rates, flags []string) {
	flags = []string{
		"ring=" + pick(rng, "upsr", "blsr2", "blsr4"), `order=007,Aach,"Celle, Nord",Bad Ems,=Daun`,
		pick(rng, "", "restricted=yes"), pick(rng, "", "max-wavelengths=60"), pick(rng, "", "max-nodes-per-wavelength=4"), pick(rng, "", "adm-price=19.5"),
	}
	if rng.IntN(3) == 0 {
		flags = append(flags, "hub=Celle, Nord", pick(rng, "", "hub=007"), pick(rng, "", "max-switched=0", "max-switched=70"))
	}
	switch rng.IntN(4) {
	case 0:
		return []string{""}, append(flags, pick(rng, "g=4", "g=7"), pick(rng, "", "tributary=STM-1", "tributary=E1"))
	case 1:
		return []string{"", "DS3", "OC-3", "E3"}, append(flags, "g=12", pick(rng, "", "tributary=STS-1", "line=STM-16"))
	}
	return []string{"E1", "DS1", "DS3", "155M", "GbE", "Gold", "VC-12-5v"}[rng.IntN(3):], append(flags,
		pick(rng, "line=STM-16", "line=OC-48"), pick(rng, "", "", "bundle=VC-4", "bundle=STS-1"),
		pick(rng, "rate=Gold=VC-3-2v", "rate=Gold=E3"), pick(rng, "", "rate=GbE=VC-4-7v"), pick(rng, "", "rate=155M=VC-4"))
}

func randomRows(rng *rand.Rand, rates []string, n int) (rows []string) {
	for range n {
		ends := rng.Perm(len(sites))
		rows = append(rows, fmt.Sprintf("%s,%q,%q,%d,%s,%s,%s", pick(rng, "", "", "c1", "0042", "=x"), sites[ends[0]], sites[ends[1]],
			1+rng.IntN(3), pick(rng, rates...), pick(rng, "", "", "", "cw", "ccw"), pick(rng, "", "Acme", "Bank")))
	}
	return rows
}

func trafficOf(rows []string) *saved.File {
	return &saved.File{Name: "traffic.csv", Data: []byte("id,from,to,circuits,rate,direction,customer\n" + strings.Join(rows, "\n"))}
}

// planFile plans as the command does. It returns the live ring as it was read, too.
func planFile(t *testing.T, h *host.Host, traffic, live *saved.File, flags ...string) (*ring.Plan, *ring.Live, error) {
	s := new(settings.Plan)
	for _, given := range slices.Concat(flags, []string{"both-directions=sum", "option=effort=0.002"}) {
		if name, value, ok := strings.Cut(given, "="); ok {
			if err := s.Set(name, value); err != nil {
				t.Fatal(err)
			}
		}
	}
	p, err := Ring(traffic, saved.InService{Live: live}, s)
	if err != nil {
		return nil, nil, err
	}
	plan, err := h.Plan(t.Context(), p.Traffic, p.Spec, s.Options)
	return plan, p.Spec.From, err
}

func save(t *testing.T, plan *ring.Plan, format report.Format) *saved.File {
	var b bytes.Buffer
	if err := report.Write(&b, plan, format); err != nil {
		t.Fatal(err)
	}
	return &saved.File{Name: "live." + string(format), Data: b.Bytes()}
}

func TestReplanningFromAnyOfAPlansFilesChangesNothing(t *testing.T) {
	h := host.New(host.Config{})
	defer h.Close()
	planned := 0
	for seed := range 60 * *effort {
		rng := rand.New(rand.NewPCG(1, uint64(seed)))
		rates, flags := randomSettings(rng)
		rows := randomRows(rng, rates, 3+rng.IntN(6))
		plan, _, err := planFile(t, h, trafficOf(rows), nil, flags...)
		if err == nil && seed%2 == 1 { // a plan of a change has idle ADMs, marks and gaps in its numbers
			rows = append(rows[2:], randomRows(rng, rates, 2)...)
			plan, _, err = planFile(t, h, trafficOf(rows), save(t, plan, report.JSON), append(flags, pick(rng, "", "retire=yes"))...)
		}
		if _, refused := errors.AsType[*ringmodel.InputError](err); refused {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		planned++

		want := plan.Ring
		want.Retire = false
		for _, format := range []report.Format{report.JSON, report.CSV, report.XLSX} {
			file, traffic := save(t, plan, format), trafficOf(rows)
			for _, given := range [][]string{flags, nil} {
				if given == nil && format != report.JSON && rng.IntN(2) == 0 {
					traffic = file // a plan's table is traffic too
				}
				again, live, err := planFile(t, h, traffic, file, given...)
				if err != nil {
					t.Fatalf("seed %d, %s with %q: %v", seed, format, given, err)
				}
				order, err := ring.Diff(live, again)
				if err != nil || len(order.Steps) > 0 || *again.Change != (ring.Change{}) || again.ADMs != plan.ADMs || !reflect.DeepEqual(again.Ring, want) {
					t.Fatalf("seed %d, %s with %q: %+v became %+v, by %+v: %v", seed, format, given, want, again.Ring, again.Change, err)
				}
			}
		}
	}
	if planned < 45**effort {
		t.Errorf("only %d rings could be planned", planned)
	}
}
