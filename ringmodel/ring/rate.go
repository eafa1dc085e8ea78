package ring

import "github.com/ringgroom/ringgroom/ringmodel/internal/mux"

// A Rate is a SONET, SDH, PDH or Ethernet service. The zero Rate is none.
// Rates are equal if they have the same name: OC-3 and STM-1 differ, though
// they take the same room.
type Rate mux.Rate

// ParseRate reads a rate in any of its usual spellings, whatever the case,
// blanks and hyphens, or a virtually concatenated one such as VC-4-7v or
// STS-1-21v. Its error suggests the nearest known rates.
func ParseRate(name string) (Rate, error) {
	r, err := mux.ParseRate(name)
	return Rate(r), err
}

// String returns the rate's standard name, or "" for none.
func (r Rate) String() string { return r.mux().String() }

// Members returns the number of members of a virtually concatenated rate, such
// as 7 for VC-4-7v, and 0 for any other.
func (r Rate) Members() int { return r.mux().Members() }

// Member returns the rate of each member, such as VC-4 for VC-4-7v. A rate that
// is not virtually concatenated returns itself.
func (r Rate) Member() Rate { return Rate(r.mux().Member()) }

// IsZero reports whether r is no rate.
func (r Rate) IsZero() bool { return r == Rate{} }

// MarshalText writes the rate's standard name.
func (r Rate) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads what [ParseRate] does, and "" as no rate.
func (r *Rate) UnmarshalText(text []byte) (err error) {
	*r = Rate(mux.Named(string(text))) // spares a saved plan's every circuit the folding
	if r.IsZero() && len(text) > 0 {
		*r, err = ParseRate(string(text))
	}
	return err
}

func (r Rate) mux() mux.Rate  { return mux.Rate(r) }
func (r Rate) room() mux.Room { return r.mux().Room() }

func finer(a, b Rate) Rate { return Rate(mux.Finer(a.mux(), b.mux())) }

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
