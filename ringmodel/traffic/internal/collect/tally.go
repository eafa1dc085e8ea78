package collect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// An Entry is one quantity in a file: a row of a list, or a cell of a matrix.
type Entry struct {
	Line      int
	From, To  int // nodes
	Quantity  decimal.Amount
	Text      string // the quantity as written
	ID        string
	Rate      ring.Rate
	Direction ring.Direction
	Notes     ring.Notes
	Rules     ring.Rules
	Drops     ring.Drops
}

// A service is what, besides its ends, sets a demand apart.
type service struct {
	rate      ring.Rate
	direction ring.Direction
	rules     ring.Rules
	drops     ring.Drops
}

func (e *Entry) service() service { return service{e.Rate, e.Direction, e.Rules, e.Drops} }

// A tally turns entries into demands. It keeps the count of circuits as it
// goes, so that a file is refused on the line where it passes the limit.
type tally struct {
	perDirection bool // whether entries are one-way traffic, not duplex circuits
	circuits     int
	services     []service
	serviceIndex map[service]int32
	orders       pile[order]
	pairs        pile[pair]
	index        pairIndex
}

// An order is a [ring.Demand] in half the room.
type order struct {
	id       string
	notes    ring.Notes
	line     int32
	circuits int32
	pair     int32
	service  int32
	side     uint8
}

// A pair adds up the entries of one service between two nodes. Side 0 is the
// way round that came first.
type pair struct {
	ends     [2]uint16
	order    int32 // the first
	traffic  [2]decimal.Amount
	circuits [2]int32
}

// A pairIndex finds a pair by its key. Most files have one service, and a table
// for that one is several times faster than a map of two million pairs.
type pairIndex struct {
	first  [ring.MaxNodes]*[ring.MaxNodes]int32 // indices plus one, by low and high
	others map[pairKey]int32
}

type pairKey struct {
	low, high uint16
	service   int32
}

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

// Begin says what is being read, and whether that holds traffic per direction
// even without a unit.
func (c *Collector) Begin(source string, perDirection bool) {
	c.source = source
	c.tally.perDirection = perDirection || c.How.Unit != ""
	c.tally.serviceIndex = map[service]int32{}
	c.tally.index.others = map[pairKey]int32{}
	if c.tally.perDirection && c.How.BothDirections == BothSum {
		Unused(c, &c.How.BothDirections, "--both-directions", "traffic per direction, where the larger direction counts")
	}
}

// AddText adds an entry whose quantity a program wrote.
func (c *Collector) AddText(e Entry) {
	var err error
	e.Quantity, err = decimal.Parse(e.Text)
	if err != nil {
		c.FaultOf(err, e.Line, "the traffic %.40q %v", e.Text, err)
		return
	}
	c.Add(e)
}

// Add counts an entry.
func (c *Collector) Add(e Entry) {
	switch {
	case e.From == NoNode || e.To == NoNode || e.Quantity.IsZero():
		return
	case e.From == e.To:
		c.LeaveOut(Remark{"skipped %s from a node to itself", "demand", "such traffic needs no ring, so correct an end if it is a slip"}, e.Line, c.nodes.names[e.From], e.Quantity)
		return
	case c.How.Unit == "" && !e.Quantity.IsWhole():
		c.FaultOf(NeedsUnit, e.Line, "%.40q is not a whole number of circuits; if the file holds traffic, say how much one circuit carries, such as 155 for Mbit/s on OC-3", e.Text).Flags = "--unit 155"
		return
	case len(e.ID) > maxName:
		c.Fault(e.Line, "the id %.40q is longer than the limit of 1,000 bytes; shorten it", e.ID)
		return
	}
	t := &c.tally
	index, isNew := t.pairOf(&e, c.How.BothDirections == BothMax)
	p, side := t.pairs.at(index), 0
	if int(p.ends[0]) != e.From {
		side = 1
	}
	before := c.needs(p)
	p.traffic[side] = p.traffic[side].Plus(e.Quantity)
	p.circuits[side] = int32(p.traffic[side].Units(c.unit))
	t.circuits += c.needs(p) - before
	if t.circuits > ringmodel.MaxCopies {
		remedy := "if the numbers are traffic, say how much one circuit carries"
		if c.How.Unit != "" {
			remedy = "check that the traffic of one circuit is given in the same unit as the file"
		}
		c.Stop(e.Line, "%.40q takes the traffic past the limit of 2,000,000 circuits; %s", e.Text, remedy).Flags = "--unit U"
		return
	}
	if isNew || !t.perDirection {
		t.orders.push(order{strings.Clone(e.ID), e.Notes, int32(e.Line), int32(e.Quantity.Units(c.unit)), index, t.serviceOf(e.service()), uint8(side)})
		return
	}
	o := t.orders.at(p.order)
	o.id, o.notes, o.circuits = joinIDs(o.id, e.ID), joinNotes(o.notes, e.Notes), int32(c.needs(p))
}

// needs returns the circuits that a pair needs so far.
func (c *Collector) needs(p *pair) int {
	if c.tally.perDirection || c.How.BothDirections == BothMax {
		return int(max(p.circuits[0], p.circuits[1]))
	}
	return int(p.circuits[0] + p.circuits[1])
}

// pairOf returns the index of the pair that e belongs to. Where only the larger direction
// counts, entries with different rules are different pairs, so that no rule is lost.
func (t *tally) pairOf(e *Entry, largerOnly bool) (index int32, isNew bool) {
	s := e.service()
	switch {
	case !t.perDirection && !largerOnly:
		s = service{rate: e.Rate} // each row keeps its own direction and rules
	case !t.perDirection:
		s.direction = ""
	case e.From > e.To && e.Direction == ring.Clockwise:
		s.direction = ring.Counterclockwise
	case e.From > e.To && e.Direction == ring.Counterclockwise:
		s.direction = ring.Clockwise
	}
	from, to := uint16(e.From), uint16(e.To)
	index = t.index.find(pairKey{min(from, to), max(from, to), t.serviceOf(s)}, t.pairs.len)
	isNew = index == t.pairs.len
	if isNew {
		t.pairs.push(pair{ends: [2]uint16{from, to}, order: t.orders.len})
	}
	return index, isNew
}

func (t *tally) serviceOf(s service) int32 {
	if len(t.services) > 0 && t.services[0] == s {
		return 0 // as in most files
	}
	i, known := t.serviceIndex[s]
	if !known {
		i = int32(len(t.services))
		t.serviceIndex[s], t.services = i, append(t.services, s)
	}
	return i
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

// joinNotes joins the notes of several entries, cell by cell, as their ids are.
func joinNotes(notes, more ring.Notes) ring.Notes {
	if more.IsZero() || more == notes {
		return notes
	}
	cells := notes.List()
	for i, cell := range more.List() {
		if i == len(cells) {
			cells = append(cells, "")
		}
		cells[i] = joinIDs(cells[i], cell)
	}
	return ring.NewNotes(cells...)
}

var bothWays = Remark{
	"added up both directions of %s", "pair",
	"if those rows are two halves of the same circuits, take the larger (--both-directions max), and if not, confirm the sum (--both-directions sum)",
}

// demands returns the demands in the file's order.
func (c *Collector) demands() []ring.Demand {
	t := &c.tally
	t.index = pairIndex{} // makes room for the demands
	demands := slices.Grow([]ring.Demand(nil), int(t.orders.len))
	for i := range t.orders.len {
		o := t.orders.at(i)
		p, s := t.pairs.at(o.pair), t.services[o.service]
		d := ring.Demand{
			From: c.nodes.names[p.ends[o.side]], To: c.nodes.names[p.ends[1-o.side]],
			Circuits: int(o.circuits), Rate: s.rate, Direction: s.direction, ID: o.id, Line: int(o.line), Notes: o.notes,
			Rules: s.rules, Drops: s.drops,
		}
		if !t.perDirection && p.circuits[1] > 0 {
			if c.How.BothDirections == BothMax && (o.side == 1) != (p.circuits[1] > p.circuits[0]) {
				continue
			}
			if c.How.BothDirections == "" && p.order == i {
				c.Remark(bothWays, d.Line, d.From+" - "+d.To)
			}
		}
		demands = append(demands, d)
	}
	return demands
}

// rule words how entries became circuits, unless they were just added up.
func (c *Collector) rule() string {
	switch {
	case c.How.Unit != "":
		return fmt.Sprintf("; each pair needs its larger direction divided by %s, rounded up", c.How.Unit)
	case c.tally.perDirection || c.How.BothDirections == BothMax:
		return "; each pair needs its larger direction"
	}
	return ""
}
