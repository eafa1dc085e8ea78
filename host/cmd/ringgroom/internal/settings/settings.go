// Package settings declares the flags of a plan once, for the command line and
// for the columns of a study.
//
// A flag that is not given leaves its field zero, so that the input file's own
// value stands. A field is never changed in place, so a copy of some settings
// may be given further flags without touching the original.
package settings

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

const maxThreads = 4096

// A Plan is all that settles a plan, but for its traffic.
type Plan struct {
	Spec       ring.Spec
	Reading    ring.Reading
	Options    host.Options
	PluginDirs []string
}

// Flags returns a set of all the flags of a plan.
func (p *Plan) Flags() *flags.Set {
	fs := flags.New()
	p.Declare(fs)
	return fs
}

// Declare declares all the flags of a plan.
func (p *Plan) Declare(fs *flags.Set) {
	p.DeclareProblem(fs)
	p.DeclareSolver(fs)
	p.DeclareAlgorithm(fs)
}

// DeclareProblem declares the flags that turn a traffic file into an instance.
func (p *Plan) DeclareProblem(fs *flags.Set) {
	s := &p.Spec
	fs.Section("Ring")
	fs.Func("ring", "its `TYPE`: upsr (sncp, the default), blsr2 (ms-spring2) or blsr4 (ms-spring4)", flags.Into(&s.Type, ring.ParseType))
	fs.Func("line", "the `RATE` of a wavelength, such as OC-48 or STM-16", flags.Into(&s.Line, ring.ParseRate))
	fs.Func("tributary", "the `RATE` of a slot (default: the smallest in the traffic)", flags.Into(&s.Tributary, ring.ParseRate))
	fs.FuncP("g", "g", "`N` working slots on a wavelength, in place of the rates; never halved", flags.Into(&s.Slots, positive))
	fs.Func("order", "the nodes `A,B,C` clockwise (default: as in the file); put \"quotes\" round a name with a comma", flags.Into(&s.Order, parseOrder))
	p.declareLimits(fs, "wavelengths", "ADMs", "nodes on one wavelength")
	p.DeclareReading(fs)
}

// DeclareReading declares the flags that say how a traffic file is read.
func (p *Plan) DeclareReading(fs *flags.Set) {
	r := &p.Reading
	fs.Section("Reading traffic")
	fs.Func("unit", "the file holds traffic per direction, and one circuit carries `U` of it",
		flags.Into(&r.Unit, readable(func(text string) ring.Reading { return ring.Reading{Unit: text} })))
	fs.Func("both-directions", "`sum|max` for a pair that a list has both ways", flags.Into(&r.BothDirections, flags.OneOf("sum", "max")))
	fs.Func("input-format", "the file's `FORMAT`: list, matrix, net2plan, sndlib, gnpy or csplib (default: by content)",
		flags.Into(&r.Format, flags.OneOf("list", "matrix", "net2plan", "sndlib", "gnpy", "csplib")))
	fs.Func("sheet", "the `NAME` of a workbook's sheet", flags.Into(&r.Sheet, flags.NotEmpty))
	fs.Func("layer", "the `NAME` of a Net2Plan layer", flags.Into(&r.Layer, flags.NotEmpty))
	fs.Func("encoding", "the `NAME` of the file's character set, such as windows-1252",
		flags.Into(&r.Encoding, readable(func(text string) ring.Reading { return ring.Reading{Encoding: text} })))
	fs.Func("decimal", "`point|comma`: the mark before a fraction", flags.Into(&r.Decimal, flags.OneOf("point", "comma")))
}

// DeclareOverrides declares the flags that override an instance file: see
// [Plan.Limit].
func (p *Plan) DeclareOverrides(fs *flags.Set) {
	p.DeclareG(fs)
	p.declareLimits(fs, "groups", "cost", "elements in one group")
}

// DeclareG declares the flag that replaces an instance file's g.
func (p *Plan) DeclareG(fs *flags.Set) {
	fs.Section("Instance")
	fs.FuncP("g", "g", "`N` slots in a group, in place of the file's", flags.Into(&p.Spec.Slots, positive))
}

func (p *Plan) declareLimits(fs *flags.Set, groups, cost, elements string) {
	l := &p.Spec.Limits
	fs.BoolFunc("restricted", fmt.Sprintf("fewest %s first, %s second", groups, cost), flags.Into(&l.Restricted, parseYes))
	fs.Func("max-wavelengths", "at most `N` "+groups, flags.Into(&l.MaxWavelengths, positive))
	fs.Func("max-nodes-per-wavelength", "at most `N` "+elements, flags.Into(&l.MaxNodesPerWavelength, positive))
}

// Limit gives an instance the limits that were set, and keeps its own otherwise.
func (p *Plan) Limit(in *ringmodel.Instance) {
	in.Restricted = in.Restricted || p.Spec.Restricted
	in.MaxGroups = cmp.Or(p.Spec.MaxWavelengths, in.MaxGroups)
	in.MaxElements = cmp.Or(p.Spec.MaxNodesPerWavelength, in.MaxElements)
}

// DescribesTraffic reports whether a flag was given that means nothing to an instance.
func (p *Plan) DescribesTraffic() bool {
	s := &p.Spec
	return p.Reading != ring.Reading{} || s.Type != "" || !s.Line.IsZero() || !s.Tributary.IsZero() || s.Order != nil
}

// DeclareSolver declares the flags that apply to any algorithm.
func (p *Plan) DeclareSolver(fs *flags.Set) {
	o := &p.Options
	fs.Section("Solving")
	fs.Func("time-limit", "use up to this `TIME`, such as 30s, and return the best found (default: a fixed amount of work, with a repeatable result)",
		flags.Into(&o.TimeLimit, parseTimeLimit))
	fs.Func("seed", fmt.Sprintf("`N` settles every random choice (default %d)", host.DefaultSeed), flags.Into(&o.Seed, func(text string) (*uint64, error) {
		seed, err := flags.Seed(text)
		return &seed, err
	}))
	fs.Func("threads", "use `N` cores (default 0: all)", flags.Into(&o.Threads, flags.Between(0, maxThreads)))
	p.DeclarePluginDirs(fs)
}

// DeclarePluginDirs declares the flag that says where external plugins are.
func (p *Plan) DeclarePluginDirs(fs *flags.Set) {
	fs.Func("plugin-dir", "look for ringgroom-plugin-NAME in `DIR`; may be repeated", flags.Into(&p.PluginDirs, func(text string) ([]string, error) {
		dir, err := flags.NotEmpty(text)
		return append(slices.Clip(p.PluginDirs), dir), err
	}))
}

// DeclareAlgorithm declares the flags that choose one algorithm.
func (p *Plan) DeclareAlgorithm(fs *flags.Set) {
	o := &p.Options
	fs.FuncP("algorithm", "a", fmt.Sprintf("the `NAME` of a plugin (default %s); see \"ringgroom plugins list\"", host.DefaultAlgorithm),
		flags.Into(&o.Algorithm, flags.NotEmpty))
	fs.Func("option", "set the algorithm's option `KEY=VALUE`; may be repeated", func(text string) error {
		key, value, ok := strings.Cut(text, "=")
		if !ok || key == "" {
			return fmt.Errorf("%.40q is not KEY=VALUE", text)
		}
		options := map[string]string{}
		maps.Copy(options, o.AlgorithmOptions)
		options[key], o.AlgorithmOptions = value, options
		return nil
	})
}

var positive = flags.Between(1, ringmodel.MaxG)

// readable returns a parser that has the traffic reader judge a setting, so that
// a bad one is reported along with the other flags. Unlike the fault of being
// empty, that of a setting names no file.
func readable(reading func(text string) ring.Reading) func(string) (string, error) {
	return func(text string) (string, error) {
		_, err := traffic.Read("nothing", strings.NewReader(""), reading(text))
		if fault, ok := errors.AsType[*ringmodel.InputError](err); ok && fault.File == "" {
			return "", errors.New(flagName.ReplaceAllString(fault.Cause, ""))
		}
		return flags.NotEmpty(text)
	}
}

var flagName = regexp.MustCompile(`--(unit|encoding) `)

// parseYes also takes the marks that people put in a spreadsheet's column.
func parseYes(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "y", "x", "1":
		return true, nil
	case "false", "no", "n", "0":
		return false, nil
	}
	return false, fmt.Errorf("%.40q is neither true nor false", text)
}

func parseOrder(text string) ([]string, error) {
	r := csv.NewReader(strings.NewReader(text))
	r.TrimLeadingSpace, r.FieldsPerRecord = true, -1
	lines, err := r.ReadAll()
	if err != nil || len(lines) == 0 {
		return nil, errors.New(`this is not a list of nodes; write A,B,C, or 'A,"Paris, Nord",C' if a name has a comma`)
	}
	return slices.Concat(lines...), nil
}

func parseTimeLimit(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(text)
	if n, notBare := strconv.ParseFloat(text, 64); notBare == nil && n > 0 && err != nil {
		return 0, fmt.Errorf("%.40s has no unit; write %[1]ss for seconds", text)
	}
	if err != nil || limit <= 0 {
		return 0, fmt.Errorf("%.40q is not a time above zero; write one such as 250ms, 30s or 5m", text)
	}
	return limit, nil
}
