package ringmodel

import "fmt"

// A Run records how a result was reached, beside its algorithm and seed.
type Run struct {
	// Options are those that were given to the algorithm.
	Options map[string]string `json:"options,omitempty"`
	// TimeLimit is in seconds. Unless it is 0, the result may not repeat.
	TimeLimit float64 `json:"time_limit,omitempty"`
	// Ending, unless "", is how the run was cut short. The result is verified
	// all the same, but the algorithm might have found a better one.
	Ending Ending `json:"ending,omitempty"`
}

// An Ending is a way for a run to be cut short. More may be added.
type Ending string

// The endings.
const (
	Interrupted Ending = "interrupted" // by the user, or by the end of a context
	Crashed     Ending = "crashed"     // the plugin failed after it had sent a result
	Killed      Ending = "killed"      // the plugin did not stop when its time was up
)

// Fault returns an error if no run could have left this record.
func (r *Run) Fault() error {
	switch {
	case r.TimeLimit < 0:
		return fmt.Errorf("the time limit is %v seconds", r.TimeLimit)
	case r.Ending != "" && r.Ending != Interrupted && r.Ending != Crashed && r.Ending != Killed:
		return fmt.Errorf("the ending is %.40q, not interrupted, crashed or killed", r.Ending)
	}
	return nil
}
