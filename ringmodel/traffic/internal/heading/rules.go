package heading

import (
	"regexp"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// The words for a circuit's rules, as [Squash] leaves them. Each may head a column of
// yes and no, or stand in a cell.
const (
	fixedWords = `fixed|lock(ed)?|pinned|frozen|(donot|dont|never|no|mustnot)(move|touch|regroom)|(im|un|not|non)move?able|` +
		`fest|fixiert|gesperrt|fixe|figee?|verrouillee?|nepasdeplacer|fij[oa]|fix[oa]|fiss[oa]|blo(quead|ccat)[oa]|nomover|vast`
	movableWords     = `move?able|(can|may)move|un(locked|fixed)|not(fixed|locked)|verschiebbar|deplacable|movible`
	protectedWords   = `protected|geschutzt|protegee?|protegid[oa]|protett[oa]|beschermd`
	unprotectedWords = `unprot(ected)?|(non|not)protected|noprotection|ungeschutzt|ohneschutz|nonprotegee?|sansprotection|` +
		`(no|nao|des)protegid[oa]|sinproteccion|semprotecao|(non|s)protett[oa]|onbeschermd`
	protectionWords = `prot(ection)?|(ersatz)?schutz|prote(ccion|cao)|protezione|bescherming`
	diverseWords    = `diverse|diversity|diversitat|diversitats|diversite|diversidade?|diversita|diversiteit|disjoint`
	groupWord       = `(group|grp|label|set|gruppe|(groupe|grupo|gruppo)(de|di)?)?`
)

// ruleHeadings are not among the meanings, since they never show that a row is a header.
var ruleHeadings = []meaning{
	{Fixed, question(fixedWords + `|` + movableWords)},
	{Diverse, question(groupWord + `(` + diverseWords + `)` + groupWord + numbered)},
	{Protection, question(protectedWords + `|` + unprotectedWords + `|(` + protectionWords + `)(type|scheme|mode|class|level)?|sncp|upsr`)},
}

// question returns the pattern of some headings, which may also ask, as "Is fixed Y/N" does.
func question(words string) *regexp.Regexp { return whole(`(is)?(` + words + `)(yn|yesno|flag)?`) }

var (
	opposite        = question(movableWords + `|` + unprotectedWords)
	vagueProtection = question(protectionWords + `|sncp|upsr`)
	diverseFrom     = whole(`(` + diverseWords + `)(from|to|with|of|route|path|pair|partner|mate)(circuit)?(id)?`)
	degree          = whole(`full|partial|high|medium|low|(not)?required|(full|fully|non|not)?(` + diverseWords + `)|tb[acd]|unknown`)

	yes     = whole(`y|yes|true|x|j|ja|wahr|waar|oui|vrai|si|sim|verdadero|verdadeiro|vero`)
	no      = whole(`n|no|none|false|nein|keine?r?|falsch|nee|geen|onwaar|non|aucune?|faux|nao|falso|ningun[oa]|nenhuma?|nessun[oa]`)
	fixed   = whole(fixedWords)
	movable = whole(movableWords + `|free|flexible`)
	// A scheme may be named twice over, as in "1+1 SNCP" and "UPSR/SNCP".
	protected = whole(`(` + protectedWords + `|1(plus|for)[1n]|sncp?[ins]?|upsr|blsr[24]?|msspring|msp|aps|path|ring|dc|drop(and)?continue)+`)
	// NUT is non-preemptible unprotected traffic.
	unprotected = whole(`(` + unprotectedWords + `|1(plus|for)0|nut)+`)

	// signs spells out what [Squash] would drop, so that 1+0 is not 10.
	signs = strings.NewReplacer("+", "plus", ":", "for", "?", "perhaps", "✓", "yes", "✔", "yes", "☑", "yes", "☐", "no")
)

// RuleOf returns the role of a heading if it is that of a rule, and otherwise [Unknown].
func RuleOf(heading string) Role { return lookUp(ruleHeadings, heading) }

// IsOpposite reports whether yes under a heading denies its rule, as under "Movable"
// and "Unprotected".
func IsOpposite(heading string) bool { return opposite.MatchString(Squash(Bare(heading))) }

// IsVagueProtection reports whether no under a heading need not mean unprotected. At a
// utility, "Protection" may mark the circuits of its relays.
func IsVagueProtection(heading string) bool {
	return vagueProtection.MatchString(Squash(Bare(heading)))
}

// IsDiverseFrom reports whether a heading is like "Diverse from", under which a cell
// names another circuit or a route, and not a group.
func IsDiverseFrom(heading string) bool { return diverseFrom.MatchString(Squash(Bare(heading))) }

// IsDegree reports whether a cell is like "partial", which says how diverse a circuit
// is, and not from what.
func IsDegree(cell string) bool { return degree.MatchString(Squash(cell)) }

// IsBlank reports whether a cell says nothing: it is empty, a dash or n/a.
func IsBlank(cell string) bool {
	return cell == "" || decimal.IsDash(cell) || strings.EqualFold(cell, "n/a")
}

// ParseYes reads yes or no as people and spreadsheets write them.
func ParseYes(cell string) (isYes, ok bool) {
	if decimal.IsNumber(cell) {
		isYes = decimal.One.IsWritten(cell)
		return isYes, isYes || decimal.IsNothing(cell)
	}
	word := Squash(signs.Replace(cell))
	isYes = yes.MatchString(word)
	return isYes, isYes || no.MatchString(word)
}

// ParseFixed reads a word such as "locked" or "movable".
func ParseFixed(cell string) (isFixed, ok bool) {
	word := Squash(signs.Replace(cell))
	isFixed = fixed.MatchString(word)
	return isFixed, isFixed || movable.MatchString(word)
}

// ParseProtection reads a word such as "SNCP" or "1+0".
func ParseProtection(cell string) (isProtected, ok bool) {
	word := Squash(signs.Replace(cell))
	isProtected = protected.MatchString(word)
	return isProtected, isProtected || unprotected.MatchString(word)
}

// protectionIn returns the protection that the words of a signal's variant state, if any.
func protectionIn(variant string) ring.Protection {
	switch {
	case strings.Contains(strings.ReplaceAll(variant, string(ring.Unprotected), ""), string(ring.Protected)):
		return ring.Protected
	case strings.Contains(variant, string(ring.Unprotected)):
		return ring.Unprotected
	}
	return ""
}
