package tools

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
)

// foreign lists the formats that are not read, each by a sign in its opening.
// Taken for a table, such a file would be misread, or blamed for its cells.
var foreign = []struct {
	what string
	sign *regexp.Regexp
}{
	{"an array in brackets, as a program prints it", regexp.MustCompile(`^\s*(\w+\.)?(array|matrix|tensor)?[\[({][\s\[({]*-?[\d.]+[\s,\])}][-+\d.eE\s,;\[\](){}]*(dtype.*\s*)?$`)},
	{"an Essence file", regexp.MustCompile(`(?mi)^\s*(language\s+Essence|letting\s+\w+\s*(be\b|=)|(given|find)\s+\w+\s*:\s*(int|set|matrix))`)},
	{"an AMPL or GMPL file", regexp.MustCompile(`(?m)^\s*((param|set)\b[^\n;]*(:=|\n[^\n;]*:=)|(data|model);\s*$)`)},
	{"a MiniZinc or OPL data file", regexp.MustCompile(`(?m)^\s*(\w+\s*=\s*([\[{]|array\dd\b|-?\d+(\.\.\d+)?\s*;\s*($|%|//|\w+\s*=))|(int|set of int|array\s*\[[^\n]*)\s*:\s*\w+\s*[;=])`)},
	{"a Matrix Market file", regexp.MustCompile(`^%%MatrixMarket`)},
	{"a DIMACS graph", regexp.MustCompile(`(?m)^p\s+(edges?|col|sp|max|min|cnf|tw)\s+\d+\s+\d+\s*$`)},
	{"a Graphviz or GML graph", regexp.MustCompile(`(?mi)^\s*(strict\s+)?(di)?graph(\s+"?\w+"?)?\s*(\{|\[\s*$)`)},
	{"a Pajek network", regexp.MustCompile(`(?mi)^\*vertices\s+\d`)},
	{"a TSPLIB file", regexp.MustCompile(`(?m)^\s*DIMENSION\s*:\s*\d+\s*$`)},
	{"an integer program", regexp.MustCompile(`(?m)^((?i:subject to)|ROWS)\s*$`)},
	{"a YAML file", regexp.MustCompile(`(?m)^[\w-]+:\s*\n\s+(- [\pL\[{]|[\w-]+:\s)|^\s*- [\w-]+: `)},
	{"a LaTeX table", regexp.MustCompile(`\\begin\{(tabular|array|[bp]?matrix)\}`)},
}

const giveTable = "give the traffic as a list with the header from,to,circuits, or as a matrix"

// RefuseForeign reports whether a text is in a format that is not read, and if
// so records that in one message.
func RefuseForeign(c *collect.Collector, text string) bool {
	const remedy = "which is not a format that can be read; " + giveTable
	for _, f := range foreign {
		if f.sign.MatchString(opening(text)) {
			c.Stop(0, "this is %s, %s", f.what, remedy)
			return true
		}
	}
	if countsItsLines(text) {
		c.Stop(0, "the first line counts the others, as in an hMETIS or METIS graph, %s; if that line is a demand, say that this is a list", remedy).Flags = "--input-format list"
		return true
	}
	return false
}

// countsItsLines reports whether a text is lines of whole numbers below one that
// gives how many there are and the highest node. That is edges and nodes in
// hMETIS, perhaps with a code for weights, or nodes and edges in METIS and in
// many lists of edges.
func countsItsLines(text string) bool {
	var head []int
	var lines, highest, highestEnd int
	isSquare, isLabelled := true, true
	for _, line := range scan.Lines(text) {
		if isComment(line) {
			continue
		}
		numbers := wholeNumbers(line)
		if head == nil {
			head = numbers
			if len(head) < 2 || len(head) > 3 || min(head[0], head[1]) < 2 || len(head) == 3 && !slices.Contains([]int{0, 1, 10, 11}, head[2]) {
				return false
			}
			continue
		}
		lines++
		if numbers == nil || lines > head[0]+head[1] {
			return false
		}
		isSquare = isSquare && len(numbers) == head[0] && head[0] == head[1]
		isLabelled = isLabelled && lines <= len(head) && len(numbers) == len(head)+1 && numbers[0] == head[lines-1] && numbers[lines] == 0
		highestEnd = max(highestEnd, slices.Max(numbers[:min(len(numbers), 2)]))
		if len(head) == 3 && (head[2]%10 == 1 || len(numbers) == 1) {
			numbers[0] = 0 // a weight
		}
		highest = max(highest, slices.Max(numbers))
	}
	switch {
	case isSquare, isLabelled && lines == len(head): // a matrix below its size, or below the numbers of its nodes
		return false
	case len(head) == 3 && head[2] >= 10:
		return lines == head[0]+head[1] && highest <= head[1]
	case len(head) == 3:
		return lines == head[0] && highest <= head[1]
	}
	return lines == head[0] && highest <= max(head[0], head[1]) || lines == head[1] && highestEnd <= head[0]
}

// wholeNumbers returns the numbers on a line, or nil if it has anything else.
func wholeNumbers(line string) (numbers []int) {
	for word := range strings.FieldsSeq(line) {
		n, err := strconv.Atoi(word[:min(len(word), 60)])
		if err != nil || len(numbers) > ring.MaxNodes {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// isComment reports whether a line, which is not empty, is a comment in the
// usual languages of solvers.
func isComment(line string) bool {
	return line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//")
}
