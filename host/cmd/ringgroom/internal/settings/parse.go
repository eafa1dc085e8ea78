package settings

import (
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/flags"
	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

// A field is where a setting's value is kept, and how text gets there.
type field struct {
	pointer any
	set     func(text string) error
}

// one returns a field that holds the last value given.
func one[T any](target *T, parse func(string) (T, error)) field {
	return field{target, flags.Into(target, parse)}
}

// explicit returns a field of a spec whose zero value counts once it is given. The
// name is the setting's in a plan.
func explicit(s *ring.Spec, name string, f field) field {
	return field{f.pointer, func(text string) error {
		s.Explicit = append(slices.Clip(s.Explicit), name)
		return f.set(text)
	}}
}

// many returns a field that holds every value given.
func many[T any](target *[]T, parse func(string) (T, error)) field {
	return one(target, func(text string) ([]T, error) {
		value, err := parse(text)
		return append(slices.Clip(*target), value), err
	})
}

// keyed returns a field that holds the last value given for each key.
func keyed(target *map[string]string) field {
	return one(target, func(text string) (map[string]string, error) {
		key, value, ok := strings.Cut(text, "=")
		if !ok || key == "" {
			return nil, fmt.Errorf("%.40q is not KEY=VALUE", text)
		}
		values := map[string]string{}
		maps.Copy(values, *target)
		values[key] = value
		return values, nil
	})
}

// readable returns a field of r whose value the traffic reader judges at once, so
// that a bad one is reported along with the other flags.
func readable(r *ring.Reading, target *string) field {
	return judged(r, target, func(text string) string { return text })
}

// pairs is [readable] for a setting that may be repeated.
func pairs(r *ring.Reading, target *ring.Pairs) field {
	return judged(r, target, func(text string) ring.Pairs { return target.With(text) })
}

func judged[T any](r *ring.Reading, target *T, value func(text string) T) field {
	return field{target, func(text string) error {
		if _, err := flags.NotEmpty(text); err != nil {
			return err
		}
		before := *target
		*target = value(text)
		if fault, bad := errors.AsType[*ringmodel.InputError](traffic.Check(*r)); bad {
			*target = before
			return errors.New(fault.Cause)
		}
		return nil
	}}
}

// optional returns a parser for a field in which zero is a value, and nil is none.
func optional[T any](parse func(string) (T, error)) func(string) (*T, error) {
	return func(text string) (*T, error) {
		value, err := parse(text)
		return &value, err
	}
}

// parseYes also takes the marks that people put in a spreadsheet's column.
func parseYes(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "y", "x", "1":
		return true, nil
	case "false", "no", "n", "0":
		return false, nil
	}
	return false, fmt.Errorf("%.40q is neither true nor false", text)
}

func parseOrder(text string) ([]string, error) {
	r := csv.NewReader(strings.NewReader(text))
	r.TrimLeadingSpace, r.FieldsPerRecord = true, -1
	lines, err := r.ReadAll()
	if err != nil || len(lines) == 0 {
		return nil, errors.New(`this is not a list of nodes; write A,B,C, or 'A,"Paris, Nord",C' if a name has a comma`)
	}
	return slices.Concat(lines...), nil
}

const maxPrice = 1e12

func parsePrice(text string) (float64, error) {
	if price, err := strconv.ParseFloat(text, 64); err == nil && price > 0 && price <= maxPrice {
		return price, nil
	}
	return 0, fmt.Errorf("%.40q is not a price above zero and up to 10^12; write one such as 25000 or 19.5, with no currency or separators", text)
}

func parseTimeLimit(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(text)
	if n, notBare := strconv.ParseFloat(text, 64); notBare == nil && n > 0 && err != nil {
		return 0, fmt.Errorf("%.40s has no unit; write %[1]ss for seconds", text)
	}
	if err != nil || limit <= 0 {
		return 0, fmt.Errorf("%.40q is not a time above zero; write one such as 250ms, 30s or 5m", text)
	}
	return limit, nil
}
