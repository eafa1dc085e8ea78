//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
)

func TestCandidates(t *testing.T) {
	plugins := t.TempDir()
	for _, name := range []string{"mine", "$(mine)"} {
		must(t, os.WriteFile(filepath.Join(plugins, "ringgroom-plugin-"+name), nil, 0o777))
	}
	for line, want := range map[string]string{
		"pl":                      "plan plugins",
		"help pl":                 "plan plugins",
		"--v":                     "--version",
		"generate g":              "gravity",
		"generate hub --hu":       "--hubs",
		"completion ":             "bash zsh fish",
		"plugins check se":        "search setcover",
		"plan x --max-":           "--max-wavelengths --max-nodes-per-wavelength --max-switched --max-moves",
		"plan x --ring b":         "blsr2 blsr4",
		"plan x --ring=b":         "--ring=blsr2 --ring=blsr4",
		"plan x --ring = b":       "blsr2 blsr4",
		"plan x --decimal =":      "point comma",
		"plan --bad --line stm-1": "STM-1 STM-16",
		"solve --format ":         "text json",
		"compare -a it":           "iterative",
		"plan --restricted --ret": "--retire",
		"plan --from ":            "",
		"plan ":                   "",
		"nonesuch ":               "",

		"batch --plugin-dir " + plugins + " -a m":            "matching mine",
		"plan --plugin-dir = " + plugins + " --algorithm mi": "mine",
		"plan --plugin-dir " + plugins + " -a $":             "",
	} {
		var got []string
		for candidate := range strings.Lines(rootCommand.complete(strings.Split(line, " "))) {
			got = append(got, strings.Fields(candidate)[0])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q is completed by %q, want %q", line, got, want)
		}
	}
}

// TestCompletionInShells types each line into an interactive shell, with a tab at
// its end, and looks at the line that results.
func TestCompletionInShells(t *testing.T) {
	lines := [][2]string{
		{"ringgroom tra", "ringgroom translate"},
		{"ringgroom plan x --trib", "ringgroom plan x --tributary"},
		{"ringgroom plan x --ring u", "ringgroom plan x --ring upsr"},
		{"ringgroom plan x --line=OC-19", "ringgroom plan x --line=OC-192"},
		{"ringgroom plan x -a intu", "ringgroom plan x -a inturn"},
		{"ringgroom plan traf", "ringgroom plan traffic.csv"},
		{"ringgroom plan x --from traf", "ringgroom plan x --from traffic.csv"},
	}
	var keys, want, asFish strings.Builder
	for _, line := range lines {
		keys.WriteString(line[0] + "\t\x01echo \x05 >>completed\n") // Ctrl-A and Ctrl-E go to the ends of the line
		want.WriteString(line[1] + "\n")
		// Fish edits no line without a terminal, but says how it would complete one.
		asFish.WriteString("echo (string replace -r '[^ ]*$' '' -- '" + line[0] + "')(complete -C '" + line[0] + "' | cut -f1) >>completed\n")
	}
	for _, c := range []struct{ command, input string }{
		{"bash --norc -i", "source <(ringgroom completion bash)\n" + keys.String()},
		{"fish --no-config", "ringgroom completion fish | source\n" + asFish.String()},
	} {
		args := strings.Fields(c.command)
		t.Run(args[0], func(t *testing.T) {
			if _, err := exec.LookPath(args[0]); err != nil {
				t.Skip("needs " + args[0])
			}
			dir := t.TempDir()
			must(t, os.WriteFile(dir+"/traffic.csv", nil, 0o666))
			cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
			cmd.Dir, cmd.Stdin = dir, strings.NewReader(c.input)
			cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + dir, "TERM=dumb", "RINGGROOM_PLUGIN_PATH=" + pluginDir(t)}
			cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // away from the tester's terminal
			out, err := cmd.CombinedOutput()
			if got, _ := os.ReadFile(dir + "/completed"); err != nil || string(got) != want.String() {
				t.Errorf("%v\n%s\nthe lines became\n%s", err, out, got)
			}
		})
	}
}

func TestManPageHasEveryCommandAndFlag(t *testing.T) {
	page := manPage(rootCommand)
	leaves(func(cmd *command, path string, fs *flags.Set) {
		_, section, found := strings.Cut(page, `.SS "`+escapeRoff(cmd.synopsis(path)))
		section, _, _ = strings.Cut(section, "\n.S")
		for _, name := range fs.Names() {
			if !found || name != "help" && !strings.Contains(section, escapeRoff(flags.Spell(name))) {
				t.Errorf("the page lacks %s %s", path, flags.Spell(name))
			}
		}
	})

	if _, err := exec.LookPath("groff"); err != nil {
		t.Skip("needs groff to set the page")
	}
	groff := exec.Command("groff", "-man", "-Tutf8", "-ww", "-z")
	groff.Stdin = strings.NewReader(page)
	if warnings, err := groff.CombinedOutput(); err != nil || len(warnings) > 0 {
		t.Errorf("%v\n%s", err, warnings)
	}
}
