package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/compare"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/problem"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/host/report"
)

var compareCommand = &command{
	name:     "compare",
	operands: "INPUT",
	summary:  "run every algorithm that applies, side by side",
	help: `Run every algorithm, external ones included, on one traffic file or instance,
and list their costs, gaps, guarantees and times, the best first. One that fails
or does not apply is a row that says why. They run one after another, and each
gets an equal share of --time-limit.`,
	examples: `ringgroom compare metro.csv --ring blsr2 --line OC-48 --tributary OC-3
ringgroom compare instance.json -g 2 -o comparison.csv
ringgroom compare instance.json --plugin-dir bin -a mine,search`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.Declare(fs, settings.Ring, settings.Change, settings.Reading, settings.Solver)
		var names []string
		fs.FuncP("algorithm", "a", "compare only these `NAMES`, between commas; may be repeated", func(text string) error {
			_, err := flags.NotEmpty(text)
			names = append(names, strings.Split(text, ",")...)
			return err
		})
		fs.Offer("algorithm", s.Algorithms)
		to, v := destinationFlags(fs, report.Text, report.JSON, report.CSV), voiceFlags(fs)
		return func(c *call) error { return compareAlgorithms(c, s, names, to, v) }
	},
}

func compareAlgorithms(c *call, s *settings.Plan, names []string, to *destination, v *voice) error {
	if err := to.open(c.operands[0], s.Live, s.ADMs); err != nil {
		return err
	}
	p, err := readProblem(c, s, problem.Either)
	if err != nil {
		return err
	}
	h := v.newHost(c, s.PluginDirs)
	plugins, err := choosePlugins(c, h, names)
	if err != nil {
		return err
	}

	var current atomic.Int64
	stop := v.show(c, func() (float64, string) {
		i := current.Load()
		return float64(i) / float64(len(plugins)),
			fmt.Sprintf("%s, %d of %d (%.1f s)", safe.Terminal(plugins[i].Name), i+1, len(plugins), time.Since(c.started).Seconds())
	})
	s.Options.Began = c.started
	comparison, err := compare.Run(c.ctx, h, p, plugins, s.Options, func(i int) { current.Store(int64(i)) })
	stop()
	if comparison == nil || len(comparison.Rows) == 0 {
		return err
	}
	c.warn(comparison.Warnings...)
	if err != nil {
		err = exit(exitInterrupted, fmt.Errorf("interrupted; the comparison has %d of the %d algorithms", len(comparison.Rows), len(plugins)))
	}
	// Only if no algorithm has a result does the command fail, as the best of them did.
	codes := map[compare.Status]int{compare.NoPlan: exitNoPlan, compare.Failed: exitPlugin, compare.Unsupported: exitUsage}
	return cmp.Or(
		to.Write(func(w io.Writer) error { return comparison.Write(w, to.format) }),
		err,
		exit(codes[comparison.Rows[0].Status], nil))
}

// choosePlugins returns the named plugins, or all if none is named.
func choosePlugins(c *call, h *host.Host, names []string) ([]host.Plugin, error) {
	if len(names) == 0 {
		return h.Plugins(c.ctx)
	}
	var plugins []host.Plugin
	var faults []error
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		plugin, err := h.Plugin(c.ctx, name)
		plugins, faults = append(plugins, plugin), append(faults, err)
	}
	return plugins, errors.Join(faults...)
}
