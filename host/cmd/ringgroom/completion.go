package main

import (
	"embed"
	"regexp"
	"strings"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
)

// completeWord is the unlisted command by which the shells' scripts ask for
// candidates, so that they know the plugins of the moment and never go out of date.
const completeWord = "__complete"

//go:embed shells
var shellScripts embed.FS

var completionCommand = &command{
	name:     "completion",
	operands: "SHELL",
	summary:  "write the script that completes commands in bash, zsh or fish",
	help: `Write the script with which bash, zsh or fish completes commands, flags and
values such as rates and algorithms. Load it in the shell's start-up file; in
zsh, after compinit.`,
	examples: `source <(ringgroom completion bash)
source <(ringgroom completion zsh)
ringgroom completion fish | source`,
	define: func(fs *flags.Set) func(*call) error {
		shells := []string{"bash", "zsh", "fish"}
		fs.Offer(flags.Operands, flags.Words(shells...))
		return func(c *call) error {
			shell, err := flags.OneOf(shells...)(c.operands[0])
			if err != nil {
				return err
			}
			script, err := shellScripts.ReadFile("shells/ringgroom." + shell)
			if err != nil {
				return err
			}
			// A checkout may have changed the line ends.
			return printText(strings.ReplaceAll(string(script), "\r\n", "\n"))
		}
	},
}

// plainWord matches what needs no quoting in any shell. A plugin is named after
// its file, which may be called anything.
var plainWord = regexp.MustCompile(`^[\pL\pN_.,=+-]+$`)

// complete returns the candidates for the last of the words that follow cmd. Each
// is a line, with a tab before its description if it has one.
func (cmd *command) complete(words []string) string {
	if len(words) == 0 {
		words = []string{""}
	}
	before, word := words[:len(words)-1], words[len(words)-1]
	typed := strings.ToLower(strings.TrimPrefix(word, "=")) // bash makes a word of the sign
	var lines strings.Builder
	for _, c := range cmd.candidates(before, word) {
		if strings.HasPrefix(strings.ToLower(c.Word), typed) && plainWord.MatchString(c.Word) {
			lines.WriteString(strings.TrimSuffix(c.Word+"\t"+c.Description, "\t") + "\n")
		}
	}
	return lines.String()
}

func (cmd *command) candidates(before []string, word string) (candidates []flags.Candidate) {
	switch {
	case cmd.define != nil:
		fs, _ := cmd.flags()
		return fs.Complete(before, word)
	case len(before) > 0 && before[0] == "help":
		return cmd.candidates(before[1:], word)
	case len(before) > 0:
		if sub := cmd.subcommand(before[0]); sub != nil {
			return sub.candidates(before[1:], word)
		}
		return nil
	case strings.HasPrefix(word, "-"):
		return []flags.Candidate{{Word: "--help", Description: "show this help"}, {Word: "--version", Description: "name this build"}}
	}
	for _, sub := range cmd.subcommands {
		candidates = append(candidates, flags.Candidate{Word: sub.name, Description: sub.summary})
	}
	return append(candidates, flags.Candidate{Word: "help", Description: "describe a command"})
}
