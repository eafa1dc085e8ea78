package decimal

import (
	"errors"
	"regexp"
	"strings"

	"golang.org/x/text/width"
)

// The marks that may stand before a fraction.
const (
	Point = "point"
	Comma = "comma"
)

// grouped matches digits in threes, or in India's twos and a three, once every
// kind of thousands mark has become an underscore.
var grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((_\d{3})+|(_\d\d)+_\d{3})$`)

var (
	typography = strings.NewReplacer("\u2212", "-", " ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_", "'", "_", "’", "_")
	toPoint    = map[string]*strings.Replacer{
		Point: strings.NewReplacer(",", "_"),
		Comma: strings.NewReplacer(".", "_", ",", "."),
	}
)

// Plain rewrites a number as people write it, given the decimal mark, into the
// form that [Parse] reads. It returns Parse's error if there is no such form.
func Plain(cell, mark string) (string, error) {
	if mark == Point || !strings.Contains(cell, ".") {
		if _, err := Parse(cell); err == nil || !errors.Is(err, ErrNotNumber) {
			return cell, err
		}
	}
	if IsDash(cell) {
		return "0", nil
	}
	if len(cell) > 4*maxPlaces || cell == "" || 'A' <= cell[0] && cell[0] <= 'z' {
		return "", ErrNotNumber
	}
	plain := toPoint[mark].Replace(typography.Replace(width.Fold.String(cell)))
	if whole, _, _ := strings.Cut(plain, "."); strings.Contains(whole, "_") && grouped.MatchString(whole) {
		plain = strings.ReplaceAll(whole, "_", "") + plain[len(whole):]
	}
	_, err := Parse(plain)
	return plain, err
}

// Written returns the number that people write as cell, or 0 and false.
func Written(cell, mark string) (Amount, bool) {
	plain, err := Plain(cell, mark)
	if err != nil {
		return Amount{}, false
	}
	a, _ := Parse(plain)
	return a, true
}

// IsWritten reports whether a cell holds exactly a, under either decimal mark.
func (a Amount) IsWritten(cell string) bool {
	for _, mark := range []string{Point, Comma} {
		if b, ok := Written(cell, mark); ok && a.equals(b) {
			return true
		}
	}
	return false
}

// Fits reports whether a cell is written as a number under a decimal mark.
func Fits(cell, mark string) bool {
	_, err := Plain(cell, mark)
	return !errors.Is(err, ErrNotNumber)
}

// IsNumber reports whether a cell is a dash, or a number under either mark.
func IsNumber(cell string) bool { return Fits(cell, Point) || Fits(cell, Comma) }

// IsDash reports whether a cell is a dash, which stands for nothing.
func IsDash(cell string) bool {
	switch cell {
	case "-", "--", "–", "—", "\u2212":
		return true
	}
	return false
}

// IsNothing reports whether a cell is empty, a dash or zero.
func IsNothing(cell string) bool {
	a, err := Parse(cell)
	return err == nil && a.IsZero() || IsDash(cell) || IsPlainZero(cell)
}

// IsPlainZero reports whether a cell is empty or like 0.00, as most of a large
// matrix is.
func IsPlainZero(cell string) bool {
	for i := range len(cell) {
		if cell[i] != '0' && (i != 1 || cell[i] != '.' && cell[i] != ',') {
			return false
		}
	}
	return true
}
