package ring

import (
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/reduce"
)

// A Reduction is the same as a [reduce.Reduction].
type Reduction reduce.Reduction

// Reduce is the same as [reduce.To].
func Reduce(in *ringmodel.Instance, handled ringmodel.Features) *Reduction {
	return (*Reduction)(reduce.To(in, handled))
}

// Lift is the same as [reduce.Reduction.Lift].
func (r *Reduction) Lift(groups []ringmodel.Group) []ringmodel.Group {
	return (*reduce.Reduction)(r).Lift(groups)
}

// Circles is the same as [reduce.Circles].
type Circles reduce.Circles

// Chain is the same as [reduce.Chain].
func Chain(routed *ringmodel.Instance) *Circles { return (*Circles)(reduce.Chain(routed)) }

// Route is the same as [reduce.Circles.Route].
func (c *Circles) Route(groups []ringmodel.Group) []ringmodel.Group {
	return (*reduce.Circles)(c).Route(groups)
}
