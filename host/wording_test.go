package host

import (
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/sdk"
)

func TestRefusalsInAPlannersWords(t *testing.T) {
	in := &ringmodel.Instance{
		Universe: 3, G: 6, Limits: ringmodel.Limits{Restricted: true, MaxGroups: 9, MaxElements: 9},
		Sets: []ringmodel.Set{{Count: 3, Size: 2}, {Count: 1, Size: 1}},
	}
	for want, narrow := range map[string]func(*sdk.Capabilities){
		"needs exactly 2 slots per wavelength, but this ring has 6":           func(c *sdk.Capabilities) { c.MinG, c.MaxG = 2, 2 },
		"needs at least 8 slots per wavelength, but this ring has 6":          func(c *sdk.Capabilities) { c.MinG = 8 },
		"needs at most 4 slots per wavelength, but this ring has 6":           func(c *sdk.Capabilities) { c.MaxG = 4 },
		"needs a power of two, but this ring has 6 slots per wavelength":      func(c *sdk.Capabilities) { c.PowerOfTwo = true },
		"cannot take circuits that fill several slots":                        func(c *sdk.Capabilities) { c.Sizes = false },
		"cannot put the fewest wavelengths first (--restricted)":              func(c *sdk.Capabilities) { c.Restricted = false },
		"cannot limit the wavelengths (--max-wavelengths)":                    func(c *sdk.Capabilities) { c.MaxGroups = false },
		"cannot limit the nodes on a wavelength (--max-nodes-per-wavelength)": func(c *sdk.Capabilities) { c.MaxElements = false },
		"takes at most 1 distinct demands, but would be given 2":              func(c *sdk.Capabilities) { c.MaxSets = 1 },
		"takes at most 3 circuits, but would be given 4":                      func(c *sdk.Capabilities) { c.MaxCopies = 3 },
		"takes at most 2 nodes, but this ring has 3":                          func(c *sdk.Capabilities) { c.MaxUniverse = 2 },
	} {
		accepts := sdk.Capabilities{Restricted: true, Sizes: true, MaxGroups: true, MaxElements: true}
		narrow(&accepts)
		said := plannerWords{ring: &ring.Ring{Slots: 6}}.mismatch(accepts.Mismatch(in))
		got := said.text
		if said.flags != "" {
			got += " (" + said.flags + ")"
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestALimitOnMovesIsTheRingsOwn(t *testing.T) {
	in := &ringmodel.Instance{Limits: ringmodel.Limits{MaxGroups: 2}, Existing: &ringmodel.Existing{MaxMoves: 1}}
	if got := (plannerWords{ring: &ring.Ring{MaxMoves: 3}}).limits(in); got != "2 wavelengths and 3 moves" {
		t.Errorf("got %q", got)
	}
}

func TestEveryFeatureHasWords(t *testing.T) {
	for f := ringmodel.Features(1); f.String() != ""; f <<= 1 {
		lacking := &sdk.Mismatch{Cause: sdk.LacksFeature, Feature: f}
		if (plannerWords{}).mismatch(lacking).text == "" || lacking.String() == "cannot " {
			t.Errorf("nothing says that an algorithm lacks %s", f)
		}
	}
}
