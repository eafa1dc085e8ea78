package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// The files in testdata/versionN stand for those that users have saved. Never
// write them again: a new version of a format gets a directory of its own.
const version1, version2, version3 = "testdata/version1/", "testdata/version2/", "testdata/version3/"

func TestSavedFilesOpenWhole(t *testing.T) {
	render := func(path string) ([]byte, error) {
		return exec.Command("ringgroom", "render", path, "--format", "json").Output()
	}
	rewrite := func(path string) ([]byte, error) {
		in, err := host.ReadInstance(path, 0)
		must(t, err)
		return json.Marshal(in)
	}
	decodeOrder := func(path string) ([]byte, error) {
		data, err := os.ReadFile(path)
		must(t, err)
		var order ring.WorkOrder
		must(t, json.Unmarshal(data, &order))
		return json.Marshal(order)
	}
	for path, readAndWrite := range map[string]func(string) ([]byte, error){
		version1 + "instance.json": rewrite, version1 + "solution.json": render, version1 + "plan.json": render,
		version2 + "instance.json": rewrite, version2 + "solution.json": render, version2 + "plan.json": render,
		version2 + "diff.json":     decodeOrder,
		version3 + "instance.json": rewrite, version3 + "solution.json": render, version3 + "plan.json": render,
		version3 + "diff.json": decodeOrder,
	} {
		data, err := os.ReadFile(path)
		must(t, err)
		must(t, validate(strings.TrimSuffix(filepath.Base(path), ".json"), string(data)))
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
			t.Errorf("%s:\n%s", path, diff)
		}
	}
}

func TestSavedFilesStillWork(t *testing.T) {
	for _, c := range []struct{ dir, args, want string }{
		{version1, "verify plan.json traffic.csv", "is valid"},
		{version1, "verify solution.json instance.json", "is valid"},
		{version1, "render plan.json --format html", "North"},
		{version1, "plan traffic.csv --from plan.json --format json", `"circuits_added": 0, "circuits_ceased": 0, "circuits_moved": 0`},
		{version1, "batch study.csv --out OUT", "3 made"},
		{version2, "verify plan.json traffic.csv --from live.json", "is as stated"},
		{version2, "verify plan.json traffic.csv --from live.csv", "is as stated"},
		{version2, "verify solution.json instance.json", "is valid"},
		{version2, "render plan.json --format html", "North"},
		{version2, "diff live.json plan.json", "North"},
		{version2, "batch study.csv --out OUT", "4 made"},
		{version3, "verify plan.json traffic.csv --from register.csv --adms adms.csv", "is as stated"},
		{version3, "verify solution.json instance.json", "is valid"},
		{version3, "render plan.json --format html", "also drops at West"},
		{version3, "diff plan.csv plan.json", "built alike"},
		{version3, "plan traffic.csv --from plan.csv --format json", `"circuits_added": 0, "circuits_ceased": 0, "circuits_moved": 0`},
		{version3, "batch study.csv --out OUT", "2 made"},
	} {
		args := strings.Fields(c.args)
		if last := len(args) - 1; args[last] == "OUT" {
			args[last] = t.TempDir()
		}
		cmd := exec.Command("ringgroom", args...)
		cmd.Dir = c.dir
		out, err := cmd.CombinedOutput()
		if err != nil || !strings.Contains(strings.Join(strings.Fields(string(out)), " "), c.want) {
			t.Errorf("%s%s: %v\n%.2000s", c.dir, c.args, err, out)
		}
	}
}
