package table_test

import (
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/table"
)

// A caller chooses the table whose header it knows, and reads its numbers
// whichever decimal mark they have.
func Example() {
	file, err := table.Open("racks.csv", strings.NewReader("site;rack;load\nKöln;19\" rack;1.250\nBonn;\"ETSI; 600\";2,5\n"), "")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	tables := file.Tables()
	t := tables[slices.IndexFunc(tables, func(t *table.Table) bool {
		head, _ := t.Head()
		return len(head) > 0 && slices.Contains(head[0].Cells, "load")
	})]
	loads := table.Numbers{Table: t, From: 2, Holds: func(column int) bool { return column == 2 }}
	for row, err := range t.Rows() {
		if err != nil {
			fmt.Println(err)
			return
		}
		if load, err := loads.At(row, 2); err == nil {
			fmt.Println(row.Line, row.Cell(0), row.Cell(1), load)
		}
	}
	// Output:
	// 2 Köln 19" rack 1250
	// 3 Bonn ETSI; 600 2.5
}
