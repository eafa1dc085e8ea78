// Command ringgroom-plugin-unrestricted serves the unrestricted algorithm to a ringgroom host.
package main

import (
	"github.com/ringgroom/ringgroom/plugins/unrestricted"
	"github.com/ringgroom/ringgroom/sdk"
)

func main() { sdk.Serve(unrestricted.New()) }
