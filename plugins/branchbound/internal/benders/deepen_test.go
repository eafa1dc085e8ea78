package benders

import (
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
)

func TestAnInvalidSolutionIsRejectedWithItsFaults(t *testing.T) {
	for _, anyLayout := range []bool{false, true} {
		in := &ringmodel.Instance{Universe: 2, G: 4, Sets: []ringmodel.Set{{Elements: []int{0, 1}, Count: 2, Size: 1}}}
		var fault error
		l := newLayouts(newModel(in, ownLimit(in)), Search{
			Instance: in, Limit: ownLimit(in), Raise: func(int) {},
			Spend:  func(int) bool { return fault == nil },
			Reject: func(err error) { fault = err },
			Found: func(groups []ringmodel.Group) ringmodel.Score {
				t.Fatalf("%v was taken for a solution", groups)
				return Unlimited
			},
		})
		in.Sets[0].Count++ // so that the model's solutions lack a copy, as rounding might make them
		if proved := l.run(anyLayout); proved || fault == nil || !strings.Contains(fault.Error(), "set 0") {
			t.Errorf("proved is %t and the fault %v", proved, fault)
		}
	}
}
