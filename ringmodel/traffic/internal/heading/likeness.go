package heading

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// What is meant as a rate, whether or not it is a known one. A faint likeness
// may as well be a room, a budget or a customer. 2G to 5G are mobile networks.
const (
	plainly = `(?i:(?:oc|stm|sts|vc|vt|ds|odu|otu|tu|au|fc)[ -]?\d{1,3}(?:[.,-]\d+)*[a-z]?|` +
		`\d+(?:[.,]\d+)? ?[kmgt](?:bps|bits?|b/s|be|ige|e|fc)s?|\d+g?base(?:-?[a-z]+)?|` +
		`gige|gbe|escon|ficon|oduflex|fib(?:re|er) channel|(?:fast|gigabit) ethernet)`
	faintly = `(?i:[et][1-4](?:['’]?s)?|fe|x?ge|fc|ethernet|faste|fast eth|ec-?1)|\d+(?:[.,]\d+)? ?(?:[KM][bB]?|G[bB])|(?:\d+[.,]\d+|\d\d+|1) ?G`
	opening = `(?:\b|\d[x×*])`
)

var (
	plainRate = regexp.MustCompile(opening + `(?:` + plainly + `)\b`)
	anyRate   = regexp.MustCompile(opening + `(?:` + plainly + `|` + faintly + `)\b`)
)

var spacing = strings.NewReplacer("_", " ", "\u00a0", " ", "\u2010", "-", "\u2011", "-", "\u2013", "-")

func spaced(text string) string { return spacing.Replace(text[:min(len(text), 200)]) }

// stems are parts of words, one of which is in every name of a rate once its
// digits are all 0. They make a quick test, before the slow ones.
var stems = []string{"c0", "s0", "m0", "t0", "e0", "u0", "0k", "0m", "0g", "0t", "0b", "ge", "gb", "gig", "fe", "fc", "fast", "fib", "eth", "con", "odu"}

// mayBeRate reports false for most texts that have no rate in them.
func mayBeRate(text string) bool {
	skeleton := strings.Map(func(c rune) rune {
		switch {
		case unicode.IsDigit(c):
			return '0'
		case unicode.IsLetter(c):
			return unicode.ToLower(c)
		}
		return -1
	}, text[:min(len(text), 200)])
	return slices.ContainsFunc(stems, func(stem string) bool { return strings.Contains(skeleton, stem) })
}

// MentionsRate reports whether any word of a text is at all like a rate.
func MentionsRate(text string) bool { return mayBeRate(text) && anyRate.MatchString(spaced(text)) }

var lineName = regexp.MustCompile(`(?i)^(oc|stm|\d+([.,]\d+)? ?g)`)

// MayBeLine reports whether a text may name the rate of a wavelength.
func MayBeLine(text string) bool { return lineName.MatchString(text) }

// IsRate reports whether a text is meant as a rate and no more, as "ODU2 circuits" is.
func IsRate(text string) bool {
	return MentionsRate(text) && isFiller(anyRate.ReplaceAllString(spaced(text), " "))
}

// ResemblesRate reports whether a text is meant as a rate, or plainly has one in it.
func ResemblesRate(text string) bool {
	return mayBeRate(text) && plainRate.MatchString(spaced(text)) || IsRate(text)
}

// RateIn returns the part of a text by which a user should name its rate.
func RateIn(text string) string {
	if names := anyRate.FindAllString(spaced(text), 2); len(names) == 1 && IsRate(text) && !strings.ContainsAny(names[0], "x×*") {
		return names[0]
	}
	return text
}

func isFiller(text string) bool {
	return !slices.ContainsFunc(splitWords(text), func(word string) bool { return !fillers.MatchString(word) && !variants.MatchString(word) })
}

var (
	unit   = regexp.MustCompile(`(?i)\b([kmgt](bps|bits?|b/s)|bps|bits?/s)\b`)
	amount = regexp.MustCompile(`(?i)\d ?[kmgt]?b`)
	family = regexp.MustCompile(`^(oc|sts|stm|vc)[nx]?(level|rate)?$`)
)

// MentionsUnit reports whether a text has a unit of traffic without an amount
// before it, as "Traffic in Mbit/s" has and "10 Gbit/s ring" has not.
func MentionsUnit(text string) bool {
	return strings.ContainsAny(text, "bB") && unit.MatchString(amount.ReplaceAllString(spaced(text), "0"))
}

// IsUnit reports whether a text states a unit of traffic and no more.
func IsUnit(text string) bool {
	return MentionsUnit(text) && isFiller(unit.ReplaceAllString(phrases.ReplaceAllString(spaced(text), "${1}${2}${3}ps"), " "))
}

// UnitOf returns the unit that a text has: bit/s, kbit/s, Mbit/s, Gbit/s or
// Tbit/s. If it has none, Mbit/s is the likeliest.
func UnitOf(text string) string {
	prefix := strings.ToUpper(cmp.Or(unit.FindString(spaced(text)), "M")[:1])
	return strings.NewReplacer("K", "k", "B", "").Replace(prefix) + "bit/s"
}

// OC3In returns the traffic of an OC-3 in the unit that a text has.
func OC3In(text string) string {
	return map[string]string{"bit/s": "155e6", "kbit/s": "155e3", "Mbit/s": "155", "Gbit/s": "0.155", "Tbit/s": "155e-6"}[UnitOf(text)]
}

// Complete returns the name of the rate that a bare number stands for under a
// heading: OC-12 for 12 under "OC-n", and otherwise a speed in the heading's unit.
func Complete(number, heading string) string {
	if match := family.FindStringSubmatch(Squash(heading)); match != nil {
		return strings.ToUpper(match[1]) + "-" + number
	}
	return number + " " + UnitOf(heading)
}
