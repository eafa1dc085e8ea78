package study

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/ringmodel"
)

func TestRunsCompareLikeWithLike(t *testing.T) {
	s := parse(t, `name,traffic,restricted,algorithm,time-limit,seed,note
a,t,yes,fast,,1,one
b,t,yes,slow,1s,2,two
c,t,yes,slow,9s,,
d,t,,fast,5s,,
e,t,,slow,1s,,
f,u,,fast,,,`)
	results := []*saved.Figures{
		{Score: ringmodel.Score{Cost: 7, Groups: 3}, Restricted: true},
		{Score: ringmodel.Score{Cost: 9, Groups: 2}, Restricted: true},
		{Score: ringmodel.Score{Cost: 8, Groups: 2}, Restricted: true, Ending: ringmodel.Killed},
		{Score: ringmodel.Score{Cost: 7, Groups: 3}},
		{Score: ringmodel.Score{Cost: 8, Groups: 2}},
		nil,
	}
	var outcomes []Outcome
	for i, p := range s.Plans {
		outcomes = append(outcomes, Outcome{Plan: p, Figures: results[i], algorithm: p.cell("algorithm")})
	}
	var got []string
	for _, run := range runs(outcomes) {
		got = append(got, fmt.Sprintf("%s | %s | %t", run.Case, run.Algorithm, run.Solved))
	}
	want := []string{
		"t, restricted=yes | fast | false", // a wavelength too many
		"t, restricted=yes | slow, time-limit=1s | true",
		"t, restricted=yes | slow, time-limit=9s | false",
		"t | fast | true",
		"t | slow, time-limit=1s | true",
		"u | fast | false",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
