package collect

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

const (
	// maxName bounds a name or an id, which a plan repeats for every circuit.
	maxName = 1000
	// NoNode stands for a node whose fault has been recorded.
	NoNode = -1
)

// A nodeSet numbers nodes in the order that a file first names them.
type nodeSet struct {
	names     []string
	byKey     map[string]int
	spellings map[string]int // saves computing a key on every row
}

// Nodes returns the names of the nodes so far.
func (c *Collector) Nodes() []string { return c.nodes.names }

// Seen returns the node that has been named with just this spelling, if any. It
// is much cheaper than [Collector.Has].
func (c *Collector) Seen(name string) (node int, ok bool) {
	node, ok = c.nodes.spellings[name]
	return node, ok
}

// Has reports whether a node is called name.
func (c *Collector) Has(name string) bool {
	_, ok := c.Seen(name)
	if !ok && len(name) <= maxName {
		_, ok = c.nodes.byKey[ring.FoldName(name)]
	}
	return ok
}

// Node returns the node called name, which is trimmed, and adds it if it is new.
func (c *Collector) Node(line int, name string) int {
	s := &c.nodes
	if node, ok := s.spellings[name]; ok {
		return node
	}
	switch {
	case name == "":
		c.Fault(line, "a node has no name; give it one")
		return NoNode
	case len(name) > maxName:
		c.Fault(line, "the name %.40q is longer than the limit of 1,000 bytes; shorten it", name)
		return NoNode
	case scan.IsSpreadsheetError(name):
		c.Fault(line, "%q is a spreadsheet's error, not a node; mend the formula", name)
		return NoNode
	case s.byKey == nil:
		s.byKey, s.spellings = map[string]int{}, map[string]int{}
	}
	name = strings.Clone(name) // or it would keep the whole file in memory
	key := ring.FoldName(name)
	node, ok := s.byKey[key]
	if !ok {
		node = len(s.names)
		if node == ring.MaxNodes {
			c.Stop(line, "%.40q is one node more than the limit of 4,096 nodes; plan each ring from its own file", name)
			return NoNode
		}
		s.byKey[key] = node
		s.names = append(s.names, norm.NFC.String(name))
	}
	if len(s.spellings) < 8*ring.MaxNodes {
		s.spellings[name] = node
	}
	return node
}

// WarnOfLookalikes points out names that differ only in accents or punctuation.
// They may be two nodes, but a slip would add one to the ring.
func (c *Collector) WarnOfLookalikes() {
	first := map[string]string{}
	var alike []string
	count := 0
	for _, name := range c.nodes.names {
		key := heading.Squash(name)
		if other, ok := first[key]; !ok {
			first[key] = name
		} else if strings.ContainsFunc(key, unicode.IsLetter) {
			count++
			if count <= maxExamples {
				alike = append(alike, fmt.Sprintf("%.40q beside %.40q", name, other))
			}
		}
	}
	if count > 0 {
		c.Warn("kept apart nodes whose names look alike: %s; if they are one node, spell it one way", Enumerate(alike, count))
	}
}

// A Roster holds the nodes of a format that declares them and then refers to
// them by id. There, two nodes stay two even if their names are alike.
type Roster map[string]int

// Declare adds a node to a roster.
func (c *Collector) Declare(nodes Roster, line int, id, name string) {
	if _, taken := nodes[id]; taken {
		c.Fault(line, "two nodes have the id %.40q; give each its own", id)
		return
	}
	name = cmp.Or(scan.Trim(name), id)
	unique := name
	for n := len(nodes) + 1; len(unique) <= maxName; n++ {
		if !c.Has(unique) {
			break
		}
		unique = fmt.Sprintf("%s (%d)", name, n)
	}
	if unique != name {
		c.Remark(Remark{"renamed %s whose name another has", "node", "give each its own name"}, line, unique)
	}
	nodes[id] = c.Node(line, unique)
}

// Declared returns the node of a roster that a demand refers to.
func (c *Collector) Declared(nodes Roster, line int, id string) int {
	node, ok := nodes[id]
	if !ok {
		c.FaultOf("undeclared", line, "a demand ends at %.40q, which is not among the nodes; correct it, or declare that node", id)
		return NoNode
	}
	return node
}
