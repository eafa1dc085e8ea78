package sdk_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/sdk"
)

func TestParseOptions(t *testing.T) {
	d := sdk.Description{Name: "mine", Options: []sdk.Option{
		{Name: "n", Default: 2, Min: 1, Max: 1e6},
		{Name: "x", Default: 0.5},
		{Name: "on", Default: false},
		{Name: "way", Default: "up", Choices: []string{"up", "down"}},
	}}
	for given, want := range map[string]string{
		"n=7":      "7 0.5 false up",
		"x=-1e3":   "2 -1000 false up",
		"on=true":  "2 0.5 true up",
		"way=down": "2 0.5 false down",
		"n=0":      `option n of mine is "0"; give a whole number from 1 to 1000000`,
		"n=1.5":    `option n of mine is "1.5"; give a whole number from 1 to 1000000`,
		"x=NaN":    `option x of mine is "NaN"; give a number`,
		"on=maybe": `option on of mine is "maybe"; give true or false`,
		"way=Up":   `option way of mine is "Up"; give one of up, down`,
		"m=1":      `mine has no option "m"; it has n, x, on, way`,
	} {
		name, value, _ := strings.Cut(given, "=")
		o, err := d.ParseOptions(map[string]string{name: value})
		got := fmt.Sprintf("%d %g %t %s", o.Int("n"), o.Float("x"), o.Bool("on"), o.String("way"))
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", given, got, want)
		}
	}
}

func TestFaultyDescriptions(t *testing.T) {
	options := func(o ...sdk.Option) sdk.Description { return sdk.Description{Name: "a", Options: o} }
	for want, d := range map[string]sdk.Description{
		`the name "a b"`:        {Name: "a b"},
		"negative":              {Name: "a", Accepts: sdk.Capabilities{MaxSets: -1}},
		"no g":                  {Name: "a", Accepts: sdk.Capabilities{PowerOfTwo: true, MinG: 5, MaxG: 7}},
		`the option name "a=b"`: options(sdk.Option{Name: "a=b", Default: 1}),
		"declared twice":        options(sdk.Option{Name: "n", Default: 1}, sdk.Option{Name: "n", Default: 1}),
		"is not an int":         options(sdk.Option{Name: "n", Default: int64(1)}),
		"not finite":            options(sdk.Option{Name: "n", Default: 3, Max: math.Inf(1)}),
		"not printable":         options(sdk.Option{Name: "s", Default: "a", Choices: []string{"a", "\x1b"}}),
		"from 1 to 2":           options(sdk.Option{Name: "n", Default: 3, Min: 1, Max: 2}),
	} {
		if err := d.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
