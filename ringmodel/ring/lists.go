package ring

import (
	"encoding/binary"
	"encoding/json"
	"slices"
	"strings"
	"unique"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
)

// The lists in this file are packed into strings. That keeps a [Circuit] and a
// [Demand] comparable, and lets a million circuits share one list.

// A Member is the place of one container of a virtually concatenated circuit.
type Member struct {
	Slot    int     `json:"slot"`
	Address Address `json:"address,omitzero"`
}

// Members is an immutable, comparable list, which is a list in JSON too.
type Members struct{ packed string }

const memberBytes = 16

// NewMembers returns a list of the given members.
func NewMembers(members ...Member) Members {
	b := make([]byte, 0, len(members)*memberBytes)
	for _, m := range members {
		b = binary.BigEndian.AppendUint64(b, uint64(m.Slot))
		b = binary.BigEndian.AppendUint64(b, mux.Address(m.Address).Pack())
	}
	return Members{string(b)}
}

// List returns the members, in a slice of the caller's own.
func (m Members) List() []Member {
	if m.IsZero() {
		return nil
	}
	members := make([]Member, 0, m.len())
	for b := range slices.Chunk([]byte(m.packed), memberBytes) {
		members = append(members, Member{int(binary.BigEndian.Uint64(b)), Address(mux.Unpack(binary.BigEndian.Uint64(b[8:])))})
	}
	return members
}

func (m Members) len() int { return len(m.packed) / memberBytes }

// IsZero reports whether there are no members.
func (m Members) IsZero() bool { return m.packed == "" }

// Equal reports whether m == other.
func (m Members) Equal(other Members) bool { return m == other }

// MarshalJSON writes the list.
func (m Members) MarshalJSON() ([]byte, error) { return json.Marshal(m.List()) }

// UnmarshalJSON reads the list.
func (m *Members) UnmarshalJSON(data []byte) error {
	var members []Member
	err := json.Unmarshal(data, &members)
	*m = NewMembers(members...)
	return err
}

// Notes is the cells of a traffic row that play no part in planning, such as a
// customer's name, in the order of their headings. It is an immutable,
// comparable list, which is a list in JSON too.
type Notes struct{ packed string }

// noteEnd parts the cells. It is a byte that UTF-8 never uses.
const noteEnd = "\xff"

// NewNotes returns a list of the given cells, without any empty ones at its end.
func NewNotes(cells ...string) Notes {
	var b strings.Builder
	for _, cell := range cells {
		b.WriteString(strings.ToValidUTF8(cell, "\uFFFD"))
		b.WriteString(noteEnd)
	}
	packed := b.String()
	for strings.HasSuffix(packed, noteEnd) {
		packed = strings.TrimSuffix(packed, noteEnd)
	}
	return Notes{packed}
}

// List returns the cells, which may be fewer than the headings.
func (n Notes) List() []string {
	if n.IsZero() {
		return nil
	}
	return strings.Split(n.packed, noteEnd)
}

// IsZero reports whether every cell is empty.
func (n Notes) IsZero() bool { return n.packed == "" }

// Equal reports whether n == other.
func (n Notes) Equal(other Notes) bool { return n == other }

// MarshalJSON writes the list.
func (n Notes) MarshalJSON() ([]byte, error) { return json.Marshal(n.List()) }

// UnmarshalJSON reads the list.
func (n *Notes) UnmarshalJSON(data []byte) error {
	var cells []string
	err := json.Unmarshal(data, &cells)
	*n = NewNotes(cells...)
	return err
}

// Drops are the nodes, besides its two ends, at which a circuit is dropped and
// continued. It is an immutable, comparable list, which is a list in JSON too.
type Drops struct {
	names unique.Handle[Notes] // one word, since every circuit has it and few use it
}

// NewDrops returns a list of the given nodes.
func NewDrops(nodes ...string) Drops {
	if names := NewNotes(nodes...); !names.IsZero() {
		return Drops{unique.Make(names)}
	}
	return Drops{}
}

// List returns the nodes, in a slice of the caller's own.
func (d Drops) List() []string {
	if d.IsZero() {
		return nil
	}
	return d.names.Value().List()
}

// IsZero reports whether there are no nodes.
func (d Drops) IsZero() bool { return d == Drops{} }

// Equal reports whether d == other.
func (d Drops) Equal(other Drops) bool { return d == other }

// MarshalJSON writes the list.
func (d Drops) MarshalJSON() ([]byte, error) { return json.Marshal(d.List()) }

// UnmarshalJSON reads the list.
func (d *Drops) UnmarshalJSON(data []byte) error {
	var nodes []string
	err := json.Unmarshal(data, &nodes)
	*d = NewDrops(nodes...)
	return err
}
