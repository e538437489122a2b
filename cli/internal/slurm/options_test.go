package slurm

import (
	"reflect"
	"strings"
	"testing"
)

func TestOptionsAreReadAsSbatchReadsThem(t *testing.T) {
	for typed, want := range map[string]options{
		"-p short --time 10 --mem=1G": {common: strings.Fields("-p short --time 10 --mem=1G")},
		"-J -a --comment --wait":      {common: strings.Fields("-J -a --comment --wait")},
		"--exclusive --nice=5 -Hpx":   {common: strings.Fields("--exclusive --nice=5 -H -px")},
		"--wait-all-nodes 1":          {common: strings.Fields("--wait-all-nodes 1")},
		"-QW -o %a.txt":               {quiet: true, wait: true, output: "%a.txt"},
		"--qui --wait --out=x":        {quiet: true, wait: true, output: "x"},
	} {
		if got, err := parseOptions(strings.Fields(typed)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v, %v", typed, got, err)
		}
	}
	for typed, want := range map[string]string{
		"load=0.5": "for a script", "--exclusive user": "for a script", "--hold x.sh": "for a script", "-p": "needs a value",
		"--arr=1-3": "--throttle", "-Ha1": "--throttle", "--wrap ls": "submit itself", "--test-only": "--dry-run",
	} {
		if _, err := parseOptions(strings.Fields(typed)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", typed, err)
		}
	}
}
