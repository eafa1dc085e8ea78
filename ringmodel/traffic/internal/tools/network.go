package tools

import (
	"regexp"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
)

// walkNetwork walks a document whose root is <network>, as both Net2Plan's and
// SNDlib's is, until the reading stops.
func walkNetwork(c *collect.Collector, text string, visit func(e *scan.Element, closing bool) bool) {
	rooted := false
	line, err := scan.WalkXML(strings.NewReader(text), func(e *scan.Element, closing bool) bool {
		if e.Depth == 0 && !closing {
			if e.Name != "network" || rooted {
				c.Stop(e.Line, "<%.40s> is not the one <network> of a Net2Plan or SNDlib file, and no other XML can be read; save a table as CSV or XLSX", e.Name)
			}
			rooted = true
		}
		return !c.Stopped() && visit(e, closing)
	})
	if err != nil {
		c.Stop(line, "the XML cannot be read: %v; check that the file is whole, or save it again", err)
	} else if !rooted {
		c.Stop(0, "there is no <network>; give a Net2Plan or SNDlib file, or let the format be recognised").Flags = NoFormat
	}
}

var xmlStart = regexp.MustCompile(`^\s*<(\?xml|!|network\b|html\b|[\w:]+(\s+[\w:]+=|>\s*<))`)

// isSNDlibXML tells SNDlib's <network> from Net2Plan's by its first child.
func isSNDlibXML(text string) (is bool) {
	_, _ = scan.WalkXML(strings.NewReader(text), func(e *scan.Element, _ bool) bool { // the reader reports any fault
		is = is || strings.Contains(e.Attr("xmlns"), "sndlib") || e.Name == "meta" || e.Name == "networkStructure" || e.Name == "demands"
		return e.Depth == 0
	})
	return is
}
