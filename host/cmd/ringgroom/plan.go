package main

import (
	"cmp"
	"io"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/host/report"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

var planCommand = &command{
	name:     "plan",
	operands: "TRAFFIC",
	summary:  "plan a ring for some traffic: the main job",
	help: `Give every circuit a wavelength, a slot and a direction with the fewest ADMs,
and prove how close to the optimum that is.

TRAFFIC is a list (from,to,circuits) or a matrix, as CSV or a workbook; a
Net2Plan, SNDlib, GNPy or CSPLib file; or - for standard input. The capacity of
a wavelength has no default: give --line, or -g. Ctrl-C writes the best plan so
far.`,
	examples: `ringgroom plan metro.csv --ring blsr2 --line OC-48 --tributary OC-3
ringgroom plan services.xlsx --ring sncp --line STM-16 -o plan.html
ringgroom plan matrix.csv --unit 155 -g 16 --time-limit 30s -o plan.json`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.Declare(fs)
		to, v := destinationFlags(fs, planFormats...), voiceFlags(fs)
		return func(c *call) error { return planRing(c, s, to, v) }
	},
}

func planRing(c *call, s *settings.Plan, to *destination, v *voice) error {
	if err := to.open(c.operands...); err != nil {
		return err
	}
	traffic, err := readTraffic(c, s.Reading)
	if err != nil {
		return err
	}
	stop := v.follow(c, &s.Options, "%d ADMs")
	plan, err := v.newHost(c, s.PluginDirs).Plan(c.ctx, traffic, s.Spec, s.Options)
	if stop(); plan == nil {
		return err
	}
	c.warn(plan.Warnings...)
	return cmp.Or(to.Write(func(w io.Writer) error { return report.Write(w, plan, to.format) }), cutShort(err))
}

// readTraffic reads the command's operand, and warns at once of what a planner
// should know before waiting for a plan.
func readTraffic(c *call, how ring.Reading) (*ring.Traffic, error) {
	traffic, err := saved.ReadTraffic(c.operands[0], how)
	if err != nil {
		return nil, err
	}
	c.warn(traffic.Warnings...)
	return traffic, nil
}
