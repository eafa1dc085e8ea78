package traffic_test

import (
	"regexp"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

var (
	shellWord       = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|\\'|[^\s"'])+`)
	flagsInBrackets = regexp.MustCompile(`\((--[a-z-]+ (?:"[^"]*"|[^")])+)\)`)
	quoted          = regexp.MustCompile(`"(\\.|[^"\\])*"`)
	flagName        = regexp.MustCompile(`\s--[a-z]`)
)

// remedies returns how with each choice among some flags, as a user would paste
// it. It leaves out those that need a word that only the user knows.
func remedies(t rapid.TB, how ring.Reading, flags string) (choices []ring.Reading) {
	t.Helper()
	next, open := how, false
	words := shellWord.FindAllString(flags, -1)
	for ; len(words) > 1; words = words[2:] {
		flag, value := words[0], words[1]
		if quote := value[:1]; quote == `"` || quote == "'" {
			value = strings.ReplaceAll(strings.Trim(value, quote), `'\''`, "'")
		}
		if flag == "without" {
			flag, value = value, ""
		}
		open = open || value == "U" || value == "NAME" || strings.HasSuffix(value, "=HEADING")
		switch flag {
		case "--column":
			next.Columns = next.Columns.With(value)
		case "--rate":
			next.Rates = next.Rates.With(strings.Replace(value, "=RATE", "=VC-12-5v", 1))
		default:
			setting := map[string]*string{
				"--unit": &next.Unit, "--input-format": &next.Format, "--sheet": &next.Sheet, "--layer": &next.Layer,
				"--decimal": &next.Decimal, "--encoding": &next.Encoding, "--both-directions": &next.BothDirections,
			}[flag]
			if setting == nil {
				t.Fatalf("%q is no flag, in %s", flag, flags)
			}
			*setting = value
		}
		if len(words) == 2 || words[2] == "or" {
			if !open {
				choices = append(choices, next)
			}
			next, open, words = how, false, words[min(len(words)-2, 1):]
		}
	}
	return choices
}

// checkRemedies takes every remedy that a reading offers as flags. Each must be
// a valid setting, and make its message go away.
func checkRemedies(t rapid.TB, file string, how ring.Reading, got *ring.Traffic, err error) {
	t.Helper()
	try := func(message, flags string, persists func(*ring.Traffic, error) bool) {
		for _, mended := range remedies(t, how, flags) {
			if err := traffic.Check(mended); err != nil {
				t.Errorf("%q: the remedy %s is refused: %v", file, flags, err)
			} else if persists(read(file, mended)) {
				t.Errorf("%q: %+v does not mend: %s (%s)", file, mended, message, flags)
			}
		}
	}
	for _, fault := range faults(err) {
		if flagName.MatchString(quoted.ReplaceAllString(fault.Cause, "")) {
			t.Errorf("a cause names a flag: %s", fault.Cause)
		}
		try(fault.Cause, fault.Flags, func(_ *ring.Traffic, err error) bool {
			return slices.ContainsFunc(faults(err), func(again *ringmodel.InputError) bool { return *again == *fault })
		})
	}
	if got == nil {
		return
	}
	for _, warning := range got.Warnings {
		for _, flags := range flagsInBrackets.FindAllStringSubmatch(warning, -1) {
			try(warning, flags[1], func(again *ring.Traffic, err error) bool {
				return err == nil && slices.Contains(again.Warnings, warning)
			})
		}
	}
}
