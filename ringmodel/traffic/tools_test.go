package traffic_test

import (
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

const (
	oldNet2Plan = `<?xml version="1.0"?>
<network>
 <physicalTopology><node name="Ayr"/><node name="Bath"/><node name="Cork"/></physicalTopology>
 <demandSet>
  <demandEntry ingressNodeId="0" egressNodeId="2" offeredTrafficInErlangs="2.0"/>
  <demandEntry ingressNodeId="2" egressNodeId="0" offeredTrafficInErlangs="3.0"/>
 </demandSet>
</network>`

	net2Plan = `<network version="6">
 <node id="7" name="Ayr"/><node id="4" name="Bath"/>
 <layer id="1" name="WDM" isDefaultLayer="false">
  <demand ingressNodeId="7" egressNodeId="4" offeredTraffic="1.0E1"/>
 </layer>
 <layer id="2" name="SDH" isDefaultLayer="true">
  <demand ingressNodeId="4" egressNodeId="7" offeredTraffic="2"><attribute key="k" value="v"/></demand>
 </layer>
</network>`

	anycast = `<node id="3" name="any"><tag value="TAGNODE_INDICATIONVIRTUALORIGINNODE"/></node>`

	sndlibNative = `?SNDlib native format; type: network; version: 1.0
META (
  origin = a guess :-(
)
NODES (
  Ayr ( 1.0 2.0 ) # the hub
  Bath
)
LINKS ( )
ADMISSIBLE_PATHS (
  D1 (
    P1 ( L1 )
  )
)
DEMANDS (
  D1 ( Ayr Bath ) 1 1.50 UNLIMITED
  D2 (Ayr Bath) 1 1.00 4
)
`

	sndlibXML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network">
 <networkStructure>
  <nodes><node id="Ayr"/><node id="S` + "\xe8" + `te"/></nodes>
  <links><link id="L1"><source>Ayr</source><target>Ayr</target></link></links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>Ayr</source><target>S&#232;te</target><demandValue> 2.0 </demandValue></demand>
 </demands>
</network>`

	gnpy = `{"path-request": [
 {"request-id": "a", "source": "trx Ayr", "destination": "trx Bath", "bidirectional": true,
  "path-constraints": {"te-bandwidth": {"path_bandwidth": 100000000000.0}}},
 {"request-id": 2, "source": "trx Bath", "destination": "trx Ayr",
  "path-constraints": {"te-bandwidth": {"path_bandwidth": 5e10}}}],
 "synchronization": [{"svec": {"request-id-number": ["a", "2"]}}]}`

	csplib = "4 3 16 2 2\r\n1 2 \r\n2 4 \r\n5 1 \r\n"
)

var (
	unitOne = ring.Reading{Unit: "1"}
	tenGig  = ring.Reading{Unit: "10e9"}
)

var net2PlanForms = []form{
	{name: "without a version", file: oldNet2Plan, want: "Ayr,Bath,Cork: Ayr-Cork 3"},
	{name: "default layer", file: net2Plan, want: "Ayr,Bath: Bath-Ayr 2"},
	{name: "layer by name", file: net2Plan, how: ring.Reading{Layer: "wdm"}, want: "Ayr,Bath: Ayr-Bath 10"},
	{name: "layer by id", file: net2Plan, how: ring.Reading{Layer: "1"}, want: "Ayr,Bath: Ayr-Bath 10"},
	{name: "layers with one name", file: edit(net2Plan, "WDM", "SDH"), want: "Ayr,Bath: Bath-Ayr 2"},
	{name: "unknown layer", file: net2Plan, how: ring.Reading{Layer: "IP"}, fails: `(--layer WDM or --layer SDH)`},
	{name: "no default layer", file: edit(net2Plan, "true", "false"), fails: "choose one (--layer"},
	{name: "nodes with one name", file: edit(net2Plan, "Bath", "ayr"), want: "Ayr,ayr (2): ayr (2)-Ayr 2", warns: "whose name another has"},
	{name: "node without a name", file: edit(net2Plan, "Bath", ""), want: "Ayr,4: 4-Ayr 2"},
	{name: "nodes with one id", file: edit(net2Plan, `id="4"`, `id="7"`), fails: `f:2: two nodes have the id "7"`},
	{name: "unknown node", file: edit(net2Plan, `id="4"`, `id="5"`), fails: `f:7: a demand ends at "4"`},
	{name: "no traffic given", file: edit(net2Plan, `offeredTraffic="2"`, ""), fails: "f:7: the traffic"},
	{name: "multicast", file: edit(net2Plan, "</demand>", `</demand><multicastDemand id="9"/>`), want: "Ayr,Bath: Bath-Ayr 2", warns: "multicast"},
	{name: "empty default layer", file: edit(net2Plan, `<demand ingressNodeId="4"`, `<other ingressNodeId="4"`, "</demand>", "</other>"), fails: `"SDH" has no demands; choose among "WDM" (--layer WDM)`},
	{name: "noise in a double", file: edit(net2Plan, `"2">`, `"1.9999999999999998">`), want: "Ayr,Bath: Bath-Ayr 2"},
	{name: "noise above a double", file: edit(net2Plan, `"2">`, `"0.6000000000000001">`), how: ring.Reading{Unit: "0.2"}, want: "Ayr,Bath: Bath-Ayr 3"},
	{name: "virtual node", file: edit(net2Plan, `<node id="7"`, anycast+`<node id="7"`), want: "Ayr,Bath: Bath-Ayr 2"},
	{
		name: "traffic from a virtual node", file: edit(net2Plan, `<node id="7"`, anycast+`<node id="7"`, "</demand>", `</demand><demand id="d" ingressNodeId="3" egressNodeId="7" offeredTraffic="8"/>`),
		want: "Ayr,Bath: Bath-Ayr 2", warns: `1 anycast demand: "d" on line 7, with 8 in all`,
	},
	{name: "cut short", file: strings.TrimSuffix(net2Plan, "</network>"), fails: "<network> is never closed"},
	{name: "two designs", file: net2Plan + net2Plan, fails: "not the one <network>"},
	{name: "entities", file: `<!DOCTYPE network [<!ENTITY a "b">]>` + edit(net2Plan, "Ayr", "&a;"), fails: "f:2: the XML cannot be read"},
}

var sndlibForms = []form{
	{name: "native", file: sndlibNative, how: unitOne, want: "Ayr,Bath: Ayr-Bath 3 D1+D2"},
	{name: "native without its first line", file: edit(sndlibNative, "?SNDlib", "#"), how: unitOne, want: "Ayr,Bath: Ayr-Bath 3 D1+D2"},
	{name: "native without a unit", file: sndlibNative, fails: `f:16: "1.50" is not a whole number`},
	{name: "native, cut short", file: strings.TrimSuffix(sndlibNative, ")\n"), how: unitOne, fails: "f:15: the section DEMANDS is never closed"},
	{name: "native, a field short", file: edit(sndlibNative, "1 1.00", "1.00"), how: unitOne, fails: "f:17: "},
	{name: "native, unknown node", file: edit(sndlibNative, "(Ayr", "(Cork"), how: unitOne, fails: `f:17: a demand ends at "Cork"`},
	{name: "native, unknown section", file: edit(sndlibNative, "DEMANDS", "DEMAND"), want: "Ayr,Bath: ", warns: `section that SNDlib does not define: "DEMAND"`},
	{name: "native, routing unit", file: edit(sndlibNative, "1 1.50", "4 1.50"), want: "Ayr,Bath: Ayr-Bath 7 D1+D2"},
	{name: "native, routing unit of 0", file: edit(sndlibNative, "1 1.50", "0 1.50"), how: unitOne, fails: "f:16: the routing unit"},
	{name: "XML, routing unit", file: edit(sndlibXML, "</demandValue>", "</demandValue><routingUnit>2.5</routingUnit>"), want: "Ayr,Sète: Ayr-Sète 5 D1"},
	{name: "XML", file: sndlibXML, want: "Ayr,Sète: Ayr-Sète 2 D1"},
	{name: "XML saved again as UTF-8", file: edit(sndlibXML, "\xe8", "è"), want: "Ayr,Sète: Ayr-Sète 2 D1"},
	{name: "XML without a value", file: edit(sndlibXML, "demandValue", "value"), fails: "f:8: the traffic"},
}

var gnpyForms = []form{
	{name: "requests", file: gnpy, how: tenGig, want: "Ayr,Bath: Ayr-Bath 15 a+2"},
	{name: "each takes both directions", file: edit(gnpy, "true", "false"), how: tenGig, want: "Ayr,Bath: Ayr-Bath 15 a+2"},
	{name: "wrapped", file: `{"gnpy-api:service": ` + gnpy + "}", how: tenGig, want: "Ayr,Bath: Ayr-Bath 15 a+2"},
	{name: "none", file: `{"path-request": []}`, want: ": ", warns: "no traffic"},
	{name: "without a unit", file: gnpy, fails: "--unit 10e9"},
	{name: "unit in Mbit/s", file: gnpy, how: ring.Reading{Unit: "155"}, fails: "same unit as the file"},
	{name: "no bandwidth", file: edit(gnpy, "5e10", "null"), how: tenGig, fails: "f:4: request \"2\" has no \"path_bandwidth\";"},
	{name: "wrong type", file: edit(gnpy, `"trx Ayr", "dest`, `true, "dest`), how: tenGig, fails: `f:2: the request has a JSON bool in the wrong place ("source")`},
	{name: "cut short", file: gnpy[:len(gnpy)-1], how: tenGig, fails: "ends early"},
	{name: "syntax", file: edit(gnpy, "5e10", "5e10,"), how: tenGig, fails: "f:4: the JSON cannot be read"},
	{name: "topology", file: `{"elements": [], "connections": []}`, fails: "GNPy topology"},
}

var csplibForms = []form{
	{name: "instance", file: csplib, want: "1,2,3,4: 1-2 5, 2-4 1"},
	{name: "comments", file: "% ring\n" + edit(csplib, "2 4 ", "2 4 # ends") + "// done\n", want: "1,2,3,4: 1-2 5, 2-4 1"},
	{name: "words below", file: csplib + "END\n", want: "1,2,3,4: 1-2 5, 2-4 1", warns: `"END" on line 5`},
	{name: "five demands", file: "3 2 4 3 5\n1 1 1 2 2\n2 2 3 3 3\n1 1 1 1 1\n", want: "1,2,3: 1-2 1, 1-2 1, 1-3 1, 2-3 1, 2-3 1"},
	{name: "no demands", file: "2 1 4 2 0\n", want: "1,2: ", warns: "no traffic"},
	{name: "a line short", file: edit(csplib, "5 1 \r\n", ""), fails: "three lines after this one"},
	{name: "a number short", file: edit(csplib, "2 4", "2"), fails: "f:3: the line has 1 number"},
	{name: "node 0", file: edit(csplib, "1 2 ", "0 2 "), fails: `f:2: a demand ends at "0"`},
	{name: "no slots", file: edit(csplib, "16", "0"), fails: "0 slots"},
}

func TestNet2Plan(t *testing.T) { checkForms(t, net2PlanForms) }
func TestSNDlib(t *testing.T)   { checkForms(t, sndlibForms) }
func TestGNPy(t *testing.T)     { checkForms(t, gnpyForms) }

func TestCSPLib(t *testing.T) {
	checkForms(t, csplibForms)
	got, err := read(csplib, ring.Reading{})
	if err != nil {
		t.Fatal(err)
	}
	if d := got.Defaults; d.Type != ring.UPSR || d.Slots != 16 || d.Limits != (ring.Limits{MaxWavelengths: 3, MaxNodesPerWavelength: 2}) {
		t.Errorf("got the ring %+v, want that of the first line", d)
	}
}
