package branchbound

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
	"github.com/ringgroom/ringgroom/sdk"
)

// The optima come from an independent search. The heuristic is left out, so that
// the exhaustive search must find each solution as well as prove it.
func TestCSPLib(t *testing.T) {
	const data = "../../../shared/data"
	optima, err := os.ReadFile(filepath.Join(data, "csplib056.tsv"))
	if err != nil {
		t.Skip("needs the reference data in ../shared")
	}
	for _, line := range strings.Split(strings.TrimSpace(string(optima)), "\n")[1:] {
		name, want, _ := strings.Cut(strings.TrimSpace(line), "\t")
		t.Run(name, func(t *testing.T) {
			text, err := os.ReadFile(filepath.Join(data, "csplib056", name+".txt"))
			if err != nil {
				t.Fatal(err)
			}
			demands, err := traffic.Read(name, bytes.NewReader(text), ring.Reading{})
			if err != nil {
				t.Fatal(err)
			}
			translation, err := ring.Translate(demands, ring.Spec{})
			if err != nil {
				t.Fatal(err)
			}
			in := translation.Instance
			result, err := algorithm{}.Solve(t.Context(), &sdk.Request{Instance: in})
			if want == "infeasible" && errors.Is(err, sdk.ErrInfeasible) {
				return
			}
			if err := errors.Join(err, in.Verify(result.Groups)); err != nil {
				t.Fatal(err)
			}
			if cost := in.Cost(result.Groups); strconv.Itoa(cost) != want || result.LowerBound != cost {
				t.Errorf("got %d with a bound of %d, want %s", cost, result.LowerBound, want)
			}
		})
	}
}
