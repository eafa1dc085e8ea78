package ringmodel

import (
	"encoding/binary"
	"encoding/json"
)

// Slots is a list of slot numbers. Unlike a slice it cannot change, and it can
// be compared with ==. The zero value is the empty list.
type Slots struct{ varints string }

// SlotsOf returns the list of its arguments.
func SlotsOf(slots ...int) Slots {
	var packed []byte
	for _, slot := range slots {
		packed = binary.AppendVarint(packed, int64(slot))
	}
	return Slots{string(packed)}
}

// All returns the slots, or nil if there are none.
func (s Slots) All() []int {
	var slots []int
	for packed := []byte(s.varints); len(packed) > 0; {
		slot, n := binary.Varint(packed)
		slots, packed = append(slots, int(slot)), packed[n:]
	}
	return slots
}

// IsZero reports whether the list is empty.
func (s Slots) IsZero() bool { return s == Slots{} }

// Equal is ==, for packages that compare values field by field.
func (s Slots) Equal(other Slots) bool { return s == other }

// MarshalJSON writes a list of numbers.
func (s Slots) MarshalJSON() ([]byte, error) { return json.Marshal(append([]int{}, s.All()...)) }

// UnmarshalJSON reads a list of numbers.
func (s *Slots) UnmarshalJSON(data []byte) error {
	var slots []int
	err := json.Unmarshal(data, &slots)
	*s = SlotsOf(slots...)
	return err
}
