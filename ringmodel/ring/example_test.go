package ring_test

import (
	"fmt"
	"log"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// Three circuits that close a BLSR share one slot and three ADMs.
func Example() {
	traffic := &ring.Traffic{
		Nodes: []string{"Core", "Docks", "Airport"},
		Demands: []ring.Demand{
			{From: "Core", To: "Docks", Circuits: 1},
			{From: "Docks", To: "Airport", Circuits: 1},
			{From: "Core", To: "Airport", Circuits: 1},
		},
	}
	translation, err := ring.Translate(traffic, ring.Spec{Type: ring.BLSR2, Slots: 8})
	if err != nil {
		log.Fatal(err)
	}

	// An algorithm would group the circles. There is only one.
	circles := ring.Chain(translation.Instance)
	groups := circles.Route([]ringmodel.Group{{{Set: 0, Count: 1}}})

	plan := translation.Plan(&ringmodel.Solution{Groups: groups})
	fmt.Println(plan.ADMs, "ADMs; faults:", plan.Verify(traffic))
	for _, c := range plan.Wavelengths[0].Circuits {
		fmt.Println(c.From, c.To, c.Slot, c.Direction)
	}
	// Output:
	// 3 ADMs; faults: <nil>
	// Core Docks 1 cw
	// Docks Airport 1 cw
	// Core Airport 1 ccw
}
