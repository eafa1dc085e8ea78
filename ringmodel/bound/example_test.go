package bound_test

import (
	"context"
	"fmt"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/bound"
)

// A UPSR of eight nodes with a circuit between every two, three to a wavelength.
func Example() {
	in := &ringmodel.Instance{Universe: 8, G: 3}
	for b := range in.Universe {
		for a := range b {
			in.Sets = append(in.Sets, ringmodel.Set{Elements: []int{a, b}, Count: 1, Size: 1})
		}
	}
	fmt.Println(bound.Quick(in))
	fmt.Println(bound.Strong(context.Background(), in))

	in.MaxGroups = 9
	fmt.Println(bound.Obstacle(in))
	// Output:
	// {29 density}
	// {31 exhaustive search}
	// the sets need at least 10 groups
}
