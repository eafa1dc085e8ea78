// Command ringgroom-plugin-matching serves the matching algorithm to a ringgroom host.
package main

import (
	"github.com/ringgroom/ringgroom/plugins/matching"
	"github.com/ringgroom/ringgroom/sdk"
)

func main() { sdk.Serve(matching.New()) }
