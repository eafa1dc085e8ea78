// Command ringgroom-plugin-branchbound serves the branchbound algorithm to a ringgroom host.
package main

import (
	"github.com/ringgroom/ringgroom/plugins/branchbound"
	"github.com/ringgroom/ringgroom/sdk"
)

func main() { sdk.Serve(branchbound.New()) }
