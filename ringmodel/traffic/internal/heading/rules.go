package heading

import "github.com/ringgroom/ringgroom/ringmodel/ring"

// rules are the headings of the columns that give circuits their [ring.Rules].
var rules = []meaning{
	{Fixed, whole(`fixed`)},
	{Diverse, whole(`diverse`)},
	{Protection, whole(`protection`)},
}

// RuleOf returns the role of a heading if it is that of a rule, and otherwise [Unknown].
func RuleOf(heading string) Role { return lookUp(rules, heading) }

// ReadRule sets in r what a cell says, in a column with the role of a rule. It
// reports whether the cell was understood.
func ReadRule(r *ring.Rules, role Role, cell string) bool {
	switch word := Squash(cell); {
	case role == Diverse:
		r.Diverse = cell
	case role == Fixed && (word == "yes" || word == "no"):
		r.Fixed = word == "yes"
	case role == Protection && (word == "protected" || word == "unprotected"):
		r.Protection = ring.Protection(word)
	default:
		return false
	}
	return true
}
