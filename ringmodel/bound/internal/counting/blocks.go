package counting

import "github.com/ringgroom/ringgroom/ringmodel"

// Blocks is the node count in whole blocks, for an instance that has them. The
// parts of each small size that end at an element fill blocks of their own, and a
// group gives the element only so many: with routes, on each side of it.
func Blocks(in *ringmodel.Instance) int {
	type kind struct{ element, partSize int }
	loads := map[kind]int{}
	for i := range in.Sets {
		set := &in.Sets[i]
		for _, e := range set.Elements {
			loads[kind{e, min(set.PartSize(), in.Block)}] += set.Count * set.Size
		}
	}
	inBlocks := func(slots int) int { return (slots + in.Block - 1) / in.Block }
	needed := map[int]int{}
	for k, load := range loads {
		needed[k.element] += inBlocks(load)
	}
	offered, total := inBlocks(in.G), 0
	if in.Routed() {
		offered *= 2
	}
	for _, blocks := range needed {
		total += (blocks + offered - 1) / offered
	}
	return total
}
