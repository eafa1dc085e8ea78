package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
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
	fs := flags.New()
	run := cmd.define(fs)
	help := fs.BoolP("help", "h", false, "show this help")
	operands, err := fs.Read(args)
	if *help {
		return printText(cmd.usage(path, fs))
	}
	if err = errors.Join(err, cmd.countOperands(operands, err == nil)); err != nil {
		return &usageError{path, err}
	}
	c.operands = operands
	return run(c)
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
	}
	var names []string
	for _, sub := range cmd.subcommands {
		if names = append(names, sub.name); sub.name == word {
			return sub.dispatch(c, path+" "+word, rest)
		}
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

func (cmd *command) usage(path string, fs *flags.Set) string {
	operands := cmd.operands
	if fs == nil {
		operands = strings.ToUpper(cmd.noun())
	}
	var b strings.Builder
	fmt.Fprintf(&b, "Usage: %s [flags]\n\n%s\n", strings.TrimSpace(path+" "+operands), cmd.help)
	if cmd.examples != "" {
		fmt.Fprintf(&b, "\nExamples:\n  %s\n", strings.ReplaceAll(cmd.examples, "\n", "\n  "))
	}
	if fs != nil {
		return b.String() + fs.Help()
	}
	fmt.Fprintf(&b, "\n%s%ss:\n", operands[:1], cmd.noun()[1:])
	for _, sub := range cmd.subcommands {
		fmt.Fprintf(&b, "  %-11s %s\n", sub.name, sub.summary)
	}
	fmt.Fprintf(&b, "\nRun \"%s %s --help\" for its flags.\n", path, operands)
	return b.String()
}

func version() string {
	release := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		release = info.Main.Version
	}
	return fmt.Sprintf("ringgroom %s %s %s/%s\n", release, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// printText writes text to standard output.
func printText(text string) error {
	return output.Stdout().Write(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
