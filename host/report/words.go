package report

import (
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// words joins those of its arguments that are not empty.
func words(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

// number writes n with commas between thousands.
func number(n int) string { return thousands(strconv.Itoa(n)) }

func thousands(s string) string {
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

func count(n int, noun string) string { return number(n) + " " + plural(n, noun) }

func plural(n int, noun string) string {
	if n == 1 || n == -1 {
		return noun
	}
	return noun + "s"
}

// percent never rounds a little to none, nor nearly all to all.
func percent(share float64, decimals int) string {
	s := strconv.FormatFloat(100*share, 'f', decimals, 64)
	if rounded, _ := strconv.ParseFloat(s, 64); rounded == 0 && share != 0 || rounded == 100 && share < 1 {
		return percent(share, decimals+1)
	}
	return s + "%"
}

// ranges shortens ascending numbers to items such as 1, 2 and 5-9.
func ranges(numbers []int) []string {
	var items []string
	for len(numbers) > 0 {
		run := 1
		for run < len(numbers) && numbers[run] == numbers[0]+run {
			run++
		}
		item := strconv.Itoa(numbers[0])
		if run > 2 {
			item += "-" + strconv.Itoa(numbers[run-1])
		} else {
			run = 1
		}
		items, numbers = append(items, item), numbers[run:]
	}
	return items
}

// list joins items as in "A, B and C".
func list(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// times words a number of circuits of one rate, as in "12 × E1".
func times(n int, rate ring.Rate) string {
	if rate.IsZero() {
		return count(n, "circuit")
	}
	return number(n) + " × " + rate.String()
}

// An amount is money, in the currency of the user's price.
type amount float64

// amountOf returns the price of n ADMs, without the noise of binary fractions.
func amountOf(n int, price float64) amount {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(float64(n)*price, 'g', 15, 64), 64)
	return amount(rounded)
}

// String writes a whole amount without decimals, and any other with at least two.
func (a amount) String() string {
	whole, fraction, found := strings.Cut(strconv.FormatFloat(float64(a), 'f', -1, 64), ".")
	if !found {
		return thousands(whole)
	}
	return thousands(whole) + "." + fraction + strings.Repeat("0", max(0, 2-len(fraction)))
}
