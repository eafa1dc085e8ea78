package main

import (
	"fmt"
	"io"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
)

var renderCommand = &command{
	name:     "render",
	operands: "RESULT",
	summary:  "write a saved plan in another format, without solving again",
	help: `Write a plan that was saved as JSON in any format, without solving again. A
saved solution can be written as text or JSON.`,
	examples: `ringgroom render plan.json
ringgroom render plan.json --adm-price 25000 -o plan.html
ringgroom render plan.json --format csv`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.DeclareNamed(fs, "Report", "adm-price")
		to := destinationFlags(fs, planFormats...)
		return func(c *call) error { return render(c.operands[0], s, to) }
	},
}

func render(path string, s *settings.Plan, to *destination) error {
	result, err := saved.ReadResult(path)
	if err != nil {
		return err
	}
	if result.Plan != nil {
		result.Plan.Ring = result.Plan.Ring.With(s.Spec)
		if err := result.Plan.Validate(); err != nil {
			return result.Blame(err)
		}
	} else {
		if names := s.RingOnly(); len(names) > 0 {
			return fmt.Errorf("a solution is not a ring's plan; drop %s", flags.SpellAll(names))
		}
		to.formats = solutionFormats
	}
	if err := to.open(path); err != nil {
		return err
	}
	return to.Write(func(w io.Writer) error { return result.Write(w, to.format) })
}
