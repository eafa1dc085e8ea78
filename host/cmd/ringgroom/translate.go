package main

import (
	"io"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/ilp"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/problem"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/host/report"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/reduce"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

var translateCommand = &command{
	name:     "translate",
	operands: "TRAFFIC",
	summary:  "state a ring as an instance, or as an integer program",
	help: `State the problem of planning a ring as an instance for solve, in which the
elements are the nodes, clockwise from 0.

On a UPSR a set is a circuit. On a BLSR a set is a circle of circuits that can
share a slot, as in the paper; the optimum of those circles may be above the
ring's. With --routes, with --from and in an integer program, the routing is
left open, and so is what to switch at a hub.`,
	examples: `ringgroom translate metro.csv -g 16 | ringgroom solve - -a iterative
ringgroom translate metro.csv --ring blsr2 -g 8 --routes -o routed.json
ringgroom translate metro.csv --line OC-48 --tributary OC-3 -o metro.lp`,
	define: func(fs *flags.Set) func(*call) error {
		s := new(settings.Plan)
		s.Declare(fs, settings.Ring, settings.Change, settings.Reading)
		to := destinationFlags(fs, report.JSON, formatLP)
		routes := fs.Bool("routes", false, "on a BLSR, keep each demand with its routes")
		return func(c *call) error { return translate(c, s, *routes, to) }
	},
}

func translate(c *call, s *settings.Plan, routes bool, to *destination) error {
	if err := to.open(c.operands[0], s.Live, s.ADMs); err != nil {
		return err
	}
	p, err := readProblem(c, s, problem.Ring)
	if err != nil {
		return err
	}
	translation, err := ring.Translate(p.Traffic, p.Spec)
	if err != nil {
		return err
	}
	c.warn(translation.Warnings...)
	if translation.Relaxed != nil {
		c.warn("stating this ring took choices, such as which circuits of a bundle cease, so the optimum may be above the ring's")
	}
	in := translation.Instance
	if to.format == formatLP {
		return to.Write(func(w io.Writer) error { return ilp.Write(w, in) })
	}
	if !routes {
		in = reduce.To(in, in.Features()&^ringmodel.FeatureRoutes).Instance
	}
	return to.Write(func(w io.Writer) error { return saved.WriteInstance(w, in) })
}
