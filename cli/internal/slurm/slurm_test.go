//go:build unix

package slurm

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// mockSlurm leaves on the path only an sbatch that gives the answer and logs its
// options, and an scontrol whose cluster b takes arrays of two tasks.
func mockSlurm(t *testing.T, answer string) (log string) {
	t.Helper()
	dir := t.TempDir()
	log = filepath.Join(dir, "log")
	for name, script := range map[string]string{
		"sbatch":   `echo "$*" >> "$MOCK_LOG"; echo "$MOCK_ANSWER"`,
		"scontrol": `[ "$1" = --clusters=b ] && echo "MaxArraySize = 3"`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	for name, value := range map[string]string{"PATH": dir, "MOCK_LOG": log, "MOCK_ANSWER": answer, "SBATCH_CLUSTERS": "", "SLURM_CLUSTERS": ""} {
		t.Setenv(name, value)
	}
	return log
}

func TestTheMergeFollowsTheArrayToItsCluster(t *testing.T) {
	const plainMerge = "append --dependency=afterany:7"
	for _, c := range []struct{ options, variable, answer, array, merge, says string }{
		{"", "", "7", "append --array=1-3", plainMerge, "job 7: 3 of 3"},
		{"", "", "7;home", "append --array=1-3", plainMerge, "job 7: "},
		{"-M a,b", "", "7;b", "append --clusters=a,b --array=1-2", "append --clusters=b --dependency=afterany:7", "job 7 on b: 3 of 3"},
		{"--cluster all", "", "Submitted batch job 7 on cluster a", "append --clusters=all --array=1-3", "append --clusters=a --dep", "job 7 on a"},
		{"", "a,c", "7;c", "append --clusters=a,c --array=1-3", "append --clusters=c --dep", "job 7 on c"},
		{"-Ma --cluster-constraint=x", "a,c", "7", "=x --clusters=a --array=1-3", "=x --clusters=a --dep", "job 7"},
		{"--clusters=a,c", "", "7", "--clusters=a,c", "", "did not say on which cluster"},
	} {
		log := mockSlurm(t, c.answer)
		t.Setenv("SBATCH_CLUSTERS", c.variable)
		r := Request{Program: "lambdaloss", Dir: t.TempDir(), Points: 3, Missing: []int{0, 1, 2}}
		if err := r.SetOptions(strings.Fields(c.options)); err != nil {
			t.Fatal(err)
		}
		var said strings.Builder
		if err := r.Submit(t.Context(), &said); err != nil {
			said.WriteString(err.Error())
		}
		calls, _ := os.ReadFile(log)
		array, merge, _ := strings.Cut(string(calls), "\n")
		if !strings.Contains(array, c.array) || !strings.Contains(merge, c.merge) || (merge == "") != (c.merge == "") || !strings.Contains(said.String(), c.says) {
			t.Errorf("%+v: sbatch got\n%sand submit said %s", c, calls, &said)
		}
	}
}
