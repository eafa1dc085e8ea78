package traffic

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// An entry is one quantity in a file: a row of a list, or a cell of a matrix.
type entry struct {
	line     int
	from, to int
	quantity amount
	text     string // the quantity as written
	id       string
	service
}

// A service is what, besides its ends, sets a demand apart.
type service struct {
	rate      ring.Rate
	direction ring.Direction
}

// A tally turns entries into demands. It keeps the count of circuits as it
// goes, so that a file is refused on the line where it passes the limit.
type tally struct {
	perDirection bool // whether entries are one-way traffic, not duplex circuits
	circuits     int
	services     []service
	orders       pile[order]
	pairs        pile[pair]
	index        pairIndex
}

// An order is a [ring.Demand] in under a third of the room.
type order struct {
	id       string
	line     int32
	circuits int32
	pair     int32
	service  uint16
	side     uint8
}

// A pair adds up the entries of one service between two nodes. Side 0 is the
// way round that came first.
type pair struct {
	ends     [2]uint16
	order    int32 // the first
	traffic  [2]amount
	circuits [2]int32
}

// A pairIndex finds a pair by its key. Most files have one service, and a table
// for that one is several times faster than a map of two million pairs.
type pairIndex struct {
	first  [ring.MaxNodes]*[ring.MaxNodes]int32 // indices plus one, by low and high
	others map[pairKey]int32
}

type pairKey struct{ low, high, service uint16 }

// find returns the index of a pair. A new pair gets the index next.
func (x *pairIndex) find(key pairKey, next int32) int32 {
	if key.service == 0 {
		if x.first[key.low] == nil {
			x.first[key.low] = new([ring.MaxNodes]int32)
		}
		slot := &x.first[key.low][key.high]
		*slot = cmp.Or(*slot, next+1)
		return *slot - 1
	}
	index, known := x.others[key]
	if !known {
		index, x.others[key] = next, next
	}
	return index
}

// A pile is a list that grows without copying, and so without garbage.
type pile[T any] struct {
	blocks [][]T
	len    int32
}

const pileBlock = 1 << 10

func (p *pile[T]) at(i int32) *T { return &p.blocks[i/pileBlock][i%pileBlock] }

func (p *pile[T]) push(item T) {
	if p.len%pileBlock == 0 {
		p.blocks = append(p.blocks, make([]T, pileBlock))
	}
	*p.at(p.len) = item
	p.len++
}

// begin says what is being read, and whether that holds traffic per direction
// even without a unit.
func (r *reader) begin(source string, perDirection bool) {
	r.source = source
	r.tally.perDirection = perDirection || r.how.Unit != ""
	r.tally.index.others = map[pairKey]int32{}
	if r.tally.perDirection && r.how.BothDirections == bothSum {
		r.unused("--both-directions sum", &r.how.BothDirections, "traffic per direction, where the larger direction counts")
	}
}

// addText adds an entry whose quantity a program wrote.
func (r *reader) addText(e entry) {
	var err error
	if e.quantity, err = parseAmount(e.text); err != nil {
		r.fault(e.line, "the traffic %.40q %v", e.text, err)
		return
	}
	r.add(e)
}

// add counts an entry.
func (r *reader) add(e entry) {
	switch {
	case e.from == noNode || e.to == noNode || e.quantity.isZero():
		return
	case e.from == e.to:
		r.remark("skipped traffic from a node to itself", e.line, r.nodes.names[e.from])
		return
	case r.how.Unit == "" && !e.quantity.isWhole():
		r.faultOnce(e.line, "%.40q is not a whole number of circuits; if the file holds traffic, say how much one circuit carries with --unit, such as --unit 155 for Mbit/s on OC-3", e.text)
		return
	case len(e.id) > maxName:
		r.fault(e.line, "the id %.40q is longer than the limit of 1,000 bytes; shorten it", e.id)
		return
	}
	t := &r.tally
	index, isNew := t.pairOf(e)
	p, side := t.pairs.at(index), 0
	if int(p.ends[0]) != e.from {
		side = 1
	}
	before := r.needs(p)
	p.traffic[side] = p.traffic[side].plus(e.quantity)
	p.circuits[side] = int32(p.traffic[side].units(r.unit))
	if t.circuits += r.needs(p) - before; t.circuits > ringmodel.MaxCopies {
		remedy := "if the numbers are traffic, say how much one circuit carries with --unit"
		if r.how.Unit != "" {
			remedy = "check that --unit is in the same unit as the file"
		}
		r.stop(e.line, "%.40q takes the traffic past the limit of 2,000,000 circuits; %s", e.text, remedy)
		return
	}
	if isNew || !t.perDirection {
		t.orders.push(order{strings.Clone(e.id), int32(e.line), int32(e.quantity.units(r.unit)), index, t.serviceOf(e.service), uint8(side)})
		return
	}
	o := t.orders.at(p.order)
	o.id, o.circuits = joinIDs(o.id, e.id), int32(r.needs(p))
}

// needs returns the circuits that a pair needs so far.
func (r *reader) needs(p *pair) int {
	if r.tally.perDirection || r.how.BothDirections == bothMax {
		return int(max(p.circuits[0], p.circuits[1]))
	}
	return int(p.circuits[0] + p.circuits[1])
}

// pairOf returns the index of the pair that e belongs to.
func (t *tally) pairOf(e entry) (index int32, isNew bool) {
	switch {
	case !t.perDirection:
		e.direction = "" // each row keeps its own
	case e.from > e.to && e.direction == ring.Clockwise:
		e.direction = ring.Counterclockwise
	case e.from > e.to && e.direction == ring.Counterclockwise:
		e.direction = ring.Clockwise
	}
	from, to := uint16(e.from), uint16(e.to)
	index = t.index.find(pairKey{min(from, to), max(from, to), t.serviceOf(e.service)}, t.pairs.len)
	if isNew = index == t.pairs.len; isNew {
		t.pairs.push(pair{ends: [2]uint16{from, to}, order: t.orders.len})
	}
	return index, isNew
}

func (t *tally) serviceOf(s service) uint16 {
	i := slices.Index(t.services, s)
	if i < 0 {
		i, t.services = len(t.services), append(t.services, s)
	}
	return uint16(i)
}

// joinIDs names a demand that several entries make up, as far as fits a label.
func joinIDs(ids, id string) string {
	const room, more = 60, "+..."
	switch {
	case id == "" || strings.HasSuffix(ids, more) || strings.Contains("+"+ids+"+", "+"+id+"+"):
		return ids
	case ids == "":
		return strings.Clone(id)
	case len(ids)+len(id) >= room:
		return ids + more
	}
	return ids + "+" + id
}

// demands returns the demands in the file's order.
func (r *reader) demands() []ring.Demand {
	t := &r.tally
	t.index = pairIndex{} // makes room for the demands
	demands := slices.Grow([]ring.Demand(nil), int(t.orders.len))
	for i := range t.orders.len {
		o := t.orders.at(i)
		p, s := t.pairs.at(o.pair), t.services[o.service]
		d := ring.Demand{
			From: r.nodes.names[p.ends[o.side]], To: r.nodes.names[p.ends[1-o.side]],
			Circuits: int(o.circuits), Rate: s.rate, Direction: s.direction, ID: o.id, Line: int(o.line),
		}
		if !t.perDirection && p.circuits[1] > 0 {
			if r.how.BothDirections == bothMax && (o.side == 1) != (p.circuits[1] > p.circuits[0]) {
				continue
			}
			if r.how.BothDirections == "" && p.order == i {
				r.remark("added up pairs that are listed both ways (if those rows are two halves of the same circuits, give --both-directions max; if not, --both-directions sum)", d.Line, d.From+" - "+d.To)
			}
		}
		demands = append(demands, d)
	}
	return demands
}

// rule words how entries became circuits, unless they were just added up.
func (r *reader) rule() string {
	switch {
	case r.how.Unit != "":
		return fmt.Sprintf("; each pair needs its larger direction divided by %s, rounded up", r.how.Unit)
	case r.tally.perDirection || r.how.BothDirections == bothMax:
		return "; each pair needs its larger direction"
	}
	return ""
}
