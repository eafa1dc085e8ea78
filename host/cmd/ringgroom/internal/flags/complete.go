package flags

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// Operands stands in [Set.Offer] for the arguments that belong to no flag.
const Operands = ""

// A Candidate is a word that a shell may offer.
type Candidate struct{ Word, Description string }

// Offer gives the values with which a shell completes a flag. They are asked for
// after the flags before that one have been set.
func (s *Set) Offer(name string, values func() []string) { s.offers[name] = values }

// Complete returns what may stand in place of word, which follows the arguments
// before. The candidates need not start with word. With none, word may be a path.
func (s *Set) Complete(before []string, word string) []Candidate {
	// Bash takes --ring=x for three words, and completes only what follows the sign.
	if word != "=" && len(before) > 0 && before[len(before)-1] == "=" {
		before = before[:len(before)-1]
	}
	_, _ = s.Read(slices.DeleteFunc(slices.Clone(before), func(arg string) bool { return arg == "=" })) // a faulty line is still completed

	if len(before) > 0 {
		if f := s.typed(before[len(before)-1]); f != nil && takesValue(f) {
			return s.offered(f.Name, "")
		}
	}
	if given, _, attached := strings.Cut(word, "="); attached && s.typed(given) != nil {
		return s.offered(s.typed(given).Name, given+"=")
	}
	if !strings.HasPrefix(word, "-") {
		return s.offered(Operands, "")
	}
	var candidates []Candidate
	s.VisitAll(func(f *pflag.Flag) {
		_, _, usage := Describe(f)
		candidates = append(candidates, Candidate{Spell(f.Name), usage})
	})
	return candidates
}

// typed returns the flag that arg names without a value, or nil.
func (s *Set) typed(arg string) *pflag.Flag {
	if name, long := strings.CutPrefix(arg, "--"); long {
		return s.Lookup(name)
	}
	if len(arg) == 2 && arg[0] == '-' {
		return s.ShorthandLookup(arg[1:])
	}
	return nil
}

func (s *Set) offered(name, prefix string) (candidates []Candidate) {
	if values := s.offers[name]; values != nil {
		for _, value := range values() {
			candidates = append(candidates, Candidate{Word: prefix + value})
		}
	}
	return candidates
}
