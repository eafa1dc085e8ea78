package search_test

import (
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// A ceiling is the worst cost of five seeds, plus about 1%. The work is fixed, so
// a cost above it means that the search has become weaker, not the machine slower.
func TestCostsStayUnderTheirCeilings(t *testing.T) {
	for _, c := range []struct {
		name    string
		in      *ringmodel.Instance
		ceiling int
	}{
		{"upsr", traffic(14, 400, 16, false, 1), 89},
		{"upsr, mixed rates", traffic(12, 200, 48, false, 1, 1, 3, 12), 60},
		{"upsr, node limit", limited(traffic(24, 300, 48, false, 1), ringmodel.Limits{MaxElements: 8}), 81},
		{"blsr", traffic(14, 400, 8, true, 1), 72},
		{"blsr, mixed rates", traffic(12, 200, 24, true, 1, 1, 3, 12), 51},
		{"blsr, restricted", limited(traffic(14, 400, 8, true, 1), ringmodel.Limits{Restricted: true}), 71},
		{"upsr, sizes that do not divide", traffic(12, 150, 48, false, 1, 5, 7, 21), 85},
		{"blsr of 90 nodes", traffic(90, 500, 12, true, 1), 248},
		{"sets", planted(30, 8, 40), 180},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := c.in.Cost(solve(t, sdk.Request{Instance: c.in, Seed: 1, Threads: 2}, 0.05).Groups); got > c.ceiling {
				t.Errorf("the cost is %d, and the ceiling %d", got, c.ceiling)
			}
		})
	}
}
