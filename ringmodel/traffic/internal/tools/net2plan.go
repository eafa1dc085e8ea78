package tools

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
)

// A layer is one layer of a Net2Plan design. An upper layer's traffic rides on
// a lower layer's, so adding layers up would count it twice.
type layer struct {
	id, name  string
	isDefault bool
}

const maxLayers = 1000

func isNet2Plan(text string) bool { return xmlStart.MatchString(opening(text)) && !isSNDlibXML(text) }

// readNet2Plan reads a .n2p design. Before version 3, nodes have no ids and
// are numbered by position, and there are no layers.
func readNet2Plan(c *collect.Collector, text string) {
	nodes := collect.Roster{}
	var layers []layer
	walkNetwork(c, text, func(e *scan.Element, closing bool) bool {
		switch {
		case closing:
		case e.Name == "node" && (e.Parent == "network" || e.Parent == "physicalTopology"):
			c.Declare(nodes, e.Line, cmp.Or(e.Attr("id"), strconv.Itoa(len(nodes))), e.Attr("name"))
		case e.Name == "layer" && len(layers) == maxLayers:
			c.Stop(e.Line, "the design has more than the limit of 1,000 layers; save the one to plan alone")
		case e.Name == "layer":
			layers = append(layers, layer{e.Attr("id"), e.Attr("name"), strings.EqualFold(e.Attr("isDefaultLayer"), "true")})
		}
		return true
	})
	if c.OK() && len(nodes) == 0 {
		c.Stop(0, "the <network> has no <node>; give a design saved by Net2Plan")
	}
	if !c.OK() {
		return
	}
	wanted, source := chooseLayer(c, layers)
	c.Begin(source, true)
	current := -1
	walkNetwork(c, text, func(e *scan.Element, closing bool) bool {
		switch {
		case closing:
		case e.Name == "layer":
			current++
		case current != wanted && e.Parent != "demandSet":
		case e.Name == "demand" || e.Name == "demandEntry":
			c.AddText(collect.Entry{
				Line: e.Line,
				From: c.Declared(nodes, e.Line, e.Attr("ingressNodeId")),
				To:   c.Declared(nodes, e.Line, e.Attr("egressNodeId")),
				Text: cmp.Or(e.Attr("offeredTraffic"), e.Attr("offeredTrafficInErlangs")),
			})
		case e.Name == "multicastDemand":
			c.Remark(collect.Remark{Did: "skipped %s", Noun: "multicast demand", Remedy: "only duplex circuits are planned, so give one to each destination"}, e.Line, e.Attr("id"))
		}
		return true
	})
}

// chooseLayer returns the index of the layer to read, or -1 if there is none,
// and says what is read.
func chooseLayer(c *collect.Collector, layers []layer) (index int, source string) {
	const design = "a Net2Plan design"
	if len(layers) == 0 {
		collect.Unused(c, &c.How.Layer, "--layer", "a design without layers")
		return -1, design
	}
	// A layer goes by its name, or by its id if the name is not its own.
	labels := make([]string, len(layers))
	for i, l := range layers {
		labels[i] = l.name
		if l.name == "" || slices.ContainsFunc(layers, func(m layer) bool { return m != l && strings.EqualFold(m.name, l.name) }) {
			labels[i] = l.id
		}
	}
	switch asked := scan.Trim(c.How.Layer); {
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
		return index, design
	}
	c.How.Layer = labels[index]
	return index, fmt.Sprintf("layer %.40q of %s (not %s)", c.How.Layer, design, collect.QuoteAll(slices.Delete(labels, index, index+1)))
}
