package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/output"
)

// A command is one word of the command line. It has either subcommands or define.
type command struct {
	name     string
	operands string // as in "RESULT INPUT"; one in brackets may be left out
	summary  string // one line, for the list of commands
	help     string // paragraphs within 80 columns
	examples string // one to a line

	subcommands []*command
	// define declares the command's flags. It returns what to do once they are
	// set and the operands are counted.
	define func(fs *flags.Set) func(c *call) error
}

// dispatch runs cmd, which the user reached by typing path.
func (cmd *command) dispatch(c *call, path string, args []string) error {
	if cmd.define == nil {
		return cmd.descend(c, path, args)
	}
	fs, run := cmd.flags()
	operands, err := fs.Read(args)
	if help, _ := fs.GetBool("help"); help {
		return printText(cmd.usage(path, fs))
	}
	if err := errors.Join(err, cmd.countOperands(operands, err == nil)); err != nil {
		return &usageError{path, err}
	}
	c.operands = operands
	return run(c)
}

// flags returns the flags of a command without subcommands, and what to do once
// they are set.
func (cmd *command) flags() (*flags.Set, func(*call) error) {
	fs := flags.New()
	run := cmd.define(fs)
	fs.BoolP("help", "h", false, "show this help")
	return fs, run
}

// subcommand returns the subcommand with a name, or nil.
func (cmd *command) subcommand(name string) *command {
	for _, sub := range cmd.subcommands {
		if sub.name == name {
			return sub
		}
	}
	return nil
}

// walk visits cmd and every command below it, in the order of their lists.
func (cmd *command) walk(path string, visit func(cmd *command, path string)) {
	visit(cmd, path)
	for _, sub := range cmd.subcommands {
		sub.walk(path+" "+sub.name, visit)
	}
}

func (cmd *command) descend(c *call, path string, args []string) error {
	if len(args) == 0 {
		fmt.Fprint(c.stderr, cmd.usage(path, nil))
		return exit(exitUsage, nil)
	}
	word, rest := args[0], args[1:]
	switch {
	case word == "help" && len(rest) > 0 && rest[0] != "help":
		return cmd.descend(c, path, append(rest, "--help"))
	case word == "help", word == "--help", word == "-h":
		return printText(cmd.usage(path, nil))
	case word == "version", word == "--version":
		return printText(version())
	case word == completeWord:
		return printText(cmd.complete(rest))
	}
	if sub := cmd.subcommand(word); sub != nil {
		return sub.dispatch(c, path+" "+word, rest)
	}
	var names []string
	for _, sub := range cmd.subcommands {
		names = append(names, sub.name)
	}
	if strings.HasPrefix(word, "-") {
		return &usageError{path, fmt.Errorf("the %s comes before any flag; start with %s", cmd.noun(), flags.List(names))}
	}
	return &usageError{path, flags.Unknown(cmd.noun(), word, names)}
}

// noun returns what the subcommands are called.
func (cmd *command) noun() string { return strings.ToLower(cmp.Or(cmd.operands, "command")) }

// countOperands reports spare operands only if it is sure of them: after a bad
// flag, one may be that flag's value.
func (cmd *command) countOperands(given []string, sure bool) error {
	wanted := strings.Fields(cmd.operands)
	switch n := len(given); {
	case n < len(wanted) && !strings.HasPrefix(wanted[n], "["):
		return fmt.Errorf("%s is missing; write %s %s", wanted[n], cmd.name, cmd.operands)
	case n > len(wanted) && sure:
		return fmt.Errorf("%.60q is one argument too many; quote a value that has blanks in it", given[len(wanted)])
	}
	if i := slices.Index(given, ""); i >= 0 && sure {
		return fmt.Errorf("%s is empty", strings.Trim(wanted[i], "[]"))
	}
	return nil
}

// synopsis returns the form of a command line that starts with path.
func (cmd *command) synopsis(path string) string {
	operands := cmd.operands
	if cmd.define == nil {
		operands = strings.ToUpper(cmd.noun())
	}
	return strings.TrimSpace(path+" "+operands) + " [flags]"
}

// usage returns the command's help. It has no flags if it has subcommands.
func (cmd *command) usage(path string, fs *flags.Set) string {
	var b strings.Builder
	fmt.Fprintf(&b, "Usage: %s\n\n%s\n", cmd.synopsis(path), cmd.help)
	if cmd.examples != "" {
		fmt.Fprintf(&b, "\nExamples:\n  %s\n", strings.ReplaceAll(cmd.examples, "\n", "\n  "))
	}
	if fs != nil {
		return b.String() + fs.Help()
	}
	operands := strings.ToUpper(cmd.noun())
	fmt.Fprintf(&b, "\n%s%ss:\n", operands[:1], cmd.noun()[1:])
	for _, sub := range cmd.subcommands {
		fmt.Fprintf(&b, "  %-11s %s\n", sub.name, sub.summary)
	}
	fmt.Fprintf(&b, "\nRun \"%s %s --help\" for its flags.\n", path, operands)
	return b.String()
}

// printText writes text to standard output.
func printText(text string) error {
	return output.Stdout().Write(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
