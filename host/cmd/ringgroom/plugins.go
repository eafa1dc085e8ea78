package main

import (
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
)

var pluginsCommand = &command{
	name:    "plugins",
	summary: "list the algorithms, check a plugin or start a new one",
	help: `Every algorithm is a plugin. Beside the built-in ones, an executable named
ringgroom-plugin-NAME is found in each --plugin-dir and in each directory of
RINGGROOM_PLUGIN_PATH. A plugin is a program that runs with your rights.`,
	examples: `ringgroom plugins list
ringgroom plugins new mine
ringgroom plugins check ./ringgroom-plugin-mine`,
	subcommands: []*command{pluginsListCommand, pluginsCheckCommand, pluginsNewCommand},
}

// pluginFlags declares the flags of a command that runs plugins but plans nothing.
func pluginFlags(fs *flags.Set) (dirs *[]string, v *voice) {
	s, v := new(settings.Plan), new(voice)
	s.DeclareNamed(fs, "Plugins", "plugin-dir")
	fs.Offer(flags.Operands, s.Algorithms)
	fs.BoolVarP(&v.verbose, "verbose", "v", false, "show all that plugins log or print")
	return &s.PluginDirs, v
}
