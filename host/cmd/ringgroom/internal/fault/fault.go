// Package fault lays errors out for people.
package fault

import (
	"strings"

	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// List returns the errors that [errors.Join] made err from, at any depth, or
// else err alone. It returns none for nil.
func List(err error) []error {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		if err == nil {
			return nil
		}
		return []error{err}
	}
	var list []error
	var texts []string
	for _, part := range joined.Unwrap() {
		list, texts = append(list, List(part)...), append(texts, part.Error())
	}
	if strings.Join(texts, "\n") != err.Error() {
		return []error{err} // it has words of its own
	}
	return list
}

// Lines returns the message of one error as lines that are safe on a terminal.
// A fault in an input is always one line, whatever text it quotes.
func Lines(err error) []string {
	lines := []string{err.Error()}
	if input, ok := err.(*ringmodel.InputError); !ok { //nolint:errorlint // a wrapper may add lines
		lines = strings.Split(strings.TrimRight(err.Error(), "\n"), "\n")
	} else if input.Flags != "" {
		lines[0] += " (" + input.Flags + ")"
	}
	for i, line := range lines {
		lines[i] = safe.Terminal(strings.ReplaceAll(line, "\t", "    "))
	}
	return lines
}

// Brief returns the first line of each error in err, as one line for a table.
func Brief(err error) string {
	var firsts []string
	for _, part := range List(err) {
		firsts = append(firsts, strings.TrimSuffix(Lines(part)[0], ":"))
	}
	return strings.Join(firsts, " | ")
}
