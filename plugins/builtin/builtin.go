// Package builtin builds ringgroom's own algorithms into a program, for package
// host to run. Import it for that effect:
//
//	import _ "github.com/ringgroom/ringgroom/plugins/builtin"
//
// Each still runs as a process of its own: see [sdk.Register].
package builtin

import (
	"github.com/ringgroom/ringgroom/plugins/branchbound"
	"github.com/ringgroom/ringgroom/plugins/iterative"
	"github.com/ringgroom/ringgroom/plugins/matching"
	"github.com/ringgroom/ringgroom/plugins/search"
	"github.com/ringgroom/ringgroom/plugins/setcover"
	"github.com/ringgroom/ringgroom/plugins/unrestricted"
	"github.com/ringgroom/ringgroom/sdk"
)

func init() { sdk.Register(algorithms()...) }

// algorithms lists them in the order in which the host suggests one, when another
// declines an instance.
func algorithms() []sdk.Algorithm {
	return []sdk.Algorithm{
		search.New(),
		branchbound.New(),
		unrestricted.New(),
		iterative.New(),
		setcover.New(),
		matching.New(),
	}
}
