// Command ringgroom-plugin-setcover serves the setcover algorithm to a ringgroom host.
package main

import (
	"github.com/ringgroom/ringgroom/plugins/setcover"
	"github.com/ringgroom/ringgroom/sdk"
)

func main() { sdk.Serve(setcover.New()) }
