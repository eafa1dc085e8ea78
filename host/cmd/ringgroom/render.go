package main

import (
	"io"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/report"
)

var renderCommand = &command{
	name:     "render",
	operands: "RESULT",
	summary:  "write a saved plan in another format, without solving again",
	help: `Write a plan that was saved as JSON in any format, without solving again. A
saved solution can be written as text or JSON.`,
	examples: `ringgroom render plan.json
ringgroom render plan.json -o plan.html
ringgroom render plan.json --format csv`,
	define: func(fs *flags.Set) func(*call) error {
		to := destinationFlags(fs, planFormats...)
		return func(c *call) error { return render(c.operands[0], to) }
	},
}

func render(path string, to *destination) error {
	result, err := saved.ReadResult(path)
	if err != nil {
		return err
	}
	write := func(w io.Writer) error { return report.Write(w, result.Plan, to.format) }
	if result.Plan == nil {
		to.formats = solutionFormats
		write = func(w io.Writer) error { return report.WriteSolution(w, result.Solution, to.format) }
	} else if err := result.Plan.Validate(); err != nil {
		return result.Blame(err)
	}
	if err := to.open(path); err != nil {
		return err
	}
	return to.Write(write)
}
