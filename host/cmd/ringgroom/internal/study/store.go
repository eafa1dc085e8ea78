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
	"slices"
	"sync"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/output"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/report"
)

const (
	summaryFile = "summary.csv"
	pageFile    = "summary.html"
	secondsFile = "seconds.csv"
	sealDir     = ".ringgroom"
	secondsDir  = ".seconds"
)

// overviews are the files that speak of the whole study.
var overviews = []string{summaryFile, pageFile, secondsFile}

// A store is a study's output directory.
//
// Each plan has a seal: one hash of its inputs and of its file. A plan is up to
// date if its seal comes out the same again. So no order of writes, and no kill
// between them, can pass off an old or a damaged plan as a good one. Processes
// that make different plans share no file, and need no lock.
//
// A plan's timing differs from run to run, so it has a file apart.
type store struct {
	dir string
	// dropOverviews removes them, once, before they could become untrue.
	dropOverviews func() error
}

// openStore makes dir ready for the plans, and clears away what a killed run
// left of them.
func openStore(dir string, plans []Plan, shard Shard) (*store, error) {
	s := &store{dir, sync.OnceValue(func() (err error) {
		for _, name := range overviews {
			err = errors.Join(err, remove(filepath.Join(dir, name)))
		}
		return err
	})}
	var files, names []string
	for _, p := range plans {
		files, names = append(files, planFile(p.Name)), append(names, p.Name)
	}
	if shard.Whole() {
		files = append(files, overviews...)
	}
	for _, sub := range []string{sealDir, secondsDir} {
		if err := os.MkdirAll(filepath.Join(dir, sub), 0o777); err != nil {
			return nil, output.Failed(dir, err)
		}
		if err := output.Sweep(filepath.Join(dir, sub), names); err != nil {
			return nil, err
		}
	}
	if len(files) == 0 {
		return s, nil
	}
	return s, errors.Join(output.Failed(dir, output.Probe(filepath.Join(dir, files[0]))), output.Sweep(dir, files))
}

func planFile(name string) string { return name + ".json" }

func (s *store) paths(name string) (plan, seal, seconds string) {
	return filepath.Join(s.dir, planFile(name)), filepath.Join(s.dir, sealDir, name), filepath.Join(s.dir, secondsDir, name)
}

func newSeal(inputs []byte) hash.Hash {
	seal := sha256.New()
	seal.Write(inputs)
	return seal
}

func sealText(seal hash.Hash) []byte { return fmt.Appendf(nil, "%x\n", seal.Sum(nil)) }

// A timing is how long a plan took to make, from reading its input to checking
// it. The zero timing is unknown.
type timing struct {
	seconds float64
	threads int
}

// load returns the result that was saved for these inputs, or nil if there is none.
func (s *store) load(name string, inputs []byte) (*saved.Result, timing) {
	planPath, sealPath, secondsPath := s.paths(name)
	sealed, err := os.ReadFile(sealPath)
	if err != nil {
		return nil, timing{}
	}
	file, err := saved.ReadAs(planPath, planPath)
	if err != nil {
		return nil, timing{}
	}
	seal := newSeal(inputs)
	seal.Write(file.Data)
	if !bytes.Equal(sealText(seal), sealed) {
		return nil, timing{}
	}
	result, _ := file.Result()
	var took timing
	text, _ := os.ReadFile(secondsPath)
	if _, err := fmt.Sscanln(string(text), &took.seconds, &took.threads); err != nil {
		return result, timing{} // a lost timing is not worth making the plan again
	}
	return result, took
}

// save writes a result. With no inputs it stays unsealed, to be made again.
func (s *store) save(name string, inputs []byte, result *saved.Result, took timing) error {
	planPath, sealPath, secondsPath := s.paths(name)
	if err := errors.Join(s.dropOverviews(), remove(sealPath)); err != nil {
		return err
	}
	seal := newSeal(inputs)
	if err := output.Replace(planPath, func(w io.Writer) error { return result.Write(io.MultiWriter(w, seal), report.JSON) }); err != nil {
		return err
	}
	if err := replace(secondsPath, fmt.Appendln(nil, took.seconds, took.threads)); err != nil || inputs == nil {
		return err
	}
	return replace(sealPath, sealText(seal))
}

// forget removes what an earlier run saved of a plan that has now failed.
func (s *store) forget(name string) error {
	planPath, sealPath, secondsPath := s.paths(name)
	return errors.Join(s.dropOverviews(), remove(sealPath), remove(planPath), remove(secondsPath))
}

func replace(path string, data []byte) error {
	return output.Replace(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return output.Failed(path, err)
	}
	return nil
}

// resultFiles returns the names of the files that a study of these plans writes.
func resultFiles(plans []Plan) []string {
	files := slices.Clone(overviews)
	for _, p := range plans {
		files = append(files, planFile(p.Name))
	}
	return files
}

// holds returns a test of whether a file is one that the plans, in dir, would
// replace. It is if either it or the file that it links to has one of their names.
func holds(dir string, plans []Plan) func(path string) bool {
	home, _ := os.Stat(dir)
	outputs := map[string]bool{}
	for _, file := range resultFiles(plans) {
		outputs[foldName(file)] = true
	}
	named := func(path string) bool {
		parent, base := filepath.Split(path)
		if !outputs[foldName(base)] {
			return false
		}
		info, _ := os.Stat(parent + ".")
		return os.SameFile(info, home) || resolve(parent+".") == resolve(dir) // which need not exist yet
	}
	return func(path string) bool {
		target, err := filepath.EvalSymlinks(path)
		return named(path) || err == nil && named(target)
	}
}
