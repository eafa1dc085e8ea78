package main

import (
	"errors"
	"slices"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/problem"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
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
far.

With --from, TRAFFIC is all the traffic as it is to be. Live circuits and ADMs
stay where they are, and the ring's settings are LIVE's unless they are given.`,
	examples: `ringgroom plan metro.csv --ring blsr2 --line OC-48 --tributary OC-3
ringgroom plan services.xlsx --ring sncp --line STM-16 -o plan.html
ringgroom plan matrix.csv --unit 155 -g 16 --time-limit 30s -o plan.json
ringgroom plan next-year.csv --from plan.json --max-moves 5 -o next.json
ringgroom plan metro.csv -g 16 --hub Central`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.DeclareAll(fs)
		to, v := destinationFlags(fs, planFormats...), voiceFlags(fs)
		return func(c *call) error { return planRing(c, s, to, v) }
	},
}

func planRing(c *call, s *settings.Plan, to *destination, v *voice) error {
	if err := to.open(c.operands[0], s.Live, s.ADMs); err != nil {
		return err
	}
	p, err := readProblem(c, s, problem.Ring)
	if err != nil {
		return err
	}
	return solveAndWrite(c, p, s, to, v)
}

// readProblem reads the command's operand and any ring in service. It warns at
// once of what a planner should know before waiting for a plan.
func readProblem(c *call, s *settings.Plan, read problem.Reader) (*problem.Problem, error) {
	if err := readsStdinOnce(c.operands[0], s.Live, s.ADMs); err != nil {
		return nil, err
	}
	input, badInput := saved.Read(c.operands[0])
	live, badLive := saved.OpenInService(s.Live, s.ADMs)
	if err := errors.Join(badInput, badLive); err != nil {
		return nil, err
	}
	p, err := read(input, live, s)
	if err != nil {
		return nil, err
	}
	c.warn(p.Warnings()...)
	return p, nil
}

func readsStdinOnce(paths ...string) error {
	if first := slices.Index(paths, "-"); first >= 0 && slices.Contains(paths[first+1:], "-") {
		return errors.New("standard input can be only one of the files; name the others")
	}
	return nil
}
