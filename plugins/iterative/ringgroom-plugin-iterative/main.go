// Command ringgroom-plugin-iterative serves the iterative algorithm to a ringgroom host.
package main

import (
	"github.com/ringgroom/ringgroom/plugins/iterative"
	"github.com/ringgroom/ringgroom/sdk"
)

func main() { sdk.Serve(iterative.New()) }
