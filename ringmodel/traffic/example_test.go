package traffic_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

// A planning sheet with a title, a column per service and a total.
func ExampleRead() {
	const sheet = `North ring, 2027
A end;Z end;E1;STM-1
Leeds;York;21;1
LEEDS;Hull;-;2
Total;;21;3
`
	t, err := traffic.Read("north.csv", strings.NewReader(sheet), ring.Reading{})
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range t.Demands {
		fmt.Println(d.From, d.To, d.Circuits, d.Rate)
	}
	fmt.Println(t.Warnings[0])
	// Output:
	// Leeds York 21 E1
	// Leeds York 1 STM-1
	// Leeds Hull 2 STM-1
	// skipped 2 rows as titles, notes or totals: "North ring, 2027" on line 1 and "Total" on line 5; if one is traffic, write it like the others
}

// A matrix in Mbit/s, carried on circuits of 155 Mbit/s.
func ExampleRead_unit() {
	const matrix = `,Leeds,York
Leeds,0,310
York,311.5,0
`
	t, err := traffic.Read("north.csv", strings.NewReader(matrix), ring.Reading{Unit: "155"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Reading.Summary)
	// Output:
	// Read 3 circuits between 2 nodes from a matrix; each pair needs its larger direction divided by 155, rounded up.
}
