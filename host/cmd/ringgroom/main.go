// Ringgroom plans SONET/SDH rings over WDM with the fewest ADMs.
//
//	ringgroom plan traffic.csv --ring blsr2 --line OC-48 --tributary OC-3
//
// Run "ringgroom help" for the commands. Package host does the same from Go.
package main

import (
	"os"

	_ "github.com/ringgroom/ringgroom/plugins/builtin"
)

func main() { os.Exit(execute(os.Args[1:])) }

var rootCommand = &command{
	name: "ringgroom",
	help: `ringgroom gives every circuit of a SONET/SDH ring over WDM a wavelength, a time
slot and a direction, with the fewest add-drop multiplexers (ADMs).`,
	subcommands: []*command{
		planCommand,
		translateCommand,
		solveCommand,
		verifyCommand,
		renderCommand,
		compareCommand,
		generateCommand,
		batchCommand,
		pluginsCommand,
	},
	examples: `ringgroom plan traffic.csv --ring blsr2 --line OC-48 --tributary OC-3
ringgroom plan traffic.xlsx --line STM-16 -o plan.html
ringgroom generate all-to-all --nodes 12 | ringgroom plan - -g 16`,
}
