package report_test

import (
	"log"
	"os"

	"github.com/ringgroom/ringgroom/host/report"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A saved plan is written again in another format, without solving again.
func ExampleWrite() {
	plan, err := ring.ParsePlan("plan.json", []byte(`{"format": "ringgroom.plan/1",
		"ring": {"type": "blsr2", "nodes": ["Central", "Harbor", "Airport"], "slots": 8, "tributary": "OC-3"},
		"adms": 2, "lower_bound": 2, "optimal": true,
		"wavelengths": [{"adms": ["Central", "Airport"], "circuits": [
			{"id": "POS-1", "from": "Central", "to": "Airport", "rate": "OC-12", "slot": 1, "size": 4, "direction": "ccw"},
			{"id": "ATM-7", "from": "Central", "to": "Airport", "slot": 5, "direction": "ccw"}]}]}`))
	if err != nil {
		log.Fatal(err)
	}
	if err := plan.Validate(); err != nil {
		log.Fatal(err)
	}
	if err := report.Write(os.Stdout, plan, report.CSV); err != nil {
		log.Fatal(err)
	}
	// Output:
	// id,from,to,rate,wavelength,slot,size,direction,address,members,switched,hub,status,clockwise,ring
	// POS-1,Central,Airport,OC-12,1,1,4,ccw,STS#1,,,,,"Central, Harbor, Airport","type=blsr2, slots=8, tributary=OC-3"
	// ATM-7,Central,Airport,OC-3,1,5,1,ccw,STS#13,,,,,,
}
