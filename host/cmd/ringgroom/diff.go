package main

import (
	"errors"
	"io"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/host/report"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

var diffCommand = &command{
	name:     "diff",
	operands: "OLD NEW",
	summary:  "write the work order from one plan of a ring to another",
	help: `Write the steps that turn a ring as it stands into a new plan of it: ADMs to
install and remove, and circuits to cease, move and add. Each step can be done
when its turn comes, and a moved circuit stays up unless there is no spare room.

OLD is a saved plan, or a table of circuits with their places. NEW is a saved
plan, which need not have been made from OLD.`,
	examples: `ringgroom diff plan.json next.json
ringgroom diff inventory.xlsx next.json -o work-order.html`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.DeclareNamed(fs, "Reading OLD, if it is a table", "column", "rate", "sheet", "encoding", "adms")
		to := destinationFlags(fs, planFormats...)
		return func(c *call) error { return diff(c, s, to) }
	},
}

func diff(c *call, s *settings.Plan, to *destination) error {
	inputs := []string{c.operands[0], c.operands[1], s.ADMs}
	if err := errors.Join(readsStdinOnce(inputs...), to.open(inputs...)); err != nil {
		return err
	}
	after, badNew := saved.ReadPlan(c.operands[1])
	how := s.Reading
	if after != nil {
		// The new plan knows what the table's names of rates and columns stood for.
		recorded, _ := traffic.ReadingOf(after)
		how = how.Over(recorded)
	}
	before, badOld := saved.ReadLive(c.operands[0], s.ADMs, how)
	if err := errors.Join(badOld, badNew); err != nil {
		return err
	}
	order, err := ring.Diff(before, after)
	if err != nil {
		return err
	}
	c.warn(order.Warnings...)
	return to.Write(func(w io.Writer) error { return report.WriteDiff(w, order, to.format) })
}
