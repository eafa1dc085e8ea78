package ring

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/agnivade/levenshtein"
)

// A Rate is a SONET, SDH, PDH or Ethernet service. The zero Rate is none.
// Rates are equal if they have the same name: OC-3 and STM-1 differ, though
// they take the same room.
type Rate struct {
	of      *signal // nil for none
	members int     // 0 unless the rate is virtually concatenated
}

// A signal is a rate that is carried in one piece.
type signal struct {
	name      string
	room      int       // in 84ths of an STS-1, which holds 28 VT1.5 or 21 VC-12
	line      bool      // whether a wavelength can run at it
	hierarchy Hierarchy // "" if it is at home in both
}

// The room of some containers.
const (
	vt15    = 3
	vt2     = 4
	vtGroup = 12
	sts1    = 84
	vc4     = 3 * sts1
)

// A rateTable lists the rates, most usual first, and indexes their standard
// names and their folded spellings.
type rateTable struct {
	rates     []Rate
	names     map[string]Rate
	spellings map[string]Rate
}

// Each rate from the STS-1 up divides the next. That is why circuits whose
// sizes add up to a wavelength can always be aligned on it.
var rates = sync.OnceValue(func() *rateTable {
	t := &rateTable{names: map[string]Rate{}, spellings: map[string]Rate{}}
	add := func(room int, line bool, name string, others ...string) {
		r := Rate{of: &signal{name, room, line, hierarchyOf(name)}}
		t.rates, t.names[name] = append(t.rates, r), r
		for _, s := range append(others, name) {
			t.spellings[fold(s)] = r
		}
	}
	for _, n := range []int{3, 12, 48, 192, 768, 1, 24, 6, 96, 384} {
		oc, room := strconv.Itoa(n), n*sts1
		optical := n != 6 && n != 384
		if optical {
			add(room, true, "OC-"+oc, "OC-"+oc+"c", "OC-0"+oc, "OC-0"+oc+"c")
		}
		if n == 1 {
			continue
		}
		add(room, optical, "STS-"+oc+"c", "STS-"+oc, "STS-0"+oc, "STS-0"+oc+"c")
		stm := strconv.Itoa(n / 3)
		if optical {
			add(room, true, "STM-"+stm, "STM-"+stm+"c", "STM-0"+stm, "STM-"+stm+"e", "STM-"+stm+"o")
		}
		if n > 3 {
			add(room, false, "VC-4-"+stm+"c", "AU-4-"+stm+"c")
		}
	}
	add(vt15, false, "DS1", "T1")
	add(vt15, false, "VT1.5", "VT-15", "VT1,5")
	add(vt15, false, "VC-11", "TU-11")
	add(vt2, false, "E1", "2M")
	add(vt2, false, "VC-12", "TU-12")
	add(vt2, false, "VT2")
	add(sts1, false, "E3", "34M")
	add(sts1, false, "DS3", "T3", "45M")
	add(sts1, true, "STS-1", "EC-1")
	add(sts1, true, "STM-0")
	add(sts1, false, "VC-3", "TU-3", "AU-3")
	add(vc4, false, "VC-4", "AU-4", "VC-4-1c")
	add(vc4, false, "E4", "140M")
	add(vc4, false, "FE", "Fast Ethernet", "FastE", "Fast Eth", "100BASE-T", "100BASE-TX", "100BASE-FX", "100M", "100MbE")
	add(24*sts1, false, "GbE", "GE", "GigE", "1GE", "1GbE", "1GigE", "1G", "Gigabit Ethernet", "1000BASE-T", "1000BASE-X", "1000BASE-SX", "1000BASE-LX")
	add(192*sts1, false, "10GbE", "10GE", "10GigE", "10G", "XGE", "10 Gigabit Ethernet", "10GBASE-R", "10GBASE-W")
	return t
})

// hierarchyOf returns the hierarchy that a rate's standard name belongs to.
func hierarchyOf(name string) Hierarchy {
	switch name[:2] {
	case "OC", "DS", "VT":
		return SONET
	case "VC", "E1", "E3", "E4":
		return SDH
	case "ST":
		if strings.HasPrefix(name, "STM") {
			return SDH
		}
		return SONET
	}
	return ""
}

// virtual returns the virtually concatenated rate that a folded name spells, if
// it spells one, with any number of members.
func (t *rateTable) virtual(folded string) (Rate, bool) {
	for _, member := range [...]string{"VC4", "VC3", "VC12", "VC11", "STS3C", "STS1", "VT1.5", "VT15", "VT2"} {
		count, begins := strings.CutPrefix(folded, member)
		count, ends := strings.CutSuffix(count, "V")
		if n, err := strconv.ParseUint(count, 10, 16); begins && ends && err == nil && n > 0 {
			return Rate{t.spellings[member].of, int(n)}, true
		}
	}
	return Rate{}, false
}

// ParseRate reads a rate in any of its usual spellings, whatever the case,
// blanks and hyphens, or a virtually concatenated one such as VC-4-7v or
// STS-1-21v. Its error suggests the nearest known rates.
func ParseRate(name string) (Rate, error) {
	table, folded := rates(), fold(name)
	if r, ok := table.spellings[folded]; ok {
		return r, nil
	}
	if r, ok := table.virtual(folded); ok {
		most := 256
		if r.room() < sts1 {
			most = 64
		}
		if r.members > most {
			return Rate{}, fmt.Errorf("%s has too many members; a group of %s has at most %d", r, r.Member(), most)
		}
		return r, nil
	}
	var near []string
	if len(folded) <= 16 {
		for _, r := range table.rates {
			if len(near) < 2 && levenshtein.ComputeDistance(folded, fold(r.String())) == 1 {
				near = append(near, r.String())
			}
		}
	}
	if len(near) == 0 {
		return Rate{}, fmt.Errorf("unknown rate %.40q; use one such as DS1, E1, DS3, OC-3, STM-4 or GbE", name)
	}
	return Rate{}, fmt.Errorf("unknown rate %q; did you mean %s?", name, strings.Join(near, " or "))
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

// Members returns the number of members of a virtually concatenated rate, such
// as 7 for VC-4-7v, and 0 for any other.
func (r Rate) Members() int { return r.members }

// Member returns the rate of each member, such as VC-4 for VC-4-7v. A rate that
// is not virtually concatenated returns itself.
func (r Rate) Member() Rate { return Rate{of: r.of} }

// room returns that of the rate's container, or of one of its members.
func (r Rate) room() int {
	if r.IsZero() {
		return 0
	}
	return r.of.room
}

func (r Rate) isLine() bool { return !r.IsZero() && r.members == 0 && r.of.line }

func (r Rate) hierarchy() Hierarchy {
	if r.IsZero() {
		return ""
	}
	return r.of.hierarchy
}

// IsZero reports whether r is no rate.
func (r Rate) IsZero() bool { return r == Rate{} }

// MarshalText writes the rate's standard name.
func (r Rate) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads what [ParseRate] does, and "" as no rate.
func (r *Rate) UnmarshalText(text []byte) (err error) {
	*r = rates().names[string(text)] // spares a saved plan's every circuit the folding
	if r.IsZero() && len(text) > 0 {
		*r, err = ParseRate(string(text))
	}
	return err
}

// finer returns the rate whose container or members are the smaller, or a if
// they are as large. No rate is larger than any.
func finer(a, b Rate) Rate {
	if a.IsZero() || !b.IsZero() && b.room() < a.room() {
		return b.Member()
	}
	return a
}

// smallestRate returns the smallest rate of any circuit or member, or none.
func smallestRate(demands []Demand) Rate {
	var smallest Rate
	for i := range demands {
		if d := &demands[i]; d.Circuits > 0 {
			smallest = finer(smallest, d.Rate)
		}
	}
	return smallest
}
