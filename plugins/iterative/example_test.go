package iterative_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ringgroom/ringgroom/plugins/iterative"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// Eight copies make two groups of four, one on each side of element 2.
func Example() {
	in := &ringmodel.Instance{Universe: 5, G: 4, Sets: []ringmodel.Set{
		{Elements: []int{0, 1}, Count: 3, Size: 1},
		{Elements: []int{1, 2}, Count: 1, Size: 1},
		{Elements: []int{2, 3}, Count: 2, Size: 1},
		{Elements: []int{3, 4}, Count: 2, Size: 1},
	}}
	result, err := iterative.New().Solve(context.Background(), &sdk.Request{Instance: in})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", in.Cost(result.Groups), "within", result.Ratio, "times the optimum")
	// Output: cost 6 within 1.5 times the optimum
}
