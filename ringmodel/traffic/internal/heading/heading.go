// Package heading knows the words that planners put over columns and in cells:
// the headings of a list, the names of rates, units and directions.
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

// A Role is what a column of a list holds.
type Role int

// The roles of a list of traffic.
const (
	Unknown   Role = iota
	From           // the node at one end
	To             // the node at the other
	Count          // circuits
	Traffic        // circuits, or traffic in some unit
	Bandwidth      // traffic in some unit
	Service        // circuits of the rate that the heading names
	Rate           // the rate of a row's circuits
	Direction      // their way round the ring
	ID             // their name
	Total          // a sum of other columns
	Note           // known to be none of these

	// The roles that give circuits their rules.
	Fixed
	Diverse
	Protection

	// The roles that say where a circuit is on a ring in service.
	Wavelength
	Slot
	Address // a whole address in one cell
	Size
	Members
	Switched
	// The parts of an address, outermost first: SONET's, and then SDH's.
	STS
	VTGroup
	VT
	AU
	KLM
	K
	L
	M
)

// IsPlace reports whether a role says where a circuit is.
func (r Role) IsPlace() bool { return r >= Wavelength }

// IsRule reports whether a role gives circuits one of their rules.
func (r Role) IsRule() bool { return Fixed <= r && r <= Protection }

// IsQuantity reports whether a role says how much traffic there is.
func (r Role) IsQuantity() bool { return Count <= r && r <= Service }

const (
	site     = `(node|site|end|side|point|office|location|loc|station|city|pop|clli|terminal|termination|exchange|ne|name|id|code)`
	counting = `(number|num|no|nr|nb|qty|quantity|count|n)`
	circuits = `(circuits|ckts|ccts|channels|connections|services|demands|units|lines|links|tributaries)`
	bitRate  = `([kmgt]?(bps|bits?s?|bitpersec)|[kmgt]bs?|erlangs?)`
	numbered = `(number|num|no|nr|id|index)?`
)

// MaxColumns bounds the search for a header in each of a table's first rows.
const MaxColumns = 256

// A meaning is the headings of one role, as [Squash] leaves them.
type meaning struct {
	role    Role
	pattern *regexp.Regexp
}

// meanings are tried in order.
var meanings = []meaning{
	{From, whole(site + `*(from|source|src|origin|orig|originating|ingress|start|near|a|von|quelle|de|origen|origine|origem)` + site + `*|` + site + `+1`)},
	{To, whole(site + `*(to|target|tgt|destination|dest|dst|terminating|egress|sink|far|b|z|nach|ziel|vers|destino)` + site + `*|` + site + `+2|end(node|site)?`)},
	{Count, whole(`(required|total)?(` + counting + `(of)?)?` + circuits + `(required|needed|count)?|(circuit|channel|service)?(qty|quantity|count)|n|cnt|anzahl|menge|nombre|quantit[eé]|cantidad`)},
	{Bandwidth, whole(`(path|total)?(bandwidth|bw|bitrate|throughput)|(bandwidth|bw|traffic|demand|capacity|rate|speed|load|volume)?(in)?` + bitRate)},
	{Traffic, whole(`(offered|total)?(traffic|demand|volume|load|amount|value|capacity)(value|volume|demand)?`)},
	{Rate, whole(`(circuit|service|signal|client|tributary)?rate`)},
	{Direction, whole(`(ring|route)?(direction|dir)|richtung`)},
	{ID, whole(`(circuit|ckt|cct|demand|service|request|order|route)?(id|identifier|ref|reference)|(circuit|ckt|demand|service)(name|no)`)},
	{Total, whole(`(grand|sub|row|column)?(totals?|sum|summe|gesamt|totale|totaal|totaux)(in|out|traffic|` + circuits + `|` + bitRate + `)?`)},
	{Note, regexp.MustCompile(`wavelength|^lambda$|^(first|last|time)?slots?$|^size$|^(line|ring)(rate|speed)?$|note|comment|remark|description|customer|owner|status|date|year|priority|distance|length|km$|miles|latency|cost|price|port$|vlan|^(row|index)$|hops$|spans$`)},
}

// places are the headings of an inventory. Some are also rates or stray letters,
// so they count only beside a column of wavelengths.
var places = []meaning{
	{Wavelength, whole(`(wdm|dwdm|cwdm|itu|optical)?(wavelength|lambda|λ|wave|wl|och|channel|chan|ch)` + numbered)},
	{Slot, whole(`((first|start)?(time)?slots?|ts)` + numbered)},
	{Address, whole(`(slot|timeslot|container|tributary|sonet|sdh|path)?(address|addr)|sts1?vtg(roup)?vt|(au|vc)4klm`)},
	{Size, whole(`size`)},
	{Members, whole(`(vcat|vcg)?members`)},
	{Switched, whole(`switched`)},
	{STS, whole(`sts1?` + numbered)},
	{VTGroup, whole(`vtg(roup|rp)?` + numbered)},
	{VT, whole(`vt(15|2)?` + numbered)},
	{AU, whole(`(au4?|vc4|aug1?)` + numbered)},
	{KLM, whole(`klm`)},
	{K, whole(`(k|k?tug3k?)` + numbered)},
	{L, whole(`(l|l?tug2l?)` + numbered)},
	{M, whole(`(m|m?(tu|vc)1[12]m?)` + numbered)},
}

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(` + pattern + `)$`) }

var (
	brackets    = regexp.MustCompile(`[(\[（].*?[)\]）]`)
	siteWord    = whole(site + `+|text|string`)
	thirdNode   = whole(site + `*c|` + site + `+3`)
	nodeLike    = whole(site + `*[abz12]|de|src|dst|source|sink|origin|far|near`)
	vagueEnd    = regexp.MustCompile(`^(start|end|aid)$|side|termination|exchange`)
	rateWord    = regexp.MustCompile(`(rate|speed|type|service|signal|facility|interface|container|payload|product|bandwidth|capacity)$`)
	speedWord   = whole(`((circuit|service|signal|client|tributary|port|interface|link|access|layer|bit|data)*rate|.*speed)(in)?` + bitRate + `?`)
	notRates    = regexp.MustCompile(`^(ring(rate|speed|name)?|(customer|owner)(name)?|rack|room|connector(type)?)$|wavelength|lambda|budget|revenue|cost|price`)
	lineRate    = whole(`line(rate|speed)?`)
	trafficWord = regexp.MustCompile(`circuit|ckts|channels|demand|traffic|bandwidth|[kmg]bps|[kmg]bits|^rate$`)
	countWord   = regexp.MustCompile(`(?i)(^|[\s_])(qty|quantity|(number|num|no|nr)\.?[\s_]of)([\s_.]|$)`)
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

// Bare returns a heading without what it has in brackets.
func Bare(heading string) string { return strings.TrimSpace(brackets.ReplaceAllString(heading, "")) }

// lookUp returns the role of a heading, without its brackets or else with them.
func lookUp(among []meaning, heading string) Role {
	for _, word := range []string{Squash(Bare(heading)), Squash(heading)} {
		for _, m := range among {
			if m.pattern.MatchString(word) {
				return m.role
			}
		}
	}
	return Unknown
}

// PlaceOf returns the role that a heading has in an inventory, if it says where
// a circuit is, and otherwise [Unknown].
func PlaceOf(heading string) Role { return lookUp(places, heading) }

// Is reports whether a cell matches the headings of one role. It is much
// cheaper than [Lexicon.RoleOf].
func Is(cell string, want Role) bool {
	if cell == "" || '0' <= cell[0] && cell[0] <= '9' {
		return false
	}
	if i := strings.IndexAny(cell, "(["); i > 0 {
		cell = cell[:i]
	}
	i := slices.IndexFunc(meanings, func(m meaning) bool { return m.role == want })
	return i >= 0 && meanings[i].pattern.MatchString(Squash(cell))
}

// Has reports whether one of the first cells is a heading of a role.
func Has(cells []string, want Role) bool {
	return slices.ContainsFunc(cells[:min(len(cells), MaxColumns)], func(cell string) bool { return Is(cell, want) })
}

// IsEnd reports whether a cell is a heading of either end of a circuit.
func IsEnd(cell string) bool { return Is(cell, From) || Is(cell, To) }

// IsVagueEnd reports whether the heading of an end may as well be of something
// beside it: a date, a port in TL1, or the side of a node.
func IsVagueEnd(heading string) bool { return vagueEnd.MatchString(Squash(heading)) }

// IsSiteWord reports whether a cell is like "Site" under the heading "A end".
func IsSiteWord(cell string) bool { return siteWord.MatchString(Squash(cell)) }

// IsThirdNode reports whether a cell is like the C after A and B.
func IsThirdNode(cell string) bool { return thirdNode.MatchString(Squash(cell)) }

// IsNodeLike reports whether the heading of an end is also a usual name of a node.
func IsNodeLike(cell string) bool { return nodeLike.MatchString(Squash(cell)) }

// MayHeadRates reports whether a heading is like "Speed" or "Circuit type".
func MayHeadRates(heading string) bool {
	return rateWord.MatchString(Squash(Bare(heading))) && !NeverHeadsRates(heading) && !IsOfTheLine(heading)
}

// IsOfTheLine reports whether a heading is like "Line rate". That is as a rule the
// ring's, but may be that of a leased line.
func IsOfTheLine(heading string) bool { return lineRate.MatchString(Squash(Bare(heading))) }

// NeverHeadsRates reports whether a heading is like "Ring" or "Rack", under
// which what looks like a rate is not that of the circuit.
func NeverHeadsRates(heading string) bool { return notRates.MatchString(Squash(heading)) }

// IsSpeed reports whether numbers under a heading give the rate of each circuit.
func IsSpeed(heading string) bool {
	return (speedWord.MatchString(Squash(heading)) || family.MatchString(Squash(heading))) && !NeverHeadsRates(heading) && !IsOfTheLine(heading)
}

// NamesTraffic reports whether a heading is one that only a table of traffic has.
func NamesTraffic(heading string) bool { return trafficWord.MatchString(Squash(heading)) }

// Counts reports whether a heading is like "Quantity_X" or "No. of X".
func Counts(heading string) bool { return countWord.MatchString(heading) }

// MentionsTotal reports whether a cell is like "Total E1" or "Leeds subtotal".
func MentionsTotal(cell string) bool {
	words := strings.Fields(cell)
	return len(words) > 0 && (Is(words[0], Total) || Is(words[len(words)-1], Total))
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
