// Package compare runs several algorithms on one problem.
package compare

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/fault"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/problem"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/internal/safe"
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

// A Status says how an algorithm's run ended. That of a run which was cut short,
// but has a result, is its [ringmodel.Ending].
type Status string

// The other statuses.
const (
	OK          Status = "ok"
	NoPlan      Status = "no-plan" // within the limits
	Failed      Status = "failed"
	Unsupported Status = "unsupported"
)

// failures go from the most to the least telling.
var failures = []Status{NoPlan, Failed, Unsupported}

// A Row is one algorithm's run.
type Row struct {
	Algorithm string `json:"algorithm"`
	Status    Status `json:"status"`
	*Figures         // nil if there is no result
	Error     string `json:"error,omitempty"`

	result *saved.Figures
	remark string // the error, worded to follow the algorithm's name
}

// Figures describe a verified result.
type Figures struct {
	Cost        int          `json:"cost"`
	Wavelengths int          `json:"wavelengths"`
	Gap         float64      `json:"gap"` // to the comparison's bound
	Guarantee   float64      `json:"guarantee,omitempty"`
	Seconds     float64      `json:"seconds"`
	Change      *ring.Change `json:"change,omitempty"`
	Switched    int          `json:"slots_switched,omitempty"`
}

// Run gives the problem to each plugin in turn, so that their times compare. It
// calls onStart with each one's index. Each gets an equal share of what is left
// of the options' time limit, which has begun.
//
// A plugin's failure is a row. A fault in the problem is an error. If ctx ends,
// Run returns its error with the rows so far, which include the run that was
// under way if it had a result.
func Run(ctx context.Context, h *host.Host, p *problem.Problem, plugins []host.Plugin, options host.Options, onStart func(int)) (*Comparison, error) {
	c := &Comparison{Format: format, Rows: []Row{}, ring: p.Instance == nil}
	if options.TimeLimit > 0 {
		left := options.TimeLimit - time.Since(options.Began)
		options.TimeLimit = max(left/time.Duration(max(len(plugins), 1)), time.Nanosecond)
	}
	for i := 0; i < len(plugins) && ctx.Err() == nil; i++ {
		onStart(i)
		options.Algorithm, options.Began = plugins[i].Name, time.Now()
		err := plugins[i].Err
		var result *saved.Result
		if err == nil {
			result, err = p.Solve(ctx, h, options)
		}
		switch status := failure(err); {
		case result != nil:
			c.add(options.Algorithm, result.Figures(), time.Since(options.Began))
		case ctx.Err() != nil:
		case status != "":
			c.Rows = append(c.Rows, Row{Algorithm: options.Algorithm, Status: status, Error: fault.Brief(err), remark: remark(err)})
		default:
			return nil, err
		}
	}
	c.rank()
	return c, ctx.Err()
}

func (c *Comparison) add(algorithm string, f *saved.Figures, took time.Duration) {
	c.LowerBound = max(c.LowerBound, f.LowerBound)
	c.Warnings = append(c.Warnings, f.Warnings...)
	c.Rows = append(c.Rows, Row{Algorithm: algorithm, Status: Status(f.Status()), result: f, Figures: &Figures{
		Cost: f.Cost, Wavelengths: f.Groups, Guarantee: f.Guarantee, Seconds: math.Round(1e3*took.Seconds()) / 1e3,
		Change: f.Change, Switched: f.Switched,
	}})
}

// failure returns the status of a run that ended with err, or "" if that is not
// the algorithm's own failure.
func failure(err error) Status {
	switch {
	case errors.As(err, new(*host.NoPlanError)):
		return NoPlan
	case errors.As(err, new(*host.PluginError)):
		return Failed
	case errors.As(err, new(*host.UnsupportedError)):
		return Unsupported
	}
	return ""
}

func remark(err error) string {
	if refusal, ok := errors.AsType[*host.UnsupportedError](err); ok {
		return safe.Terminal(fault.WithFlags(refusal.Reason, refusal.Flags)) // an alternative has a row of its own
	}
	return fault.Brief(err)
}

func (c *Comparison) rank() {
	for _, row := range c.Rows {
		if row.Figures != nil {
			row.Gap = ringmodel.Assess(row.Cost, c.LowerBound, "").Gap
		}
	}
	slices.SortStableFunc(c.Rows, func(a, b Row) int {
		switch {
		case a.result == nil || b.result == nil:
			return slices.Index(failures, a.Status) - slices.Index(failures, b.Status)
		case a.result.Better(b.result):
			return -1
		case b.result.Better(a.result):
			return 1
		}
		return 0
	})
}
