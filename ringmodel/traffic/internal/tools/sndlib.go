package tools

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/decimal"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
)

var sndlibStart = regexp.MustCompile(`(?m)^\s*(\?SNDlib|NODES\s*\(\s*$)`)

func isSNDlib(text string) bool {
	return sndlibStart.MatchString(opening(text)) || xmlStart.MatchString(opening(text)) && isSNDlibXML(text)
}

// readSNDlib reads an SNDlib network in either of its syntaxes.
func readSNDlib(c *collect.Collector, text string) {
	c.Begin("an SNDlib network", true)
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		readSNDlibXML(c, text)
	} else {
		readSNDlibNative(c, text)
	}
	if c.OK() && len(c.Nodes()) == 0 {
		c.Stop(0, "there are no nodes; give an SNDlib network, not a model or a solution")
	}
}

func readSNDlibXML(c *collect.Collector, text string) {
	nodes := collect.Roster{}
	var source, target, unit, value string
	walkNetwork(c, text, func(e *scan.Element, closing bool) bool {
		switch {
		case !closing:
		case e.Name == "node" && e.Parent == "nodes":
			c.Declare(nodes, e.Line, e.Attr("id"), "")
		case e.Name == "source" && e.Parent == "demand":
			source = scan.Trim(string(e.Text))
		case e.Name == "target" && e.Parent == "demand":
			target = scan.Trim(string(e.Text))
		case e.Name == "demandValue" && e.Parent == "demand":
			value = scan.Trim(string(e.Text))
		case e.Name == "routingUnit" && e.Parent == "demand":
			unit = scan.Trim(string(e.Text))
		case e.Name == "demand":
			addSNDlibDemand(c, cmp.Or(unit, "1"), collect.Entry{Line: e.Line, ID: e.Attr("id"), From: c.Declared(nodes, e.Line, source), To: c.Declared(nodes, e.Line, target), Text: value})
			source, target, unit, value = "", "", "", ""
		}
		return true
	})
}

// addSNDlibDemand counts a demand, whose value is a multiple of its routing unit.
func addSNDlibDemand(c *collect.Collector, routingUnit string, e collect.Entry) {
	unit, err := decimal.Parse(routingUnit)
	if err != nil || unit.IsZero() {
		c.FaultOf("routing unit", e.Line, "the routing unit %.40q is not a positive number; write 1 if the value is the traffic itself", routingUnit)
		return
	}
	if value, err := decimal.Parse(e.Text); err == nil && routingUnit != "1" {
		e.Text = value.Times(unit).String()
	}
	c.AddText(e)
}

var sndlibSection = regexp.MustCompile(`^([A-Z_]+)\s*\(\s*(\))?$`)

// readSNDlibNative reads sections such as
//
//	DEMANDS (
//	  id ( source target ) routing_unit value max_path_length
//	)
func readSNDlibNative(c *collect.Collector, text string) {
	nodes := collect.Roster{}
	var section string
	var opened, depth int
	var words []string
	for number, line := range scan.Lines(text) {
		if c.Stopped() {
			return
		}
		line, _, _ = strings.Cut(line, "#")
		line = scan.Trim(line)
		switch {
		case line == "" || line[0] == '?' && section == "":
		case section == "":
			if start := sndlibSection.FindStringSubmatch(line); start == nil {
				c.Stop(number, "%.40q is outside any section; an SNDlib network has NODES ( ... ) and DEMANDS ( ... )", line)
			} else if start[2] == "" {
				section, opened, depth = start[1], number, 1
				if !slices.Contains([]string{"META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"}, section) {
					c.Remark(collect.Remark{Did: "skipped %s that SNDlib does not define", Noun: "section", Remedy: "check the spelling"}, number, section)
				}
			}
		case line == ")" && depth == 1:
			section = ""
		case section == "NODES":
			c.Declare(nodes, number, sndlibWords(words[:0], line)[0], "")
		case section == "DEMANDS":
			words = sndlibWords(words[:0], line)
			if len(words) != 8 || words[1] != "(" || words[4] != ")" {
				c.Fault(number, "%.40q is not a demand; write: id ( source target ) routing_unit value max_path_length", line)
				continue
			}
			addSNDlibDemand(c, words[5], collect.Entry{Line: number, ID: words[0], From: c.Declared(nodes, number, words[2]), To: c.Declared(nodes, number, words[3]), Text: words[6]})
		case section != "META": // which is free text
			depth += strings.Count(line, "(") - strings.Count(line, ")")
		}
	}
	if section != "" {
		c.Fault(opened, "the section %.40s is never closed; check that the file is whole", section)
	}
}

// sndlibWords appends the first words and brackets of a line, which is not blank.
func sndlibWords(words []string, line string) []string {
	const enough = 9
	for line != "" && len(words) < enough {
		end := strings.IndexAny(line, " \t()")
		if end < 0 {
			end = len(line)
		}
		end = max(end, 1)
		words, line = append(words, line[:end]), scan.Trim(line[end:])
	}
	return words
}
