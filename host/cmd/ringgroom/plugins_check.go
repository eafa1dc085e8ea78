package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/internal/supervise"
	"github.com/ringgroom/ringgroom/sdk"
	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

var pluginsCheckCommand = &command{
	name:     "check",
	operands: "PATH",
	summary:  "run the conformance suite on a plugin",
	help: `Check that a plugin, in any language, keeps the contract: valid answers on edge
cases and with each capability that it declares, claims that agree with brute
force, one answer for one seed, and stopping when told. PATH is its executable,
or a name that "plugins list" shows. A failure prints the smallest failing
instance as JSON, and the exit code is 4. A plugin that hangs is given up after
ten seconds, with no further check.`,
	examples: `ringgroom plugins check ./ringgroom-plugin-mine
ringgroom plugins check matching`,
	define: func(fs *flags.Set) func(*call) error {
		dirs, v := pluginFlags(fs)
		return func(c *call) error { return checkPlugin(c, v.config(c, *dirs)) }
	},
}

func checkPlugin(c *call, config host.Config) error {
	source, err := locatePlugin(c.operands[0], config.PluginDirs)
	if err != nil {
		return err
	}
	pool := supervise.NewPool(config.Logger)
	c.windDownWith(pool.Close)
	subject := &remoteAlgorithm{ctx: c.ctx, pool: pool, source: source}
	err = pool.Use(c.ctx, source, supervise.StartTimeout, func(p *supervise.Process) error {
		subject.description = p.Description
		return nil
	})
	name := supervise.Quote(source.Name)
	if err != nil {
		return cmp.Or[error](c.ctx.Err(), &host.PluginError{Plugin: name, Err: err})
	}

	checks, failed := 0, 0
	for outcome := range sdktest.Check(c.ctx, subject) {
		checks++
		if outcome.Err != nil {
			failed++
		}
		if err := printText(outcome.String() + "\n"); err != nil {
			return err
		}
	}
	switch {
	case c.ctx.Err() != nil:
		return c.ctx.Err()
	case failed > 0:
		return &host.PluginError{Plugin: name, Err: fmt.Errorf("%d of %d checks did not pass; to repeat one, give its instance to ringgroom solve", failed, checks)}
	}
	return printText(fmt.Sprintf("%s passes all %d checks.\n", name, checks))
}

// locatePlugin takes a bare word for a plugin's name, and failing that for a file's.
func locatePlugin(word string, dirs []string) (supervise.Source, error) {
	if filepath.Base(word) == word {
		source, err := supervise.Lookup(dirs, word)
		if _, statErr := os.Stat(word); err == nil || statErr != nil {
			return source, err
		}
	}
	return supervise.At(word)
}

// A remoteAlgorithm is a plugin's process, started again whenever it has died.
type remoteAlgorithm struct {
	ctx         context.Context // for starting, since a solve may be told to stop before it begins
	pool        *supervise.Pool
	source      supervise.Source
	description sdk.Description
}

func (a *remoteAlgorithm) Describe() sdk.Description { return a.description }

func (a *remoteAlgorithm) Solve(ctx context.Context, req *sdk.Request) (result sdk.Result, err error) {
	err = a.pool.Use(a.ctx, a.source, supervise.StartTimeout, func(p *supervise.Process) error {
		result, err = p.Solve(ctx, req)
		return err
	})
	return result, err
}
