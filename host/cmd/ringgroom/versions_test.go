package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/host"
)

// The files in testdata/version1 stand for those that users have saved. Never
// write them again: a new version of a format gets a directory of its own.
const version1 = "testdata/version1/"

func TestVersion1OpensWhole(t *testing.T) {
	render := func(path string) ([]byte, error) {
		return exec.Command("ringgroom", "render", path, "--format", "json").Output()
	}
	rewrite := func(path string) ([]byte, error) {
		in, err := host.ReadInstance(path, 0)
		must(t, err)
		return json.Marshal(in)
	}
	for name, readAndWrite := range map[string]func(string) ([]byte, error){"instance": rewrite, "solution": render, "plan": render} {
		path := version1 + name + ".json"
		data, err := os.ReadFile(path)
		must(t, err)
		must(t, validate(name, string(data)))
		again, err := readAndWrite(path)
		must(t, err)
		var want, got any
		must(t, json.Unmarshal(data, &want))
		must(t, json.Unmarshal(again, &got))
		// Fields may have been added since, but none lost.
		added := cmp.FilterPath(func(p cmp.Path) bool {
			step, inObject := p.Last().(cmp.MapIndex)
			if !inObject {
				return false
			}
			before, _ := step.Values()
			return !before.IsValid()
		}, cmp.Ignore())
		if diff := cmp.Diff(want, got, added); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestVersion1StillWorks(t *testing.T) {
	for _, c := range []struct {
		args []string
		want string
	}{
		{[]string{"verify", "plan.json", "traffic.csv"}, "is valid"},
		{[]string{"verify", "solution.json", "instance.json"}, "is valid"},
		{[]string{"render", "plan.json", "--format", "html"}, "North"},
		{[]string{"batch", "study.csv", "--out", t.TempDir()}, "3 made"},
	} {
		cmd := exec.Command("ringgroom", c.args...)
		cmd.Dir = version1
		if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), c.want) {
			t.Errorf("%q: %v\n%.2000s", c.args, err, out)
		}
	}
}
