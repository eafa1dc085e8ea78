// Package heading knows the words that planners put over columns and in cells.
package heading

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A Role is what the heading of a list's column says that the column holds.
type Role int

const (
	Unknown Role = iota
	From
	To
	Count     // circuits
	Traffic   // circuits, or traffic in some unit
	Bandwidth // traffic in some unit
	Service   // circuits of the rate that the heading names
	Rate
	Direction
	ID
	Total
	Other // known to be none of these
)

const (
	place    = `(node|site|end|point|office|location|loc|station|city|pop|clli|terminal|name|id|code)`
	counting = `(number|num|no|nr|nb|qty|quantity|count|n)`
	circuits = `(circuits|ckts|ccts|channels|connections|services|demands|units|lines|links|tributaries)`
	bitRate  = `([kmgt]?(bps|bits?s?|bitpersec)|[kmgt]bs?|erlangs?)`
)

// MaxColumns bounds the search for a header in each of a table's first rows.
const MaxColumns = 256

// headings are tried in order on a heading's letters and digits.
var headings = []struct {
	role    Role
	pattern *regexp.Regexp
}{
	{From, whole(place + `*(from|source|src|origin|orig|originating|ingress|start|near|a|von|quelle|de|origen|origine|origem)` + place + `*|` + place + `+1`)},
	{To, whole(place + `*(to|target|tgt|destination|dest|dst|terminating|egress|sink|far|b|z|nach|ziel|vers|destino)` + place + `*|` + place + `+2|end(node|site)?`)},
	{Count, whole(`(required|total)?(` + counting + `(of)?)?` + circuits + `(required|needed|count)?|(circuit|channel|service)?(qty|quantity|count)|n|cnt|anzahl|menge|nombre|quantit[eé]|cantidad`)},
	{Bandwidth, whole(`(path|total)?(bandwidth|bw|bitrate|throughput)|(bandwidth|bw|traffic|demand|capacity|rate|load|volume)?(in)?` + bitRate)},
	{Traffic, whole(`(offered|total)?(traffic|demand|volume|load|amount|value|capacity)(value|volume|demand)?`)},
	{Rate, whole(`(circuit|service|signal|client|tributary)?rate`)},
	{Direction, whole(`(ring|route)?(direction|dir)|richtung`)},
	{ID, whole(`(circuit|ckt|cct|demand|service|request|order|route)?(id|identifier|ref|reference)|(circuit|ckt|demand|service)(name|no)`)},
	{Total, whole(`(grand|sub|row|column)?(totals?|sum|summe|gesamt|totale|totaal|totaux)(in|out|traffic|` + circuits + `|` + bitRate + `)?`)},
	{Other, regexp.MustCompile(`wavelength|^lambda$|^(first|last|time)?slots?$|^size$|^(line|ring)(rate|speed)?$|note|comment|remark|description|customer|owner|status|date|year|priority|distance|length|km$|miles|latency|cost|price|port$|vlan|^(row|index|hops|spans)$`)},
}

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(` + pattern + `)$`) }

var (
	Brackets      = regexp.MustCompile(`[(\[（].*?[)\]）]`)
	bitRateUnit   = regexp.MustCompile(`(?i)\b[kmgt](bps|bits?|b/s)\b|\b(bps|bits?/s)\b`)
	quantityWords = regexp.MustCompile(`(?i)\b(number|num|no|nr|of|qty|quantity|count|circuits?|ckts|services?|n|x)\b\.?|[#×]|['’]s$`)
	PlaceWord     = whole(place + `+|text|string`)
	ThirdNode     = whole(place + `*c|` + place + `+3`)
	// NodeLike matches the headings of ends that are also usual names of nodes.
	NodeLike = whole(place + `*[abz12]|de|src|dst|source|sink|origin|far|near`)
	// RateLike matches what is meant as a rate, whether or not it is a known one.
	RateLike = regexp.MustCompile(`(?i)^((oc|stm|sts|vc|vt|ds|odu|otu|fc)[ -]?\d|[et]\d\b|\d+ ?(ge|gbe|gige)\b)`)
)

// Squash reduces a heading to its letters and digits, without case or accents.
func Squash(heading string) string {
	if len(heading) > 100 {
		return ""
	}
	if strings.EqualFold(heading, "à") {
		return "to" // in French, and not the A end
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, norm.NFKD.String(heading))
}

// RoleOf returns the role of a heading, and for [Service] the rate.
func RoleOf(heading string) (Role, ring.Rate) {
	if heading == "" || len(heading) > 100 || decimal.IsNumber(heading) {
		return Unknown, ring.Rate{}
	}
	plain := Brackets.ReplaceAllString(heading, "")
	for _, text := range []string{plain, heading} {
		if rate, ok := serviceOf(text); ok {
			return Service, rate
		}
	}
	for _, word := range []string{Squash(plain), Squash(heading)} {
		for _, h := range headings {
			if !h.pattern.MatchString(word) {
				continue
			}
			if (h.role == Traffic || h.role == Rate) && bitRateUnit.MatchString(heading) {
				return Bandwidth, ring.Rate{}
			}
			return h.role, ring.Rate{}
		}
	}
	return Unknown, ring.Rate{}
}

// serviceOf reads a heading such as "E1", "No. of DS3s", "qty_ge" or "OC-3/STM-1".
func serviceOf(heading string) (ring.Rate, bool) {
	if !strings.ContainsAny(heading, "0123456789eE") {
		return ring.Rate{}, false
	}
	name := quantityWords.ReplaceAllString(strings.ReplaceAll(heading, "_", " "), "")
	name, _, _ = strings.Cut(name, "/")
	name = strings.Trim(name, " \r\n()[]")
	for _, name := range []string{name, strings.TrimSuffix(name, "s")} {
		if rate, err := ring.ParseRate(name); err == nil {
			return rate, true
		}
	}
	return ring.Rate{}, false
}

// Has reports whether one of the first headings has a role.
func Has(cells []string, want Role) bool {
	return slices.ContainsFunc(cells[:min(len(cells), MaxColumns)], func(heading string) bool { return Is(heading, want) })
}

// Is reports whether a cell matches the headings of one role. It is
// much cheaper than [RoleOf].
func Is(cell string, want Role) bool {
	if cell == "" || '0' <= cell[0] && cell[0] <= '9' {
		return false
	}
	if i := strings.IndexAny(cell, "(["); i > 0 {
		cell = cell[:i]
	}
	for _, h := range headings {
		if h.role == want {
			return h.pattern.MatchString(Squash(cell))
		}
	}
	return false
}

// MentionsTotal reports whether a cell is like "Total E1" or "Leeds subtotal".
func MentionsTotal(cell string) bool {
	words := strings.Fields(cell)
	return len(words) > 0 && (Is(words[0], Total) || Is(words[len(words)-1], Total))
}

func IsRate(cell string) bool {
	if len(cell) > 30 {
		return false
	}
	_, err := ring.ParseRate(cell)
	return err == nil || RateLike.MatchString(cell)
}

// ParseDirection reads a way round the ring, or a word for leaving it open.
func ParseDirection(cell string) (_ ring.Direction, ok bool) {
	switch cell {
	case "", string(ring.Clockwise), string(ring.Counterclockwise):
		return ring.Direction(cell), true
	}
	switch Squash(cell) {
	case "cw", "clockwise":
		return ring.Clockwise, true
	case "ccw", "acw", "counterclockwise", "anticlockwise":
		return ring.Counterclockwise, true
	case "any", "auto", "either", "both", "duplex", "bidirectional", "bidir", "bi", "twoway":
		return "", true
	}
	return "", decimal.IsDash(cell)
}
