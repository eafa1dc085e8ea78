// Package fault lays errors out for people.
package fault

import (
	"errors"
	"reflect"
	"strings"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/internal/safe"
	"github.com/ringgroom/ringgroom/ringmodel"
)

// joined is the type of what [errors.Join] returns. Other errors that wrap several
// have words of their own, and are not to be taken apart.
var joined = reflect.TypeOf(errors.Join(errors.ErrUnsupported))

// List returns the errors that [errors.Join] made err from, at any depth, or
// else err alone. It returns none for nil.
func List(err error) (list []error) {
	if err == nil {
		return nil
	}
	parts, ok := err.(interface{ Unwrap() []error })
	if !ok || reflect.TypeOf(err) != joined {
		return []error{err}
	}
	for _, part := range parts.Unwrap() {
		list = append(list, List(part)...)
	}
	return list
}

// Lines returns the message of one error, with the flags that would mend it, as
// lines that are safe on a terminal. A fault in an input is always one line,
// whatever text it quotes.
func Lines(err error) []string {
	var lines []string
	switch e := err.(type) { //nolint:errorlint // a wrapper has words of its own
	case *ringmodel.InputError:
		lines = []string{WithFlags(e.Error(), e.Flags)}
	case *host.NoPlanError:
		lines = []string{WithFlags(e.Reason, e.Flags)}
	case *host.UnsupportedError:
		lines = []string{WithFlags(e.Algorithm+" "+e.Reason, e.Flags)}
		if e.Alternative != "" {
			lines[0] += "; try --algorithm " + e.Alternative
		}
	case *host.InternalError:
		lines = strings.Split(strings.TrimRight(e.Error()+"\n"+e.Stack, "\n"), "\n")
	default:
		lines = strings.Split(strings.TrimRight(err.Error(), "\n"), "\n")
	}
	for i, line := range lines {
		lines[i] = safe.Terminal(strings.ReplaceAll(line, "\t", "    "))
	}
	return lines
}

// WithFlags returns a message with some flags after it in brackets, unless they are "".
func WithFlags(message, flags string) string {
	if flags == "" {
		return message
	}
	return message + " (" + flags + ")"
}

// Brief returns the first line of each error in err, as one line for a table.
func Brief(err error) string {
	var firsts []string
	for _, part := range List(err) {
		firsts = append(firsts, strings.TrimSuffix(Lines(part)[0], ":"))
	}
	return strings.Join(firsts, " | ")
}
