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
		flags = append(flags, pick(rng, "ports=all=4", "ports=E1+DS1=3", "ports=Ethernet=2"), pick(rng, "", "ports=DS3=2"))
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
	ruled := rng.IntN(2) == 0
	for range n {
		rules := ",,"
		if ruled {
			rules = pick(rng, "", "", "yes") + "," + pick(rng, "", "", "", "no way", "=TP", "0", "Y") + "," + pick(rng, "", "SNCP", "NUT")
		}
		ends := rng.Perm(len(sites))
		rows = append(rows, fmt.Sprintf("%s,%q,%q,%d,%s,%s,%s,%s", pick(rng, "", "", "c1", "0042", "=x"), sites[ends[0]], sites[ends[1]],
			1+rng.IntN(3), pick(rng, rates...), pick(rng, "", "", "", "cw", "ccw"), pick(rng, "", "Acme", "Bank"), rules))
	}
	return rows
}

func trafficOf(rows []string) *saved.File {
	return &saved.File{Name: "traffic.csv", Data: []byte("id,from,to,circuits,rate,direction,customer,fixed,diverse,protection\n" + strings.Join(rows, "\n"))}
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

// equip adds to a plan a wavelength as only a register could have it: with a circuit that
// is dropped and continued, an idle ADM, and ADMs with their own ports. It returns that
// circuit's row of traffic.
func equip(t *testing.T, rng *rand.Rand, plan *ring.Plan) (row string) {
	nodes, number := plan.Ring.Nodes, plan.Number(len(plan.Wavelengths)-1)+1
	c := ring.Circuit{ID: "dc", From: nodes[0], To: nodes[1], Rate: plan.Ring.Tributary, Slot: 1, Size: 1, Drops: ring.NewDrops(nodes[2], nodes[4])}
	if !plan.Ring.Bundle.IsZero() {
		c.Drops, c.Direction = ring.Drops{}, ring.Clockwise // which nothing in a bundle can have
	}
	plan.Wavelengths = append(plan.Wavelengths, ring.Wavelength{Number: number, ADMs: nodes, Circuits: []ring.Circuit{c}})
	plan.Ring.MaxNodesPerWavelength = 0
	for _, node := range []string{nodes[3], nodes[4]} {
		ports, err := ring.ParsePorts(pick(rng, "all=2", "E1+DS1=0", "Ethernet=1"))
		if err != nil {
			t.Fatal(err)
		}
		plan.ADMPorts = append(plan.ADMPorts, ring.ADMPorts{ADM: ring.ADM{Wavelength: number, Node: node}, Ports: []ring.Ports{ports, {Kind: "E3", Count: 9}}})
	}
	return fmt.Sprintf("dc,%q,%q,1,%v,,,,,", c.From, c.To, c.Rate)
}

// rulesOf words the rules of each circuit of a plan, with its place.
func rulesOf(plan *ring.Plan) (all []string) {
	for p := range plan.Paths() {
		all = append(all, fmt.Sprint(p.First.Wavelength, p.First.Slot, p.First.Rules, p.First.Drops.List()))
	}
	slices.Sort(all)
	return all
}

func TestReplanningFromAnyOfAPlansFilesChangesNothing(t *testing.T) {
	h := host.New(host.Config{})
	defer h.Close()
	planned, equipped := 0, 0
	for seed := range 60 * *effort {
		rng := rand.New(rand.NewPCG(1, uint64(seed)))
		rates, flags := randomSettings(rng)
		rows := randomRows(rng, rates, 3+rng.IntN(6))
		plan, _, err := planFile(t, h, trafficOf(rows), nil, flags...)
		if err == nil && seed%2 == 1 { // a plan of a change has idle ADMs, marks and gaps in its numbers
			rows = append(rows[2:], randomRows(rng, rates, 2)...)
			if seed%4 == 1 {
				rows = append(rows, equip(t, rng, plan))
			}
			plan, _, err = planFile(t, h, trafficOf(rows), save(t, plan, report.JSON), append(flags, pick(rng, "", "retire=yes"))...)
		}
		if _, refused := errors.AsType[*ringmodel.InputError](err); refused {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		planned++
		if len(plan.ADMPorts) > 0 && slices.ContainsFunc(plan.Live().Circuits, func(c ring.LiveCircuit) bool { return !c.Drops.IsZero() }) {
			equipped++
		}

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
				if !reflect.DeepEqual(again.ADMPorts, plan.ADMPorts) || !slices.Equal(rulesOf(again), rulesOf(plan)) {
					t.Fatalf("seed %d, %s with %q: %v and %q became %v and %q", seed, format, given, plan.ADMPorts, rulesOf(plan), again.ADMPorts, rulesOf(again))
				}
				order, err := ring.Diff(live, again)
				if err != nil || len(order.Steps) > 0 || *again.Change != (ring.Change{}) || again.ADMs != plan.ADMs || !reflect.DeepEqual(again.Ring, want) {
					t.Fatalf("seed %d, %s with %q: %+v became %+v, by %+v: %v", seed, format, given, want, again.Ring, again.Change, err)
				}
			}
		}
	}
	if planned < 45**effort || equipped < 3**effort {
		t.Errorf("only %d rings could be planned, %d of them with drops and own ports", planned, equipped)
	}
}
