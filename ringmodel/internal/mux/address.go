package mux

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// An Address is a container's place in the tree of a hierarchy. The zero Address
// is none.
type Address struct {
	outer     int32
	inner     [3]uint8 // 0 below the container's own level
	hierarchy Hierarchy
}

// NewAddress returns the address with the given parts, if there can be one. The
// number of parts tells the hierarchy. A single part is an AU-4 if alone is SDH,
// and otherwise an STS-1.
func NewAddress(alone Hierarchy, parts ...int) (Address, bool) {
	if len(parts) == 0 || len(parts) > 4 || parts[0] < 1 || parts[0] > math.MaxInt32 {
		return Address{}, false
	}
	a := Address{outer: int32(parts[0]), hierarchy: SONET}
	if len(parts)%2 == 0 || len(parts) == 1 && alone == SDH {
		a.hierarchy = SDH
	}
	for i, part := range parts[1:] {
		if part < 1 || part > math.MaxUint8 {
			return Address{}, false
		}
		a.inner[i] = uint8(part)
	}
	return a, true
}

// Address returns the address of the container of a room that lies at an offset,
// or none if an address cannot count that far.
func (h Hierarchy) Address(offset, room Room) Address {
	levels := hierarchies[h].levels
	if offset < 0 || offset/levels[0].room >= math.MaxInt32 {
		return Address{}
	}
	a := Address{outer: int32(offset/levels[0].room) + 1, hierarchy: h}
	for i := 1; i < len(levels) && room < levels[i-1].room; i++ {
		a.inner[i-1] = uint8(offset%levels[i-1].room/levels[i].step(room)) + 1
	}
	return a
}

// step returns the room that the level counts in, for a circuit of a given room.
func (l level) step(circuit Room) Room {
	if l.room == 0 {
		return circuit
	}
	return l.room
}

// Offset returns where the container of a room with this address lies, and
// whether the hierarchy has such a container. In SDH, K-L-M alone is taken to be
// in the first AU-4.
func (h Hierarchy) Offset(a Address, room Room) (offset Room, ok bool) {
	if h == SDH && a.hierarchy == SONET && a.inner[0] > 0 {
		a, _ = NewAddress(SDH, append([]int{1}, a.Parts()...)...)
	}
	if a.IsZero() || h == SONET && a.hierarchy == SDH {
		return 0, false
	}
	for i, part := range a.Parts() {
		offset += Room(part-1) * hierarchies[h].levels[i].step(room)
	}
	return offset, h.Address(offset, room).Equal(a)
}

// IsZero reports whether a is no address.
func (a Address) IsZero() bool { return a.outer == 0 }

// Equal reports whether two addresses have the same parts.
func (a Address) Equal(other Address) bool { return a.outer == other.outer && a.inner == other.inner }

// Hierarchy returns the hierarchy whose labels the address has.
func (a Address) Hierarchy() Hierarchy { return a.hierarchy }

// Parts returns the numbers of an address, outermost first and each from 1.
func (a Address) Parts() []int {
	parts := make([]int, 0, 4) // a constant size, so that an inlined call need not allocate
	for _, part := range [...]int{int(a.outer), int(a.inner[0]), int(a.inner[1]), int(a.inner[2])} {
		if part > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

// String returns each part behind its label, or "" for none.
func (a Address) String() string {
	text := make([]byte, 0, 32)
	for i, part := range a.Parts() {
		text = strconv.AppendInt(append(text, hierarchies[a.hierarchy].levels[i].label...), int64(part), 10)
	}
	return string(text)
}

// Pack returns the address as a number, for [Unpack].
func (a Address) Pack() uint64 {
	return uint64(a.outer)<<32 | uint64(a.inner[0])<<24 | uint64(a.inner[1])<<16 | uint64(a.inner[2])<<8 | uint64(a.hierarchy)
}

// Unpack undoes [Address.Pack].
func Unpack(n uint64) Address {
	return Address{int32(n >> 32), [3]uint8{uint8(n >> 24), uint8(n >> 16), uint8(n >> 8)}, Hierarchy(n)}
}

// addressSyntax is a label that may name a container, and then up to four
// numbers, each perhaps labelled.
var addressSyntax = func() *regexp.Regexp {
	const gap, label = `[\s#:.,/=-]`, `(?:VTG|VT|TUG-?[23]\s|TU-?1[12]\s|[KLM]|K-?L-?M)`
	const inner = `(?:(?:` + gap + `+|` + gap + `*` + label + gap + `*)(\d{1,3}))?`
	return regexp.MustCompile(`^[\[(]?(?:(STS-?1[\s#:]|STS|(?:AU|VC)-?4[\s#:]|AU)?[\s#:]*)(\d{1,9})` + inner + inner + inner + `[\])]?$`)
}()

// ParseAddress reads what [Address.String] writes, and the usual other forms.
func ParseAddress(text string) (Address, error) {
	if match := addressSyntax.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text))); match != nil {
		var parts []int
		for _, digits := range match[2:] {
			if part, err := strconv.Atoi(digits); err == nil {
				parts = append(parts, part)
			}
		}
		labelled := None
		if strings.HasPrefix(match[1], "STS") {
			labelled = SONET
		} else if match[1] != "" {
			labelled = SDH
		}
		if a, ok := NewAddress(labelled, parts...); ok && (labelled == None || a.hierarchy == labelled) {
			return a, nil
		}
	}
	return Address{}, fmt.Errorf(`%.40q is not an address; write one such as "STS#2 VTG#7 VT#1" or "AU#2 K1 L7 M3"`, text)
}
