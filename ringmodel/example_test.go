package ringmodel_test

import (
	"fmt"

	"github.com/ringgroom/ringgroom/ringmodel"
)

// Three circuits from node 0 to node 1 and one from 1 to 3, two to a wavelength.
func Example() {
	in := &ringmodel.Instance{Universe: 4, G: 2, Sets: []ringmodel.Set{
		{Elements: []int{0, 1}, Count: 3, Size: 1},
		{Elements: []int{1, 3}, Count: 1, Size: 1},
	}}
	groups := []ringmodel.Group{
		{{Set: 0, Count: 2}},
		{{Set: 0, Count: 1}, {Set: 1, Count: 1}},
	}
	fmt.Println(in.Cost(groups), in.Verify(groups))
	fmt.Println(in.Verify(groups[:1]))
	// Output:
	// 5 <nil>
	// set 0 is lost: the groups hold 2 of its 3 copies
	// set 1 is lost: the groups hold 0 of its 1 copies
}
