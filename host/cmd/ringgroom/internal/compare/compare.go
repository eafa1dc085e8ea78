// Package compare runs several algorithms on one problem.
package compare

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/fault"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

const format = "ringgroom.comparison/1"

// A Comparison has a row for each algorithm, the best first.
type Comparison struct {
	Format string `json:"format"`
	// LowerBound is the highest that any of the runs proved.
	LowerBound int   `json:"lower_bound"`
	Rows       []Row `json:"algorithms"`

	Warnings []string `json:"-"`
	ring     bool
}

// A Status says how an algorithm's run ended.
type Status string

// The statuses, from the best to the least telling.
const (
	OK          Status = "ok"
	NoPlan      Status = "no-plan" // within the limits
	Failed      Status = "failed"
	Unsupported Status = "unsupported"
)

var statuses = []Status{OK, NoPlan, Failed, Unsupported}

// A Row is one algorithm's run.
type Row struct {
	Algorithm string `json:"algorithm"`
	Status    Status `json:"status"`
	*Figures         // nil unless the status is OK
	Error     string `json:"error,omitempty"`
}

// Figures describe a verified result.
type Figures struct {
	Cost        int     `json:"cost"`
	Wavelengths int     `json:"wavelengths"`
	Gap         float64 `json:"gap"` // to the comparison's bound
	Guarantee   float64 `json:"guarantee,omitempty"`
	Seconds     float64 `json:"seconds"`
}

// A Problem is either an instance, or traffic on a ring.
type Problem struct {
	Instance *ringmodel.Instance
	Traffic  *ring.Traffic
	Spec     ring.Spec
}

// solve returns what a plan and a solution have in common.
func (p Problem) solve(ctx context.Context, h *host.Host, options host.Options) (*ringmodel.Solution, error) {
	if p.Instance != nil {
		return h.Solve(ctx, p.Instance, options)
	}
	plan, err := h.Plan(ctx, p.Traffic, p.Spec, options)
	if plan == nil {
		return nil, err
	}
	return &ringmodel.Solution{
		Cost: plan.ADMs, Quality: plan.Quality, Warnings: plan.Warnings,
		Limits: ringmodel.Limits{Restricted: plan.Ring.Restricted},
		Groups: make([]ringmodel.Group, len(plan.Wavelengths)),
	}, err
}

// Run gives the problem to each plugin in turn, so that their times compare. It
// calls onStart with each one's index. Each gets an equal share of the options'
// time limit.
//
// A plugin's failure is a row. A fault in the problem is an error. If ctx ends,
// Run returns its error with the rows of the runs that had ended.
func Run(ctx context.Context, h *host.Host, p Problem, plugins []host.Plugin, options host.Options, onStart func(int)) (*Comparison, error) {
	c := &Comparison{Format: format, Rows: []Row{}, ring: p.Instance == nil}
	if options.TimeLimit > 0 {
		options.TimeLimit = max(options.TimeLimit/time.Duration(max(len(plugins), 1)), time.Nanosecond)
	}
	var limits ringmodel.Limits
	for i, plugin := range plugins {
		onStart(i)
		began, err := time.Now(), plugin.Err
		var s *ringmodel.Solution
		if options.Algorithm = plugin.Name; err == nil {
			s, err = p.solve(ctx, h, options)
		}
		if ctx.Err() != nil {
			break
		}
		row := Row{Algorithm: plugin.Name, Status: statusOf(err), Error: fault.Brief(err)}
		switch row.Status {
		case "":
			return nil, err
		case OK:
			row.Figures = &Figures{
				Cost: s.Cost, Wavelengths: len(s.Groups), Guarantee: s.Guarantee,
				Seconds: math.Round(1e3*time.Since(began).Seconds()) / 1e3,
			}
			limits, c.LowerBound, c.Warnings = s.Limits, max(c.LowerBound, s.LowerBound), append(c.Warnings, s.Warnings...)
		}
		c.Rows = append(c.Rows, row)
	}
	c.rank(limits)
	return c, ctx.Err()
}

// statusOf returns "" for an error that is not the algorithm's own.
func statusOf(err error) Status {
	switch {
	case err == nil:
		return OK
	case errors.As(err, new(*host.NoPlanError)):
		return NoPlan
	case errors.As(err, new(*host.PluginError)):
		return Failed
	case errors.As(err, new(*host.UnsupportedError)):
		return Unsupported
	}
	return ""
}

func (c *Comparison) rank(limits ringmodel.Limits) {
	for _, row := range c.Rows {
		if row.Status == OK {
			row.Gap = ringmodel.Assess(row.Cost, c.LowerBound, "").Gap
		}
	}
	better := func(a, b Row) int {
		if a.Status == OK && b.Status == OK && limits.Better(a.score(), b.score()) {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(c.Rows, func(a, b Row) int {
		return cmp.Or(slices.Index(statuses, a.Status)-slices.Index(statuses, b.Status), better(b, a)-better(a, b))
	})
}

func (f *Figures) score() ringmodel.Score {
	return ringmodel.Score{Cost: f.Cost, Groups: f.Wavelengths}
}
