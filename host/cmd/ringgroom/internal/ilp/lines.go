package ilp

import (
	"bufio"
	"fmt"
	"strconv"
)

// lines writes the rows of an LP file, and wraps them since some readers limit
// the length of a line. An error sticks to the writer until it is flushed.
type lines struct {
	out  *bufio.Writer
	line []byte // not yet written
}

const lineLength = 100

// begin starts a row with its name.
func (l *lines) begin(format string, args ...any) { l.list(fmt.Sprintf(format, args...) + ":") }

// add writes a term with the same factor for each variable.
func (l *lines) add(factor int, variables ...string) {
	prefix := "+ "
	if factor < 0 {
		prefix, factor = "- ", -factor
	}
	if factor != 1 {
		prefix += strconv.Itoa(factor) + " "
	}
	for _, v := range variables {
		l.list(prefix + v)
	}
}

// end finishes a row with its right-hand side, if any.
func (l *lines) end(format string, args ...any) {
	if format != "" {
		l.list(fmt.Sprintf(format, args...))
	}
	l.println(string(l.line))
	l.line = l.line[:0]
}

func (l *lines) list(words ...string) {
	for _, word := range words {
		if len(l.line)+1+len(word) > lineLength {
			l.println(string(l.line))
			l.line = append(l.line[:0], ' ')
		}
		l.line = append(append(l.line, ' '), word...)
	}
}

func (l *lines) println(text string) { fmt.Fprintln(l.out, text) }
