package search

import (
	"context"

	"github.com/ringgroom/ringgroom/sdk"
)

// capabilities are the features that solve handles.
var capabilities = sdk.Capabilities{Restricted: true, Sizes: true, Routes: true, MaxGroups: true, MaxElements: true}

// solve answers a request whose instance has any of the capabilities.
func solve(ctx context.Context, req *sdk.Request) (sdk.Result, error) {
	return solveBasic(ctx, req)
}
