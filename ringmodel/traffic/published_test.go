package traffic_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

// published holds other projects' files, which are kept beside the repository.
const published = "../../../shared/data"

func needPublished(t *testing.T) {
	if _, err := os.Stat(published); err != nil {
		t.Skip("there is no ../shared with the published files")
	}
}

func readPublished(t *testing.T, name, unit string) *ring.Traffic {
	t.Helper()
	file, err := os.Open(filepath.Join(published, name))
	must(t, err)
	defer file.Close()
	got, err := traffic.Read(name, file, ring.Reading{Unit: unit})
	must(t, err)
	return got
}

// circuitsByPair forgets the order of nodes, of demands and of their ends.
func circuitsByPair(t *ring.Traffic) map[[2]string]int {
	pairs := map[[2]string]int{}
	for _, d := range t.Demands {
		pairs[[2]string{min(d.From, d.To), max(d.From, d.To)}] += d.Circuits
	}
	return pairs
}

func TestPublishedFiles(t *testing.T) {
	needPublished(t)
	for _, kind := range []struct{ pattern, format, unit string }{
		{"net2plan/*.n2p", "net2plan", "10"},
		{"gnpy/*.json", "gnpy", "100e9"},
		{"sndlib-syntax/*", "sndlib", "155"},
		{"csplib056/*.txt", "csplib", ""},
	} {
		paths, _ := filepath.Glob(filepath.Join(published, kind.pattern))
		if len(paths) == 0 {
			t.Errorf("no file matches %s", kind.pattern)
		}
		for _, path := range paths {
			name, _ := filepath.Rel(published, path)
			got := readPublished(t, name, kind.unit)
			if got.Reading.Format != kind.format || len(got.Demands) == 0 && !strings.Contains(name, "example4nodes") {
				t.Errorf("%s: %s", name, got.Reading.Summary)
			}
			if want := "Read 5 circuits"; kind.format == "sndlib" && !strings.HasPrefix(got.Reading.Summary, want) {
				t.Errorf("%s: %s; want %s", name, got.Reading.Summary, want)
			}
		}
	}
}

func TestNet2PlanAgreesWithMatrices(t *testing.T) {
	needPublished(t)
	for design, matrix := range map[string]string{
		"ATTWorldNet":                  "att",
		"NSFNet_N14_E42_complete":      "nsfnet",
		"eon_N18_E66_withTraffic":      "eon",
		"internet2_N9_E26_withTraffic": "internet2",
	} {
		for _, unit := range []string{"0.7", "2.5", "10"} {
			got, want := readPublished(t, "net2plan/"+design+".n2p", unit), readPublished(t, "traffic/"+matrix+".csv", unit)
			if diff := cmp.Diff(circuitsByPair(want), circuitsByPair(got)); diff != "" {
				t.Errorf("%s at unit %s:\n%s", design, unit, diff)
			}
		}
	}
}
