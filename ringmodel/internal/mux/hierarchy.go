// Package mux is the multiplexing tree: the rates of each hierarchy, the room
// that they take on a line, and the addresses and slots at which they lie.
//
// All that sets one hierarchy apart from another is in the tables of this file.
package mux

import (
	"fmt"
	"slices"
)

// A Room is a stretch of a line's capacity, or an offset from its start. The
// unit is an 84th of an STS-1, which holds 28 VT1.5 or 21 VC-12. Where no rates
// are known, the unit is a slot.
type Room int

// The room of some containers.
const (
	VT15    Room = 3
	VT2     Room = 4
	VTGroup Room = 12 // four VT1.5 or three VT2, and never some of each
	STS1    Room = 84
	VC4     Room = 3 * STS1
)

// Above returns the room of the container on the next level of the tree.
func (r Room) Above() Room {
	for _, above := range [...]Room{VTGroup, STS1, VC4} {
		if r < above {
			return above
		}
	}
	return 2 * r
}

// Floor returns the start of the container of a given room in which offset r lies.
func (r Room) Floor(container Room) Room { return r - r%container }

// Ceil returns r rounded up to whole containers of a given room.
func (r Room) Ceil(container Room) Room { return (r + container - 1).Floor(container) }

// A Hierarchy is a family of rates with its own form of address.
type Hierarchy uint8

// The hierarchies. Ethernet rates belong to none, and are at home in any.
const (
	None Hierarchy = iota
	SONET
	SDH
)

// A level is one part of an address. It counts containers of a room within the
// level above. The last level counts the circuit's own container.
type level struct {
	label string
	room  Room
}

// A signal is a rate that is carried in one piece.
type signal struct {
	name   string
	room   Room
	use    use
	others []string // its other spellings
}

// A use says what a signal can be, besides a circuit.
type use uint8

const (
	circuitOnly use = 0
	asLine      use = 1 // the rate of a wavelength
	asMember    use = 2 // of a virtually concatenated rate
)

// hierarchies lists the signals of each, most usual first. Each room from the
// STS-1 up divides the next. That is why circuits whose sizes add up to a
// wavelength can always be aligned on it.
var hierarchies = [...]struct {
	name    string
	levels  []level
	signals []signal
}{
	None: {signals: []signal{
		{"FE", VC4, circuitOnly, []string{"Fast Ethernet", "FastE", "Fast Eth", "100BASE-T", "100BASE-TX", "100BASE-FX", "100M", "100MbE"}},
		{"GbE", 24 * STS1, circuitOnly, []string{
			"GE", "GigE", "1GE", "1GbE", "1GigE", "1G", "Gigabit Ethernet", "1000BASE-T", "1000BASE-X", "1000BASE-SX", "1000BASE-LX",
		}},
		{"10GbE", 192 * STS1, circuitOnly, []string{"10GE", "10GigE", "10G", "XGE", "10 Gigabit Ethernet", "10GBASE-R", "10GBASE-W"}},
	}},
	SONET: {"sonet", []level{{"STS#", STS1}, {" VTG#", VTGroup}, {" VT#", 0}}, slices.Concat(
		series("OC-%d", STS1, asLine, []int{3, 12, 48, 192, 768, 1, 24, 96}, "OC-%dc", "OC-0%d", "OC-0%dc"),
		series("STS-%dc", STS1, asLine|asMember, []int{3}, stsSpellings...),
		series("STS-%dc", STS1, asLine, []int{12, 48, 192, 768, 24, 96}, stsSpellings...),
		series("STS-%dc", STS1, circuitOnly, []int{6, 384}, stsSpellings...),
		[]signal{
			{"DS1", VT15, circuitOnly, []string{"T1"}},
			{"VT1.5", VT15, asMember, []string{"VT-15", "VT1,5"}},
			{"VT2", VT2, asMember, nil},
			{"DS3", STS1, circuitOnly, []string{"T3", "45M"}},
			{"STS-1", STS1, asLine | asMember, []string{"EC-1"}},
		},
	)},
	SDH: {"sdh", []level{{"AU#", VC4}, {" K", STS1}, {" L", VTGroup}, {" M", 0}}, slices.Concat(
		series("STM-%d", VC4, asLine, []int{1, 4, 16, 64, 256, 8, 32}, "STM-%dc", "STM-0%d", "STM-%de", "STM-%do"),
		series("VC-4-%dc", VC4, circuitOnly, []int{4, 16, 64, 256, 8, 2, 32, 128}, "AU-4-%dc"),
		[]signal{
			{"VC-11", VT15, asMember, []string{"TU-11"}},
			{"E1", VT2, circuitOnly, []string{"2M"}},
			{"VC-12", VT2, asMember, []string{"TU-12"}},
			{"E3", STS1, circuitOnly, []string{"34M"}},
			{"STM-0", STS1, asLine, nil},
			{"VC-3", STS1, asMember, []string{"TU-3", "AU-3"}},
			{"VC-4", VC4, asMember, []string{"AU-4", "VC-4-1c"}},
			{"E4", VC4, circuitOnly, []string{"140M"}},
		},
	)},
}

var stsSpellings = []string{"STS-%d", "STS-0%d", "STS-0%dc"}

// series returns a signal for each multiple of a room. The name and the other
// spellings are formats for the multiple.
func series(name string, room Room, use use, multiples []int, others ...string) (signals []signal) {
	for _, n := range multiples {
		s := signal{name: fmt.Sprintf(name, n), room: Room(n) * room, use: use}
		for _, other := range others {
			s.others = append(s.others, fmt.Sprintf(other, n))
		}
		signals = append(signals, s)
	}
	return signals
}

// equivalents lists the rates that people take for one thing, with the speeds in
// Mbit/s by which they name it. A speed alone stands for the first rate.
var equivalents = []struct {
	rates  []string
	speeds []float64
}{
	{[]string{"DS1", "VT1.5", "VC-11"}, []float64{1.5, 1.54, 1.544}},
	{[]string{"E1", "VC-12", "VT2"}, []float64{2, 2.048}},
	{[]string{"E3", "VC-3", "STS-1"}, []float64{34, 34.368}},
	{[]string{"DS3", "VC-3", "STS-1"}, []float64{44.736, 45}},
	{[]string{"STS-1", "STM-0", "OC-1", "VC-3"}, []float64{51.84, 52}},
	{[]string{"FE"}, []float64{100}},
	{[]string{"E4", "VC-4"}, []float64{139.264, 140}},
	{[]string{"STM-1", "OC-3", "STS-3c", "VC-4"}, []float64{155, 155.5, 155.52}},
	{[]string{"STM-4", "OC-12", "STS-12c", "VC-4-4c"}, []float64{622, 622.08}},
	{[]string{"GbE"}, []float64{1000}},
	{[]string{"STM-16", "OC-48", "STS-48c", "VC-4-16c"}, []float64{2488, 2488.32, 2500}},
	{[]string{"10GbE", "STM-64", "OC-192", "STS-192c", "VC-4-64c"}, []float64{10000}},
	{[]string{"STM-64"}, []float64{9953, 9953.28}},
	{[]string{"STM-256", "OC-768", "STS-768c", "VC-4-256c"}, []float64{39813, 39813.12}},
}

// String returns the hierarchy's name in a plan, or "" for none.
func (h Hierarchy) String() string { return hierarchies[h].name }

// HierarchyNamed returns the hierarchy with a name, or None if there is none.
func HierarchyNamed(name string) Hierarchy {
	for h := range hierarchies {
		if hierarchies[h].name == name {
			return Hierarchy(h)
		}
	}
	return None
}
