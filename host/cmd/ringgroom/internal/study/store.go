package study

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/output"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/report"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

const (
	summaryFile = "summary.csv"
	sealDir     = ".ringgroom"
)

// A store is a study's output directory.
//
// Each plan has a seal: one hash of its inputs and of its file. A plan is up to
// date if its seal comes out the same again. So no order of writes, and no kill
// between them, can pass off an old or a damaged plan as a good one. Processes
// that make different plans share no file, and need no lock.
type store struct {
	dir string
	// dropSummary removes the summary, once, before it could become untrue.
	dropSummary func() error
}

// openStore makes dir ready for the plans, and clears away what a killed run
// left of them.
func openStore(dir string, plans []Plan, shard Shard) (*store, error) {
	summary := filepath.Join(dir, summaryFile)
	s := &store{dir, sync.OnceValue(func() error { return remove(summary) })}
	if err := os.MkdirAll(filepath.Join(dir, sealDir), 0o777); err != nil {
		return nil, output.Failed(dir, err)
	}
	var files, seals []string
	for _, p := range plans {
		files, seals = append(files, planFile(p.Name)), append(seals, p.Name)
	}
	if shard.Whole() {
		files = append(files, summaryFile)
	}
	if len(files) == 0 {
		return s, nil
	}
	return s, errors.Join(
		output.Failed(dir, output.Probe(filepath.Join(dir, files[0]))),
		output.Sweep(dir, files),
		output.Sweep(filepath.Join(dir, sealDir), seals))
}

func planFile(name string) string { return name + ".json" }

func (s *store) paths(name string) (plan, seal string) {
	return filepath.Join(s.dir, planFile(name)), filepath.Join(s.dir, sealDir, name)
}

func newSeal(inputs []byte) hash.Hash {
	seal := sha256.New()
	seal.Write(inputs)
	return seal
}

func sealText(seal hash.Hash) []byte { return fmt.Appendf(nil, "%x\n", seal.Sum(nil)) }

// load returns the plan that was saved for these inputs, or nil if there is none.
func (s *store) load(name string, inputs []byte) *ring.Plan {
	planPath, sealPath := s.paths(name)
	sealed, err := os.ReadFile(sealPath)
	if err != nil {
		return nil
	}
	file, err := saved.ReadAs(planPath, planPath)
	if err != nil {
		return nil
	}
	seal := newSeal(inputs)
	if seal.Write(file.Data); !bytes.Equal(sealText(seal), sealed) {
		return nil
	}
	plan, _ := ring.ParsePlan(planPath, file.Data)
	return plan
}

// save writes a plan. With no inputs it stays unsealed, to be made again.
func (s *store) save(name string, inputs []byte, plan *ring.Plan) error {
	if err := s.dropSummary(); err != nil {
		return err
	}
	planPath, sealPath := s.paths(name)
	seal := newSeal(inputs)
	err := output.Replace(planPath, func(w io.Writer) error { return report.Write(io.MultiWriter(w, seal), plan, report.JSON) })
	if err != nil || inputs == nil {
		return errors.Join(err, remove(sealPath))
	}
	return output.Replace(sealPath, func(w io.Writer) error {
		_, err := w.Write(sealText(seal))
		return err
	})
}

// forget removes what an earlier run saved of a plan that has now failed.
func (s *store) forget(name string) error {
	planPath, sealPath := s.paths(name)
	return errors.Join(s.dropSummary(), remove(sealPath), remove(planPath))
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return output.Failed(path, err)
	}
	return nil
}

// holds returns a test of whether a file is one that the plans, in dir, would
// replace. It is if either it or the file that it links to has one of their names.
func holds(dir string, plans []Plan) func(path string) bool {
	home, err := os.Stat(dir)
	if err != nil {
		return func(string) bool { return false }
	}
	outputs := map[string]bool{summaryFile: true}
	for _, p := range plans {
		outputs[foldName(planFile(p.Name))] = true
	}
	named := func(path string) bool {
		parent, base := filepath.Split(path)
		info, err := os.Stat(parent + ".")
		return err == nil && os.SameFile(info, home) && outputs[foldName(base)]
	}
	return func(path string) bool {
		target, err := filepath.EvalSymlinks(path)
		return named(path) || err == nil && named(target)
	}
}
