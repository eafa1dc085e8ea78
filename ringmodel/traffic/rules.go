package traffic

import (
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/table"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// readRules returns the rules in a row.
func (l *listReader) readRules(row table.Row) (rules ring.Rules) {
	for _, column := range l.Rules {
		if cell := column.In(row); cell != "" && !heading.ReadRule(&rules, column.Role, strings.Clone(cell)) {
			l.Fault(row.Line, "%.40q in column %v is not understood", cell, column)
		}
	}
	return rules
}
