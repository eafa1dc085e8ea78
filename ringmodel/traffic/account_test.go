package traffic_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// columnForms have a column that looks like a rate, a service or a unit, or
// plainly does not.
var columnForms = []form{
	{name: "speeds", file: "from,to,Line speed,Speed\nA,B,10G,2 Mbit/s\nA,C,10G,2.5Gbps\nB,C,10G,155M\n", want: "A,B,C: A-B 1 E1, A-C 1 STM-16, B-C 1 STM-1"},
	{name: "names padded with zeros", file: "from,to,Facility\nA,B,DS01\nA,C,OC003\n", want: "A,B,C: A-B 1 DS1, A-C 1 OC-3"},
	{name: "levels as numbers", file: "from,to,qty,OC-n\nA,B,2,12\n", fails: "--column rate=OC-n"},
	{name: "levels as rates", file: "from,to,OC-n\nA,B,12\n", how: ring.Reading{Columns: "rate=OC-n"}, want: "A,B: A-B 1 OC-12"},
	{name: "no speed of any rate", file: "from,to,Speed\nA,B,20M\nA,C,50M\nB,C,20M\n", fails: "likewise on lines 3 and 4 (--rate 20M=RATE --rate 50M=RATE or --column note=Speed)"},
	{name: "speed beside traffic", file: "from,to,Speed,traffic\nA,B,622,3\n", how: unitOne, want: "A,B: A-B 3"},
	{name: "a speed of no rate", file: "from,to,Speed\nA,B,155 Mbps\nA,C,50 Mbps\n", fails: `f:3: column "Speed": unknown rate "50 Mbps"`},
	{name: "speeds under any heading", file: "from,to,Débit\nA,B,34 Mb/s\n", want: "A,B: A-B 1 E3"},
	{name: "matrix of numbered nodes that looks like hMETIS", file: "\t2\t3\n2\t0\t1\n3\t1\t0\n", want: "2,3: 2-3 1"},
	{name: "speeds under a heading of notes", file: "from,to,Customer port speed\nA,B,1 Gbps\n", want: "A,B: A-B 1 GbE"},
	{name: "speeds as numbers", file: "from,to,Speed (Mbit/s)\nA,B,622\n", fails: `(--unit 155 or --column "rate=Speed (Mbit/s)")`},
	{name: "speeds beside a quantity", file: "from,to,qty,Speed\nA,B,2,622\n", fails: "(--column rate=Speed or --column note=Speed)"},
	{name: "bandwidths that are all speeds", file: "from,to,qty,Gbps\nA,B,2,2.5\nA,C,1,1\n", fails: `column "Gbps" is not read`},
	{name: "speeds beside their rates", file: "from,to,Speed,Type\nA,B,622 Mbps,OC-12\nA,C,50 Mbps,DS3\n", want: "A,B,C: A-B 1 OC-12, A-C 1 DS3"},
	{name: "speeds against their rates", file: "from,to,Speed,Interface\nA,B,2 Mbps,STM-1\n", fails: `could both be "rate"`},
	{name: "words round a rate", file: "from,to,Kind\nA,B,SDH STM-4 (protected)\nA,C,E1 leased line\nB,C,OC-3/STM-1\n", want: "A,B,C: A-B 1 STM-4 protected, A-C 1 E1, B-C 1 OC-3"},
	{name: "words that change a rate", file: "from,to,Type\nA,B,fractional T1\nA,C,2 x E1\nB,C,T1/E1\n", fails: `--rate "fractional T1=RATE" --rate "2 x E1=RATE" --rate T1/E1=RATE`},
	{name: "a few rates among types", file: "from,to,Type\nA,B,voice\nA,C,data\nB,C,OC-3\n", fails: `column "Type": unknown rate "voice"`},
	{name: "a few rates under any heading", file: "from,to,Art\nA,B,Sprache\nA,C,Daten\nB,C,STM-1\n", fails: `f:4: column "Art" is not read`},
	{name: "rates far down", file: "from,to,extra\n" + strings.Repeat("A,B,\n", 300) + "A,B,E3\n", fails: `f:302: column "extra" is not read`},
	{name: "rates within names", file: "from,to,Trail\nA,B,Ayr-OC12-01\n", fails: `column "Trail" is not read`},
	{name: "rates as remarks", file: "from,to,Remarks\nA,B,STM-4\n", fails: `column "Remarks" is not read`},
	{name: "remarks that mention rates", file: "from,to,Remarks\nA,B,was an STM-4 until May\n", want: "A,B: A-B 1", warns: "mentions rates"},
	{name: "labels like rates", file: "Link,from,to\nE1,A,B\nE2,A,C\nE3,B,C\n", want: "A,B,C: A-B 1, A-C 1, B-C 1"},
	{name: "longer labels like rates", file: "Order,from,to\nOC001,A,B\nOC002,A,C\nOC003,B,C\n", want: "A,B,C: A-B 1, A-C 1, B-C 1"},
	{name: "the ring's line", file: "from,to,Line rate\nA,B,OC-48\nA,C,OC-48\n", want: "A,B,C: A-B 1, A-C 1"},
	{name: "leased lines", file: "from,to,Line speed\nA,B,2M\nA,C,34M\n", fails: `column "Line speed" is not read`},
	{name: "types of line", file: "from,to,Line type\nA,B,E1\n", want: "A,B: A-B 1 E1"},
	{name: "mobile networks and money", file: "from,to,Service,Budget\nA,B,4G,2M\n", want: "A,B: A-B 1"},
	{name: "harmless columns", file: "from,to,qty,Customer,Rack,Class,Built,Span (km),Growth rate\nA,B,2,GE,E1,gold,2019,10,2\n", want: "A,B: A-B 2"},
	{name: "virtual concatenation", file: "from,to,rate\nA,B,VC-4-7v\nA,C,sts-1-21v\nB,C,Ethernet VC-12-5v\n", want: "A,B,C: A-B 1 VC-4-7v, A-C 1 STS-1-21v, B-C 1 VC-12-5v"},
	{name: "virtual concatenation in headings", file: "from,to,VC-4-7v,Qty_VC-12-5v\nA,B,1,2\n", want: "A,B: A-B 1 VC-4-7v, A-B 2 VC-12-5v"},

	{name: "kinds of one service", file: "from,to,STM-1e,STM-1 (optical),Qty STM1 el.\nA,B,1,2,3\n", want: "A,B: A-B 1 STM-1, A-B 2 STM-1, A-B 3 STM-1"},
	{name: "a service in two years", file: "from,to,E1 (2026),E1 (2027)\nA,B,1,2\n", fails: "both count E1"},
	{name: "service in brackets", file: "from,to,Demand (VC-4)\nA,B,2\n", want: "A,B: A-B 2 VC-4"},
	{name: "services by speed", file: "from,to,2 Mbit/s,34 Mbit/s\nA,B,2,1\n", want: "A,B: A-B 2 E1, A-B 1 E3"},
	{name: "unknown service", file: "from,to,E1,No. of 40GE\nA,B,1,2\n", fails: `(--rate 40GE=RATE or --column "note=No. of 40GE")`},
	{name: "unknown service, counted", file: "from,to,Qty E1,Qty video\nA,B,1,2\n", fails: `column "Qty video" counts circuits`},
	{name: "unknown service alone", file: "from,to,Circuits (ODU2)\nA,B,2\n", fails: "--rate ODU2=RATE"},
	{name: "unknown service above", file: ",,E1,FICON\nfrom,to,qty,qty\nA,B,1,2\n", fails: "--rate FICON=RATE"},
	{name: "unknown service without circuits", file: "from,to,E1,100GE\nA,B,1,0\n", want: "A,B: A-B 1 E1"},
	{name: "unknown service far down", file: "from,to,E1,100GE\n" + strings.Repeat("A,B,1,0\n", 300) + "A,B,1,1\n", fails: "--rate 100GE=RATE"},
	{name: "service in a unit", file: "from,to,E1,GbE (Mbit/s)\nA,B,1,300\n", fails: `"GbE (Mbit/s)"`},
	{name: "price of a service", file: "from,to,E1,E1 price\nA,B,1,300\n", want: "A,B: A-B 1 E1"},

	{name: "bandwidth after other numbers", file: "from,to,spacing,bandwidth\nA,B,50,100\n", fails: "--unit 155"},
	{name: "several unknown numbers", file: "from,to,p,q\nA,B,5,1\n", fails: "(--column circuits=p or --column note=p --column note=q)"},
	{name: "unit in any heading", file: "from,to,Peak Gbps\nA,B,3\n", fails: `(--column "traffic=Peak Gbps" --unit 0.155)`},
	{name: "units of a quantity", file: "from,to,qty,UoM\nA,B,300,Mbps\n", fails: "--unit 155"},
	{name: "column of units", file: "from,to,traffic,unit\nA,B,300,Mbps\n", fails: "--unit 155"},
	{name: "column of one unit", file: "from,to,traffic,unit\nA,B,300,Mbps\nA,C,100,Mbit/s\n", how: ring.Reading{Unit: "155"}, want: "A,B,C: A-B 2, A-C 1"},
	{name: "column of two units", file: "from,to,traffic,unit\nA,B,300,Mbps\nA,C,1,Gbps\n", how: ring.Reading{Unit: "155"}, fails: "f:3: column \"unit\" has both"},

	{name: "other words for ends", file: "Side A,Side Z\nAyr,Bath\n", want: "Ayr,Bath: Ayr-Bath 1"},
	{name: "sides beside the ends", file: "A node,A side,Z node,Z side\nAyr,east,Bath,west\n", want: "Ayr,Bath: Ayr-Bath 1"},
	{name: "comment in a spare cell", file: edit(cleanList, "3", "3,# main"), want: threeRows},
	{name: "comments after rows", file: "from to qty\nAyr Bath 3 # the main one\nBath Cork 2 // new\n% Ayr Cork\nAyr Cork 1\n", want: threeRows, warns: skipped},
	{name: "comment after a quantity", file: edit(cleanList, "3", "3 # main"), want: threeRows},
	{name: "one cause, one message", file: cleanList + repeated("Ayr,Bath,%d each\n", 500), fails: `f:5: "0 each" in column C is not a number; write digits alone, or 0 for none; likewise on lines 6, 7, 8, 9, 10 and 494 more`},
}

// givenForms are read by the user's word.
var givenForms = []form{
	{name: "ends", file: "Title\nPlace,Other,Here\nx,Bath,Ayr\n", how: ring.Reading{Columns: "from=here\nto=Other"}, want: "Ayr,Bath: Ayr-Bath 1", warns: skipped},
	{name: "ends over custom", file: "from,to,Hub,Spoke\nMay,June,Ayr,Bath\n", how: ring.Reading{Columns: "from=Hub\nto=Spoke"}, want: "Ayr,Bath: Ayr-Bath 1"},
	{name: "ends by letter", file: "x,3,Ayr,Bath\ny,2,Bath,Cork\nz,1,Ayr,Cork\n", how: ring.Reading{Columns: "from=C\nto=4"}, want: threeRows},
	{name: "one of two headings", file: "from,to,qty,qty\nA,B,1,2\n", how: ring.Reading{Columns: "circuits=D"}, want: "A,B: A-B 2"},
	{name: "quantity over services", file: "from,to,E1,2027\nA,B,1,2\n", how: ring.Reading{Columns: "circuits=2027"}, want: "A,B: A-B 2"},
	{name: "the later word", file: "from,to,p,q\nA,B,1,2\n", how: ring.Reading{Columns: "circuits=p\ncircuits=q"}, want: "A,B: A-B 2"},
	{name: "traffic", file: "from,to,peak,Mbps\nA,B,7,2\n", how: ring.Reading{Columns: "traffic=peak", Unit: "2"}, want: "A,B: A-B 4"},
	{name: "id, rate and direction", file: "from,to,Trunk,Mbps,Way\nA,B,T1,155,ccw\n", how: ring.Reading{Columns: "id=Trunk\nrate=Mbps\ndirection=Way"}, want: "A,B: A-B 1 STM-1 ccw T1"},
	{name: "notes", file: "from,to,rate,direction\nA,B,cheap,east\n", how: ring.Reading{Columns: "note=rate\nnote=direction"}, want: "A,B: A-B 1"},
	{name: "ends beyond the first row", file: "3,A\nx,y,2,B\n", how: ring.Reading{Columns: "from=C\nto=4"}, fails: "f:1: "},
	{name: "no such column", file: cleanList, how: ring.Reading{Columns: "circuits=Amount"}, fails: `no column "Amount" to read as "circuits"; the headings are "from", "to" and "circuits"`},
	{name: "no such ends", file: "p,q\nAyr,Bath\n", how: ring.Reading{Columns: "from=Hub\nto=Spoke"}, fails: `found no list with a column "Hub"`},
	{name: "own names", file: "from,to,Product\nA,B,Gold\nA,C,10 m\nB,C,voice\n", how: ring.Reading{Rates: "gold=STM-1\n10M=VC-12-5v\nvoice=none"}, want: "A,B,C: A-B 1 STM-1, A-C 1 VC-12-5v, B-C 1"},
	{name: "own names in headings", file: "from,to,E1,Qty video\nA,B,1,2\n", how: ring.Reading{Rates: "video=VC-4"}, want: "A,B: A-B 1 E1, A-B 2 VC-4"},
	{name: "a known name, in any spelling", file: "from,to,rate\nA,B,GbE\nA,C,GigE\nB,C,1 Gbps\n", how: ring.Reading{Rates: "GbE=VC-4-7v"}, want: "A,B,C: A-B 1 VC-4-7v, A-C 1 VC-4-7v, B-C 1 VC-4-7v"},
	{name: "a known name in a heading", file: "from,to,Quantity_GE\nA,B,2\n", how: ring.Reading{Rates: "GbE=STS-3c-7v"}, want: "A,B: A-B 2 STS-3c-7v"},
	{name: "two names swapped", file: "from,to,rate\nA,B,E1\nA,C,T1\n", how: ring.Reading{Rates: "E1=DS1\nDS1=E1"}, want: "A,B,C: A-B 1 DS1, A-C 1 E1"},
}

const (
	ratedPairs = "A,B,C: A-B 4 E3, A-C 5 E3, B-C 6 E3"
	tookRate   = "for the rate of the traffic below it"
)

// captionForms have a rate or a unit outside their columns.
var captionForms = []form{
	{name: "rate in the corner", file: "E3" + cleanMatrix, want: ratedPairs},
	{name: "rate among words in the corner", file: "From/To (E3)" + cleanMatrix, want: ratedPairs},
	{name: "virtual concatenation in the corner", file: "VC-4-7v,A,B\nA,0,1\nB,1,0\n", want: "A,B: A-B 1 VC-4-7v"},
	{name: "rate over hubs and spokes", file: "E1,X,Y\nHub,1,2\n", want: "Hub,X,Y: Hub-X 1 E1, Hub-Y 2 E1", warns: "no column"},
	{name: "unknown rate in the corner", file: "ODU1" + cleanMatrix, fails: "(--rate ODU1=RATE or --rate ODU1=none)"},
	{name: "line rate in the corner", file: "STM-16 ring" + cleanMatrix, fails: `--rate "STM-16 ring=none"`},
	{name: "unit in the corner", file: "Mbit/s" + cleanMatrix, fails: "--unit 155"},
	{name: "unit in a title", file: "West ring traffic (Gbps)\n" + cleanMatrix, fails: "f:1: \"West ring traffic (Gbps)\" says"},
	{name: "unit over circuits", file: "Bought by the Mbit/s\n" + cleanList, want: threeRows, warns: skipped},
	{name: "line rate in a title", file: "West ring, STM-16 at 2.5 Gbit/s\n" + cleanMatrix, want: threePairs, warns: skipped},
	{name: "rate as the title", file: "E3 circuits\n" + cleanMatrix, want: ratedPairs, warns: tookRate},
	{name: "rate as a comment", file: "# rate: E3\n" + cleanMatrix, want: ratedPairs, warns: tookRate},
	{name: "rate below", file: cleanMatrix + "All in E3\n", fails: "the traffic above it has none"},
	{name: "rate beside the rows", file: ",,A,B\nE1,A,0,1\n,B,1,0\nE3,A,0,2\n,B,2,0\n", want: "A,B: A-B 1 E1, A-B 2 E3"},
	{name: "matrix for each corner", file: "E1,A,B\nA,0,1\nB,1,0\n\nE3,A,B\nA,0,2\nB,2,0\n", want: "A,B: A-B 1 E1, A-B 2 E3"},
	{name: "matrix for each title", file: "E1\nA B\nA 0 1\nB 1 0\nE3\nA B\nA 0 2\nB 2 0\n", want: "A,B: A-B 1 E1, A-B 2 E3", warns: tookRate},
	{name: "bare matrix for each title", file: "DS1\n0 1\n1 0\nDS3\n0 2\n2 0\n", want: "1,2: 1-2 1 DS1, 1-2 2 DS3", warns: tookRate},
	{name: "triangle for each title", file: "DS1\n1 2\n3\nDS3\n1 0\n0\n", want: "1,2,3: 1-2 1 DS1, 1-3 2 DS1, 2-3 3 DS1, 1-2 1 DS3", warns: tookRate},
	{name: "other nodes for another rate", file: "E1,A,B\nA,0,1\nB,1,0\nE3,A,C\nA,0,2\nC,2,0\n", fails: "f:4: a second matrix"},
	{name: "bare matrix for each year", file: "first\n0 4 5\n4 0 6\n5 6 0\nsecond\n0 1 1\n1 0 1\n1 1 0\n", fails: "f:6: a second matrix"},
	{name: "sections of a list", file: "from,to,qty\nE1\nA,B,3\nDS3\nA,C,1\n", want: "A,B,C: A-B 3 E1, A-C 1 DS3", warns: tookRate},
	{name: "title over a column of rates", file: "OC-48\nfrom,to,rate\nA,B,E1\n", want: "A,B: A-B 1 E1", warns: skipped},
}

var headerlessForms = []form{
	{name: "unknown headings alone", file: "Punto uno,Punto due\nAyr,Bath\nAyr,Cork\n", fails: `(--column "from=Punto uno" --column "to=Punto due" or --input-format list)`},
	{name: "unknown headings over a year", file: "Uno,Due,2027\nAyr,Bath,3\nBath,Cork,2\nAyr,Cork,1\n", fails: "may be headings or nodes"},
	{name: "a fault in the first row", file: edit(headed(""), "3", "n/a"), fails: `f:2: "n/a" in column C`},
	{name: "words of no regular width", file: "#\n\f  = a,guess :-(0 (\n", fails: "names one end"},
	{name: "no heading over the first column", file: ",Kind,Count\n,hub,3\nx,edge,2\n", fails: "--column"},
	{name: "hub and spokes", file: "Local,Remote,Circuits\nHub,Ayr,3\nHub,Bath,2\n", want: "Hub,Ayr,Bath: Hub-Ayr 3, Hub-Bath 2", warns: noHeader},
	{name: "sites and their kinds", file: "Town,Kind,Count\nAyr,hub,3\nBath,edge,2\n", fails: "no node is under both"},
	{name: "stray brackets", file: "edges {\n(a, b)\n(b, c)\n(a, c)\n", fails: "brackets"},
	{name: "brackets in a name", file: "Paris (Nord),Lyon,2\nLyon,Nice,1\n", want: "Paris (Nord),Lyon,Nice: Paris (Nord)-Lyon 2, Lyon-Nice 1", warns: noHeader},
	{name: "size above a matrix", file: "3\n0 4 5\n4 0 6\n5 6 0\n", want: numbered},
	{name: "size or count", file: "3\n1 2 5\n2 3 1\n1 3 2\n", fails: "matrix or a list"},
	{name: "triangle that opens with its size", file: "4\n0 1\n0 0 1\n0 0 0 1\n", want: "1,2,3,4,5: 2-1 4, 3-2 1, 4-3 1, 5-4 1"},
	{name: "both sizes above a matrix", file: "2 2\n0 1\n1 0\n", want: "1,2: 1-2 1"},
	{name: "count above a list", file: "4\n1 2 3\n2 3 1\n1 3 1\n3 4 2\n", want: "1,2,3,4: 1-2 3, 2-3 1, 1-3 1, 3-4 2", warns: noHeader},
	{name: "numbers over a matrix", file: "1,2,3\n0,4,5\n4,0,6\n5,6,0\n", want: numbered},
	{name: "numbers over a larger matrix", file: "10 20 30 40\n0 1 0 0\n1 0 0 0\n0 0 0 2\n0 0 2 0\n", want: "10,20,30,40: 10-20 1, 30-40 2"},
	{name: "any numbers over a small matrix", file: "7,2,9\n0,4,5\n4,0,6\n5,6,0\n", fails: "matrix or a list"},
	{name: "numbered rows of a square list", file: "1 1 2 3\n2 1 3 1\n3 2 3 2\n4 3 4 1\n", fails: "counts the rows"},
}

var foreignForms = []form{
	{name: "Essence", file: "$ ring\nletting n be 3\nletting demand be {{1, 2},\n{2, 3}}\n", fails: "an Essence file"},
	{name: "MiniZinc", file: "% ring\nr = 2;\nd = array2d(1..2, 1..2, [\n0,1,\n1,0]);\n", fails: "a MiniZinc"},
	{name: "AMPL", file: "param d : 1 2 :=\n1 0 3\n2 3 0 ;\n", fails: "an AMPL"},
	{name: "hMETIS", file: "3 4\n1 2\n2 3\n1 4\n", fails: "hMETIS"},
	{name: "hMETIS with weights", file: "2 3 11\n9 1 2\n8 2 3\n5\n6\n7\n", fails: "hMETIS"},
	{name: "edges below their count", file: "4 3\n1 2 9\n2 3 9\n3 4 9\n", fails: "first line counts the others"},
	{name: "printed array", file: "array([[0., 3.],\n       [3., 0.]])\n", fails: "brackets"},
	{name: "pairs in brackets", file: "(1, 2)\n(2, 3)\n", fails: "brackets"},
	{name: "other JSON", file: `{"nodes": ["A", "B"], "demands": [["A", "B"]]}`, fails: "only JSON that can"},
	{name: "Python", file: "[{\"a\": None}]", fails: "only JSON that can"},
	{name: "other XML", file: "<instance format=\"XCSP3\">\n1 2\n2 3\n</instance>\n", fails: "no other XML"},
	{name: "Graphviz", file: "graph ring {\nA -- B\n}\n", fails: "Graphviz"},
	{name: "DIMACS", file: "c ring\np edge 2 1\ne 1 2\n", fails: "DIMACS"},
	{name: "YAML", file: "demands:\n  - from: A\n    to: B\n", fails: "YAML"},
}

func TestEveryColumnIsAccountedFor(t *testing.T) { checkForms(t, columnForms) }
func TestUsersWord(t *testing.T)                 { checkForms(t, givenForms) }
func TestCaptions(t *testing.T)                  { checkForms(t, captionForms) }
func TestWithoutAHeader(t *testing.T)            { checkForms(t, headerlessForms) }

func TestForeignFormatsGetOneLine(t *testing.T) {
	checkForms(t, foreignForms)
	for _, f := range foreignForms {
		if _, err := read(f.file, f.how); len(faults(err)) != 1 {
			t.Errorf("%s: got %v", f.name, err)
		}
	}
}

func TestSummarySaysHowNamesWereRead(t *testing.T) {
	got, err := read("from,to,Speed\nA,B,622 Mbps\nA,C,GbE\nB,C,E1\n", ring.Reading{Rates: "GbE=VC-4-7v"})
	must(t, err)
	if want := `, taking "622 Mbps" as STM-4 and "GbE" as VC-4-7v.`; !strings.HasSuffix(got.Reading.Summary, want) {
		t.Errorf("got %s", got.Reading.Summary)
	}
}

func TestNotes(t *testing.T) {
	dated := newBook(t, "from,to,Due\nA,B,46143").do(func(f *excelize.File) error {
		style, err := f.NewStyle(&excelize.Style{NumFmt: 14})
		must(t, err)
		return f.SetCellStyle("Sheet1", "C2", "C2", style)
	})
	for _, c := range []struct {
		name, file string
		how        ring.Reading
		want       []string // the headings, and then each demand's notes
	}{
		{"each service of a row", "Customer,from,to,E1,E3,Total,Year\nAcme,A,B,1,2,3,2027\n,A,C,1,,1,\n", ring.Reading{}, []string{"Customer|Year", "Acme|2027", "Acme|2027", ""}},
		{"rows that are added up", "from,to,Mbps,owner\nA,B,1,me\nB,A,1,you\nA,B,1,me\n", unitOne, []string{"owner", "me+you"}},
		{"a heading with a meaning", "from,to,qty\nA,B,7\n", ring.Reading{Columns: "note=qty"}, []string{"note: qty", "7"}},
		{"such headings read back", "from,to,note: qty,note: status\nA,B,7,new\n", ring.Reading{}, []string{"note: qty|status", "7|new"}},
		{"a date", dated.String(), ring.Reading{}, []string{"Due", "2026-05-01"}},
		{"a long note", "from,to,note\nA,B," + strings.Repeat("é", 600), ring.Reading{}, []string{"note", strings.Repeat("é", 498) + "…"}},
	} {
		read, err := read(c.file, c.how)
		must(t, err)
		got := []string{strings.Join(read.NoteHeadings, "|")}
		for _, d := range read.Demands {
			got = append(got, strings.Join(d.Notes.List(), "|"))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestOnlyListsAssumeTheirOrder(t *testing.T) {
	for file, want := range map[string]bool{
		cleanList: true, gnpy: true, cleanMatrix: false, net2Plan: false,
		"from,to,traffic,clockwise\nA,B,1,\"B,C,A\"\n": false,
		"from,to,traffic,clockwise\nA,D,1,\"B,C,A\"\n": true,
	} {
		got, err := read(file, tenGig)
		must(t, err)
		if got.OrderAssumed != want {
			t.Errorf("%q: got %v, want %v", file, got.OrderAssumed, want)
		}
	}
}
