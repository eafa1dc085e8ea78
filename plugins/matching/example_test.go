package matching_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ringgroom/ringgroom/plugins/matching"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// The odd copy of the first set pairs with the set that it overlaps.
func Example() {
	in := &ringmodel.Instance{Universe: 4, G: 2, Sets: []ringmodel.Set{
		{Elements: []int{0, 1}, Count: 3, Size: 1},
		{Elements: []int{1, 3}, Count: 1, Size: 1},
	}}
	result, err := matching.New().Solve(context.Background(), &sdk.Request{Instance: in})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", in.Cost(result.Groups), "within", result.Ratio, "times the optimum")
	// Output: cost 5 within 1 times the optimum
}
