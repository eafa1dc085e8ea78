package main

import (
	"cmp"
	"fmt"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/scaffold"
	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/host/internal/supervise"
)

var pluginsNewCommand = &command{
	name:     "new",
	operands: "NAME",
	summary:  "write a small working plugin in Go",
	help: `Write a working Go plugin and its test, as a module of its own. It builds
against a clone of ringgroom: that of --sdk, else the one around the working
directory, else the one that this program was built from.`,
	examples: `ringgroom plugins new mine
ringgroom plugins new mine --sdk ~/src/ringgroom --dir ~/src/mine`,
	define: func(fs *flags.Set) func(*call) error {
		var dir, clone string
		fs.Func("dir", "write to `DIR`, which must be new or empty (default ringgroom-plugin-NAME)", flags.Into(&dir, flags.NotEmpty))
		fs.Func("sdk", "build against the clone of ringgroom in `DIR`", flags.Into(&clone, flags.NotEmpty))
		return func(c *call) error {
			name := c.operands[0]
			dir = cmp.Or(dir, supervise.Prefix+name)
			if err := scaffold.Write(dir, name, clone); err != nil {
				return err
			}
			return printText(fmt.Sprintf(nextSteps, safe.Terminal(dir), name))
		}
	},
}

const nextSteps = `Wrote %[1]s. Your algorithm goes in its main.go. In that directory:
  go test
  go build
  ringgroom generate all-to-all --nodes 8 | ringgroom plan - -g 4 --plugin-dir . -a %[2]s
`
