package unrestricted_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ringgroom/ringgroom/plugins/unrestricted"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// Copies of three slots and of one share groups of six.
func Example() {
	in := &ringmodel.Instance{Universe: 4, G: 6, Sets: []ringmodel.Set{
		{Elements: []int{0, 1}, Count: 3, Size: 3},
		{Elements: []int{1, 2}, Count: 2, Size: 1},
		{Elements: []int{2, 3}, Count: 6, Size: 1},
	}}
	result, err := unrestricted.New().Solve(context.Background(), &sdk.Request{Instance: in})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", in.Cost(result.Groups), "within", result.Ratio, "times the optimum")
	// Output: cost 7 within 3 times the optimum
}
