package sdk

import (
	"fmt"
	"os"
	"slices"
	"sync"
)

// BuiltinKey is the environment variable by which a host tells a second run of
// its own executable which built-in plugin to be.
const BuiltinKey = "RINGGROOM_BUILTIN"

var registry struct {
	sync.Mutex
	descriptions []Description
}

// Register builds algorithms into this program, so that package host runs them
// with nothing installed, and trusts their lower bounds. Call it from an init
// function, as package plugins/builtin does. It panics if a name is taken.
//
// A built-in plugin is a process like any other: the host starts its own
// executable again. In that process Register serves the plugin and exits, so
// main never runs there, though earlier init functions do.
func Register(algorithms ...Algorithm) {
	for _, algorithm := range algorithms {
		d := algorithm.Describe()
		if os.Getenv(BuiltinKey) == d.Name && os.Getenv(CookieKey) == CookieValue {
			os.Unsetenv(BuiltinKey) // so that the algorithm can run this program as itself
			serveHost(algorithm)
			os.Exit(0)
		}
		register(d)
	}
}

func register(d Description) {
	registry.Lock()
	defer registry.Unlock()
	if slices.ContainsFunc(registry.descriptions, func(other Description) bool { return other.Name == d.Name }) {
		panic(fmt.Sprintf("sdk: algorithm %q is registered twice", d.Name))
	}
	registry.descriptions = append(registry.descriptions, d)
}

// Registered describes the algorithms given to [Register], in that order.
func Registered() []Description {
	registry.Lock()
	defer registry.Unlock()
	return slices.Clone(registry.descriptions)
}
