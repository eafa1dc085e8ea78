package saved

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A Verdict is the outcome of a recount.
type Verdict struct {
	Faults   error    // of the result, joined; nil if it is right
	Summary  string   // what was recounted, if it is right
	Warnings []string // about the input
}

// Verify recounts the result against the input at a path. The fields set in
// how, and a g other than 0, replace what the result records. It returns an error
// only if the input cannot be read.
func (r *Result) Verify(input string, how ring.Reading, g int) (*Verdict, error) {
	if r.Plan != nil {
		return r.verifyPlan(input, how, g)
	}
	if how != (ring.Reading{}) {
		return nil, errors.New("a solution is checked against an instance; drop the flags for reading traffic")
	}
	s := *r.Solution
	if s.G = cmp.Or(g, s.G); s.G < 0 || s.G > ringmodel.MaxG {
		return &Verdict{Faults: r.Blame(fmt.Errorf(`"g" is %d`, s.G))}, nil
	}
	in, err := ReadInstance(input, s.G)
	if err != nil {
		return nil, err
	}
	return &Verdict{
		Faults:  r.Blame(s.Verify(in)),
		Summary: fmt.Sprintf("The solution is valid. Cost: %d. Groups: %d, with g = %d. Sets: %d.", s.Cost, len(s.Groups), in.G, in.Copies()),
	}, nil
}

func (r *Result) verifyPlan(input string, how ring.Reading, g int) (*Verdict, error) {
	p, recorded := *r.Plan, r.Plan.Reading
	t, err := ReadTraffic(input, ring.Reading{
		Format:         cmp.Or(how.Format, recorded.Format),
		Unit:           cmp.Or(how.Unit, recorded.Unit),
		BothDirections: cmp.Or(how.BothDirections, recorded.BothDirections),
		Sheet:          cmp.Or(how.Sheet, recorded.Sheet),
		Layer:          cmp.Or(how.Layer, recorded.Layer),
		Encoding:       cmp.Or(how.Encoding, recorded.Encoding),
		Decimal:        cmp.Or(how.Decimal, recorded.Decimal),
	})
	if err != nil {
		return nil, err
	}
	// A plan may have been made under limits other than the file's, but not
	// under none.
	p.Ring.Slots = cmp.Or(g, p.Ring.Slots)
	p.Ring.MaxWavelengths = cmp.Or(p.Ring.MaxWavelengths, t.Defaults.MaxWavelengths)
	p.Ring.MaxNodesPerWavelength = cmp.Or(p.Ring.MaxNodesPerWavelength, t.Defaults.MaxNodesPerWavelength)
	circuits := 0
	for _, w := range p.Wavelengths {
		circuits += len(w.Circuits)
	}
	return &Verdict{
		Faults:   r.Blame(p.Verify(t)),
		Summary:  fmt.Sprintf("The plan is valid. ADMs: %d. Wavelengths: %d, on a %s ring with g = %d. Circuits: %d.", p.ADMs, len(p.Wavelengths), p.Ring.Type, p.Ring.Slots, circuits),
		Warnings: t.Warnings,
	}, nil
}
