package flags

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Into returns a setter for [pflag.FlagSet.Func] that stores what parse returns.
func Into[T any](target *T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		value, err := parse(text)
		if err == nil {
			*target = value
		}
		return err
	}
}

// Number declares a flag that takes a whole number from least to most. A name
// of one letter is typed with one hyphen.
func (s *Set) Number(name string, usual, least, most int, usage string) *int {
	shorthand := ""
	if len(name) == 1 {
		shorthand = name
	}
	s.FuncP(name, shorthand, fmt.Sprintf("%s (default %d)", usage, usual), Into(&usual, Between(least, most)))
	return &usual
}

// NotEmpty parses any text but none, which is most often a shell variable that
// was never set.
func NotEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("the value is empty")
	}
	return text, nil
}

// Between returns a parser of the decimal whole numbers from least to most.
func Between(least, most int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("%.40q is not a whole number from %d to %d", text, least, most)
		}
		return n, nil
	}
}

// Seed parses the seed of a random choice.
func Seed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a whole number from 0 to 2^64-1", text)
	}
	return seed, nil
}

// OneOf returns a parser of the lower-case choices, given in any case.
func OneOf[T ~string](choices ...T) func(string) (T, error) {
	return func(text string) (T, error) {
		if choice := T(strings.ToLower(text)); slices.Contains(choices, choice) {
			return choice, nil
		}
		return "", Unknown("value", text, Words(choices...)())
	}
}

// Words returns a fixed list of values for [Set.Offer].
func Words[T ~string](values ...T) func() []string {
	return func() []string {
		words := make([]string, len(values))
		for i, value := range values {
			words[i] = string(value)
		}
		return words
	}
}

// Unknown returns the error for a word that is none of the known ones. It
// suggests the nearest, or else lists them all.
func Unknown(what, word string, known []string) error {
	if near := Nearest(word, known); near != "" {
		return fmt.Errorf("unknown %s %.40q; did you mean %s?", what, word, near)
	}
	return fmt.Errorf("unknown %s %.40q; use %s", what, word, List(known))
}

// List returns the words as "a, b or c".
func List[T ~string](words []T) string {
	var list strings.Builder
	for i, word := range words {
		switch {
		case i > 0 && i == len(words)-1:
			list.WriteString(" or ")
		case i > 0:
			list.WriteString(", ")
		}
		list.WriteString(string(word))
	}
	return list.String()
}

// Nearest returns the known word that word is most likely a slip for, a part of
// or a longer form of. It returns "" if none is close.
func Nearest(word string, known []string) string {
	if len(word) > 64 {
		return ""
	}
	word = strings.ToLower(word)
	near, least := "", min((len(word)+2)/3, 3)+1
	for _, k := range known {
		if d := levenshtein.ComputeDistance(word, k); d < least && d < min(len(word), len(k)) {
			near, least = k, d
		}
	}
	for _, k := range known {
		if near == "" && min(len(word), len(k)) >= 3 && (strings.Contains(k, word) || strings.HasPrefix(word, k)) {
			near = k
		}
	}
	return near
}
