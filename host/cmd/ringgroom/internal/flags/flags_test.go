package flags

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type values struct {
	Output, Ring string
	G            int
	Restricted   bool
}

func read(line string) (values, []string, error) {
	var v values
	fs := New()
	fs.FuncP("output", "o", "", Into(&v.Output, NotEmpty))
	fs.Func("ring", "", Into(&v.Ring, OneOf("upsr", "blsr2", "blsr4")))
	fs.BoolVar(&v.Restricted, "restricted", false, "")
	g := fs.Number("g", 4, 1, 100, "")
	operands, err := fs.Read(strings.Fields(line))
	v.G = *g
	return v, operands, err
}

func TestReadSetsFlagsAmongOperands(t *testing.T) {
	got, operands, err := read("a -g 8 - --ring=BLSR2 -ofile --restricted b -g16 -- --ring")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(values{"file", "blsr2", 16, true}, got); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]string{"a", "-", "b", "--ring"}, operands); diff != "" {
		t.Error(diff)
	}
}

func TestReadReportsEveryFault(t *testing.T) {
	_, operands, err := read("--rnig upsr a -g -3 -output x --ring usr --restricted=maybe --colour --output= --ring -g 2 -z -o")
	want := `unknown flag --rnig; did you mean --ring?
-g: "-3" is not a whole number from 1 to 100
unknown flag -output; did you mean --output?
--ring: unknown value "usr"; did you mean upsr?
--restricted: "maybe" is neither true nor false
unknown flag --colour
--output: the value is empty
--ring needs a value
unknown flag -z
-o needs a value`
	if err == nil {
		t.Fatal("no error")
	}
	if diff := cmp.Diff(want, err.Error()); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]string{"a"}, operands); diff != "" {
		t.Error(diff)
	}
}

func TestNearest(t *testing.T) {
	known := []string{"g", "line", "ring", "tributary", "time-limit", "max-wavelengths", "order"}
	for word, want := range map[string]string{
		"tributry": "tributary", "trib": "tributary", "Line": "line", "line-rate": "line",
		"wavelengths": "max-wavelengths", "time_limit": "time-limit", "x": "", "": "", "colour": "",
	} {
		if got := Nearest(word, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("a -g 8 --ring=blsr2 -ofile --restricted -- -")
	f.Add("-é --= -= ---x -g=")
	f.Fuzz(func(t *testing.T, line string) {
		if got, _, _ := read(line); got.G < 1 || got.G > 100 {
			t.Errorf("g = %d was accepted", got.G)
		}
	})
}
