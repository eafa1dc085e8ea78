package ranking

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// The size of a profile's plot, in the units of its drawing. Its origin is at the top left.
const plotWidth, plotHeight = 720, 320

// A Profile is the drawing of a performance profile: for each algorithm, the share
// of the cases on which its cost is within a given ratio of the best.
type Profile struct {
	Width, Height  int
	Curves         []string // SVG paths, in the order of the algorithms
	Ratios, Shares []Tick   // along the bottom, and up the side
}

// A Tick is a labelled place on an axis.
type Tick struct {
	At    float64
	Label string
}

// Profile draws some of the ranking's algorithms.
func (r *Ranking) Profile(algorithms []Algorithm) *Profile {
	highest := 1.0
	for _, a := range algorithms {
		if len(a.Ratios) > 0 {
			highest = max(highest, slices.Max(a.Ratios))
		}
	}
	step := roundStep(max(highest-1, 0.05) / 7)
	steps := max(int((highest-1)/step)+1, 5) // so that every curve is seen to level off
	x := func(ratio float64) float64 { return math.Round(10*plotWidth*(ratio-1)/(step*float64(steps))) / 10 }
	y := func(share float64) float64 { return math.Round(10*plotHeight*(1-share)) / 10 }

	p := &Profile{Width: plotWidth, Height: plotHeight}
	for i := range steps + 1 {
		ratio := 1 + step*float64(i)
		p.Ratios = append(p.Ratios, Tick{x(ratio), strconv.FormatFloat(ratio, 'f', max(0, -int(math.Floor(math.Log10(step)))), 64)})
	}
	for percent := 0; percent <= 100; percent += 20 {
		p.Shares = append(p.Shares, Tick{y(float64(percent) / 100), fmt.Sprintf("%d%%", percent)})
	}
	for i := range algorithms {
		a := &algorithms[i]
		var curve strings.Builder
		fmt.Fprintf(&curve, "M0 %v", y(r.Within(a, 1)))
		for k, ratio := range a.Ratios {
			// Of the steps that fall on one point of the axis, the last will do.
			if k+1 == len(a.Ratios) || x(a.Ratios[k+1]) > x(ratio) {
				fmt.Fprintf(&curve, "H%vV%v", x(ratio), y(r.Within(a, ratio)))
			}
		}
		p.Curves = append(p.Curves, fmt.Sprintf("%sH%d", curve.String(), plotWidth))
	}
	return p
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= x {
			return multiple * power
		}
	}
	return 10 * power
}
