package traffic

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A role is what the heading of a list's column says that the column holds.
type role int

const (
	roleUnknown role = iota
	roleFrom
	roleTo
	roleCount     // circuits
	roleTraffic   // circuits, or traffic in some unit
	roleBandwidth // traffic in some unit
	roleService   // circuits of the rate that the heading names
	roleRate
	roleDirection
	roleID
	roleTotal
	roleOther // known to be none of these
)

const (
	place    = `(node|site|end|point|office|location|loc|station|city|pop|clli|terminal|name|id|code)`
	counting = `(number|num|no|nr|nb|qty|quantity|count|n)`
	circuits = `(circuits|ckts|ccts|channels|connections|services|demands|units|lines|links|tributaries)`
	bitRate  = `([kmgt]?(bps|bits?s?|bitpersec)|[kmgt]bs?|erlangs?)`
)

// maxHeadings bounds the search for a header in each of a table's first rows.
const maxHeadings = 256

// headings are tried in order on a heading's letters and digits.
var headings = []struct {
	role    role
	pattern *regexp.Regexp
}{
	{roleFrom, whole(place + `*(from|source|src|origin|orig|originating|ingress|start|near|a|von|quelle|de|origen|origine|origem)` + place + `*|` + place + `+1`)},
	{roleTo, whole(place + `*(to|target|tgt|destination|dest|dst|terminating|egress|sink|far|b|z|nach|ziel|vers|destino)` + place + `*|` + place + `+2|end(node|site)?`)},
	{roleCount, whole(`(required|total)?(` + counting + `(of)?)?` + circuits + `(required|needed|count)?|(circuit|channel|service)?(qty|quantity|count)|n|cnt|anzahl|menge|nombre|quantit[eé]|cantidad`)},
	{roleBandwidth, whole(`(path|total)?(bandwidth|bw|bitrate|throughput)|(bandwidth|bw|traffic|demand|capacity|rate|load|volume)?(in)?` + bitRate)},
	{roleTraffic, whole(`(offered|total)?(traffic|demand|volume|load|amount|value|capacity)(value|volume|demand)?`)},
	{roleRate, whole(`(circuit|service|signal|client|tributary)?rate`)},
	{roleDirection, whole(`(ring|route)?(direction|dir)|richtung`)},
	{roleID, whole(`(circuit|ckt|cct|demand|service|request|order|route)?(id|identifier|ref|reference)|(circuit|ckt|demand|service)(name|no)`)},
	{roleTotal, whole(`(grand|sub|row|column)?(totals?|sum|summe|gesamt|totale|totaal|totaux)(in|out|traffic|` + circuits + `|` + bitRate + `)?`)},
	{roleOther, regexp.MustCompile(`wavelength|^lambda$|^(first|last|time)?slots?$|^size$|^(line|ring)(rate|speed)?$|note|comment|remark|description|customer|owner|status|date|year|priority|distance|length|km$|miles|latency|cost|price|port$|vlan|^(row|index|hops|spans)$`)},
}

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(` + pattern + `)$`) }

var (
	brackets      = regexp.MustCompile(`[(\[（].*?[)\]）]`)
	bitRateUnit   = regexp.MustCompile(`(?i)\b[kmgt](bps|bits?|b/s)\b|\b(bps|bits?/s)\b`)
	quantityWords = regexp.MustCompile(`(?i)\b(number|num|no|nr|of|qty|quantity|count|circuits?|ckts|services?|n|x)\b\.?|[#×]|['’]s$`)
	placeWord     = whole(place + `+|text|string`)
	thirdNode     = whole(place + `*c|` + place + `+3`)
	// nodeLike matches the headings of ends that are also usual names of nodes.
	nodeLike = whole(place + `*[abz12]|de|src|dst|source|sink|origin|far|near`)
	// rateLike matches what is meant as a rate, whether or not it is a known one.
	rateLike = regexp.MustCompile(`(?i)^((oc|stm|sts|vc|vt|ds|odu|otu|fc)[ -]?\d|[et]\d\b|\d+ ?(ge|gbe|gige)\b)`)
)

// squash reduces a heading to its letters and digits, without case or accents.
func squash(heading string) string {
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

// roleOf returns the role of a heading, and for [roleService] the rate.
func roleOf(heading string) (role, ring.Rate) {
	if heading == "" || len(heading) > 100 || isNumber(heading) {
		return roleUnknown, ring.Rate{}
	}
	plain := brackets.ReplaceAllString(heading, "")
	for _, text := range []string{plain, heading} {
		if rate, ok := serviceOf(text); ok {
			return roleService, rate
		}
	}
	for _, word := range []string{squash(plain), squash(heading)} {
		for _, h := range headings {
			if !h.pattern.MatchString(word) {
				continue
			}
			if (h.role == roleTraffic || h.role == roleRate) && bitRateUnit.MatchString(heading) {
				return roleBandwidth, ring.Rate{}
			}
			return h.role, ring.Rate{}
		}
	}
	return roleUnknown, ring.Rate{}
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

// hasRole reports whether one of the first headings has a role.
func hasRole(cells []string, want role) bool {
	return slices.ContainsFunc(cells[:min(len(cells), maxHeadings)], func(heading string) bool { return isHeading(heading, want) })
}

// isHeading reports whether a cell matches the headings of one role. It is
// much cheaper than [roleOf].
func isHeading(cell string, want role) bool {
	if cell == "" || isDigit(cell[0]) {
		return false
	}
	if i := strings.IndexAny(cell, "(["); i > 0 {
		cell = cell[:i]
	}
	for _, h := range headings {
		if h.role == want {
			return h.pattern.MatchString(squash(cell))
		}
	}
	return false
}

// mentionsTotal reports whether a cell is like "Total E1" or "Leeds subtotal".
func mentionsTotal(cell string) bool {
	words := strings.Fields(cell)
	return len(words) > 0 && (isHeading(words[0], roleTotal) || isHeading(words[len(words)-1], roleTotal))
}

func isRate(cell string) bool {
	if len(cell) > 30 {
		return false
	}
	_, err := ring.ParseRate(cell)
	return err == nil || rateLike.MatchString(cell)
}

// parseDirection reads a way round the ring, or a word for leaving it open.
func parseDirection(cell string) (_ ring.Direction, ok bool) {
	switch cell {
	case "", string(ring.Clockwise), string(ring.Counterclockwise):
		return ring.Direction(cell), true
	}
	switch squash(cell) {
	case "cw", "clockwise":
		return ring.Clockwise, true
	case "ccw", "acw", "counterclockwise", "anticlockwise":
		return ring.Counterclockwise, true
	case "any", "auto", "either", "both", "duplex", "bidirectional", "bidir", "bi", "twoway":
		return "", true
	}
	return "", isDash(cell)
}
