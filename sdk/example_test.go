package sdk_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

type inOrder struct{}

func (inOrder) Describe() sdk.Description {
	return sdk.Description{Name: "inorder", Summary: "cut the sets every g"}
}

func (inOrder) Solve(_ context.Context, req *sdk.Request) (sdk.Result, error) {
	parts := slices.Chunk(sdk.Expand(req.Instance), req.Instance.G)
	return sdk.Result{Groups: sdk.Collect(slices.Collect(parts))}, nil
}

// An algorithm is an ordinary value, which a test can call with no process. As a
// plugin, its main function would be sdk.Serve(inOrder{}).
func Example() {
	in := &ringmodel.Instance{Universe: 3, G: 2, Sets: []ringmodel.Set{
		{Elements: []int{0, 1}, Count: 3, Size: 1},
		{Elements: []int{1, 2}, Count: 1, Size: 1},
	}}
	result, err := inOrder{}.Solve(context.Background(), &sdk.Request{Instance: in})
	fmt.Println(len(result.Groups), "groups cost", in.Cost(result.Groups), err, in.Verify(result.Groups))
	// Output: 2 groups cost 5 <nil> <nil>
}
