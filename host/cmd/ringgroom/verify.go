package main

import (
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
)

var verifyCommand = &command{
	name:     "verify",
	operands: "RESULT INPUT",
	summary:  "recount a plan or a solution against its input",
	help: `Recount a plan against its traffic, or a solution against its instance. Its
lower bound is checked against its cost, but is not proved again.

A result records its settings, so it needs no flags. Those given take the place
of its own, and --from also recounts a plan's change from the ring in service.
The exit code is 0 if the result is right, 1 if it has a fault, and 2 if a file
cannot be read.`,
	examples: `ringgroom verify plan.json traffic.csv
ringgroom verify next.json next-year.csv --from plan.json
ringgroom verify theirs.json matrix.csv --unit 155
ringgroom solve instance.json --format json | ringgroom verify - instance.json`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.DeclareChecked(fs)
		return func(c *call) error { return verify(c, s) }
	},
}

func verify(c *call, s *settings.Plan) error {
	if err := readsStdinOnce(c.operands[0], c.operands[1], s.Live, s.ADMs); err != nil {
		return err
	}
	result, err := saved.ReadResult(c.operands[0])
	if err != nil {
		return err
	}
	verdict, err := result.Verify(c.operands[1], s)
	if err != nil {
		return err
	}
	c.warn(verdict.Warnings...)
	if verdict.Faults != nil {
		return exit(exitFault, verdict.Faults)
	}
	return printText(verdict.Summary + "\n")
}
