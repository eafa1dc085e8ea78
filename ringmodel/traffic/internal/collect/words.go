package collect

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Enumerate words the first items of a list of count.
func Enumerate(first []string, count int) string {
	last := len(first) - 1
	switch {
	case count > len(first):
		return fmt.Sprintf("%s and %d more", strings.Join(first, ", "), count-len(first))
	case last < 1:
		return strings.Join(first, "")
	}
	return strings.Join(first[:last], ", ") + " and " + first[last]
}

// QuoteAll words a list of a user's names.
func QuoteAll(names []string) string {
	var first []string
	for _, name := range names[:min(len(names), 2*maxExamples)] {
		first = append(first, fmt.Sprintf("%.40q", name))
	}
	return Enumerate(first, len(names))
}

// Plural words a count of something.
func Plural(n int, noun string) string { return strconv.Itoa(n) + " " + inflect(n, noun) }

func inflect(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

var shellWord = regexp.MustCompile(`^[\w=./+-]+$`)

// Flag words a flag with a user's text as its value, ready to paste into a shell.
func Flag(name, value string) string {
	value = strings.Join(strings.FieldsFunc(value, func(c rune) bool { return unicode.IsSpace(c) || !unicode.IsPrint(c) }), " ")
	value = fmt.Sprintf("%.120s", value)
	switch {
	case shellWord.MatchString(value):
		return name + " " + value
	case !strings.ContainsAny(value, "\"$`\\!"):
		return name + ` "` + value + `"`
	}
	return name + " '" + strings.ReplaceAll(value, "'", `'\''`) + "'"
}

// RateFlag words the flag that says what a name stands for.
func RateFlag(name, rate string) string {
	return Flag("--rate", fmt.Sprintf("%.100s=%s", strings.ReplaceAll(name, "=", " "), rate))
}

// Choice words a flag with each of its first few possible values.
func Choice(name string, values ...string) string {
	var flags []string
	for _, value := range values[:min(len(values), 3)] {
		flags = append(flags, Flag(name, value))
	}
	return strings.Join(flags, " or ")
}

// Clip cuts a note to the length that a plan may repeat for every circuit.
func Clip(text string) string {
	if len(text) <= maxName {
		return text
	}
	return strings.ToValidUTF8(text[:maxName-len("…")], "") + "…"
}
