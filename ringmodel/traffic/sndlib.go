package traffic

import (
	"regexp"
	"slices"
	"strings"
)

// readSNDlib reads an SNDlib network in either of its syntaxes.
func (r *reader) readSNDlib(text string) {
	r.begin("an SNDlib network", true)
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		r.readSNDlibXML(text)
	} else {
		r.readSNDlibNative(text)
	}
	if r.ok() && len(r.nodes.names) == 0 {
		r.stop(0, "there are no nodes; give an SNDlib network, not a model or a solution")
	}
}

func (r *reader) readSNDlibXML(text string) {
	nodes := roster{}
	var source, target, value string
	r.walkNetwork(text, func(e *element, closing bool) bool {
		switch {
		case !closing:
		case e.name == "node" && e.parent == "nodes":
			r.declare(nodes, e.line, e.attr("id"), "")
		case e.name == "source" && e.parent == "demand":
			source = trim(string(e.text))
		case e.name == "target" && e.parent == "demand":
			target = trim(string(e.text))
		case e.name == "demandValue" && e.parent == "demand":
			value = trim(string(e.text))
		case e.name == "demand":
			r.addText(entry{line: e.line, id: e.attr("id"), from: r.declared(nodes, e.line, source), to: r.declared(nodes, e.line, target), text: value})
			source, target, value = "", "", ""
		}
		return true
	})
}

var sndlibSection = regexp.MustCompile(`^([A-Z_]+)\s*\(\s*(\))?$`)

// readSNDlibNative reads sections such as
//
//	DEMANDS (
//	  id ( source target ) routing_unit value max_path_length
//	)
func (r *reader) readSNDlibNative(text string) {
	nodes := roster{}
	var section string
	var opened, depth int
	var words []string
	s := splitter{rest: text, sep: '\n', line: 1}
	for s.skipEmptyLines(); s.rest != "" && !r.stopped; s.skipEmptyLines() {
		line, _, _ := strings.Cut(s.plainText(), "#")
		switch line = trim(line); {
		case line == "" || line[0] == '?' && section == "":
		case section == "":
			if start := sndlibSection.FindStringSubmatch(line); start == nil {
				r.stop(s.line, "%.40q is outside any section; an SNDlib network has NODES ( ... ) and DEMANDS ( ... )", line)
			} else if start[2] == "" {
				section, opened, depth = start[1], s.line, 1
				if !slices.Contains([]string{"META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"}, section) {
					r.remark("skipped sections that SNDlib does not define", s.line, section)
				}
			}
		case line == ")" && depth == 1:
			section = ""
		case section == "NODES":
			r.declare(nodes, s.line, sndlibWords(words[:0], line)[0], "")
		case section == "DEMANDS":
			if words = sndlibWords(words[:0], line); len(words) != 8 || words[1] != "(" || words[4] != ")" {
				r.fault(s.line, "%.40q is not a demand; write: id ( source target ) routing_unit value max_path_length", line)
				continue
			}
			r.addText(entry{line: s.line, id: words[0], from: r.declared(nodes, s.line, words[2]), to: r.declared(nodes, s.line, words[3]), text: words[6]})
		case section != "META": // which is free text
			depth += strings.Count(line, "(") - strings.Count(line, ")")
		}
	}
	if section != "" {
		r.fault(opened, "the section %.40s is never closed; check that the file is whole", section)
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
		words, line = append(words, line[:end]), trim(line[end:])
	}
	return words
}
