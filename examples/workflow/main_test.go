package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Three GbE fill one and a half OC-48 wavelengths. A four-fibre BLSR sends some
// each way round, and so needs two ADMs where the other OC-48 rings need four.
func TestPicksTheCheapest(t *testing.T) {
	traffic := filepath.Join(t.TempDir(), "traffic.csv")
	if err := os.WriteFile(traffic, []byte("from,to,circuits,rate\nA,B,3,GbE\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := run(t.Context(), &out, traffic, "prices.csv"); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"upsr   OC-48     4 ADMs (at least 4) cost 96\n", "cheapest: blsr4 at OC-48, for 92\n"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
}
