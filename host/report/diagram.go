package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A diagram is the ring as SVG, centred on the origin, in units of about a
// pixel. The first wavelength is the outermost track. The nodes run clockwise from the
// top, where a wedge is kept free for the tracks' numbers.
type diagram struct {
	Wide        bool // whether it needs the page's whole width
	Hubs        bool // whether any node is a hub
	Unprotected bool // whether any track has ways
	ViewBox     string
	Radius      length // of the band on which the nodes sit
	Centre      length // the free radius in the middle
	Arrow       string // a path that shows which way is clockwise
	NodeFont    length
	NodeSize    length
	TrackFont   length
	Pitch       length // between tracks
	Stroke      length
	NameEvery   int // names are drawn for only some nodes of a crowded ring
	Spokes      []spoke
	Tracks      []track
	angles      []float64 // of each node, in degrees clockwise from the top
}

type spoke struct {
	Name, Label  string // Label is "" if there is no room
	Inner, Outer point
	At           point // of the label
	Anchor       string
	Hub          bool
	Turn         length // in degrees
}

type track struct {
	Wavelength int
	Radius     length
	Numbered   bool
	Busy, Idle string // paths along the spans with and without traffic
	Changed    string // a path along the spans with circuits that are added or moved
	Ways       []way
	MarkRadius length
	Marks      []mark
}

type mark struct {
	point
	Node   int
	Status string // "new", "idle", "removed" or ""
	Ports  string // used and free, if they are limited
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
func (s *summary) diagram(wavelengths int) diagram {
	n := max(len(s.nodes), 1)
	d := diagram{Radius: 232, Centre: 72, NodeFont: 14, NodeSize: 14, NameEvery: 1, Hubs: len(s.Ring.Hubs) > 0}
	d.Wide = n > 20 || wavelengths > 16
	if d.Wide {
		d.Radius, d.Centre = 420, 110
	}
	outer := d.Radius - 24
	d.Pitch = min(28, (outer-d.Centre)/length(max(wavelengths, 1)))
	d.Centre = outer - length(d.Pitch*length(wavelengths))
	d.Stroke, d.TrackFont = min(3, max(0.7, d.Pitch/5)), min(12, max(9.5, d.Pitch))
	d.Arrow = arrow(min(d.Centre-16, 64))

	wedge := max(360/float64(n), float64(numberWedge/d.Centre)*180/math.Pi)
	step := (360 - wedge) / float64(max(n-1, 1))
	for i := range s.nodes {
		d.angles = append(d.angles, float64(wedge/2)+float64(step*float64(i)))
	}
	radians := length(step * math.Pi / 180)
	d.addSpokes(s, radians*d.Radius)

	numberEvery := 1
	for _, every := range []int{2, 5, 10} {
		if d.Pitch*length(numberEvery) < 0.9*d.TrackFont {
			numberEvery = every
		}
	}
	removed := s.removedOn()
	for k := range wavelengths {
		t := track{Wavelength: s.Number(k), Radius: outer - length(d.Pitch*length(k))}
		t.Numbered = (k+1)%numberEvery == 0 || k == 0 && numberEvery > 2
		// Marks keep clear of each other, unless that would make them too small to see.
		t.MarkRadius = max(min(2.8, 0.65*d.Pitch), min(6.5, 0.46*d.Pitch, 0.46*radians*t.Radius))
		for _, a := range s.admsOn(k) {
			m := d.mark(t.Radius, a.node, a.status())
			m.Ports = portsInUse(a.limited)
			t.Marks = append(t.Marks, m)
		}
		for _, at := range removed[t.Wavelength] {
			t.Marks = append(t.Marks, d.mark(t.Radius, at, "removed"))
		}
		t.Ways = d.ways(s, k, t.Radius)
		d.Unprotected = d.Unprotected || t.Ways != nil
		d.addTrack(t, s, k)
	}
	return d
}

// addSpokes places the nodes, which are some way apart, and makes room for their names.
func (d *diagram) addSpokes(s *summary, apart length) {
	level := len(s.nodes) <= levelNames
	if !level {
		d.NodeFont, d.NodeSize = min(13, max(10, apart*0.8)), min(12, apart*0.6)
		d.NameEvery = int(math.Ceil(float64(d.NodeFont / apart)))
	}
	corner := point{d.Radius + 12, d.Radius + 12}
	for i, angle := range d.angles {
		direction := toward(angle)
		sp := spoke{
			Name:  clip(s.nodes[i].name, maxNameWidth),
			Inner: direction.times(d.Centre + d.Pitch), Outer: direction.times(d.Radius), At: direction.times(d.Radius + 16),
			Hub: slices.Contains(s.Ring.Hubs, s.Ring.Nodes[i]), Anchor: "start", Turn: length(angle - 90),
		}
		if i%d.NameEvery == 0 {
			sp.Label = clip(sp.Name, labelWidth)
		}
		if direction.X < 0 {
			sp.Anchor, sp.Turn = "end", sp.Turn+180
		}
		reach := length(length(uniseg.StringWidth(sp.Label)+1) * glyphWidth * d.NodeFont)
		end := direction.times(d.Radius + 16 + reach)
		if level {
			sp.Turn = 0
			sp.At.Y = direction.times(d.Radius + 20).Y
			if direction.X == 0 {
				sp.Anchor = "middle"
			}
			end = point{abs(sp.At.X) + reach, sp.At.Y}
		}
		corner = point{max(corner.X, abs(end.X)), max(corner.Y, abs(end.Y)+d.NodeFont)}
		d.Spokes = append(d.Spokes, sp)
	}
	d.ViewBox = fmt.Sprint(-corner.X, " ", -corner.Y, " ", 2*corner.X, " ", 2*corner.Y)
}

func (d *diagram) mark(radius length, node int, status string) mark {
	return mark{point: toward(d.angles[node]).times(radius), Node: node, Status: status}
}

// addTrack draws wavelength k from each of its ADMs to the next.
func (d *diagram) addTrack(t track, s *summary, k int) {
	use := &s.wavelengths[k]
	if len(use.adms) < 2 {
		t.Idle = arc(t.Radius, 0, 360)
		d.Tracks = append(d.Tracks, t)
		return
	}
	changes := s.loads(k, func(c *ring.Circuit) int {
		if c.Status == "" {
			return 0
		}
		return 1
	})
	var busy, idle, changed strings.Builder
	for i, from := range use.adms {
		to := use.adms[(i+1)%len(use.adms)]
		path := arc(t.Radius, d.angles[from], math.Mod(d.angles[to]-d.angles[from]+360, 360))
		if use.load[i] == 0 {
			idle.WriteString(path)
		} else {
			busy.WriteString(path)
		}
		if changes[i] > 0 {
			changed.WriteString(path)
		}
	}
	t.Busy, t.Idle, t.Changed = busy.String(), idle.String(), changed.String()
	d.Tracks = append(d.Tracks, t)
}

// arc returns a path that sweeps clockwise from an angle, in degrees. An SVG arc
// near a half turn strays when its ends are rounded, so the path is made of
// pieces of at most a quarter.
func arc(radius length, angle, sweep float64) string {
	start := toward(angle).times(radius)
	path := fmt.Sprintf("M%v %v", start.X, start.Y)
	pieces := math.Ceil(sweep / 90)
	for piece := 1.0; piece <= pieces; piece++ {
		end := toward(angle + sweep*piece/pieces).times(radius)
		path += fmt.Sprintf("A%v %[1]v 0 0 1 %v %v", radius, end.X, end.Y)
	}
	return path
}

func arrow(radius length) string {
	tail, tip := toward(-40).times(radius), toward(40).times(radius)
	outside, inside := toward(32).times(radius+4), toward(32).times(radius-4)
	return fmt.Sprintf("M%v %vA%v %[3]v 0 0 1 %v %vM%v %vL%[4]v %[5]vL%[8]v %[9]v",
		tail.X, tail.Y, radius, tip.X, tip.Y, outside.X, outside.Y, inside.X, inside.Y)
}

func abs(l length) length { return max(l, -l) }
