//go:build unix

package main

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// tree returns the hash of every file below dir, hidden ones too.
func tree(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, path))
		files[path] = fmt.Sprintf("%.8x", sha256.Sum256(data))
		return err
	}))
	return files
}

// writeStudy writes study.csv, of eight quick plans for each seed, with its traffic.
func writeStudy(t testing.TB, dir string, seeds int, moreRows string) {
	list := make([]string, seeds)
	for i := range list {
		list[i] = strconv.Itoa(i + 1)
	}
	study := "name,traffic,ring,g,algorithm,seed,option\n" +
		"hub,hub.csv,upsr|blsr4,2|4,iterative|unrestricted," + strings.Join(list, "|") + "\n" + moreRows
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
	var made, skipped int
	if _, err := fmt.Sscanf(stderr, "Plans: %d made, %d up to date", &made, &skipped); err != nil || made == 0 || skipped < 500 {
		t.Errorf("the last run did not go on from the others: %s", stderr)
	}
	if diff := cmp.Diff(tree(t, dir+"/unbroken"), tree(t, dir+"/broken")); diff != "" {
		t.Error(diff)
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
	option, _ := hold(t)
	writeStudy(t, dir, 10, "held,hub.csv,,4,inturn,,"+option+"\n")

	cmd := exec.Command(withSlurm, "bash", "-c", slurmDriver)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "RINGGROOM_PLUGIN_PATH="+pluginDir(t), "HOLD="+strings.TrimPrefix(option, "hold="))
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
