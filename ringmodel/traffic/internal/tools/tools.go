// Package tools reads the files of other network planning tools.
//
// To add a format, write its reader in a file of its own and list it in [Formats].
package tools

import "github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"

// A Format is the kind of file that one tool writes.
type Format struct {
	Name string // as in ring.Reading.Format
	// Is recognises a text by its start, without reading it all.
	Is func(text string) bool
	// Read calls c.Begin, and then hands c the nodes, the demands and the faults.
	Read func(c *collect.Collector, text string)
}

// Net2Plan is the name of the one format that has layers.
const Net2Plan = "net2plan"

// NoFormat is the remedy, as flags, for a format that was named wrongly.
const NoFormat = "without --input-format"

// Formats are tried in order.
var Formats = []Format{
	{Net2Plan, isNet2Plan, readNet2Plan},
	{"sndlib", isSNDlib, readSNDlib},
	{"gnpy", isGNPy, readGNPy},
	{"csplib", isCSPLib, readCSPLib},
}

// opening returns as much of a text as recognising it should take.
func opening(text string) string { return text[:min(len(text), 4096)] }
