// Package scaffold writes a new Go plugin, as a module of its own.
package scaffold

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"text/template"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/output"
	"github.com/ringgroom/ringgroom/host/internal/supervise"
)

const module = "github.com/ringgroom/ringgroom"

//go:embed template
var templates embed.FS

var (
	// A name becomes part of a file's name, a module's path and a Go string.
	validName  = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]*$`)
	moduleLine = regexp.MustCompile(`(?m)^module ` + regexp.QuoteMeta(module) + `\r?\n`)
)

// Write makes dir a module that builds the plugin with the given name against a
// clone of this repository. The directory must be new or empty. If clone is "",
// Write looks for one around the working directory, and then where this program
// was built.
func Write(dir, name, clone string) error {
	if len(name) > 64 || !validName.MatchString(name) {
		return fmt.Errorf("%.80q cannot name a plugin; use up to 64 letters, digits and hyphens", name)
	}
	if entries, err := os.ReadDir(dir); len(entries) > 0 || err != nil && !errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("%s is in the way; remove it, or give another --dir", dir)
	}
	if clone == "" {
		clone = findClone()
	}
	if clone == "" {
		return errors.New("a plugin builds against a clone of ringgroom, and none was found; give its directory as --sdk")
	}
	files, err := render(name, clone)
	if err != nil {
		return err
	}
	return output.Failed(dir, write(dir, files))
}

// render returns each file's content by its name. The module starts with the
// clone's own requirements and checksums, so it builds with no further download.
func render(name, clone string) (map[string][]byte, error) {
	requirements, ok := readRequirements(clone)
	sums, err := os.ReadFile(filepath.Join(clone, "go.sum"))
	if !ok || err != nil {
		return nil, fmt.Errorf("%s is not a clone of ringgroom; give --sdk the directory that holds its go.mod", clone)
	}
	clone, err = filepath.Abs(clone)
	if err != nil {
		return nil, err
	}
	data := map[string]string{
		"Name": name, "Executable": supervise.Prefix + name,
		"Module": module, "Clone": filepath.ToSlash(clone), "Requirements": requirements,
	}
	files := map[string][]byte{"go.sum": sums}
	for _, t := range template.Must(template.ParseFS(templates, "template/*")).Templates() {
		var content bytes.Buffer
		if err := t.Execute(&content, data); err != nil {
			return nil, err
		}
		files[strings.TrimSuffix(t.Name(), ".tmpl")] = content.Bytes()
	}
	return files, nil
}

// write writes all of the files or none.
func write(dir string, files map[string][]byte) error {
	err := os.MkdirAll(dir, 0o777)
	for name, content := range files {
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), content, 0o666)
		}
	}
	if err != nil {
		for name := range files {
			os.Remove(filepath.Join(dir, name))
		}
	}
	return err
}

// readRequirements returns what follows the module line of a clone's go.mod, or
// false if dir is no clone.
func readRequirements(dir string) (string, bool) {
	mod, _ := os.ReadFile(filepath.Join(dir, "go.mod"))
	at := moduleLine.FindIndex(mod)
	if at == nil {
		return "", false
	}
	return string(mod[at[1]:]), true
}

func findClone() string {
	here, _ := os.Getwd()
	_, source, _, _ := runtime.Caller(0) // not absolute if built with -trimpath
	for _, dir := range []string{here, source} {
		for ; filepath.IsAbs(dir) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if _, ok := readRequirements(dir); ok {
				return dir
			}
		}
	}
	return ""
}
