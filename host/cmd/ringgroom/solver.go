package main

import (
	"cmp"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/problem"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/progress"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
)

// solveAndWrite runs one algorithm on a problem, and writes its result.
func solveAndWrite(c *call, p *problem.Problem, s *settings.Plan, to *destination, v *voice) error {
	cost := "%d ADMs"
	if p.Instance != nil {
		cost = "cost %d"
	}
	stop := v.follow(c, &s.Options, cost)
	result, err := p.Solve(c.ctx, v.newHost(c, s.PluginDirs), s.Options)
	stop()
	if result == nil {
		return err
	}
	c.warn(result.Figures().Warnings...)
	return cmp.Or(to.Write(func(w io.Writer) error { return result.Write(w, to.format) }), cutShort(err))
}

// A voice is how much a command says on standard error.
type voice struct{ quiet, verbose bool }

func voiceFlags(fs *flags.Set) *voice {
	v := new(voice)
	fs.BoolVarP(&v.quiet, "quiet", "q", false, "show no progress bar")
	fs.BoolVarP(&v.verbose, "verbose", "v", false, "show all that plugins log or print, not just their warnings")
	return v
}

// config returns the configuration of a host that logs to standard error.
func (v *voice) config(c *call, pluginDirs []string) host.Config {
	level := hclog.Warn
	if v.verbose {
		level = hclog.Trace
	}
	logger := hclog.New(&hclog.LoggerOptions{Output: c.stderr, Level: level, DisableTime: !v.verbose})
	return host.Config{PluginDirs: pluginDirs, Logger: logger}
}

// newHost returns a host that is closed when the program ends.
func (v *voice) newHost(c *call, pluginDirs []string) *host.Host {
	h := host.New(v.config(c, pluginDirs))
	c.windDownWith(h.Close)
	return h
}

// show is [progress.Console.Show], unless the user asked for quiet.
func (v *voice) show(c *call, status func() (done float64, text string)) (stop func()) {
	if v.quiet {
		return func() {}
	}
	return c.stderr.Show(status)
}

// follow makes the options those of the command's one solve. It shows the best
// cost and the bound until stop is called, and counts the time limit from
// the start of the command.
func (v *voice) follow(c *call, options *host.Options, cost string) (stop func()) {
	limit := options.TimeLimit
	options.Began = c.started
	var latest atomic.Pointer[host.Progress]
	latest.Store(new(host.Progress))
	options.OnProgress = func(p host.Progress) { latest.Store(&p) }

	return v.show(c, func() (float64, string) {
		p, elapsed := latest.Load(), time.Since(c.started)
		done, best := float64(progress.Unknown), "no result yet"
		if limit > 0 {
			done = elapsed.Seconds() / limit.Seconds()
		}
		if p.Groups > 0 {
			best = "best " + fmt.Sprintf(cost, p.Cost)
		}
		return done, fmt.Sprintf("%s, lower bound %d (%.1f s)", best, p.LowerBound, elapsed.Seconds())
	})
}
