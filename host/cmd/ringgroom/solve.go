package main

import (
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/problem"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
)

var solveCommand = &command{
	name:     "solve",
	operands: "INSTANCE",
	summary:  "group the sets of an instance: the paper's problem",
	help: `Partition the sets of an instance into groups of at most g, so that the sizes
of the groups' unions add up to the least. INSTANCE is a JSON file, as translate
and generate write, or - for standard input. Any hubs and existing groups are
those of the file.`,
	examples: `ringgroom solve instance.json
ringgroom solve instance.json -g 2 -a matching -o solution.json
ringgroom translate traffic.csv -g 16 | ringgroom solve - --restricted`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.DeclareForInstance(fs)
		s.Declare(fs, settings.Solver, settings.Algorithm)
		to, v := destinationFlags(fs, solutionFormats...), voiceFlags(fs)
		return func(c *call) error { return solve(c, s, to, v) }
	},
}

func solve(c *call, s *settings.Plan, to *destination, v *voice) error {
	if err := to.open(c.operands...); err != nil {
		return err
	}
	p, err := readProblem(c, s, problem.Instance)
	if err != nil {
		return err
	}
	return solveAndWrite(c, p, s, to, v)
}
