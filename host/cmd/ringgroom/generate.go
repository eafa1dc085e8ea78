package main

import (
	"io"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/generate"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/report"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

var generateCommand = &command{
	name:     "generate",
	operands: "PATTERN",
	summary:  "make synthetic traffic or instances",
	help: `Make synthetic traffic, as a CSV list for plan, or an instance, as JSON for
solve. One seed gives the same bytes on any machine.`,
	examples: `ringgroom generate all-to-all --nodes 12 | ringgroom plan - -g 16
ringgroom generate gravity --nodes 16 --circuits 400 --seed 7 -o traffic.csv
ringgroom generate planted --sets 512 -g 16 | ringgroom solve -`,
	subcommands: []*command{
		{
			name:     "all-to-all",
			summary:  "traffic: the same circuits between every two nodes",
			help:     "Make traffic with the same number of circuits between every two nodes.",
			examples: "ringgroom generate all-to-all --nodes 16 --circuits 2",
			define: func(fs *flags.Set) func(*call) error {
				nodes, circuits := trafficSize(fs, 1, "between each two nodes")
				return emitTraffic(fs, func(uint64) (*generate.Traffic, error) { return generate.AllToAll(*nodes, *circuits) })
			},
		},
		{
			name:     "hub",
			summary:  "traffic: the same circuits between a hub and every other node",
			help:     "Make traffic between hubs, spaced evenly from N1, and every other node.",
			examples: "ringgroom generate hub --nodes 16 --hubs 2 --circuits 5",
			define: func(fs *flags.Set) func(*call) error {
				nodes, circuits := trafficSize(fs, 1, "between each hub and each other node")
				hubs := fs.Number("hubs", 1, 1, ringmodel.MaxCopies, "`N` of the nodes are hubs")
				return emitTraffic(fs, func(uint64) (*generate.Traffic, error) { return generate.Hub(*nodes, *hubs, *circuits) })
			},
		},
		{
			name:     "uniform",
			summary:  "traffic: circuits between nodes chosen at random",
			help:     "Make traffic in which each circuit joins a random pair of nodes.",
			examples: "ringgroom generate uniform --nodes 16 --circuits 400",
			define:   scattered(generate.Uniform),
		},
		{
			name:    "gravity",
			summary: "traffic: random circuits, mostly between a few large nodes",
			help: `Make traffic in which each circuit joins a random pair of nodes, in proportion
to the product of their weights. The k-th heaviest node weighs 1/k.`,
			examples: "ringgroom generate gravity --nodes 16 --circuits 400",
			define:   scattered(generate.Gravity),
		},
		{
			name:     "random",
			summary:  "instance: sets drawn at random",
			help:     "Make an instance whose sets are drawn at random from the universe.",
			examples: "ringgroom generate random --sets 2000 --universe 32 --max-elements 10 -g 2",
			define: func(fs *flags.Set) func(*call) error {
				shape := instanceShape(fs)
				return emitInstance(fs, func(seed uint64) (*ringmodel.Instance, error) { return generate.Random(shape(), seed) })
			},
		},
		{
			name:    "planted",
			summary: "instance: random sets that hide a good solution",
			help: `Make an instance in which each g sets are drawn from one random pool of
elements, and then shuffled. So it has a solution of at most --pool a group.`,
			examples: "ringgroom generate planted --sets 512 --universe 200 --pool 8 -g 16",
			define: func(fs *flags.Set) func(*call) error {
				shape := instanceShape(fs)
				pool := fs.Number("pool", 8, 1, ringmodel.MaxUniverse, "a hidden group draws on `N` elements")
				return emitInstance(fs, func(seed uint64) (*ringmodel.Instance, error) { return generate.Planted(shape(), *pool, seed) })
			},
		},
		{
			name:    "tight",
			summary: "instance: the paper's worst case for iterative matching",
			help: `Make the paper's tight example for g = 4: four sets for each vertex of a
4-regular graph with no short cycle. The optimum is 6 for each vertex. Iterative
matching costs up to 9, as its ties fall. The seed shuffles the sets.`,
			examples: "ringgroom generate tight --vertices 40 | ringgroom solve - -a iterative",
			define: func(fs *flags.Set) func(*call) error {
				vertices := fs.Number("vertices", generate.MinVertices, generate.MinVertices, generate.MaxVertices, "the graph has `N` vertices, an even number")
				return emitInstance(fs, func(seed uint64) (*ringmodel.Instance, error) { return generate.Tight(*vertices, seed) })
			},
		},
	},
}

func trafficSize(fs *flags.Set, usual int, counted string) (nodes, circuits *int) {
	return fs.Number("nodes", 12, 2, ring.MaxNodes, "the ring has `N` nodes"),
		fs.Number("circuits", usual, 1, ringmodel.MaxCopies, "`N` circuits "+counted)
}

func scattered(pattern func(nodes, circuits int, seed uint64) *generate.Traffic) func(*flags.Set) func(*call) error {
	return func(fs *flags.Set) func(*call) error {
		nodes, circuits := trafficSize(fs, 200, "in all")
		return emitTraffic(fs, func(seed uint64) (*generate.Traffic, error) { return pattern(*nodes, *circuits, seed), nil })
	}
}

func instanceShape(fs *flags.Set) func() generate.Shape {
	sets := fs.Number("sets", 256, 1, ringmodel.MaxCopies, "`N` sets")
	universe := fs.Number("universe", 64, 1, ringmodel.MaxUniverse, "`N` elements in all")
	least := fs.Number("min-elements", 2, 1, ringmodel.MaxUniverse, "at least `N` elements in a set")
	most := fs.Number("max-elements", 5, 1, ringmodel.MaxUniverse, "at most `N` elements in a set")
	g := fs.Number("g", 8, 1, ringmodel.MaxG, "at most `N` sets in a group")
	return func() generate.Shape {
		return generate.Shape{Sets: *sets, Universe: *universe, G: *g, MinElements: *least, MaxElements: *most}
	}
}

func emitTraffic(fs *flags.Set, pattern func(seed uint64) (*generate.Traffic, error)) func(*call) error {
	return emit(fs, report.CSV, pattern, func(w io.Writer, t *generate.Traffic) error { return t.Write(w) })
}

func emitInstance(fs *flags.Set, pattern func(seed uint64) (*ringmodel.Instance, error)) func(*call) error {
	return emit(fs, report.JSON, pattern, saved.WriteInstance)
}

// emit declares the flags that all patterns share, and returns the command.
func emit[T any](fs *flags.Set, format report.Format, pattern func(seed uint64) (T, error), write func(io.Writer, T) error) func(*call) error {
	seed := uint64(1)
	fs.Func("seed", "`N` settles every random choice (default 1)", flags.Into(&seed, flags.Seed))
	to := destinationFlags(fs, format)
	return func(*call) error {
		if err := to.open(); err != nil {
			return err
		}
		made, err := pattern(seed)
		if err != nil {
			return err
		}
		return to.Write(func(w io.Writer) error { return write(w, made) })
	}
}
