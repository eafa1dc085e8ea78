package ring

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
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
type Address mux.Address

// ParseAddress reads what [Address.String] writes, and the usual other forms:
// "2-7-1", "2/1/7/3", "2.1.7.3", "STS-1 #2" and "AU-4 2 KLM 1-7-3".
func ParseAddress(text string) (Address, error) {
	a, err := mux.ParseAddress(text)
	return Address(a), err
}

// IsZero reports whether a is no address.
func (a Address) IsZero() bool { return mux.Address(a).IsZero() }

// Equal reports whether two addresses have the same parts.
func (a Address) Equal(other Address) bool { return mux.Address(a).Equal(mux.Address(other)) }

// Parts returns the numbers of an address, outermost first and each from 1. In
// SONET they are the STS-1, then the VT group and VT of a lower-order circuit.
// In SDH they are the AU-4, then K of a VC-3, or K, L and M of a smaller one.
func (a Address) Parts() []int { return mux.Address(a).Parts() }

// String labels each part, so that no spreadsheet takes the address for a date:
// "STS#2 VTG#7 VT#1" or "AU#2 K1 L7 M3". It returns "" for none.
func (a Address) String() string { return mux.Address(a).String() }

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
	read, ok := mux.NewAddress(mux.SONET, parts...)
	if !ok || len(list) == len(data) {
		return fmt.Errorf("%.40s is not an address; give a list of one to four numbers, each from 1", data)
	}
	*a = Address(read)
	return nil
}
