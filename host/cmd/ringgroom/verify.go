package main

import (
	"errors"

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

A plan records how its traffic was read, and a solution its g, so the flags are
for results from elsewhere. The exit code is 0 if the result is right, 1 if it
has a fault, and 2 if a file cannot be read.`,
	examples: `ringgroom verify plan.json traffic.csv
ringgroom verify theirs.json matrix.csv --unit 155
ringgroom solve instance.json --format json | ringgroom verify - instance.json`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.DeclareReading(fs)
		s.DeclareG(fs)
		return func(c *call) error { return verify(c, s) }
	},
}

func verify(c *call, s *settings.Plan) error {
	if c.operands[0] == "-" && c.operands[1] == "-" {
		return errors.New("standard input can be only one of the two files; name the other")
	}
	result, err := saved.ReadResult(c.operands[0])
	if err != nil {
		return err
	}
	verdict, err := result.Verify(c.operands[1], s.Reading, s.Spec.Slots)
	if err != nil {
		return err
	}
	c.warn(verdict.Warnings...)
	if verdict.Faults != nil {
		return exit(exitFault, verdict.Faults)
	}
	return printText(verdict.Summary + "\n")
}
