package anneal

import "github.com/ringgroom/ringgroom/ringmodel"

// A Solution has every copy in valid slots, but may be beyond the limits that
// [Excess] counts.
type Solution struct {
	Groups []ringmodel.Group
	Score  ringmodel.Score
}

// ExtraGroups returns the number of groups beyond an instance's limit.
func ExtraGroups(in *ringmodel.Instance, s ringmodel.Score) int {
	if in.MaxGroups == 0 {
		return 0
	}
	return max(0, s.Groups-in.MaxGroups)
}

// Excess returns how far a score is over the limits on groups, moves and switched slots.
func Excess(in *ringmodel.Instance, s ringmodel.Score) int {
	excess := ExtraGroups(in, s)
	if in.Existing != nil {
		excess += max(0, s.Moves-in.Existing.MaxMoves)
	}
	if in.MaxSwitched != nil {
		excess += max(0, s.Switched-*in.MaxSwitched)
	}
	return excess
}

// Better ranks scores by their excess, and then as the host does.
func Better(in *ringmodel.Instance, a, b ringmodel.Score) bool {
	if x, y := Excess(in, a), Excess(in, b); x != y {
		return x < y
	}
	return in.Better(a, b)
}

// Untidy reports whether a score may lose a tie in cost on its added elements,
// moves or switched slots. Unless elements may retire, the cost fixes those added.
func Untidy(in *ringmodel.Instance, s ringmodel.Score) bool {
	return s.Moves > 0 || s.Switched > 0 || s.Added > 0 && in.Existing.Retire
}

// Add returns a + b, figure by figure.
func Add(a, b ringmodel.Score) ringmodel.Score { return combine(a, b, 1) }

// Sub returns a - b, figure by figure.
func Sub(a, b ringmodel.Score) ringmodel.Score { return combine(a, b, -1) }

func combine(a, b ringmodel.Score, sign int) ringmodel.Score {
	return ringmodel.Score{
		Cost: a.Cost + sign*b.Cost, Groups: a.Groups + sign*b.Groups,
		Added: a.Added + sign*b.Added, Moves: a.Moves + sign*b.Moves, Switched: a.Switched + sign*b.Switched,
	}
}
