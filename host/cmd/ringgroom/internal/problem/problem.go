// Package problem lets a command treat traffic on a ring and an instance alike.
package problem

import (
	"context"
	"errors"
	"slices"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A Problem is either an instance, or traffic on a ring.
type Problem struct {
	Instance *ringmodel.Instance
	Traffic  *ring.Traffic
	Spec     ring.Spec
}

// A Reader makes a problem of an input and any ring in service.
type Reader func(input *saved.File, live saved.InService, s *settings.Plan) (*Problem, error)

// Ring reads traffic, and any ring in service. It returns the faults of both together.
func Ring(traffic *saved.File, live saved.InService, s *settings.Plan) (*Problem, error) {
	p := &Problem{Spec: s.Spec}
	var badTraffic, badLive error
	p.Traffic, badTraffic = traffic.Traffic(s.Reading)
	p.Spec.From, badLive = live.Read(s.Reading)
	// A name keeps the rate that it had when the ring was planned. If that makes no
	// difference, the first reading stands, which does not warn of unused names.
	if from := p.Spec.From; from != nil && from.Rates != "" {
		again, err := traffic.Traffic(s.Reading.Over(ring.Reading{Rates: from.Rates}))
		if badTraffic != nil || err != nil || !slices.Equal(again.Demands, p.Traffic.Demands) {
			p.Traffic, badTraffic = again, err
		}
	}
	return p, errors.Join(badTraffic, badLive)
}

// Instance reads an instance, and lays the settings that apply to one over its own.
func Instance(file *saved.File, _ saved.InService, s *settings.Plan) (*Problem, error) {
	in, err := file.Instance(s.Spec.Slots)
	if err != nil {
		return nil, err
	}
	s.ImposeOnLimits(&in.Limits)
	return &Problem{Instance: in}, nil
}

// Either reads an instance or traffic, whichever the input is.
func Either(input *saved.File, live saved.InService, s *settings.Plan) (*Problem, error) {
	if input.Kind() != saved.Instance {
		return Ring(input, live, s)
	}
	if names := s.RingOnly(); len(names) > 0 {
		return nil, &ringmodel.InputError{File: input.Name, Cause: "this is an instance, not a ring's traffic; drop " + flags.SpellAll(names)}
	}
	return Instance(input, live, s)
}

// Warnings returns what a planner should know about the reading of the files.
func (p *Problem) Warnings() (warnings []string) {
	if p.Traffic != nil {
		warnings = append(warnings, p.Traffic.Warnings...)
	}
	if p.Spec.From != nil {
		warnings = append(warnings, p.Spec.From.Warnings...)
	}
	return warnings
}

// Solve runs one algorithm. As with [host.Host.Plan], a result may come with the
// context's error.
func (p *Problem) Solve(ctx context.Context, h *host.Host, options host.Options) (*saved.Result, error) {
	var r saved.Result
	var err error
	if p.Instance != nil {
		r.Solution, err = h.Solve(ctx, p.Instance, options)
	} else {
		r.Plan, err = h.Plan(ctx, p.Traffic, p.Spec, options)
	}
	if r.Plan == nil && r.Solution == nil {
		return nil, err
	}
	return &r, err
}
