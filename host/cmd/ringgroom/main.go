// Ringgroom plans SONET/SDH rings over WDM with the fewest ADMs.
//
//	ringgroom plan traffic.csv --ring blsr2 --line OC-48 --tributary OC-3
//
// Run "ringgroom help" for the commands. Package host does the same from Go.
package main

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	_ "github.com/ringgroom/ringgroom/plugins/builtin"
)

func main() { os.Exit(execute(os.Args[1:])) }

// commit names the source of a release, whose build sets it with
// -ldflags "-X main.commit=...".
var commit string

func version() string {
	release := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		release = info.Main.Version
	}
	build := fmt.Sprintf("ringgroom %s %s %s/%s", release, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	if commit != "" {
		build += " commit " + commit
	}
	return build + "\n"
}

var rootCommand = &command{
	name:    "ringgroom",
	summary: "plan SONET/SDH rings over WDM with the fewest ADMs",
	help: `ringgroom gives every circuit of a SONET/SDH ring over WDM a wavelength, a time
slot and a direction, with the fewest add-drop multiplexers (ADMs).`,
	subcommands: []*command{
		planCommand,
		readCommand,
		translateCommand,
		solveCommand,
		verifyCommand,
		renderCommand,
		diffCommand,
		compareCommand,
		generateCommand,
		batchCommand,
		pluginsCommand,
		completionCommand,
		manCommand,
	},
	examples: `ringgroom plan traffic.csv --ring blsr2 --line OC-48 --tributary OC-3
ringgroom plan traffic.xlsx --line STM-16 -o plan.html
ringgroom generate all-to-all --nodes 12 | ringgroom plan - -g 16`,
}
