package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"
)

// A diagram is the ring as SVG, centred on the origin, in units of about a
// pixel. Wavelength 1 is the outermost track. The nodes run clockwise from the
// top, where a wedge is kept free for the tracks' numbers.
type diagram struct {
	Wide      bool // whether it needs the page's whole width
	ViewBox   string
	Radius    length // of the band on which the nodes sit
	Hub       length // the free radius in the middle
	Arrow     string // a path that shows which way is clockwise
	NodeFont  length
	NodeSize  length
	TrackFont length
	Pitch     length // between tracks
	Stroke    length
	NameEvery int // names are drawn for only some nodes of a crowded ring
	Spokes    []spoke
	Tracks    []track
	angles    []float64 // of each node, in degrees clockwise from the top
}

type spoke struct {
	Name, Label  string // Label is "" if there is no room
	Inner, Outer point
	At           point // of the label
	Anchor       string
	Turn         length // in degrees
}

type track struct {
	Wavelength int
	Radius     length
	Numbered   bool
	Busy, Idle string // paths along the spans with and without traffic
	MarkRadius length
	Marks      []mark
}

type mark struct {
	point
	Node int
}

type point struct{ X, Y length }

// A length prints to a tenth of a unit. A product that goes on into a sum is
// converted first, so that no processor fuses the two and rounds differently.
type length float64

func (l length) String() string {
	return strconv.FormatFloat(math.Round(float64(l*10))/10, 'f', -1, 64)
}

// toward returns the unit vector at some degrees clockwise from the top. It is
// rounded, since the last bits of a sine differ between processors.
func toward(degrees float64) point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return point{length(math.Round(sin*1e6) / 1e6), length(math.Round(-cos*1e6) / 1e6)}
}

func (p point) times(r length) point { return point{length(p.X * r), length(p.Y * r)} }

const (
	levelNames  = 28  // the most nodes whose names are written level, not along their spokes
	labelWidth  = 20  // of a name, in characters
	glyphWidth  = 0.6 // of a wide sans-serif, in ems
	numberWedge = 30  // the width kept for a track's number
)

// diagram lays out the first wavelengths.
func (c *census) diagram(wavelengths int) diagram {
	n := max(len(c.nodes), 1)
	d := diagram{Radius: 232, Hub: 72, NodeFont: 14, NodeSize: 14, NameEvery: 1}
	if d.Wide = n > 20 || wavelengths > 16; d.Wide {
		d.Radius, d.Hub = 420, 110
	}
	outer := d.Radius - 24
	d.Pitch = min(28, (outer-d.Hub)/length(max(wavelengths, 1)))
	d.Hub = outer - length(d.Pitch*length(wavelengths))
	d.Stroke, d.TrackFont = min(3, max(0.7, d.Pitch/5)), min(12, max(9.5, d.Pitch))
	d.Arrow = arrow(min(d.Hub-16, 64))

	wedge := max(360/float64(n), float64(numberWedge/d.Hub)*180/math.Pi)
	step := (360 - wedge) / float64(max(n-1, 1))
	for i := range c.nodes {
		d.angles = append(d.angles, float64(wedge/2)+float64(step*float64(i)))
	}
	radians := length(step * math.Pi / 180)
	d.addSpokes(c, radians*d.Radius)

	numberEvery := 1
	for _, every := range []int{2, 5, 10} {
		if d.Pitch*length(numberEvery) < 0.9*d.TrackFont {
			numberEvery = every
		}
	}
	for k := range wavelengths {
		t := track{Wavelength: k + 1, Radius: outer - length(d.Pitch*length(k))}
		t.Numbered = t.Wavelength%numberEvery == 0 || k == 0 && numberEvery > 2
		// Marks keep clear of each other, unless that would make them too small to see.
		t.MarkRadius = max(min(2.8, 0.65*d.Pitch), min(6.5, 0.46*d.Pitch, 0.46*radians*t.Radius))
		d.addTrack(t, &c.wavelengths[k])
	}
	return d
}

// addSpokes places the nodes, which are some way apart, and makes room for their names.
func (d *diagram) addSpokes(c *census, apart length) {
	level := len(c.nodes) <= levelNames
	if !level {
		d.NodeFont, d.NodeSize = min(13, max(10, apart*0.8)), min(12, apart*0.6)
		d.NameEvery = int(math.Ceil(float64(d.NodeFont / apart)))
	}
	corner := point{d.Radius + 12, d.Radius + 12}
	for i, angle := range d.angles {
		direction := toward(angle)
		s := spoke{
			Name:  clip(c.nodes[i].name, maxNameWidth),
			Inner: direction.times(d.Hub + d.Pitch), Outer: direction.times(d.Radius), At: direction.times(d.Radius + 16),
			Anchor: "start", Turn: length(angle - 90),
		}
		if i%d.NameEvery == 0 {
			s.Label = clip(s.Name, labelWidth)
		}
		if direction.X < 0 {
			s.Anchor, s.Turn = "end", s.Turn+180
		}
		reach := length(length(uniseg.StringWidth(s.Label)+1) * glyphWidth * d.NodeFont)
		end := direction.times(d.Radius + 16 + reach)
		if level {
			s.Turn = 0
			s.At.Y = direction.times(d.Radius + 20).Y
			if direction.X == 0 {
				s.Anchor = "middle"
			}
			end = point{abs(s.At.X) + reach, s.At.Y}
		}
		corner = point{max(corner.X, abs(end.X)), max(corner.Y, abs(end.Y)+d.NodeFont)}
		d.Spokes = append(d.Spokes, s)
	}
	d.ViewBox = fmt.Sprint(-corner.X, " ", -corner.Y, " ", 2*corner.X, " ", 2*corner.Y)
}

func (d *diagram) addTrack(t track, use *wavelengthUse) {
	var busy, idle strings.Builder
	for i, from := range use.adms {
		start := toward(d.angles[from]).times(t.Radius)
		t.Marks = append(t.Marks, mark{start, from})
		path := &busy
		if use.load[i] == 0 {
			path = &idle
		}
		// An SVG arc near a half turn strays when its ends are rounded, so
		// the way to the next ADM is drawn in pieces of at most a quarter.
		sweep := math.Mod(d.angles[use.adms[(i+1)%len(use.adms)]]-d.angles[from]+360, 360)
		pieces := math.Ceil(sweep / 90)
		fmt.Fprintf(path, "M%v %v", start.X, start.Y)
		for piece := 1.0; piece <= pieces; piece++ {
			end := toward(d.angles[from] + sweep*piece/pieces).times(t.Radius)
			fmt.Fprintf(path, "A%v %[1]v 0 0 1 %v %v", t.Radius, end.X, end.Y)
		}
	}
	t.Busy, t.Idle = busy.String(), idle.String()
	d.Tracks = append(d.Tracks, t)
}

func arrow(radius length) string {
	tail, tip := toward(-40).times(radius), toward(40).times(radius)
	outside, inside := toward(32).times(radius+4), toward(32).times(radius-4)
	return fmt.Sprintf("M%v %vA%v %[3]v 0 0 1 %v %vM%v %vL%[4]v %[5]vL%[8]v %[9]v",
		tail.X, tail.Y, radius, tip.X, tip.Y, outside.X, outside.Y, inside.X, inside.Y)
}

func abs(l length) length { return max(l, -l) }
