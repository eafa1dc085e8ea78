package main

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
)

// manual returns the text of the README and of each page in docs/, by name.
func manual(t *testing.T) map[string]string {
	pages := map[string]string{}
	for _, dir := range []string{root, root + "/docs"} {
		paths, err := filepath.Glob(dir + "/*.md")
		must(t, err)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			must(t, err)
			pages[strings.TrimPrefix(path, root+"/")] = string(text)
		}
	}
	return pages
}

var shellBlock = regexp.MustCompile("(?ms)^[ \t]*```sh\n(.*?)^[ \t]*```")

// shownCommands returns the lines of a page's sh blocks that run ringgroom.
func shownCommands(page string) (commands []string) {
	for _, block := range shellBlock.FindAllStringSubmatch(page, -1) {
		for line := range strings.Lines(strings.ReplaceAll(block[1], "\\\n", " ")) {
			line = strings.TrimSpace(line)
			if strings.HasPrefix(line, "ringgroom ") {
				commands = append(commands, line)
			}
		}
	}
	return commands
}

// TestDocs runs each page's commands in order, beside a copy of examples/.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the commands are for bash, which is not installed")
	}
	total := 0
	for name, text := range manual(t) {
		commands := shownCommands(text)
		total += len(commands)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			must(t, copyExamples(dir))
			for _, line := range commands {
				cmd := exec.Command("bash", "-o", "pipefail", "-c", line)
				cmd.Dir = dir
				if out, err := cmd.CombinedOutput(); err != nil {
					t.Fatalf("%s\n%v\n%s", line, err, out)
				}
			}
		})
	}
	if total == 0 {
		t.Error("the docs show no commands")
	}
}

// leaves visits every command that can be run, with the flags that it declares.
func leaves(visit func(cmd *command, path string, fs *flags.Set)) {
	rootCommand.walk("ringgroom", func(cmd *command, path string) {
		if cmd.define != nil {
			fs, _ := cmd.flags()
			visit(cmd, path, fs)
		}
	})
}

var shellWord = regexp.MustCompile(`([^\s"]|"[^"]*")+`)

func TestHelpFitsAndItsExamplesParse(t *testing.T) {
	leaves(func(cmd *command, path string, fs *flags.Set) {
		for line := range strings.Lines(cmd.usage(path, fs)) {
			if len(line) > len("\n")+80 {
				t.Errorf("%s: wider than 80 columns: %s", path, line)
			}
		}
		shown := 0
		for part := range strings.FieldsFuncSeq(cmd.examples, func(r rune) bool { return r == '|' || r == '\n' }) {
			if args, ok := strings.CutPrefix(strings.TrimSpace(part), path); ok {
				shown++
				operands, err := fs.Read(shellWord.FindAllString(args, -1))
				if err != nil || cmd.countOperands(operands, true) != nil {
					t.Errorf("%s: operands %q, error %v", part, operands, err)
				}
			}
		}
		if shown == 0 {
			t.Errorf("%s has no example", path)
		}
	})
}

func TestDocsNameEveryFlag(t *testing.T) {
	docs := strings.Join(slices.Collect(maps.Values(manual(t))), "\n")
	leaves(func(_ *command, path string, fs *flags.Set) {
		for _, name := range fs.Names() {
			if !regexp.MustCompile(flags.Spell(name) + `\b`).MatchString(docs) {
				t.Errorf("the docs do not mention %s %s", path, flags.Spell(name))
			}
		}
	})
}
