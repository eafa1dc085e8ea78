package traffic

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

const (
	// maxName bounds a name or an id, which a plan repeats for every circuit.
	maxName = 1000
	// noNode stands for a node whose fault has been recorded.
	noNode = -1
)

// A nodeSet numbers nodes in the order that a file first names them.
type nodeSet struct {
	names     []string
	byKey     map[string]int
	spellings map[string]int // saves computing a key on every row
}

// nameKey drops what two spellings of one name may differ by: case, blanks,
// the width of letters, and whether accents are separate characters.
func nameKey(name string) string {
	name = name[:min(len(name), maxName+1)]
	return norm.NFC.String(cases.Fold().String(width.Fold.String(strings.Join(strings.Fields(name), " "))))
}

// has reports whether a node is called name.
func (s *nodeSet) has(name string) bool {
	_, ok := s.spellings[name]
	if !ok {
		_, ok = s.byKey[nameKey(name)]
	}
	return ok
}

// node returns the node called name, which is trimmed, and adds it if it is new.
func (r *reader) node(line int, name string) int {
	s := &r.nodes
	if node, ok := s.spellings[name]; ok {
		return node
	}
	switch {
	case name == "":
		r.fault(line, "a node has no name; give it one")
		return noNode
	case len(name) > maxName:
		r.fault(line, "the name %.40q is longer than the limit of 1,000 bytes; shorten it", name)
		return noNode
	case isSpreadsheetError(name):
		r.fault(line, "%q is a spreadsheet's error, not a node; mend the formula", name)
		return noNode
	case s.byKey == nil:
		s.byKey, s.spellings = map[string]int{}, map[string]int{}
	}
	name = strings.Clone(name) // or it would keep the whole file in memory
	key := nameKey(name)
	node, ok := s.byKey[key]
	if !ok {
		if node = len(s.names); node == ring.MaxNodes {
			r.stop(line, "%.40q is one node more than the limit of 4,096 nodes; plan each ring from its own file", name)
			return noNode
		}
		s.byKey[key] = node
		s.names = append(s.names, norm.NFC.String(name))
	}
	if len(s.spellings) < 8*ring.MaxNodes {
		s.spellings[name] = node
	}
	return node
}

// warnOfLookalikes points out names that differ only in accents or punctuation.
// They may be two nodes, but a slip would add one to the ring.
func (r *reader) warnOfLookalikes() {
	first := map[string]string{}
	var alike []string
	count := 0
	for _, name := range r.nodes.names {
		key := squash(name)
		if other, ok := first[key]; !ok {
			first[key] = name
		} else if strings.ContainsFunc(key, unicode.IsLetter) {
			if count++; count <= maxExamples {
				alike = append(alike, fmt.Sprintf("%.40q beside %.40q", name, other))
			}
		}
	}
	if count > 0 {
		r.warn("kept apart nodes whose names look alike: %s", enumerate(alike, count))
	}
}

// A roster holds the nodes of a format that declares them and then refers to
// them by id. There, two nodes stay two even if their names are alike.
type roster map[string]int

// declare adds a node to a roster.
func (r *reader) declare(nodes roster, line int, id, name string) {
	if _, taken := nodes[id]; taken {
		r.fault(line, "two nodes have the id %.40q; give each its own", id)
		return
	}
	if name = trim(name); name == "" {
		name = id
	}
	unique := name
	for n := len(nodes) + 1; len(unique) <= maxName; n++ {
		if !r.nodes.has(unique) {
			break
		}
		unique = fmt.Sprintf("%s (%d)", name, n)
	}
	if unique != name {
		r.remark("renamed nodes that share a name", line, unique)
	}
	nodes[id] = r.node(line, unique)
}

// declared returns the node of a roster that a demand refers to.
func (r *reader) declared(nodes roster, line int, id string) int {
	node, ok := nodes[id]
	if !ok {
		r.fault(line, "a demand ends at %.40q, which is not among the nodes; correct it, or declare that node", id)
		return noNode
	}
	return node
}
