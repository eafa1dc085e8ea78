package settings

import (
	"fmt"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/internal/supervise"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

const maxThreads = 4096

var (
	positive    = flags.Between(1, ringmodel.MaxG)
	nonNegative = flags.Between(0, ringmodel.MaxG)
)

// table returns every setting, bound to its field of p, in the order of the help.
func (p *Plan) table() []Setting {
	s, r, o := &p.Spec, &p.Reading, &p.Options
	return []Setting{{
		Name: "ring", topic: Ring, field: one(&s.Type, ring.ParseType),
		usage: "its `TYPE`: upsr (sncp, the default), blsr2 (ms-spring2) or blsr4 (ms-spring4)",
		offer: flags.Words("upsr", "blsr2", "blsr4", "sncp", "ms-spring2", "ms-spring4"),
	}, {
		Name: "line", topic: Ring, field: one(&s.Line, ring.ParseRate),
		usage: "the `RATE` of a wavelength, such as OC-48 or STM-16",
		offer: flags.Words("OC-3", "OC-12", "OC-48", "OC-192", "OC-768", "STM-1", "STM-4", "STM-16", "STM-64", "STM-256"),
	}, {
		Name: "tributary", topic: Ring, field: one(&s.Tributary, ring.ParseRate),
		usage: "the `RATE` of a slot (default: the smallest in the traffic)",
		offer: flags.Words("DS1", "DS3", "STS-1", "OC-3", "OC-12", "OC-48", "E1", "E3", "VC-12", "VC-3", "VC-4", "STM-1", "STM-4", "STM-16"),
	}, {
		Name: "g", short: "g", Kind: Whole, topic: Ring, checked: true, field: one(&s.Slots, positive),
		usage:       "`N` working slots on a wavelength, in place of the rates; never halved",
		forInstance: "`N` slots in a group, in place of the file's",
	}, {
		Name: "order", topic: Ring, field: one(&s.Order, parseOrder),
		usage: "the nodes `A,B,C` clockwise (default: as in the file); put \"quotes\" round a name with a comma",
	}, {
		Name: "restricted", Kind: Switch, topic: Ring, field: explicit(s, "restricted", one(&s.Restricted, parseYes)),
		usage:       "fewest wavelengths first, ADMs second",
		forInstance: "fewest groups first, cost second",
	}, {
		Name: "max-wavelengths", Kind: Whole, topic: Ring, checked: true, field: one(&s.MaxWavelengths, positive),
		usage:       "at most `N` wavelengths",
		forInstance: "at most `N` groups",
	}, {
		Name: "max-nodes-per-wavelength", Kind: Whole, topic: Ring, checked: true, field: one(&s.MaxNodesPerWavelength, positive),
		usage:       "at most `N` nodes on one wavelength",
		forInstance: "at most `N` elements in one group",
	}, {
		Name: "bundle", topic: Ring, checked: true, field: one(&s.Bundle, ring.ParseRate),
		usage: "ADMs switch nothing below `RATE`, so each such container serves one pair of nodes",
		offer: flags.Words("VC-4", "VC-3", "STS-1"),
	}, {
		Name: "hub", Repeats: true, topic: Ring, checked: true, field: many(&s.Hubs, flags.NotEmpty),
		usage: "a circuit may change wavelength at `NODE`",
	}, {
		Name: "max-switched", Kind: Whole, topic: Ring, checked: true, field: one(&s.MaxSwitched, optional(nonNegative)),
		usage: "at most `N` slots switched at the hubs",
	}, {
		Name: "ports", Repeats: true, topic: Ring, checked: true, field: many(&s.Ports, ring.ParsePorts),
		usage: "an ADM's ports, as `KIND=N`: E1=63; KIND is a rate, Ethernet or all, or several joined by +",
	}, {
		Name: "adm-price", Kind: Decimal, topic: Ring, field: one(&s.ADMPrice, parsePrice),
		usage: "the `PRICE` of an ADM, for the reports' totals",
	}, {
		Name: "from", Kind: Path, topic: Change, checked: true, field: one(&p.Live, flags.NotEmpty),
		usage: "the ring as it stands: `LIVE` is a saved plan, or a table of circuits with their places",
	}, {
		Name: "adms", Kind: Path, topic: Change, checked: true, field: one(&p.ADMs, flags.NotEmpty),
		usage: "the ADMs in service, with their own ports: `TABLE` is a file, or a sheet of LIVE",
	}, {
		Name: "max-moves", Kind: Whole, topic: Change, checked: true, field: explicit(s, "max_moves", one(&s.MaxMoves, nonNegative)),
		usage: "at most `N` live circuits move (default 0)",
	}, {
		Name: "retire", Kind: Switch, topic: Change, checked: true, field: explicit(s, "retire", one(&s.Retire, parseYes)),
		usage: "a live ADM goes if no circuit ends on it",
	}, {
		Name: "unit", Kind: Decimal, topic: Reading, field: readable(r, &r.Unit),
		usage: "the file holds traffic per direction, and one circuit carries `U` of it",
	}, {
		Name: "both-directions", topic: Reading, field: one(&r.BothDirections, flags.OneOf("sum", "max")),
		usage: "`sum|max` for a pair that a list has both ways",
		offer: flags.Words("sum", "max"),
	}, {
		Name: "column", Repeats: true, topic: Reading, field: pairs(r, &r.Columns),
		usage: "what a column holds, as `ROLE=HEADING`: " + flags.List(traffic.Roles()),
	}, {
		Name: "rate", Repeats: true, topic: Reading, field: pairs(r, &r.Rates),
		usage: "what a name in the file stands for, as `NAME=RATE`: GbE=VC-4-7v",
	}, {
		Name: "input-format", topic: Reading, field: one(&r.Format, flags.OneOf(traffic.Formats()...)),
		usage: "the file's `FORMAT`: " + flags.List(traffic.Formats()) + " (default: by content)",
		offer: flags.Words(traffic.Formats()...),
	}, {
		Name: "sheet", topic: Reading, field: one(&r.Sheet, flags.NotEmpty),
		usage: "the `NAME` of a workbook's sheet",
	}, {
		Name: "layer", topic: Reading, field: one(&r.Layer, flags.NotEmpty),
		usage: "the `NAME` of a Net2Plan layer",
	}, {
		Name: "encoding", topic: Reading, field: readable(r, &r.Encoding),
		usage: "the `NAME` of the file's character set, such as windows-1252",
		offer: flags.Words("utf-8", "utf-16le", "utf-16be", "windows-1250", "windows-1251", "windows-1252", "shift_jis", "gbk"),
	}, {
		Name: "decimal", topic: Reading, field: one(&r.Decimal, flags.OneOf("point", "comma")),
		usage: "`point|comma`: the mark before a fraction",
		offer: flags.Words("point", "comma"),
	}, {
		Name: "time-limit", topic: Solver, field: one(&o.TimeLimit, parseTimeLimit),
		usage: "use up to this `TIME`, such as 30s, and return the best found (default: a fixed amount of work, with a repeatable result)",
	}, {
		Name: "seed", Kind: Whole, topic: Solver, field: one(&o.Seed, optional(flags.Seed)),
		usage: fmt.Sprintf("`N` settles every random choice (default %d)", host.DefaultSeed),
	}, {
		Name: "threads", Kind: Whole, topic: Solver, incidental: true, field: one(&o.Threads, flags.Between(0, maxThreads)),
		usage: "use `N` cores (default 0: all)",
	}, {
		// What counts is the plugin's executable, wherever it is found.
		Name: "plugin-dir", Kind: Path, Repeats: true, topic: Solver, incidental: true, field: many(&p.PluginDirs, flags.NotEmpty),
		usage: "look for ringgroom-plugin-NAME in `DIR`",
	}, {
		Name: "algorithm", short: "a", topic: Algorithm, field: one(&o.Algorithm, flags.NotEmpty),
		usage: fmt.Sprintf("the `NAME` of a plugin (default %s); see \"ringgroom plugins list\"", host.DefaultAlgorithm),
		offer: p.Algorithms,
	}, {
		Name: "option", Repeats: true, topic: Algorithm, field: keyed(&o.AlgorithmOptions),
		usage: "set the algorithm's option `KEY=VALUE`",
	}}
}

// Algorithms returns the names of the plugins that these settings find, or none
// if a directory cannot be read. It starts no plugin.
func (p *Plan) Algorithms() (names []string) {
	sources, _ := supervise.Find(p.PluginDirs)
	for _, source := range sources {
		names = append(names, source.Name)
	}
	return names
}
