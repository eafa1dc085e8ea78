// Package legs joins the two legs of each switched circuit in a list of circuits.
package legs

import (
	"iter"
	"maps"
	"slices"
)

// A Shape says what [Join] made of one or two rows.
type Shape uint8

// The shapes.
const (
	Whole    Shape = iota // one row that is no leg
	Switched              // two legs that meet at a hub
	Apart                 // two legs that share no end, or both
	Lone                  // one leg whose other is not in the list
)

// A Circuit is one row, or the two rows that share a number.
type Circuit[Row any, Node comparable] struct {
	Shape Shape
	// First is the only row, or the leg at From. Onward is the leg at To.
	First, Onward Row
	From, To, Hub Node
}

// Join yields each circuit of some rows, a switched one when its second leg
// comes. Lone legs come last, in the order of their numbers. The function
// describe returns a row's two ends, and the number that it shares with its
// other leg, which is 0 for a row that is a whole circuit.
func Join[Row any, Node comparable](rows iter.Seq[Row], describe func(Row) (from, to Node, number int)) iter.Seq[Circuit[Row, Node]] {
	return func(yield func(Circuit[Row, Node]) bool) {
		waiting := map[int]Circuit[Row, Node]{}
		for row := range rows {
			from, to, number := describe(row)
			c := Circuit[Row, Node]{First: row, From: from, To: to}
			if number != 0 {
				first, met := waiting[number]
				if !met {
					c.Shape = Lone
					waiting[number] = c
					continue
				}
				delete(waiting, number)
				c = meet(first, c)
			}
			if !yield(c) {
				return
			}
		}
		for _, number := range slices.Sorted(maps.Keys(waiting)) {
			if !yield(waiting[number]) {
				return
			}
		}
	}
}

// meet returns two legs as one circuit. If one leg runs on from the other, the
// circuit runs as they do. Otherwise it starts with leg a.
func meet[Row any, Node comparable](a, b Circuit[Row, Node]) Circuit[Row, Node] {
	if a.From == b.To && a.To != b.From {
		a, b = b, a
	}
	c := Circuit[Row, Node]{Shape: Apart, First: a.First, Onward: b.First, From: a.From, To: a.To}
	for _, first := range [...][2]Node{{a.From, a.To}, {a.To, a.From}} {
		for _, onward := range [...][2]Node{{b.From, b.To}, {b.To, b.From}} {
			if first[1] == onward[0] && first[0] != onward[1] {
				c.Shape, c.From, c.Hub, c.To = Switched, first[0], first[1], onward[1]
				return c
			}
		}
	}
	return c
}
