package mux

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/agnivade/levenshtein"
)

// A Rate is a signal, or a virtual concatenation of several. The zero Rate is
// none. Rates are equal if they have the same name.
type Rate struct {
	of      *entry // nil for none
	members int    // 0 unless the rate is virtually concatenated
}

// An entry is a signal with the hierarchy that lists it.
type entry struct {
	signal
	hierarchy Hierarchy
}

// The most members of a virtually concatenated rate.
const (
	maxLowOrderMembers  = 64
	maxHighOrderMembers = 256
)

// A rateIndex has every signal, by its standard name and by its folded spellings.
type rateIndex struct {
	rates     []Rate // most usual first, within each hierarchy
	names     map[string]Rate
	spellings map[string]Rate
}

var index = sync.OnceValue(func() *rateIndex {
	x := &rateIndex{names: map[string]Rate{}, spellings: map[string]Rate{}}
	for _, h := range [...]Hierarchy{SONET, SDH, None} {
		for _, s := range hierarchies[h].signals {
			r := Rate{of: &entry{s, h}}
			x.rates, x.names[s.name], x.spellings[Fold(s.name)] = append(x.rates, r), r, r
			for _, other := range s.others {
				x.spellings[Fold(other)] = r
			}
		}
	}
	return x
})

// Fold drops the case and punctuation that spellings of one name differ by.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" \t\u00a0-_\u2010\u2011\u2013", r) {
			return -1
		}
		return r
	}, strings.ToUpper(name))
}

// Named returns the signal with exactly this standard name, or none.
func Named(name string) Rate { return index().names[name] }

// ParseRate reads a rate in any of its spellings. Its error suggests the nearest
// known rates.
func ParseRate(name string) (Rate, error) {
	x, folded := index(), Fold(name)
	if r, ok := x.spellings[folded]; ok {
		return r, nil
	}
	if r, ok := x.virtual(folded); ok {
		most := maxHighOrderMembers
		if r.Room() < STS1 {
			most = maxLowOrderMembers
		}
		if r.members > most {
			return Rate{}, fmt.Errorf("%s has too many members; a group of %s has at most %d", r, r.Member(), most)
		}
		return r, nil
	}
	if near := x.near(folded); len(near) > 0 {
		return Rate{}, fmt.Errorf("unknown rate %q; did you mean %s?", name, strings.Join(near, " or "))
	}
	return Rate{}, fmt.Errorf("unknown rate %.40q; use one such as DS1, E1, DS3, OC-3, STM-4 or GbE", name)
}

// virtual returns the virtually concatenated rate that a folded name spells, if
// it spells one, with any number of members.
func (x *rateIndex) virtual(folded string) (Rate, bool) {
	folded, ok := strings.CutSuffix(strings.Replace(folded, "VT15", "VT1.5", 1), "V")
	for _, r := range x.rates {
		if ok && r.of.use&asMember != 0 {
			count, begins := strings.CutPrefix(folded, Fold(r.of.name))
			if n, err := strconv.ParseUint(count, 10, 16); begins && err == nil && n > 0 {
				return Rate{r.of, int(n)}, true
			}
		}
	}
	return Rate{}, false
}

// near returns up to two standard names that differ from a folded one by a character.
func (x *rateIndex) near(folded string) (names []string) {
	const longestName = 16
	for _, r := range x.rates {
		if len(names) < 2 && len(folded) <= longestName && levenshtein.ComputeDistance(folded, Fold(r.of.name)) == 1 {
			names = append(names, r.of.name)
		}
	}
	return names
}

// WithRoom returns the most usual signal that takes a room, or none.
func WithRoom(room Room) Rate {
	for _, r := range index().rates {
		if r.Room() == room {
			return r
		}
	}
	return Rate{}
}

// WithSpeed returns the rate that people mean by a speed in Mbit/s, or none.
func WithSpeed(mbps float64) Rate {
	for _, e := range equivalents {
		if slices.Contains(e.speeds, mbps) {
			return Named(e.rates[0])
		}
	}
	return Rate{}
}

// Equivalent reports whether two rates are names of one thing, as OC-3 and STM-1 are.
func Equivalent(a, b Rate) bool {
	for _, e := range equivalents {
		if slices.Contains(e.rates, a.String()) && slices.Contains(e.rates, b.String()) {
			return true
		}
	}
	return a == b
}

// Finer returns the signal of whichever rate has the smaller container or
// members, and a if they are as large. No rate counts as larger than any.
func Finer(a, b Rate) Rate {
	if a.IsZero() || !b.IsZero() && b.Room() < a.Room() {
		return b.Member()
	}
	return a
}

// String returns the rate's standard name, or "" for none.
func (r Rate) String() string {
	switch {
	case r.IsZero():
		return ""
	case r.members > 0:
		return r.of.name + "-" + strconv.Itoa(r.members) + "v"
	}
	return r.of.name
}

// IsZero reports whether r is no rate.
func (r Rate) IsZero() bool { return r.of == nil }

// Members returns their number in a virtually concatenated rate, and 0 for any other.
func (r Rate) Members() int { return r.members }

// Member returns the rate of each member, or r itself if it has none.
func (r Rate) Member() Rate { return Rate{of: r.of} }

// Room returns the room of the rate's container, or of one of its members.
func (r Rate) Room() Room {
	if r.IsZero() {
		return 0
	}
	return r.of.room
}

// IsLine reports whether a wavelength can run at the rate.
func (r Rate) IsLine() bool { return !r.IsZero() && r.members == 0 && r.of.use&asLine != 0 }

// IsEthernet reports whether the rate is Ethernet, or a virtual concatenation, which carries that.
func (r Rate) IsEthernet() bool { return !r.IsZero() && (r.members > 0 || r.of.hierarchy == None) }

// Hierarchy returns the hierarchy that the rate's name belongs to.
func (r Rate) Hierarchy() Hierarchy {
	if r.IsZero() {
		return None
	}
	return r.of.hierarchy
}
