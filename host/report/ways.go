package report

import (
	"fmt"
	"math"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A way is the spans that some unprotected circuits cross, drawn as an arrow from
// their first node to their second.
type way struct{ Path, Title string }

const (
	maxWays   = 60 // on one track, where more could not be told apart
	wayLanes  = 3  // between one track and the next, taken in turn
	arrowHead = 6  // in length
)

// ways returns those of wavelength k on a UPSR, which lie just inside its track.
func (d *diagram) ways(s *summary, k int, track length) (ways []way) {
	if s.blsr() || !s.routed {
		return nil
	}
	drawn := map[[3]string]bool{}
	for i := range s.Wavelengths[k].Circuits {
		c := &s.Wavelengths[k].Circuits[i]
		key := [3]string{c.From, c.To, string(c.Direction)}
		if !s.isRouted(c) || drawn[key] || len(ways) == maxWays {
			continue
		}
		drawn[key] = true
		radius := track - length(d.Pitch*length(2+len(ways)%wayLanes))/(wayLanes+3)
		first, last := s.arc(c)
		path := arc(radius, d.angles[first], math.Mod(d.angles[last]-d.angles[first]+360, 360))
		title := fmt.Sprintf("Unprotected, from %s to %s, %s", shortName(c.From), shortName(c.To), c.Direction)
		ways = append(ways, way{path + d.head(radius, d.angles[s.position[c.To]], c.Direction), title})
	}
	return ways
}

// head returns the path of an arrow's head, whose tip is at an angle.
func (d *diagram) head(radius length, angle float64, direction ring.Direction) string {
	back := float64(arrowHead/radius) * 180 / math.Pi
	if direction == ring.Clockwise {
		back = -back
	}
	spread := min(2.5, d.Pitch/8)
	tip, outside, inside := toward(angle).times(radius), toward(angle+back).times(radius+spread), toward(angle+back).times(radius-spread)
	return fmt.Sprintf("M%v %vL%v %vL%v %v", outside.X, outside.Y, tip.X, tip.Y, inside.X, inside.Y)
}
