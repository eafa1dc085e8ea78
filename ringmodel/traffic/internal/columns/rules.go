package columns

import (
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// A Rule is a column that gives circuits one of their rules.
type Rule struct {
	Column
	opposite bool // whether yes denies the rule, as under "Unprotected"
	labels   bool // of a diverse column: whether it names groups, and is not just yes and no
	ours     bool // whether ringgroom wrote it
}

// IsGiven reports whether the column's role is the user's word, and not a guess.
func (r *Rule) IsGiven() bool { return r.given }

// Holds reads a cell that is not blank. It reports whether the circuit is fixed, is
// protected, or is in the diverse group that the cell names.
func (r *Rule) Holds(cell string) (holds, understood bool) {
	isYes, isAnswer := heading.ParseYes(cell)
	switch {
	case r.Role == heading.Diverse && !r.given && !r.ours && heading.IsDegree(cell):
		return false, false
	case r.Role == heading.Diverse && r.labels && (!isAnswer || len(cell) == 1):
		return true, true // groups may well be called X and Y, or 0 and 1
	case r.Role == heading.Diverse:
		return false, !isYes // which does not say from what
	case isAnswer:
		return isYes != r.opposite, true
	case r.Role == heading.Fixed:
		return heading.ParseFixed(cell)
	}
	return heading.ParseProtection(cell)
}

func (c *chooser) newRule(col Column, role heading.Role) Rule {
	col.Role, col.Sample = role, slices.DeleteFunc(slices.Clone(col.Sample), heading.IsBlank)
	isAnswer := func(cell string) bool {
		_, ok := heading.ParseYes(cell)
		return ok
	}
	// Circuits that are all marked x, or all 1, are one group.
	isMark := func(cell string) bool { return cell == "x" || cell == "X" || cell == "1" }
	isOurs := IsExport(c.Headings) && slices.ContainsFunc(c.Headings, c.isDrops)
	return Rule{Column: col, opposite: heading.IsOpposite(col.Heading), ours: isOurs, labels: isOurs || !col.Sample.All(isAnswer) || col.Sample.All(isMark)}
}

// isPlausible reports whether the first cells bear out a heading. "Fixed" may as well
// be over prices, and "Protected" over counts of circuits.
func (r *Rule) isPlausible() bool {
	understands := func(cell string) bool {
		_, ok := r.Holds(cell)
		return ok
	}
	return len(r.Sample) == 0 || slices.ContainsFunc(r.Sample, understands) && (r.Sample.All(understands) || !r.Sample.All(decimal.IsNumber))
}

// dropsHeading is over the further nodes of a circuit that is dropped and continued.
const dropsHeading = "drops"

// isDrops reports whether a heading is [dropsHeading] just as ringgroom writes it, which
// is beside "fixed". Anyone else's "Drops" is a note.
func (c *chooser) isDrops(title string) bool {
	return title == dropsHeading && slices.Contains(c.Headings, "fixed") || IsExport(c.Headings) && title == "Drops" && c.has("fixed")
}

// chooseRules finds the columns that give circuits their rules.
func (c *chooser) chooseRules(choice *Choice) {
	choice.Drops = absent
	for i := range c.all {
		col := &c.all[i]
		switch {
		case !col.given && c.isDrops(col.Heading):
			col.Role, choice.Drops = bookkeeping, *col
		case !col.given && heading.IsDiverseFrom(col.Heading):
			c.Warn("column %v is only a note, so no circuits are kept apart by it; give those that are diverse one label, in a column \"diverse\"", *col)
		case col.Role != bookkeeping:
			c.guessRule(col)
		}
		if col.Role.IsRule() {
			choice.Rules = append(choice.Rules, c.newRule(*col, col.Role))
		}
	}
}

// guessRule gives a column the role of a rule, if its heading and its cells show that.
func (c *chooser) guessRule(col *Column) {
	role := heading.RuleOf(col.Heading)
	if role == heading.Unknown {
		return
	}
	isTaken := col.given || slices.ContainsFunc(c.with(role), func(other Column) bool { return other.given })
	switch rule := c.newRule(*col, role); {
	case rule.isPlausible() && isTaken:
		col.custom = role // so that a plan's table marks it as a note
	case rule.isPlausible():
		col.Role = role
	case !isTaken:
		c.Warn("column %v is only a note, since cells such as %.40q are not understood; write %s, or confirm that it holds notes (%s)",
			*col, rule.Sample[0], rule.Spellings(), col.As(heading.Note))
	}
}

// Spellings says what to write in the column.
func (r *Rule) Spellings() string {
	return map[heading.Role]string{
		heading.Fixed:      "yes or no",
		heading.Diverse:    "one label for the circuits that are to be kept apart",
		heading.Protection: "protected or unprotected",
	}[r.Role]
}
