package traffic

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A layer is one layer of a Net2Plan design. An upper layer's traffic rides on
// a lower layer's, so adding layers up would count it twice.
type layer struct {
	id, name  string
	isDefault bool
}

const maxLayers = 1000

// readNet2Plan reads a .n2p design. Before version 3, nodes have no ids and
// are numbered by position, and there are no layers.
func (r *reader) readNet2Plan(text string) {
	nodes := roster{}
	var layers []layer
	r.walkNetwork(text, func(e *element, closing bool) bool {
		switch {
		case closing:
		case e.name == "node" && (e.parent == "network" || e.parent == "physicalTopology"):
			r.declare(nodes, e.line, cmp.Or(e.attr("id"), strconv.Itoa(len(nodes))), e.attr("name"))
		case e.name == "layer" && len(layers) == maxLayers:
			r.stop(e.line, "the design has more than the limit of 1,000 layers; save the one to plan alone")
		case e.name == "layer":
			layers = append(layers, layer{e.attr("id"), e.attr("name"), strings.EqualFold(e.attr("isDefaultLayer"), "true")})
		}
		return true
	})
	if r.ok() && len(nodes) == 0 {
		r.stop(0, "the <network> has no <node>; give a design saved by Net2Plan")
	}
	if !r.ok() {
		return
	}
	wanted, source := r.chooseLayer(layers)
	r.begin(source, true)
	current := -1
	r.walkNetwork(text, func(e *element, closing bool) bool {
		switch {
		case closing:
		case e.name == "layer":
			current++
		case current != wanted && e.parent != "demandSet":
		case e.name == "demand" || e.name == "demandEntry":
			r.addText(entry{
				line: e.line,
				from: r.declared(nodes, e.line, e.attr("ingressNodeId")),
				to:   r.declared(nodes, e.line, e.attr("egressNodeId")),
				text: cmp.Or(e.attr("offeredTraffic"), e.attr("offeredTrafficInErlangs")),
			})
		case e.name == "multicastDemand":
			r.remark("skipped multicast demands, which are not duplex circuits", e.line, e.attr("id"))
		}
		return true
	})
}

// chooseLayer returns the index of the layer to read, or -1 if there is none,
// and says what is read.
func (r *reader) chooseLayer(layers []layer) (index int, source string) {
	const design = "a Net2Plan design"
	if len(layers) == 0 {
		r.unused("--layer", &r.how.Layer, "a design without layers")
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
	switch asked := trim(r.how.Layer); {
	case asked != "":
		if index = slices.IndexFunc(labels, func(label string) bool { return strings.EqualFold(label, asked) }); index < 0 {
			index = slices.IndexFunc(layers, func(l layer) bool { return l.id == asked })
		}
		if index < 0 {
			r.stop(0, "there is no layer %.40q; --layer takes one of %s", asked, quoteAll(labels))
		}
	case len(layers) > 1:
		if index = slices.IndexFunc(layers, func(l layer) bool { return l.isDefault }); index < 0 {
			r.stop(0, "none of the layers %s is the default; choose one with --layer", quoteAll(labels))
		}
	}
	if index < 0 || len(layers) == 1 {
		return index, design
	}
	r.how.Layer = labels[index]
	return index, fmt.Sprintf("layer %.40q of %s (not %s)", r.how.Layer, design, quoteAll(slices.Delete(labels, index, index+1)))
}
