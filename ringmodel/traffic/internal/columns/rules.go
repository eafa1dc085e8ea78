package columns

import "github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"

// chooseRules finds the columns that give circuits their rules.
func (c *chooser) chooseRules(choice *Choice) {
	for i := range c.all {
		col := &c.all[i]
		if role := heading.RuleOf(col.Heading); role != heading.Unknown && !col.given {
			col.Role = role
		}
		if col.Role.IsRule() {
			choice.Rules = append(choice.Rules, *col)
		}
	}
}
