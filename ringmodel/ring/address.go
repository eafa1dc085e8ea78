package ring

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A Hierarchy is the multiplexing tree in which a ring's addresses are given.
type Hierarchy string

// The hierarchies.
const (
	// SONET has STS-1s, each of 7 VT groups, each of 4 VT1.5 or 3 VT2.
	SONET Hierarchy = "sonet"
	// SDH has AU-4s, each of 3 TUG-3 (K), each a VC-3 or 7 TUG-2 (L), each of
	// 4 VC-11 or 3 VC-12 (M).
	SDH Hierarchy = "sdh"
)

// An Address is a container's place in the multiplexing tree, as an engineer
// provisions it. The zero Address is none. Its JSON form is [Address.Parts].
type Address struct {
	outer int32
	inner [3]uint8 // 0 below the container's own level
	sdh   bool
}

// newAddress returns the address with the given parts, if there can be one. The
// number of parts tells the hierarchy, unless there is only one.
func newAddress(sdh bool, parts ...int) (Address, bool) {
	if len(parts) == 0 || len(parts) > 4 || parts[0] < 1 || parts[0] > math.MaxInt32 {
		return Address{}, false
	}
	a := Address{outer: int32(parts[0]), sdh: len(parts)%2 == 0 || len(parts) == 1 && sdh}
	for i, part := range parts[1:] {
		if part < 1 || part > math.MaxUint8 {
			return Address{}, false
		}
		a.inner[i] = uint8(part)
	}
	return a, true
}

// IsZero reports whether a is no address.
func (a Address) IsZero() bool { return a.outer == 0 }

// Equal reports whether two addresses have the same parts.
func (a Address) Equal(other Address) bool { return a.outer == other.outer && a.inner == other.inner }

// Parts returns the numbers of an address, outermost first and each from 1. In
// SONET they are the STS-1, then the VT group and VT of a lower-order circuit.
// In SDH they are the AU-4, then K of a VC-3, or K, L and M of a smaller one.
func (a Address) Parts() []int {
	parts := make([]int, 0, 4) // a constant size, so that an inlined call need not allocate
	for _, part := range [...]int{int(a.outer), int(a.inner[0]), int(a.inner[1]), int(a.inner[2])} {
		if part > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

// String labels each part, so that no spreadsheet takes the address for a date:
// "STS#2 VTG#7 VT#1" or "AU#2 K1 L7 M3". It returns "" for none.
func (a Address) String() string {
	labels := [...]string{"STS#", " VTG#", " VT#", ""}
	if a.sdh {
		labels = [...]string{"AU#", " K", " L", " M"}
	}
	text := make([]byte, 0, 32)
	for i, part := range a.Parts() {
		text = strconv.AppendInt(append(text, labels[i]...), int64(part), 10)
	}
	return string(text)
}

// addressSyntax is a label that may name a container, and then up to four
// numbers, each perhaps labelled.
var addressSyntax = func() *regexp.Regexp {
	const gap, label = `[\s#:.,/=-]`, `(?:VTG|VT|TUG-?[23]\s|TU-?1[12]\s|[KLM]|K-?L-?M)`
	const inner = `(?:(?:` + gap + `+|` + gap + `*` + label + gap + `*)(\d{1,3}))?`
	return regexp.MustCompile(`^[\[(]?(?:(STS-?1[\s#:]|STS|(?:AU|VC)-?4[\s#:]|AU)?[\s#:]*)(\d{1,9})` + inner + inner + inner + `[\])]?$`)
}()

// ParseAddress reads what [Address.String] writes, and the usual other forms:
// "2-7-1", "2/1/7/3", "2.1.7.3", "STS-1 #2" and "AU-4 2 KLM 1-7-3".
func ParseAddress(text string) (Address, error) {
	if match := addressSyntax.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text))); match != nil {
		var parts []int
		for _, digits := range match[2:] {
			if part, err := strconv.Atoi(digits); err == nil {
				parts = append(parts, part)
			}
		}
		labelled := match[1] != ""
		sdh := labelled && !strings.HasPrefix(match[1], "STS")
		if a, ok := newAddress(sdh, parts...); ok && (!labelled || a.sdh == sdh) {
			return a, nil
		}
	}
	return Address{}, fmt.Errorf(`%.40q is not an address; write one such as "STS#2 VTG#7 VT#1" or "AU#2 K1 L7 M3"`, text)
}

// MarshalJSON writes the parts as a list.
func (a Address) MarshalJSON() ([]byte, error) { return json.Marshal(a.Parts()) }

// UnmarshalJSON reads a list of parts. One part alone is taken for an STS-1;
// [ParsePlan] corrects that on an SDH ring.
func (a *Address) UnmarshalJSON(data []byte) error {
	list := strings.TrimSuffix(strings.TrimPrefix(string(data), "["), "]")
	if string(data) == "null" || strings.TrimSpace(list) == "" {
		*a = Address{}
		return nil
	}
	parts := make([]int, 0, 4)
	for digits := range strings.SplitSeq(list, ",") {
		part, _ := strconv.Atoi(strings.TrimSpace(digits)) // 0 or out of range on a fault
		parts = append(parts, part)
	}
	read, ok := newAddress(false, parts...)
	if !ok || len(list) == len(data) {
		return fmt.Errorf("%.40s is not an address; give a list of one to four numbers, each from 1", data)
	}
	*a = read
	return nil
}

// Address returns the address of a circuit of the given rate that starts at a
// slot, or none if the ring's rates are unknown. A circuit without a rate is
// one slot, and a virtually concatenated rate stands for one of its members.
func (r *Ring) Address(slot int, rate Rate) Address {
	room := max(rate.room(), r.slotRoom())
	if slot < 1 {
		return Address{}
	}
	return r.addressAt(r.offsetOf(slot, room), room)
}

func (r *Ring) addressAt(offset, room int) Address {
	if r.Tributary.IsZero() {
		return Address{}
	}
	return r.hierarchy().address(offset, room)
}

// address returns that of the container of a room that lies at an offset.
func (h Hierarchy) address(offset, room int) Address {
	sts, group, vt := offset/sts1, offset%sts1/vtGroup+1, offset%vtGroup/room+1
	var a Address
	switch sdh := h == SDH; {
	case !sdh && room < sts1:
		a, _ = newAddress(sdh, sts+1, group, vt)
	case !sdh:
		a, _ = newAddress(sdh, sts+1)
	case room < sts1:
		a, _ = newAddress(sdh, sts/3+1, sts%3+1, group, vt)
	case room == sts1:
		a, _ = newAddress(sdh, sts/3+1, sts%3+1)
	default:
		a, _ = newAddress(sdh, sts/3+1)
	}
	return a
}

// offset returns where the container of a room with this address lies, and
// whether there is one. In SDH, K-L-M alone is taken to be in the first AU-4.
func (a Address) offset(h Hierarchy, room int) (int, bool) {
	if h == SDH && !a.sdh && a.inner[0] > 0 {
		a, _ = newAddress(true, append([]int{1}, a.Parts()...)...)
	}
	steps := []int{sts1, vtGroup, room, 0}
	if h == SDH {
		steps = []int{vc4, sts1, vtGroup, room}
	}
	offset := 0
	for i, part := range a.Parts() {
		offset += (part - 1) * steps[i]
	}
	return offset, !a.IsZero() && h.address(offset, room).Equal(a) && (h == SDH || !a.sdh)
}

// hierarchy returns the ring's hierarchy, which older plans do not state.
func (r *Ring) hierarchy() Hierarchy {
	return cmp.Or(r.Hierarchy, r.Line.hierarchy(), r.Tributary.hierarchy(), SONET)
}
