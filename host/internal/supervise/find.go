package supervise

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/sdk"
)

// Prefix starts the name of a plugin's executable.
const Prefix = "ringgroom-plugin-"

// The environment variables by which users say where plugins are.
const (
	pathKey   = "RINGGROOM_PLUGIN_PATH"
	attachKey = "RINGGROOM_ATTACH"
)

// A Source is where a plugin comes from. With neither Path nor Address, it is
// built in.
type Source struct {
	Name    string
	Path    string // absolute
	Address string // of a plugin that is already running: unix:PATH or tcp:HOST:PORT

	// These tell a rebuilt executable from the one that is still running.
	size, modified int64
}

// Builtin reports whether the plugin is part of this program.
func (s Source) Builtin() bool { return s.Path == "" && s.Address == "" }

// Find returns every plugin, by name. Of those with one name, the first of
// these wins: the one to attach to, those in dirs, those in the directories of
// RINGGROOM_PLUGIN_PATH, and the built-in one. Its errors are
// [*ringmodel.InputError].
func Find(dirs []string) ([]Source, error) {
	var sources []Source
	if setting := os.Getenv(attachKey); setting != "" {
		name, address, ok := strings.Cut(setting, "=")
		if !ok || name == "" || !strings.Contains(address, ":") {
			return nil, &ringmodel.InputError{Cause: fmt.Sprintf("%s is %.80q; give NAME=unix:PATH, as the plugin's --debug prints it", attachKey, setting)}
		}
		sources = append(sources, Source{Name: name, Address: address})
	}
	for _, dir := range dirs {
		found, err := scan(dir)
		if err != nil {
			return nil, &ringmodel.InputError{File: dir, Cause: fmt.Sprintf("cannot read this plugin directory: %v", Pathless(err))}
		}
		sources = append(sources, found...)
	}
	for _, dir := range filepath.SplitList(os.Getenv(pathKey)) {
		// As in PATH, a missing directory is no fault. Unlike there, an
		// empty entry is not the working directory: scan fails on it.
		found, _ := scan(dir)
		sources = append(sources, found...)
	}
	for _, d := range sdk.Registered() {
		sources = append(sources, Source{Name: d.Name})
	}
	slices.SortStableFunc(sources, func(a, b Source) int { return strings.Compare(a.Name, b.Name) })
	return slices.CompactFunc(sources, func(a, b Source) bool { return a.Name == b.Name }), nil
}

// Lookup returns the plugin that [Find] has under a name.
func Lookup(dirs []string, name string) (Source, error) {
	sources, err := Find(dirs)
	if err != nil {
		return Source{}, err
	}
	var names []string
	for _, source := range sources {
		if source.Name == name {
			return source, nil
		}
		names = append(names, Quote(source.Name))
	}
	remedy, flags := fmt.Sprintf("use one of %s, or give its directory", strings.Join(names, ", ")), "--plugin-dir"
	if len(sdk.Registered()) == 0 {
		remedy, flags = `for the built-in ones, import _ "github.com/ringgroom/ringgroom/plugins/builtin"`, ""
	}
	return Source{}, &ringmodel.InputError{Cause: fmt.Sprintf("unknown algorithm %.40q; %s", name, remedy), Flags: flags}
}

// scan returns the plugins in a directory. A file that lacks the permission to
// run is among them, so that its owner is told so.
func scan(dir string) ([]Source, error) {
	entries, err := os.ReadDir(dir)
	var sources []Source
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), Prefix) {
			if source, err := At(filepath.Join(dir, entry.Name())); err == nil && source.Name != "" {
				sources = append(sources, source)
			}
		}
	}
	return sources, err
}

// At returns the plugin whose executable is at path, named after that file.
func At(path string) (Source, error) {
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		err = errors.New("is a directory")
	}
	var absolute string
	if err == nil {
		absolute, err = filepath.Abs(path)
	}
	if err != nil {
		return Source{}, &ringmodel.InputError{File: path, Cause: fmt.Sprintf("%v; give the plugin's executable", Pathless(err))}
	}
	name := strings.TrimSuffix(strings.TrimPrefix(filepath.Base(path), Prefix), ".exe")
	return Source{Name: name, Path: absolute, size: info.Size(), modified: info.ModTime().UnixNano()}, nil
}

// Pathless drops the operation and the path from an error of the file system.
func Pathless(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Executable returns the file to run, which for a built-in plugin is this
// program's own.
func (s Source) Executable() (string, error) {
	if !s.Builtin() {
		return s.Path, nil
	}
	// On Linux the running program stays within reach even if its file is
	// replaced or removed. Its usual path reads better in a process list.
	const running = "/proc/self/exe"
	path, err := os.Executable()
	self, _ := os.Stat(running)
	if file, _ := os.Stat(path); self != nil && !os.SameFile(self, file) {
		return running, nil
	}
	return path, err
}
