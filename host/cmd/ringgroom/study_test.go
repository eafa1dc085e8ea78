//go:build unix

package main

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// tree returns the hash of every file below dir, hidden ones too. Those that hold
// times are only listed.
func tree(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, path))
		if path == "summary.html" || path == "seconds.csv" || strings.HasPrefix(path, ".seconds/") {
			data = nil
		}
		files[path] = fmt.Sprintf("%.8x", sha256.Sum256(data))
		return err
	}))
	return files
}

// writeStudy writes study.csv, of eight quick plans for each seed, with its traffic.
func writeStudy(t testing.TB, dir string, seeds int, moreRows string) {
	study := "name,traffic,ring,g,algorithm,seed,option\n" +
		"hub,hub.csv,upsr|blsr4,2|4,iterative|unrestricted,1.." + fmt.Sprint(seeds) + "\n" + moreRows
	must(t, os.WriteFile(dir+"/study.csv", []byte(study), 0o666))
	finish(t, ringgroom(t, dir, "generate hub --nodes 5 --circuits 4 -o hub.csv"), exitDone)
}

func TestKilledStudyEndsAsAnUnbrokenOne(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeStudy(t, dir, 125, "")
	if stderr := finish(t, ringgroom(t, dir, "batch study.csv --out unbroken"), exitDone); !strings.Contains(stderr, "1000 made") {
		t.Fatal(stderr)
	}

	for _, made := range []int{1, 150, 300, 450, 600} {
		cmd := ringgroom(t, dir, "batch study.csv --out broken")
		must(t, cmd.Start())
		await(t, "plans", func() bool {
			entries, _ := os.ReadDir(dir + "/broken")
			return len(entries) > made
		})
		must(t, cmd.Process.Kill())
		finish(t, cmd, -1)
	}
	stderr := finish(t, ringgroom(t, dir, "batch study.csv --out broken"), exitDone)
	_, tally, _ := strings.Cut(stderr, "Plans:")
	var made, skipped int
	if _, err := fmt.Sscanf(tally, "%d made, %d up to date", &made, &skipped); err != nil || made == 0 || skipped < 500 {
		t.Errorf("the last run did not go on from the others: %s", stderr)
	}
	if diff := cmp.Diff(tree(t, dir+"/unbroken"), tree(t, dir+"/broken")); diff != "" {
		t.Error(diff)
	}
}

// An experiment is 3 instances × 2 algorithms × 2 seeds in one row. It is killed
// while one of its runs is held, so it cannot have finished.
func TestKilledExperimentEndsAsAnUnbrokenOne(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	must(t, os.Mkdir(dir+"/sets", 0o777))
	for _, seed := range []string{"1", "2", "3"} {
		finish(t, ringgroom(t, dir, "generate random --sets 24 --universe 12 -g 4 --seed "+seed+" -o sets/"+seed+".json"), exitDone)
	}
	must(t, os.WriteFile(dir+"/study.csv", []byte("name,instance,algorithm,seed\nx,sets/*.json,setcover|inturn,1..2\n"), 0o666))
	finish(t, ringgroom(t, dir, "batch study.csv --out unbroken"), exitDone)

	path, held := hold(t)
	cmd := ringgroom(t, dir, "batch study.csv --out broken --threads 1")
	cmd.Env = append(cmd.Env, "HOLD="+path)
	must(t, cmd.Start())
	held()
	must(t, cmd.Process.Kill())
	finish(t, cmd, -1)
	must(t, os.Remove(path))
	if stderr := finish(t, ringgroom(t, dir, "batch study.csv --out broken"), exitDone); !strings.Contains(stderr, "10 made, 2 up to date") {
		t.Errorf("the second run did not go on from the first: %s", stderr)
	}
	if diff := cmp.Diff(tree(t, dir+"/unbroken"), tree(t, dir+"/broken")); diff != "" {
		t.Error(diff)
	}
	seconds, err := os.ReadFile(dir + "/broken/seconds.csv")
	must(t, err)
	if timed := regexp.MustCompile(`(?m)^x_.*,\d+\.\d+,\d+$`).FindAll(seconds, -1); len(timed) != 12 {
		t.Errorf("%d runs have their time:\n%s", len(timed), seconds)
	}
}

func TestBenchmarkStudyIsWhatItsScriptMakes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	must(t, copyExamples(dir))
	dir += "/examples/benchmark"
	must(t, os.RemoveAll(dir+"/data"))
	if out, err := exec.Command("sh", dir+"/generate.sh").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if diff := cmp.Diff(tree(t, root+"/examples/benchmark"), tree(t, dir)); diff != "" {
		t.Error(diff)
	}
	// A plugin of one's own takes the place of the built-in ones, which are slower.
	study, err := os.ReadFile(dir + "/study.csv")
	must(t, err)
	must(t, os.WriteFile(dir+"/study.csv", regexp.MustCompile(`search\|.*`).ReplaceAll(study, []byte("inturn")), 0o666))
	if stderr := finish(t, ringgroom(t, dir, "batch study.csv --out results"), exitDone); !strings.Contains(stderr, "12 made") {
		t.Error(stderr)
	}
}

// BenchmarkStudy measures what batch adds to each plan, on plans that take
// almost no solving.
func BenchmarkStudy(b *testing.B) {
	dir := b.TempDir()
	writeStudy(b, dir, 125, "")
	for _, name := range []string{"made", "skipped"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				out := dir + "/out"
				if name == "made" && exists(out) {
					out = b.TempDir()
				}
				finish(b, ringgroom(b, dir, "batch study.csv --out "+out), exitDone)
			}
			b.ReportMetric(1000*float64(b.N)/b.Elapsed().Seconds(), "plans/s")
		})
	}
}

// slurmDriver submits the example as its comment says to. One task is held in
// mid-plan, killed and submitted again.
const slurmDriver = `set -eu
script=examples/slurm-array.sh
job=$(sbatch --parsable --array=1-3 --cpus-per-task=1 $script study.csv cluster)
timeout 60 sh -c 'until [ -e "$HOLD.held" ] && [ "$(squeue -h -r | wc -l)" = 1 ]; do sleep 0.1; done'
task=$(squeue -h -r -o %K)
scancel --signal=KILL --full "${job}_$task"
timeout 60 sh -c 'while [ -n "$(squeue -h)" ]; do sleep 0.1; done'
[ ! -e cluster/held.json ]
rm "$HOLD"
SHARDS=3 sbatch --wait --array="$task" --cpus-per-task=1 $script study.csv cluster
[ ! -e cluster/summary.csv ]
sbatch --wait --cpus-per-task=1 --output=last.log $script study.csv cluster
`

func TestSlurmArrayGivesTheSameFiles(t *testing.T) {
	t.Parallel()
	withSlurm, err := filepath.Abs(root + "/../shared/tools/with-slurm")
	must(t, err)
	if _, err := exec.LookPath("slurmctld"); err != nil || !exists(withSlurm) || os.Geteuid() != 0 {
		t.Skip("needs Slurm, root and ../shared/tools/with-slurm")
	}
	dir := t.TempDir()
	must(t, copyExamples(dir))
	path, _ := hold(t)
	writeStudy(t, dir, 10, "held,hub.csv,,4,inturn,,\n")

	cmd := exec.Command(withSlurm, "bash", "-c", slurmDriver)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "RINGGROOM_PLUGIN_PATH="+pluginDir(t), "HOLD="+path)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if last, _ := os.ReadFile(dir + "/last.log"); !strings.Contains(string(last), "0 made, 81 up to date") {
		t.Errorf("the last job did more than the summary: %s", last)
	}
	finish(t, ringgroom(t, dir, "batch study.csv --out unbroken"), exitDone)
	if diff := cmp.Diff(tree(t, dir+"/unbroken"), tree(t, dir+"/cluster")); diff != "" {
		t.Error(diff)
	}
}
