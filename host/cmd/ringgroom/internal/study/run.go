package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/output"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// A Config says how to run a study.
type Config struct {
	// Path is the study's own, to which those in it are relative.
	Path string
	// Dir gets NAME.json for each plan and, unless a shard is run, summary.csv.
	Dir   string
	Shard Shard
	// Defaults hold where a cell is empty. Their threads are for the whole run.
	Defaults settings.Plan
	// NewHost is called once for each list of plugin directories. The caller
	// closes the hosts.
	NewHost func(pluginDirs []string) *host.Host
	// OnOutcome is called as each plan ends, from several goroutines.
	OnOutcome func(Outcome)
}

// An Outcome is what became of one plan.
type Outcome struct {
	Plan
	Err      error // why there is no plan, or nil
	Skipped  bool  // whether it was up to date already
	Warnings []string

	adms, wavelengths int
	quality           ringmodel.Quality
}

// Run brings the directory up to date with the study, on all cores. A plan that
// fails is only an outcome. Run returns an error if the configuration cannot be
// used or ctx ends; the plans that were finished are kept for the next run.
func (s *Study) Run(ctx context.Context, config Config) error {
	r := &runner{Config: config, hosts: map[string]*host.Host{}, solvers: map[[2]string]func() (solver, error){}}
	if err := errors.Join(r.protectInputs(s), r.checkDefaults(ctx, s)); err != nil {
		return err
	}
	plans := config.Shard.Of(s.Plans)
	var err error
	if r.store, err = openStore(config.Dir, plans, config.Shard); err != nil {
		return err
	}

	cores := cmp.Or(config.Defaults.Options.Threads, runtime.GOMAXPROCS(0))
	outcomes := make([]Outcome, len(plans))
	var taken, ended atomic.Int64
	var workers sync.WaitGroup
	for range min(cores, len(plans)) {
		workers.Go(func() {
			for i := int(taken.Add(1)) - 1; i < len(plans) && ctx.Err() == nil; i = int(taken.Add(1)) - 1 {
				// One core to a plan, until there are fewer plans left than cores.
				outcomes[i] = r.run(ctx, plans[i], max(1, cores/(len(plans)-int(ended.Load()))))
				ended.Add(1)
			}
		})
	}
	workers.Wait()
	if ctx.Err() != nil || !config.Shard.Whole() {
		return ctx.Err()
	}
	return output.Replace(filepath.Join(config.Dir, summaryFile), func(w io.Writer) error { return s.writeSummary(w, outcomes) })
}

type runner struct {
	Config
	store *store

	mu      sync.Mutex
	hosts   map[string]*host.Host                // by plugin directories
	solvers map[[2]string]func() (solver, error) // by those and the algorithm
}

// locate returns the path of a file that the study names, on Windows or not. It
// does not clean the path: ".." after a symbolic link is not the way back.
func (r *runner) locate(cell string) string {
	path := filepath.FromSlash(strings.ReplaceAll(cell, `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	dir, _ := filepath.Split(r.Path)
	return dir + path
}

// protectInputs refuses a directory in which a result would replace an input.
func (r *runner) protectInputs(s *Study) error {
	inputs := []string{r.Path}
	for _, p := range s.Plans {
		inputs = append(inputs, r.locate(p.Traffic))
	}
	slices.Sort(inputs)
	inputs = slices.Compact(inputs)
	if i := slices.IndexFunc(inputs, holds(r.Dir, s.Plans)); i >= 0 {
		return &ringmodel.InputError{File: inputs[i], Cause: "a result of the study would overwrite this input; choose another --out"}
	}
	return nil
}

// checkDefaults refuses a plugin directory or an algorithm that is not there.
// Left to fail every plan, a slip in either would remove all their files.
func (r *runner) checkDefaults(ctx context.Context, s *Study) error {
	defaults := r.Defaults
	if slices.Contains(s.columns, pluginDirColumn) {
		defaults.Options.Algorithm = "" // it may be in a row's directory
	}
	_, err := r.solverFor(ctx, &defaults)
	if _, broken := errors.AsType[*host.PluginError](err); broken {
		return nil
	}
	return err
}

// run brings one plan up to date, and reports its outcome unless ctx has ended.
func (r *runner) run(ctx context.Context, p Plan, threads int) Outcome {
	o := Outcome{Plan: p}
	var plan *ring.Plan
	switch plan, o.Skipped, o.Err = r.obtain(ctx, p, threads); {
	case o.Err == nil:
		o.adms, o.wavelengths, o.quality, o.Warnings = plan.ADMs, len(plan.Wavelengths), plan.Quality, plan.Warnings
	case ctx.Err() != nil:
		return o
	default:
		o.Err = errors.Join(o.Err, r.store.forget(p.Name))
	}
	r.OnOutcome(o)
	return o
}

// obtain loads a plan if it is up to date, and otherwise makes and saves it.
func (r *runner) obtain(ctx context.Context, p Plan, threads int) (plan *ring.Plan, loaded bool, err error) {
	s, badCells := r.settle(p, threads)
	// The file goes by the study's name for it, which may end up in the plan's
	// warnings and is the same from any working directory.
	file, unreadable := saved.ReadAs(p.Traffic, r.locate(p.Traffic))
	solver, unknown := r.solverFor(ctx, s)
	if err := errors.Join(badCells, unreadable, unknown); err != nil {
		return nil, false, err
	}
	inputs := fingerprint(file, s, solver)
	if plan := r.store.load(p.Name, inputs); plan != nil {
		return plan, true, nil
	}

	traffic, err := file.Traffic(s.Reading)
	if err != nil {
		return nil, false, err
	}
	if plan, err = solver.host.Plan(ctx, traffic, s.Spec, s.Options); err != nil {
		return nil, false, err
	}
	if salvaged(plan) {
		inputs = nil
	}
	return plan, false, r.store.save(p.Name, inputs, plan)
}

// settle lays a plan's cells over the defaults.
func (r *runner) settle(p Plan, threads int) (*settings.Plan, error) {
	s := r.Defaults
	s.Options.Threads, s.PluginDirs = threads, nil
	fs := s.Flags()
	var faults []error
	for _, c := range p.Cells {
		if c.Value == "" || slices.Contains(remarkColumns, c.Column) {
			continue
		}
		if c.Column == pluginDirColumn {
			c.Value = r.locate(c.Value)
		}
		if err := fs.Assign(c.Column, c.Value); err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", c.Column, err))
		}
	}
	s.PluginDirs = append(s.PluginDirs, r.Defaults.PluginDirs...)
	return &s, errors.Join(faults...)
}

// salvaged reports whether a plan is what a plugin had sent before it died, as
// when a scheduler ends a job's processes one by one. Another run may do better.
func salvaged(plan *ring.Plan) bool {
	crash := (&host.PluginError{Plugin: plan.Algorithm, Err: errors.New("")}).Error()
	return slices.ContainsFunc(plan.Warnings, func(warning string) bool { return strings.HasPrefix(warning, crash) })
}

// A solver is an algorithm and the host that runs it.
type solver struct {
	host *host.Host
	// identity changes with the algorithm, and with this program, which does
	// the rest of the work. It is "" if that cannot be told.
	identity string
}

var ownDigest = sync.OnceValues(host.Plugin{Builtin: true}.Digest)

// solverFor looks each algorithm up once, so a plugin that is slow to fail costs
// its time once.
func (r *runner) solverFor(ctx context.Context, s *settings.Plan) (solver, error) {
	dirs, name := strings.Join(s.PluginDirs, "\x00"), cmp.Or(s.Options.Algorithm, host.DefaultAlgorithm)
	r.mu.Lock()
	if r.hosts[dirs] == nil {
		r.hosts[dirs] = r.NewHost(s.PluginDirs)
	}
	h, lookUp := r.hosts[dirs], r.solvers[[2]string{dirs, name}]
	if lookUp == nil {
		lookUp = sync.OnceValues(func() (solver, error) { return identify(ctx, h, name) })
		r.solvers[[2]string{dirs, name}] = lookUp
	}
	r.mu.Unlock()
	return lookUp()
}

func identify(ctx context.Context, h *host.Host, name string) (solver, error) {
	plugin, err := h.Plugin(ctx, name)
	if err = cmp.Or(err, plugin.Err); err != nil {
		return solver{}, err
	}
	own, err := ownDigest()
	theirs := ""
	if err == nil && !plugin.Builtin {
		theirs, err = plugin.Digest()
	}
	if err != nil {
		return solver{host: h}, nil //nolint:nilerr // it can still plan, though never skip
	}
	return solver{h, strings.Join([]string{name, own, theirs}, " ")}, nil
}

// fingerprint returns all that a plan depends on, or nil if that is not known.
func fingerprint(traffic *saved.File, s *settings.Plan, solver solver) []byte {
	if solver.identity == "" {
		return nil
	}
	o := &s.Options
	inputs, _ := json.Marshal([]any{ // which cannot fail on these types
		solver.identity, traffic.Name, sha256.Sum256(traffic.Data), s.Reading, s.Spec,
		o.AlgorithmOptions, cmp.Or(o.Seed, new(uint64(host.DefaultSeed))), o.TimeLimit,
	})
	return inputs
}
