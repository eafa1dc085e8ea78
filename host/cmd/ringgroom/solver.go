package main

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/progress"
)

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

// timeLeft returns what remains of a time limit, which counts from the start of
// the command. No limit stays none.
func (c *call) timeLeft(limit time.Duration) time.Duration {
	if limit == 0 {
		return 0
	}
	return max(limit-time.Since(c.started), time.Nanosecond)
}

// follow makes the options those of the command's one solve. It shows the best
// cost and the bound until stop is called, and takes the time that the command
// has already used off the limit.
func (v *voice) follow(c *call, options *host.Options, cost string) (stop func()) {
	limit := options.TimeLimit
	options.TimeLimit = c.timeLeft(limit)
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
