package main

import (
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/study"
	"github.com/ringgroom/ringgroom/host/internal/safe"
)

var batchCommand = &command{
	name:     "batch",
	operands: "STUDY",
	summary:  "make many plans from a table, on all cores",
	help: `Make the plans of a study: a table, as CSV or a workbook, with a row per plan.
Its columns are name, traffic or instance (relative to the study), and any flag
of plan. A cell such as OC-48|OC-192, 1..10 or data/*.json makes a plan for each
value.

It writes DIR/NAME.json, and skips the plans that are up to date there. Then it
writes summary.csv, seconds.csv, and summary.html, which compares algorithms.
A failed plan is recorded, the rest go on, and the exit code is 1. A flag of
plan given here holds for the rows that leave it empty.`,
	examples: `ringgroom batch study.csv --out results
ringgroom batch study.csv --out results --time-limit 10s
ringgroom batch study.csv --out results --shard 3/8`,
	define: func(fs *flags.Set) func(*call) error {
		config := new(study.Config)
		fs.FuncP("out", "o", "write to `DIR`, which is created if need be (required)", flags.Into(&config.Dir, flags.NotEmpty))
		fs.Require("out")
		fs.Func("shard", "make only share `I/N` of the plans, and no summary; a last run without it writes that", flags.Into(&config.Shard, study.ParseShard))
		config.Defaults.DeclareAll(fs)
		fs.Section("Output")
		v := voiceFlags(fs)
		return func(c *call) error { return batch(c, config, v) }
	},
}

func batch(c *call, config *study.Config, v *voice) error {
	if err := readsStdinOnce(c.operands[0], config.Defaults.Live, config.Defaults.ADMs); err != nil {
		return err
	}
	file, err := saved.Read(c.operands[0])
	if err != nil {
		return err
	}
	s, err := study.Parse(file, c.operands[0])
	if err != nil {
		return err
	}
	c.warn(s.Warnings...)

	var made, skipped, failed, cut atomic.Int64
	config.NewHost = func(dirs []string) *host.Host { return v.newHost(c, dirs) }
	config.OnOutcome = func(o study.Outcome) {
		switch {
		case o.Err != nil:
			failed.Add(1)
			c.complain(fmt.Sprintf("ringgroom: %s:%d: %s", s.File, o.Line, o.Name), o.Err)
		case o.Skipped:
			skipped.Add(1)
		default:
			made.Add(1)
			c.warn(o.Figures.Warnings...)
		}
		if o.Figures != nil && o.Figures.Ending != "" {
			cut.Add(1)
		}
	}
	total := len(config.Shard.Of(s.Plans))
	stop := v.show(c, func() (float64, string) {
		ended := made.Load() + skipped.Load() + failed.Load()
		return float64(ended) / float64(max(total, 1)),
			fmt.Sprintf("%d of %d plans, %d failed (%.0f s)", ended, total, failed.Load(), time.Since(c.started).Seconds())
	})
	err = s.Run(c.ctx, *config)
	stop()

	tally := fmt.Sprintf("%d made, %d up to date, %d failed, of %d in %s", made.Load(), skipped.Load(), failed.Load(), total, safe.Terminal(config.Dir))
	if cut.Load() > 0 {
		tally += fmt.Sprintf("; %d cut short, as the plugin crashed or was killed", cut.Load())
	}
	switch {
	case c.ctx.Err() != nil && err != nil:
		return exit(exitInterrupted, errors.New("interrupted with "+tally+"; run it again to go on"))
	case err != nil:
		return err
	}
	fmt.Fprintf(c.stderr, "Plans: %s\n", tally)
	if failed.Load() > 0 {
		return exit(exitFault, nil)
	}
	return nil
}
