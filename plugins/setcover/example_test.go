package setcover_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ringgroom/ringgroom/plugins/setcover"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// The triangle covers three copies with three elements, so it goes first.
func Example() {
	in := &ringmodel.Instance{Universe: 5, G: 3, Sets: []ringmodel.Set{
		{Elements: []int{0, 1}, Count: 1, Size: 1},
		{Elements: []int{0, 2}, Count: 1, Size: 1},
		{Elements: []int{1, 2}, Count: 1, Size: 1},
		{Elements: []int{2, 3}, Count: 1, Size: 1},
		{Elements: []int{3, 4}, Count: 1, Size: 1},
	}}
	result, err := setcover.New().Solve(context.Background(), &sdk.Request{Instance: in})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", in.Cost(result.Groups), "within", result.Ratio, "times the optimum")
	// Output: cost 6 within 2.0987 times the optimum
}
