package traffic_test

import (
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

const (
	cleanMatrix = ",A,B,C\nA,0,4,5\nB,4,0,6\nC,5,6,0\n"
	threePairs  = "A,B,C: A-B 4, A-C 5, B-C 6"
	lowerPairs  = "A,B,C: B-A 4, C-A 5, C-B 6"
	numbered    = "1,2,3: 1-2 4, 1-3 5, 2-3 6"
)

var matrixForms = []form{
	{name: "clean", file: cleanMatrix, want: threePairs},
	{name: "larger direction", file: ",A,B\nA,0,2\nB,3,0\n", want: "A,B: A-B 3"},
	{name: "one node", file: ",A\nA,0\n", want: "A: ", warns: "no traffic"},
	{name: "corner", file: `From \ To` + cleanMatrix, want: threePairs},
	{name: "corner called from", file: "from" + cleanMatrix, want: threePairs},
	{name: "no corner", file: cleanMatrix[1:], want: threePairs},
	{name: "blanks", file: edit(cleanMatrix, ",", "  "), want: threePairs},
	{name: "blanks and a corner", file: "node" + edit(cleanMatrix, ",", " "), want: threePairs},
	{name: "blanks and a short row", file: "A B C\nA 0 4 5\nB 4 0 6\nC 5\nD 1 1 1\n", fails: "f:4: the row is 2 numbers short"},
	{name: "title and captions", file: "West ring\n,,To\n,,A,B,C\nFrom,A,0,4,5\n,B,4,0,6\n,C,5,6,0\nIn circuits\n", want: threePairs, warns: skipped},
	{name: "captions like a list's", file: "From,To,,\n" + cleanMatrix, want: threePairs, warns: skipped},
	{name: "rows in another order", file: ",A,B,C\nc,5,6,0\na,0,4,5\nb,4,0,6\n", want: "A,B,C: C-A 5, C-B 6, A-B 4"},
	{name: "empty diagonal", file: edit(cleanMatrix, "0", ""), want: threePairs},
	{name: "dashes", file: edit(cleanMatrix, "0", "-"), want: threePairs},
	{name: "crosses", file: edit(cleanMatrix, "0", "X"), want: threePairs},
	{name: "cross off the diagonal", file: edit(cleanMatrix, "B,4", "B,x"), fails: `f:3: "x" in column B is not a number`},
	{name: "traffic on the diagonal", file: edit(cleanMatrix, "A,0", "A,9"), want: threePairs, warns: "to itself"},
	{name: "fraction", file: edit(cleanMatrix, "4", "4.5"), fails: "--unit"},
	{name: "totals", file: ",A,B,C,Total\nA,0,4,5,9\nB,4,0,6,10\nC,5,6,0,11\nTotal,9,10,11,30\n", want: threePairs, warns: skipped},
	{name: "totals without labels", file: ",A,B,C,\nA,0,4,5,9\nB,4,0,6,10\nC,5,6,0,11\n,9,10,11,30\n", want: threePairs, warns: skipped},
	{name: "column without a name", file: ",A,B,C,\nA,0,4,5,1\nB,4,0,6,1\nC,5,6,0,1\n", fails: "has no node above it"},
	{name: "row without a name", file: cleanMatrix + ",1,1,1\n", fails: "f:5: the row has numbers but no node"},
	{name: "row of words", file: cleanMatrix + "D,tbd,tbd,tbd\n", want: threePairs, warns: skipped},
	{name: "notes", file: ",A,B,C,Notes\nA,0,4,5,hub\nB,4,0,6,\nC,5,6,0,2027\n", want: threePairs, warns: "column of totals or notes"},
	{name: "nodes that mention totals", file: ",Total Tower,B\nTotal Tower,0,1\nB,1,0\n", want: "Total Tower,B: Total Tower-B 1"},
	{name: "upper triangle", file: ",A,B,C\nA,,4,5\nB,,,6\nC,,,\n", want: threePairs},
	{name: "upper triangle without padding", file: ",A,B,C\nA,0,4,5\nB,0,6\nC,0\n", want: threePairs},
	{name: "upper triangle between blanks", file: "A B C\nA 4 5\nB 6\nC\n", want: threePairs},
	{name: "upper triangle without its diagonal", file: ",B,C\nA,4,5\nB,,6\n", want: threePairs},
	{name: "lower triangle", file: ",A,B,C\nA,0\nB,4,0\nC,5,6,0\n", want: lowerPairs},
	{name: "lower triangle between blanks", file: "A B C\nA\nB 4\nC 5 6\n", want: lowerPairs},
	{name: "lower triangle without its diagonal", file: ",A,B\nB,4,\nC,5,6\n", want: lowerPairs},
	{name: "misspelt row", file: edit(cleanMatrix, "B,4", "Bee,4"), fails: `the rows have "Bee" where the columns have "B"`},
	{name: "missing row", file: edit(cleanMatrix, "C,5,6,0\n", ""), want: threePairs, warns: `no row for "C"`},
	{name: "cut short", file: edit(cleanMatrix, "A,0,4,5", "A,0,4"), want: "A,B,C: A-B 4, B-C 6, C-A 5", warns: "1 short row"},
	{name: "row twice", file: cleanMatrix + "a,0,1,0\n", want: "A,B,C: A-B 5, A-C 5, B-C 6", warns: "second row or column"},
	{name: "hubs and spokes", file: ",X,Y\nHub,1,2\n", want: "Hub,X,Y: Hub-X 1, Hub-Y 2", warns: `no column for "Hub"`},
	{name: "two matrices", file: cleanMatrix + "\n" + cleanMatrix, fails: "f:6: a second matrix"},
	{name: "services under each node", file: ",A,A,B,B\n,E1,E3,E1,E3\nA,0,0,1,2\nB,1,2,0,0\n", fails: "one service"},
	{name: "numbered nodes", file: ",1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0\n", want: numbered},
	{name: "numbered nodes between blanks", file: "1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0\n", want: numbered},
	{name: "numbered nodes and a zero corner", file: "0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0\n", fails: "empty the corner cell"},
	{name: "numbered from zero, zero corner", file: "0,0,1,2\n0,0,4,5\n1,4,0,6\n2,5,6,0\n", fails: "empty the corner cell"},
	{name: "header alone", file: ",A,B,C\n", want: "A,B,C: ", warns: "no traffic"},

	{name: "no names", file: "0,4,5\n4,0,6\n5,6,0\n", want: numbered},
	{name: "no names, title and blanks", file: "West ring\n0 4 5\n4 0 6\n5 6 0\n", want: numbered, warns: skipped},
	{name: "no names, dashes", file: "-,4,5\n4,-,6\n5,6,-\n", want: numbered},
	{name: "no names, five nodes", file: "0 1 0 0 0\n0 0 0 0 0\n0 0 0 0 0\n0 0 0 0 0\n0 0 0 2 0\n", want: "1,2,3,4,5: 1-2 1, 5-4 2"},
	{name: "no names, empty diagonal", file: ",4,5\n4,,6\n5,6,\n", want: "4,5: 4-5 6", warns: "write 0 on the diagonal"},
	{name: "no names, upper triangle", file: "0,4,5\n,0,6\n,,0\n", want: numbered},
	{name: "no names, upper triangle without its diagonal", file: "4 5\n6\n", want: numbered},
	{name: "no names, lower triangle", file: "0\n4 0\n5 6 0\n", want: "1,2,3: 2-1 4, 3-1 5, 3-2 6"},
	{name: "no names, lower triangle without its diagonal", file: "4,\n5,6\n", want: "1,2,3: 2-1 4, 3-1 5, 3-2 6"},
	{name: "no names, not square", file: "0,1,1,1\n1,0,1,1\n1,1,0,1\n", fails: "3 rows and 4 columns"},
	{name: "no names, short row", file: "0,1,1,1\n1,0,1\n1,1,0,1\n1,1,1,0\n", fails: "f:2: the row has 3 numbers"},
	{name: "no names, bad first row", file: "0,1,?,1\n1,0,1,1\n1,1,0,1\n1,1,1,0\n", fails: "f:1: "},
	{name: "no names, totals", file: "0,4,5,9\n4,0,6,10\n5,6,0,11\n9,10,11,30\n", fails: "looks like totals"},
	{name: "names on top only", file: "A,B,C\n0,4,5\n4,0,6\n5,6,0\n", want: threePairs},
	{name: "names at the side only", file: "A,0,4,5\nB,4,0,6\nC,5,6,0\n", fails: "across its top"},
	{name: "matrix or list", file: "1,2,3\n2,3,1\n3,1,2\n", fails: "--input-format"},
	{name: "told it is a list", file: "1,2,3\n2,3,1\n3,1,2\n", how: ring.Reading{Format: "list"}, want: "1,2,3: 1-2 3, 2-3 1, 3-1 2", warns: noHeader},
	{name: "told it is a matrix", file: "1,2,3\n2,3,1\n3,1,2\n", how: ring.Reading{Format: "matrix"}, want: "1,2,3: 1-2 2, 1-3 3, 2-3 1", warns: "to itself"},
}

func TestMatrices(t *testing.T) { checkForms(t, matrixForms) }
