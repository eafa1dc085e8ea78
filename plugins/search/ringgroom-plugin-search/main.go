// Command ringgroom-plugin-search serves the search algorithm to a ringgroom host.
package main

import (
	"github.com/ringgroom/ringgroom/plugins/search"
	"github.com/ringgroom/ringgroom/sdk"
)

func main() { sdk.Serve(search.New()) }
