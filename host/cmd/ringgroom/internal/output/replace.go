package output

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// drafts are the temporary files that this process has open.
var drafts sync.Map

// Replace makes path a file that holds what render writes, or leaves it as it
// was. A symbolic link there is replaced, not followed. Its error is an [*Error].
//
// Unlike [Target.Write] it does not wait for the disk, so it is for files whose
// damage by a power cut will be noticed and mended.
func Replace(path string, render func(io.Writer) error) error {
	return Failed(path, replace(path, false, render))
}

func replace(path string, durable bool, render func(io.Writer) error) error {
	f, err := newDraft(path)
	if err != nil {
		return err
	}
	defer discard(f)
	if old, err := os.Lstat(path); err == nil && old.Mode().IsRegular() {
		// Some file systems have neither owners nor modes to keep.
		keepOwner(f, old)
		_ = f.Chmod(old.Mode().Perm())
	}
	if err := buffered(f, render); err != nil {
		return err
	}
	if durable {
		if err := f.Sync(); err != nil {
			return err
		}
	}
	if err := f.Close(); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}

// Probe returns why [Replace] could not write path, as far as that can be known
// without writing it.
func Probe(path string) error {
	f, err := newDraft(path)
	switch dir := filepath.Dir(path); {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("there is no directory %s; create it first", dir)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("no file can be created in %s, which writing a file whole takes; choose another directory", dir)
	case err != nil:
		return err
	}
	discard(f)
	return nil
}

// newDraft creates a temporary file beside path. Unlike [os.CreateTemp], it
// leaves the permissions to the umask.
func newDraft(path string) (*os.File, error) {
	name := draftPrefix(filepath.Base(path)) + "-" + rand.Text()[:10] + ".tmp"
	f, err := os.OpenFile(filepath.Join(filepath.Dir(path), name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		drafts.Store(f, nil)
	}
	return f, err
}

// draftPrefix ties a draft to its file by a hash, since the file's own name may
// leave no room for more.
func draftPrefix(name string) string {
	sum := sha256.Sum256([]byte(name))
	return fmt.Sprintf(".ringgroom.%x", sum[:8])
}

func discard(f *os.File) {
	f.Close()
	os.Remove(f.Name())
	drafts.Delete(f)
}

// Abandon removes the temporary files of the writes under way. Call it just
// before an exit that does not wait for them.
func Abandon() {
	for f := range drafts.Range {
		discard(f.(*os.File))
	}
}

// Sweep removes the temporary files that a killed process left in dir while it
// was writing one of the named files. It spares those of other names, which
// another process may be writing.
func Sweep(dir string, names []string) error {
	ours := make(map[string]bool, len(names))
	for _, name := range names {
		ours[draftPrefix(name)] = true
	}
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if prefix, _, _ := strings.Cut(entry.Name(), "-"); ours[prefix] {
			os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
	return Failed(dir, err)
}
