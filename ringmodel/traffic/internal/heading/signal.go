package heading

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// NoRate is what a user says that a name stands for when it is no rate at all.
const NoRate = "none"

// A Signal is what a text says of the rate of some circuits.
type Signal struct {
	Known bool      // whether the text names a rate, or the user said that it does not
	Rate  ring.Rate // zero for [NoRate]
	// Variant tells apart signals of one rate, as electrical and optical STM-1.
	Variant string
	// Protection is stated by a text such as "DS3 unprotected".
	Protection ring.Protection
	// Inferred says that the text is more than a spelling of the rate, so that
	// a user should be told how it was read.
	Inferred bool

	alias *alias // the user's word that it rests on, if any
}

// Use records that the signal was read as traffic: see [Lexicon.UnusedAliases].
func (s Signal) Use() {
	if s.alias != nil {
		s.alias.used = true
	}
}

// IsGiven reports whether the signal rests on the user's word.
func (s Signal) IsGiven() bool { return s.alias != nil }

// An alias is the user's word on what a name stands for.
type alias struct {
	name, key string
	was       ring.Rate // what the name means by custom, so that its other spellings follow
	rate      ring.Rate
	used      bool
}

var punctuation = strings.NewReplacer(" ", "", "-", "", "_", "", "=", "")

func aliasKey(name string) string { return punctuation.Replace(ring.FoldName(name)) }

func (x *Lexicon) addAlias(name string, rate ring.Rate) {
	was, _ := ring.ParseRate(name) // zero for a name of the user's own
	x.aliases = slices.DeleteFunc(x.aliases, func(a *alias) bool { return a.key == aliasKey(name) })
	x.aliases = append(x.aliases, &alias{name: name, key: aliasKey(name), was: was, rate: rate})
}

// UnusedAliases returns the user's names of rates that no traffic has had.
func (x *Lexicon) UnusedAliases() (names []string) {
	for _, a := range x.aliases {
		if !a.used {
			names = append(names, a.name)
		}
	}
	return names
}

func (a *alias) signal() Signal {
	return Signal{Known: true, Rate: a.rate, Variant: a.key, Inferred: true, alias: a}
}

// aliased returns the signal that the user gave to just this name.
func (x *Lexicon) aliased(name string) (Signal, bool) {
	for _, a := range x.aliases {
		if a.key == aliasKey(name) {
			return a.signal(), true
		}
	}
	return Signal{}, false
}

// Agree reports whether two rates are names of one thing, as OC-3 and STM-1 are.
func Agree(a, b ring.Rate) bool { return mux.Equivalent(mux.Rate(a), mux.Rate(b)) }

var speed = regexp.MustCompile(`(?i)^(\d{1,7}(?:[.,]\d{1,3})?) ?([kmg])(?:bps|bits?|b)?$`)

// bySpeed returns the rate that a text such as "622 Mbps" or "2.5G" stands for, or none.
func bySpeed(text string) ring.Rate {
	match := speed.FindStringSubmatch(text)
	if match == nil {
		return ring.Rate{}
	}
	exponent := map[string]string{"k": "e-3", "m": "", "g": "e3"}[strings.ToLower(match[2])]
	mbps, _ := strconv.ParseFloat(strings.Replace(match[1], ",", ".", 1)+exponent, 64) // the pattern is of a number
	return ring.Rate(mux.WithSpeed(mbps))
}

// padding matches the zeros with which inventories line up names, as in DS01 and OC003.
var padding = regexp.MustCompile(`(?i)^((?:oc|ds|sts|stm|vc)[ -]?)0+([1-9])`)

// byName reads one name of a rate, perhaps in the plural.
func (x *Lexicon) byName(name string) Signal {
	if s, ok := x.aliased(name); ok {
		return s
	}
	if !mayBeRate(name) {
		return Signal{} // and spares ParseRate its search for a suggestion
	}
	name = padding.ReplaceAllString(name, "$1$2")
	rate, err := ring.ParseRate(name)
	if singular, plural := strings.CutSuffix(name, "s"); err != nil && plural {
		rate, err = ring.ParseRate(strings.TrimRight(singular, "'’"))
	}
	if err != nil {
		rate = bySpeed(name)
	}
	for _, a := range slices.Backward(x.aliases) {
		if a.was == rate && !rate.IsZero() {
			return a.signal()
		}
	}
	return Signal{Known: !rate.IsZero(), Rate: rate, Inferred: err != nil}
}

var (
	// fillers are the words beside a rate that do not change it.
	fillers = regexp.MustCompile(`(?i)^(number|num|no|nr|of|qty|quantity|count|n|x|in|all|are|per|circuits?|ckts?|services?|channels?|links?|` +
		`traffic|demands?|matrix|capacity|volume|load|bandwidth|rate|units?|equivalents?|from|to|source|destination|` +
		`sonet|sdh|pdh|tdm|ethernet|eth|leasedlines?|privatelines?)\.?$`)
	// variants are those that tell two kinds of one rate apart.
	variants = regexp.MustCompile(`(?i)^(e|o|el|elec|electrical|opt|optical|(un)?protected|(un)?channeli[sz]ed|clear|lan|wan|phy|pos|atm)\.?$`)

	phrases = regexp.MustCompile(`(?i)(leased|private)[ _-](lines?)|(b)(?:its?)?/s(?:ec)?\b`)
	wordGap = regexp.MustCompile(`[\s\x{a0}_/\\:;=#×()\[\]\x{2010}-\x{2014}-]+|, `)
)

func splitWords(text string) []string {
	text = phrases.ReplaceAllString(text, "$1$2$3")
	return slices.DeleteFunc(wordGap.Split(text, -1), func(word string) bool { return word == "" })
}

// Signal reads a text that names one rate: a spelling of it, a name that the
// user gave it, or its speed, among words that do not change it. So it reads
// "SONET OC-12", "No. of DS3s", "OC-3/STM-1" and "622 Mbit/s", but not
// "fractional T1", "2 x E1" or "GbE over STM-4".
func (x *Lexicon) Signal(text string) Signal {
	if text == "" || len(text) > 120 {
		return Signal{}
	}
	s, ok := x.known[text]
	if ok {
		return s
	}
	s = x.byName(text)
	if !s.Known && (x.aliases != nil || MentionsRate(text)) {
		s = x.byWords(splitWords(text))
	}
	if len(x.known) < 1<<12 {
		x.known[strings.Clone(text)] = s
	}
	return s
}

func (x *Lexicon) byWords(words []string) (found Signal) {
	const longestName = 4 // words, as in "10 Gigabit Ethernet" and "VC 4 7v"
	variant := ""
	for len(words) > 0 {
		var s Signal
		n := min(len(words), longestName) + 1
		for !s.Known && n > 1 {
			n--
			s = x.byName(strings.Join(words[:n], " "))
		}
		switch {
		case s.Known && !found.Known:
			found = s
		case s.Known && Agree(s.Rate, found.Rate), !s.Known && fillers.MatchString(words[0]):
		case !s.Known && variants.MatchString(words[0]):
		default:
			return Signal{}
		}
		if variants.MatchString(words[n-1]) {
			variant += strings.ToLower(words[n-1])
		}
		words = words[n:]
	}
	found.Variant += variant
	found.Protection = protectionIn(variant)
	return found
}
