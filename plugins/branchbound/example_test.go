package branchbound_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ringgroom/ringgroom/plugins/branchbound"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// A UPSR of ten nodes with a circuit between every two, six to a wavelength.
func Example() {
	in := &ringmodel.Instance{Universe: 10, G: 6}
	for b := range in.Universe {
		for a := range b {
			in.Sets = append(in.Sets, ringmodel.Set{Elements: []int{a, b}, Count: 1, Size: 1})
		}
	}
	result, err := branchbound.New().Solve(context.Background(), &sdk.Request{Instance: in})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", in.Cost(result.Groups), "and none below", result.LowerBound)
	// Output: cost 34 and none below 34
}
