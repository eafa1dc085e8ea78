package flags

import (
	"regexp"
	"strings"

	"github.com/spf13/pflag"
)

// A Section is the flags under one title.
type Section struct {
	Title string
	Flags []*pflag.Flag
}

// Sections returns the sections that have flags, in the order of their declaration.
func (s *Set) Sections() []Section {
	var sections []Section
	names := s.Names()
	for i, h := range s.headings {
		end := len(names)
		if i+1 < len(s.headings) {
			end = s.headings[i+1].first
		}
		section := Section{Title: h.title}
		for _, name := range names[h.first:end] {
			section.Flags = append(section.Flags, s.Lookup(name))
		}
		if len(section.Flags) > 0 {
			sections = append(sections, section)
		}
	}
	return sections
}

// Help describes the flags within 80 columns, with an empty line before each section.
func (s *Set) Help() string {
	var help strings.Builder
	for _, section := range s.Sections() {
		part := New()
		for _, f := range section.Flags {
			part.AddFlag(f)
		}
		help.WriteString("\n" + section.Title + ":\n" + part.FlagUsagesWrapped(80))
	}
	// pflag has no flag without a long name, so -g has the long name g.
	return regexp.MustCompile(`(?m)^  (-\w), --\w( \w+)`).ReplaceAllString(help.String(), "  $1$2     ")
}

// Describe returns the ways to type a flag, the name of its value ("" if it takes
// none) and what it does.
func Describe(f *pflag.Flag) (spellings []string, value, usage string) {
	if f.Shorthand != "" && f.Shorthand != f.Name {
		spellings = append(spellings, Spell(f.Shorthand))
	}
	value, usage = pflag.UnquoteUsage(f)
	if !takesValue(f) {
		value = ""
	}
	return append(spellings, Spell(f.Name)), value, usage
}

func takesValue(f *pflag.Flag) bool { return f.NoOptDefVal == "" }
