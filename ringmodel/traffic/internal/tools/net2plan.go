package tools

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
)

// A layer is one layer of a Net2Plan design. An upper layer's traffic rides on
// a lower layer's, so adding layers up would count it twice.
type layer struct {
	id, name  string
	isDefault bool
	demands   int
}

const maxLayers = 1000

func isNet2Plan(text string) bool { return xmlStart.MatchString(opening(text)) && !isSNDlibXML(text) }

// virtualTag marks the two nodes that Net2Plan's NIW library adds to a design
// as the ends of anycast traffic. See WNode.isVirtualNode in its source.
var virtualTag = regexp.MustCompile(`TAGNODE_INDICATIONVIRTUAL(ORIGIN|DESTINATION)NODE$`)

// A design is what a Net2Plan file declares before its demands can be read.
type design struct {
	nodes   collect.Roster
	virtual map[string]bool // the ids of nodes that are no sites
	layers  []layer
}

// surveyNet2Plan declares the nodes of a design, and lists its layers. Before
// version 3, nodes have no ids and are numbered by position, and there are no layers.
func surveyNet2Plan(c *collect.Collector, text string) design {
	d := design{nodes: collect.Roster{}, virtual: map[string]bool{}}
	isVirtual := false // whether the open node is
	walkNetwork(c, text, func(e *scan.Element, closing bool) bool {
		switch isNode := e.Name == "node" && (e.Parent == "network" || e.Parent == "physicalTopology"); {
		case isNode && !closing:
			isVirtual = false
		case isNode && isVirtual:
			d.virtual[e.Attr("id")] = true
		case isNode:
			c.Declare(d.nodes, e.Line, cmp.Or(e.Attr("id"), strconv.Itoa(len(d.nodes))), e.Attr("name"))
		case closing:
		case e.Name == "tag" && e.Parent == "node":
			isVirtual = isVirtual || virtualTag.MatchString(e.Attr("value"))
		case e.Name == "layer" && len(d.layers) == maxLayers:
			c.Stop(e.Line, "the design has more than the limit of 1,000 layers; save the one to plan alone")
		case e.Name == "layer":
			d.layers = append(d.layers, layer{id: e.Attr("id"), name: e.Attr("name"), isDefault: strings.EqualFold(e.Attr("isDefaultLayer"), "true")})
		case e.Name == "demand" && e.Parent == "layer":
			d.layers[len(d.layers)-1].demands++
		}
		return true
	})
	if c.OK() && len(d.nodes) == 0 {
		c.Stop(0, "the <network> has no <node>; give a design saved by Net2Plan")
	}
	return d
}

// readNet2Plan reads a .n2p design.
func readNet2Plan(c *collect.Collector, text string) {
	d := surveyNet2Plan(c, text)
	if !c.OK() {
		return
	}
	wanted, source := chooseLayer(c, d.layers)
	c.Begin(source, true)
	current := -1
	walkNetwork(c, text, func(e *scan.Element, closing bool) bool {
		switch {
		case closing:
		case e.Name == "layer":
			current++
		case current != wanted && e.Parent != "demandSet":
		case e.Name == "demand" || e.Name == "demandEntry":
			d.readDemand(c, e)
		case e.Name == "multicastDemand":
			leaveOut(c, e, collect.Remark{Did: "skipped %s", Noun: "multicast demand", Remedy: "only duplex circuits are planned, so give one to each destination"})
		}
		return true
	})
}

func (d design) readDemand(c *collect.Collector, e *scan.Element) {
	from, to := e.Attr("ingressNodeId"), e.Attr("egressNodeId")
	traffic := offered(e)
	switch {
	case !d.virtual[from] && !d.virtual[to]:
		c.AddText(collect.Entry{Line: e.Line, From: c.Declared(d.nodes, e.Line, from), To: c.Declared(d.nodes, e.Line, to), Text: traffic})
	case !decimal.IsNothing(traffic):
		leaveOut(c, e, collect.Remark{Did: "skipped %s", Noun: "anycast demand", Remedy: "a circuit needs a site at both ends, so give each demand two"})
	}
}

func offered(demand *scan.Element) string {
	return decimal.Double(cmp.Or(demand.Attr("offeredTraffic"), demand.Attr("offeredTrafficInErlangs")))
}

func leaveOut(c *collect.Collector, demand *scan.Element, why collect.Remark) {
	traffic, _ := decimal.Parse(offered(demand)) // 0 if it is no number
	c.LeaveOut(why, demand.Line, demand.Attr("id"), traffic)
}

// chooseLayer returns the index of the layer to read, or -1 if there is none,
// and says what is read.
func chooseLayer(c *collect.Collector, layers []layer) (index int, source string) {
	const whole = "a Net2Plan design"
	if len(layers) == 0 {
		collect.Unused(c, &c.How.Layer, "--layer", "a design without layers")
		return -1, whole
	}
	// A layer goes by its name, or by its id if the name is not its own.
	labels := make([]string, len(layers))
	for i, l := range layers {
		labels[i] = l.name
		if l.name == "" || slices.ContainsFunc(layers, func(m layer) bool { return m != l && strings.EqualFold(m.name, l.name) }) {
			labels[i] = l.id
		}
	}
	var others []string // the layers with demands
	for i, l := range layers {
		if l.demands > 0 {
			others = append(others, labels[i])
		}
	}
	asked := scan.Trim(c.How.Layer)
	switch {
	case asked != "":
		index = slices.IndexFunc(labels, func(label string) bool { return strings.EqualFold(label, asked) })
		if index < 0 {
			index = slices.IndexFunc(layers, func(l layer) bool { return l.id == asked })
		}
		if index < 0 {
			c.Stop(0, "there is no layer %.40q; choose among %s", asked, collect.QuoteAll(labels)).Flags = collect.Choice("--layer", labels...)
		}
	case len(layers) > 1:
		index = slices.IndexFunc(layers, func(l layer) bool { return l.isDefault })
		if index < 0 {
			c.Stop(0, "none of the layers %s is the default; choose one", collect.QuoteAll(labels)).Flags = collect.Choice("--layer", labels...)
		}
	}
	if index < 0 || len(layers) == 1 {
		return index, whole
	}
	c.How.Layer = labels[index]
	switch {
	case layers[index].demands > 0 || others == nil:
	case asked == "":
		c.Stop(0, "the default layer %.40q has no demands; choose among %s", c.How.Layer, collect.QuoteAll(others)).Flags = collect.Choice("--layer", others...)
	default:
		c.Warn("layer %.40q has no demands, but another has (%s)", c.How.Layer, collect.Choice("--layer", others...))
	}
	return index, fmt.Sprintf("layer %.40q of %s (not %s)", c.How.Layer, whole, collect.QuoteAll(slices.Delete(labels, index, index+1)))
}
