// Package decimal reads numbers as programs and people write them, and does exact
// arithmetic on them.
package decimal

import (
	"errors"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// maxPlaces bounds the digits on either side of a number's point, and with them
// the cost of arithmetic on something like 1e999999999.
const maxPlaces = 60

// An Amount is an exact decimal, digits × 10^exp, that is not negative. Digits
// that overflow a word are in wide, so that ordinary traffic allocates nothing.
type Amount struct {
	digits uint64
	wide   *big.Int
	exp    int
}

// One is the amount 1.
var One = Amount{digits: 1}

// Why text is no amount, worded to follow it in a message.
var (
	ErrNotNumber = errors.New("is not a number; write digits alone, or 0 for none")
	errNegative  = errors.New("is negative; write 0 or more")
	errRange     = errors.New("has more than 60 places before or after its point; round it, or change its unit")
)

// Parse reads a number as programs write it: 12, 2.5, 1e+11.
func Parse(s string) (Amount, error) {
	if a, ok := parsePlain(s); ok {
		return a, nil
	}
	s, negative := strings.CutPrefix(s, "-")
	if !negative {
		s = strings.TrimPrefix(s, "+")
	}
	whole, s := cutDigits(s)
	var fraction string
	if rest, ok := strings.CutPrefix(s, "."); ok {
		fraction, s = cutDigits(rest)
	}
	if whole == "" && fraction == "" || s != "" && s[0] != 'e' && s[0] != 'E' {
		return Amount{}, ErrNotNumber
	}
	var exp int64
	if s != "" {
		var err error
		// An exponent out of range comes back clamped, and fails below.
		exp, err = strconv.ParseInt(s[1:], 10, 30)
		if errors.Is(err, strconv.ErrSyntax) {
			return Amount{}, ErrNotNumber
		}
	}
	all := strings.TrimLeft(whole+fraction, "0")
	digits := strings.TrimRight(all, "0")
	a := Amount{exp: int(exp) - len(fraction) + len(all) - len(digits)}
	switch {
	case digits == "":
		return Amount{}, nil
	case negative:
		return Amount{}, errNegative
	case a.exp < -maxPlaces || a.exp+len(digits) > maxPlaces:
		return Amount{}, errRange
	case len(digits) > 19:
		a.wide, _ = new(big.Int).SetString(strings.Clone(digits), 10)
		return a, nil
	}
	for i := range len(digits) {
		a.digits = 10*a.digits + uint64(digits[i]-'0')
	}
	return a, nil
}

// parsePlain is the short way for a few digits and perhaps a point, which is
// nearly every number of a large file.
func parsePlain(s string) (a Amount, ok bool) {
	if s == "" || len(s) > 19 || !isDigit(s[0]) {
		return a, false
	}
	for i := range len(s) {
		switch {
		case isDigit(s[i]):
			a.digits = 10*a.digits + uint64(s[i]-'0')
		case s[i] != '.' || a.exp != 0:
			return a, false
		default:
			a.exp = i + 1 - len(s)
		}
	}
	for a.exp < 0 && a.digits%10 == 0 {
		a.digits, a.exp = a.digits/10, a.exp+1
	}
	return a, true
}

// cutDigits splits s after its leading digits.
func cutDigits(s string) (digits, rest string) {
	i := 0
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	return s[:i], s[i:]
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// IsZero reports whether a is 0.
func (a Amount) IsZero() bool { return a.digits == 0 && a.wide == nil }

// IsWhole reports whether a parsed amount has no fraction.
func (a Amount) IsWhole() bool { return a.exp >= 0 }

// word returns a ÷ 10^exp, if that fits a word. exp is at most a.exp.
func (a Amount) word(exp int) (n uint64, ok bool) {
	n = a.digits
	for range a.exp - exp {
		var over uint64
		over, n = bits.Mul64(n, 10)
		if over != 0 {
			return 0, false
		}
	}
	return n, a.wide == nil
}

// big returns a ÷ 10^exp, where exp is at most a.exp.
func (a Amount) big(exp int) *big.Int {
	digits := a.wide
	if digits == nil {
		digits = new(big.Int).SetUint64(a.digits)
	}
	n := big.NewInt(10)
	n.Exp(n, big.NewInt(int64(a.exp-exp)), nil)
	return n.Mul(n, digits)
}

// Plus returns a + b.
func (a Amount) Plus(b Amount) Amount {
	if a.IsZero() {
		return b
	}
	exp := min(a.exp, b.exp)
	x, fitsX := a.word(exp)
	y, fitsY := b.word(exp)
	if sum, carry := bits.Add64(x, y, 0); fitsX && fitsY && carry == 0 {
		return Amount{digits: sum, exp: exp}
	}
	sum := a.big(exp)
	return Amount{wide: sum.Add(sum, b.big(exp)), exp: exp}
}

// Times returns a × b.
func (a Amount) Times(b Amount) Amount {
	product := a.big(a.exp)
	return Amount{wide: product.Mul(product, b.big(b.exp)), exp: a.exp + b.exp}
}

// String returns a as [Parse] reads it.
func (a Amount) String() string {
	exp := min(a.exp, 0)
	return new(big.Rat).SetFrac(a.big(exp), One.big(exp)).FloatString(-exp)
}

// Double rounds a number that a program printed from a float64 to the 15 digits
// that are sure, so that 30.000000000000004 is 30. Other text stays as it is.
func Double(s string) string {
	if len(s) <= 15 {
		return s
	}
	x, err := strconv.ParseFloat(s, 64)
	if _, notPlain := Parse(s); err != nil || notPlain != nil {
		return s
	}
	return strconv.FormatFloat(x, 'g', 15, 64)
}

func (a Amount) equals(b Amount) bool {
	exp := min(a.exp, b.exp)
	return a.big(exp).Cmp(b.big(exp)) == 0
}

// Units returns ⌈a ÷ unit⌉, or a number past every limit if that is larger.
func (a Amount) Units(unit Amount) int {
	const many = math.MaxInt32 / 4
	exp := min(a.exp, unit.exp)
	x, fitsX := a.word(exp)
	y, fitsY := unit.word(exp)
	if fitsX && fitsY && y == 1 {
		return int(min(x, many))
	}
	if fitsX && fitsY {
		return int(min(x/y, many) + min(x%y, 1))
	}
	quotient, rest := new(big.Int).QuoRem(a.big(exp), unit.big(exp), new(big.Int))
	if quotient.Cmp(big.NewInt(many)) > 0 {
		return many
	}
	return int(quotient.Int64()) + rest.Sign()
}
