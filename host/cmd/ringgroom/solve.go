package main

import (
	"cmp"
	"io"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/host/report"
)

var solveCommand = &command{
	name:     "solve",
	operands: "INSTANCE",
	summary:  "group the sets of an instance: the paper's problem",
	help: `Partition the sets of an instance into groups of at most g, so that the sizes
of the groups' unions add up to the least. INSTANCE is a JSON file, as translate
and generate write, or - for standard input.`,
	examples: `ringgroom solve instance.json
ringgroom solve instance.json -g 2 -a matching -o solution.json
ringgroom translate traffic.csv -g 16 | ringgroom solve - --restricted`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.DeclareOverrides(fs)
		s.DeclareSolver(fs)
		s.DeclareAlgorithm(fs)
		to, v := destinationFlags(fs, solutionFormats...), voiceFlags(fs)
		return func(c *call) error { return solve(c, s, to, v) }
	},
}

func solve(c *call, s *settings.Plan, to *destination, v *voice) error {
	if err := to.open(c.operands...); err != nil {
		return err
	}
	in, err := saved.ReadInstance(c.operands[0], s.Spec.Slots)
	if err != nil {
		return err
	}
	s.Limit(in)

	stop := v.follow(c, &s.Options, "cost %d")
	solution, err := v.newHost(c, s.PluginDirs).Solve(c.ctx, in, s.Options)
	if stop(); solution == nil {
		return err
	}
	c.warn(solution.Warnings...)
	return cmp.Or(to.Write(func(w io.Writer) error { return report.WriteSolution(w, solution, to.format) }), cutShort(err))
}
