package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/problem"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
	"github.com/ringgroom/ringgroom/host/internal/bug"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// A Config says how to run a study.
type Config struct {
	// Dir gets NAME.json for each plan and, unless a shard is run, the overviews.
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
	Figures *saved.Figures // nil if there is no plan
	Err     error          // why there is none
	Skipped bool           // whether it was up to date already

	algorithm string
	took      timing
}

// Run brings the directory up to date with the study, on all cores. A plan that
// fails is only an outcome. Run returns an error if the configuration cannot be
// used or ctx ends; the plans that were finished are kept for the next run.
func (s *Study) Run(ctx context.Context, config Config) error {
	r := &runner{Config: config, path: s.path, hosts: map[string]*host.Host{}, solvers: map[[2]string]func() (solver, error){}}
	if err := errors.Join(r.protectInputs(s), r.openDefaults(ctx, s)); err != nil {
		return err
	}
	plans := config.Shard.Of(s.Plans)
	var err error
	r.store, err = openStore(config.Dir, plans, config.Shard)
	if err != nil {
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
	return s.writeOverviews(config.Dir, outcomes)
}

type runner struct {
	Config
	path        string // the study's
	store       *store
	defaultLive saved.InService // that of the defaults

	mu      sync.Mutex
	hosts   map[string]*host.Host                // by plugin directories
	solvers map[[2]string]func() (solver, error) // by those and the algorithm
}

// protectInputs refuses a directory in which a result would replace an input, or
// be taken for one by the next run.
func (r *runner) protectInputs(s *Study) error {
	inputs := []string{r.path, r.Defaults.Live, r.Defaults.ADMs}
	for _, p := range s.Plans {
		inputs = append(inputs, locate(r.path, p.Input.Value), locate(r.path, p.cell(liveColumn)), locate(r.path, p.cell(admsColumn)))
	}
	slices.Sort(inputs)
	inputs = slices.Compact(inputs)
	if i := slices.IndexFunc(inputs, holds(r.Dir, s.Plans)); i >= 0 {
		return &ringmodel.InputError{File: inputs[i], Cause: "a result of the study would overwrite this input; choose another --out"}
	}
	files := resultFiles(s.Plans)
	for _, pattern := range s.patterns {
		if wouldMatch(r.path, pattern, r.Dir, files) {
			return &ringmodel.InputError{File: s.File, Cause: fmt.Sprintf("%.60q would match the study's own results; narrow it, or choose another --out", pattern)}
		}
	}
	return nil
}

// openDefaults refuses a live ring, a plugin directory or an algorithm that is not
// there. Left to fail every plan, a slip in one would remove all their files.
func (r *runner) openDefaults(ctx context.Context, s *Study) error {
	defaults := r.Defaults
	var err error
	r.defaultLive, err = saved.OpenInService(defaults.Live, defaults.ADMs)
	if err != nil {
		return err
	}
	if files := r.defaultLive; files.ADMs != nil && files.ADMs.Data == nil && !slices.Contains(s.columns, liveColumn) {
		if _, err := files.Read(defaults.Reading); err != nil { // only reading tells a sheet from a slip
			return err
		}
	}
	if slices.Contains(s.columns, pluginDirColumn) {
		defaults.Options.Algorithm = "" // it may be in a row's directory
	}
	_, err = r.solverFor(ctx, &defaults)
	if _, broken := errors.AsType[*host.PluginError](err); broken {
		return nil
	}
	return err
}

// run brings one plan up to date, and reports its outcome unless ctx has ended.
func (r *runner) run(ctx context.Context, p Plan, threads int) Outcome {
	o := Outcome{Plan: p}
	o.Err = bug.Catch("the plan", func() error { return r.obtain(ctx, &o, threads) })
	if o.Err != nil {
		if ctx.Err() != nil {
			return o
		}
		o.Figures, o.Err = nil, errors.Join(o.Err, r.store.forget(p.Name))
	}
	r.OnOutcome(o)
	return o
}

// obtain loads a plan if it is up to date, and otherwise makes and saves it.
func (r *runner) obtain(ctx context.Context, o *Outcome, threads int) error {
	s, badCells := r.settle(&o.Plan, threads)
	o.algorithm = cmp.Or(s.Options.Algorithm, host.DefaultAlgorithm)
	input, badInput := r.read(o.Input.Value)
	live, badLive := r.readLive(&o.Plan)
	solver, unknown := r.solverFor(ctx, s)
	if err := errors.Join(badCells, badInput, badLive, unknown); err != nil {
		return err
	}
	inputs := fingerprint(solver, o.Input.Column, s, input, live.Live, live.ADMs)
	if result, took := r.store.load(o.Name, inputs); result != nil {
		o.Figures, o.took, o.Skipped = result.Figures(), took, true
		return nil
	}

	began, read := time.Now(), problem.Ring
	if o.Input.Column == instanceColumn {
		read = problem.Instance
	}
	p, err := read(input, live, s)
	if err != nil {
		return err
	}
	result, err := p.Solve(ctx, solver.host, s.Options)
	if err != nil {
		return err
	}
	o.Figures, o.took = result.Figures(), timing{time.Since(began).Seconds(), cmp.Or(s.Options.Threads, runtime.GOMAXPROCS(0))}
	if o.Figures.Ending == ringmodel.Crashed {
		// A scheduler may end a job's processes one by one, so another run may do better.
		inputs = nil
	}
	return r.store.save(o.Name, inputs, result, o.took)
}

// settle lays a plan's cells over the defaults.
func (r *runner) settle(p *Plan, threads int) (*settings.Plan, error) {
	var cells settings.Plan
	var faults []error
	for _, c := range p.Cells {
		if c.Value == "" || slices.Contains(remarkColumns, c.Column) {
			continue
		}
		if c.Column == pluginDirColumn {
			c.Value = locate(r.path, c.Value)
		}
		if err := cells.Set(c.Column, c.Value); err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", c.Column, err))
		}
	}
	if p.Input.Column == instanceColumn && len(cells.RingOnly()) > 0 {
		faults = append(faults, fmt.Errorf("an instance is not a ring's traffic; leave empty: %s", strings.Join(cells.RingOnly(), ", ")))
	}
	defaults := r.Defaults
	defaults.Options.Threads = threads
	s := cells.Over(defaults)
	s.PluginDirs = slices.Concat(cells.PluginDirs, defaults.PluginDirs)
	return s, errors.Join(faults...)
}

// read reads a file that the study names. It goes by that name, which may end up
// in a plan's warnings and is the same from any working directory.
func (r *runner) read(cell string) (*saved.File, error) {
	file, err := saved.ReadAs(cell, locate(r.path, cell))
	if err != nil && isPattern(r.path, cell) {
		err = &ringmodel.InputError{File: cell, Cause: "no file matches this pattern; check it, relative to the study"}
	}
	return file, err
}

// readLive returns the files of a plan's ring in service.
func (r *runner) readLive(p *Plan) (files saved.InService, _ error) {
	if p.Input.Column == instanceColumn {
		return files, nil
	}
	files = r.defaultLive
	var badLive, badADMs error
	if cell := p.cell(liveColumn); cell != "" {
		files.Live, badLive = saved.ReadAs(cell, locate(r.path, cell))
	}
	if cell := p.cell(admsColumn); cell != "" {
		files.ADMs, badADMs = saved.OpenADMs(cell, locate(r.path, cell))
	}
	return files, errors.Join(badLive, badADMs)
}
