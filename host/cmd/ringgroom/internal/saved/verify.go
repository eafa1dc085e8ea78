package saved

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

// A Verdict is the outcome of a recount.
type Verdict struct {
	Faults   error    // of the result, joined; nil if it is right
	Summary  string   // what was recounted, if it is right
	Warnings []string // about the input
}

// Verify recounts the result against the input at a path. The settings that were
// given replace those that the result records. It returns an error only if an
// input cannot be read.
func (r *Result) Verify(input string, given *settings.Plan) (*Verdict, error) {
	if r.Plan != nil {
		return r.verifyPlan(input, given)
	}
	if names := given.RingOnly(); len(names) > 0 {
		return nil, fmt.Errorf("a solution is checked against an instance, not a ring; drop %s", flags.SpellAll(names))
	}
	s := *r.Solution
	s.G = cmp.Or(given.Spec.Slots, s.G)
	if s.G < 0 || s.G > ringmodel.MaxG {
		return &Verdict{Faults: r.Blame(fmt.Errorf(`"g" is %d`, s.G))}, nil
	}
	given.ImposeOnLimits(&s.Limits)
	in, err := ReadInstance(input, s.G)
	if err != nil {
		return nil, err
	}
	summary := fmt.Sprintf("The solution is valid. Cost: %d. Groups: %d, with g = %d. Sets: %d.", s.Cost, len(s.Groups), in.G, in.Copies())
	if len(in.Hubs) > 0 {
		summary += fmt.Sprintf(" Slots switched: %d.", s.Switched)
	}
	if in.Existing != nil {
		summary += fmt.Sprintf(" Elements added: %d. Moves: %d.", s.Added, s.Moves)
	}
	return &Verdict{Faults: r.Blame(s.Verify(in)), Summary: summary}, nil
}

func (r *Result) verifyPlan(input string, given *settings.Plan) (*Verdict, error) {
	p := *r.Plan
	recorded, unread := traffic.ReadingOf(&p)
	how := given.Reading.Over(recorded)
	t, badTraffic := ReadTraffic(input, how)
	live, badLive := ReadLive(given.Live, given.ADMs, how)
	if err := errors.Join(badTraffic, badLive); err != nil {
		return nil, err
	}
	p.Ring = p.Ring.With(given.Spec)
	if p.Ring.Slots != r.Plan.Ring.Slots || p.Ring.Bundle != r.Plan.Ring.Bundle {
		p.Baseline = ring.Baseline{} // it is that of another ring
	}
	// A plan may have been made under limits other than the file's, but not
	// under none.
	p.Ring.MaxWavelengths = cmp.Or(p.Ring.MaxWavelengths, t.Defaults.MaxWavelengths)
	p.Ring.MaxNodesPerWavelength = cmp.Or(p.Ring.MaxNodesPerWavelength, t.Defaults.MaxNodesPerWavelength)

	excuseUnread(&p, t, unread)
	faults := p.Verify(t)
	if faults == nil && live != nil {
		faults = p.VerifyChange(live)
		if fault, ok := errors.AsType[*ringmodel.InputError](faults); ok && fault.File == live.File {
			return nil, faults // the fault is the live ring's, not the plan's
		}
	}
	return &Verdict{Faults: r.Blame(faults), Summary: planSummary(&p, live), Warnings: t.Warnings}, nil
}

// excuseUnread warns of the rules in some traffic that its plan was made without, as by
// a release that knew none. Those are in the columns with some headings, which the plan
// has as notes, or are the word in "DS3 unprotected", which it takes out of the traffic.
func excuseUnread(p *ring.Plan, t *ring.Traffic, headings []string) {
	for _, heading := range headings {
		if slices.Contains(t.NoteHeadings, "note: "+heading) {
			t.Warnings = append(t.Warnings, fmt.Sprintf("the plan took column %.40q for a note, so its rule was neither kept nor checked; to keep it, plan again", heading))
		}
	}
	isUnprotected := func(d ring.Demand) bool { return d.Protection == ring.Unprotected }
	if p.Format == ring.PlanFormat3 || p.Ring.Type != ring.UPSR || !slices.ContainsFunc(t.Demands, isUnprotected) {
		return
	}
	t.Warnings = append(t.Warnings, "the plan protects circuits that the traffic calls unprotected, which is safe; to save their slots, plan again")
	for i := range t.Demands {
		t.Demands[i].Protection = ""
	}
}

func planSummary(p *ring.Plan, live *ring.Live) string {
	f := (&Result{Plan: p}).Figures()
	summary := fmt.Sprintf("The plan is valid. ADMs: %d. Wavelengths: %d, on a %s ring with g = %d. Circuits: %d.",
		p.ADMs, len(p.Wavelengths), p.Ring.Type, p.Ring.Slots, f.Circuits)
	if f.HasHubs {
		summary += fmt.Sprintf(" Slots switched: %d.", f.Switched)
	}
	switch c := p.Change; {
	case c != nil && live == nil:
		summary += "\nIts change was not compared with the ring in service; to do that, add --from LIVE."
	case c != nil:
		summary += fmt.Sprintf("\nIts change from %s is as stated. ADMs: %d added, %d removed. Circuits: %d added, %d ceased, %d moved.",
			safe.Terminal(live.File), c.ADMsAdded, c.ADMsRemoved, c.CircuitsAdded, c.CircuitsCeased, c.CircuitsMoved)
	}
	return summary
}
