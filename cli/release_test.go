package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

// The folders in testdata/format-1 were written by the first release, and those in
// testdata/94d901f by that one, with what they printed. They must open in every later
// release, and must never be regenerated.
func eachReleasedFolder(t *testing.T, test folderTest) {
	for _, release := range []string{"format-1", "94d901f"} {
		t.Run(release, func(t *testing.T) { eachFolderOf(t, release, test) })
	}
}

type folderTest func(t *testing.T, folder string, command []string, printed results.Campaign)

// enterRelease makes a copy of a release's folders the working folder.
func enterRelease(t *testing.T, release string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", release))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func eachFolderOf(t *testing.T, release string, test folderTest) {
	enterRelease(t, release)
	for line := range strings.Lines(readFile(t, "commands.txt")) {
		if words := strings.Fields(line); words[0] != "#" {
			t.Run(words[0], func(t *testing.T) {
				test(t, words[0], words[1:], decode(t, readFile(t, filepath.Join(words[0], "printed.json"))))
			})
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func decode(t *testing.T, output string) (c results.Campaign) {
	t.Helper()
	if err := json.Unmarshal([]byte(output), &c); err != nil {
		t.Fatal(err)
	}
	return c
}

func inProcess(t *testing.T, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, notes strings.Builder
	if code := (Program{}).Run(t.Context(), args, &out, &notes); code != exitOK {
		t.Fatalf("%q exits %d: %s", args, code, &notes)
	}
	return out.String(), notes.String()
}

func TestReleasedFoldersAreReused(t *testing.T) {
	eachReleasedFolder(t, func(t *testing.T, folder string, command []string, printed results.Campaign) {
		stored, _ := filepath.Glob(filepath.Join(folder, "points", "*")) // the pattern is well formed
		merged, _ := inProcess(t, "merge", folder, "--format", "json")
		inProcess(t, "report", folder)
		again, notes := inProcess(t, append(command, "--out", folder, "--format", "json")...)
		if !strings.Contains(notes, fmt.Sprintf("%d of %[1]d points are in", len(stored))) {
			t.Errorf("points are computed again: %s", notes)
		}
		if !reflect.DeepEqual(decode(t, merged), printed) || again != merged {
			t.Errorf("merge gives\n%s\nand the command\n%s", merged, again)
		}
		if !strings.Contains(readFile(t, filepath.Join(folder, "index.html")), "<table") {
			t.Error("the report has no table")
		}
	})
}

func TestAReleasedSweepCanBeExtended(t *testing.T) {
	eachReleasedFolder(t, func(t *testing.T, folder string, command []string, printed results.Campaign) {
		if command[0] != "run" {
			return
		}
		output, _ := inProcess(t, append(command, "seed=1,2", "--out", folder, "--format", "json")...)
		points := decode(t, output).Points
		if !reflect.DeepEqual(points[0].Measures, printed.Points[0].Measures) || len(points[0].Params) != len(points[1].Params) {
			t.Errorf("stored: %s\nnew:    %s", points[0].Params, points[1].Params)
		}
	})
}

// A new key or a refactoring changes no digit. Only a better engine may.
func TestSeedsGiveTheReleasedDigits(t *testing.T) {
	replaced := map[string]bool{"format-1/port-run": true, "format-1/port-compare": true, "format-1/hybrid-compare": true} // by the vector lanes
	eachReleasedFolder(t, func(t *testing.T, _ string, command []string, printed results.Campaign) {
		if command[0] != "run" && command[0] != "compare" || replaced[strings.SplitN(t.Name(), "/", 2)[1]] {
			return
		}
		output, _ := inProcess(t, append(command, "--models", "none", "--format", "json")...)
		for i, p := range decode(t, output).Points {
			// Another processor family may round differently.
			if got, want := p.Measures[0].Simulated, printed.Points[i].Measures[0].Simulated; got.String() != want.String() {
				t.Errorf("%s: %s, and the release gave %s", p.Params, got, want)
			}
		}
	})
}

func TestReleasedFoldersResumeFromTheirRecipes(t *testing.T) {
	eachFolderOf(t, "94d901f", func(t *testing.T, folder string, _ []string, printed results.Campaign) {
		if output, _ := inProcess(t, "resume", folder, "--format", "json"); !reflect.DeepEqual(decode(t, output).Points, printed.Points) {
			t.Errorf("resume gives\n%s", output)
		}
	})
}

func TestAPointThatAReleaseLeftUnfinishedIsCompleted(t *testing.T) {
	enterRelease(t, "94d901f")
	output, notes := inProcess(t, "resume", "interrupted", "--format", "json")
	got, want := decode(t, output).Points, decode(t, readFile(t, "interrupted/printed.json")).Points
	if !strings.Contains(notes, "1 of 2 points are in") || !reflect.DeepEqual(got[0].Measures, want[0].Measures) || savedWork("interrupted") != "" {
		t.Errorf("the finished point is not reused, or work is left behind: %s", notes)
	}
	if got, want := got[1].Measures[0].Simulated, want[1].Measures[0].Simulated; got.String() != want.String() {
		t.Errorf("%s, and an unbroken run of the release gave %s", got, want)
	}
}

func TestPointsThatAReleaseGotWrongOpenWithAWarningAndAreComputedAgain(t *testing.T) {
	enterRelease(t, "94d901f")
	for folder, simulatedAgain := range map[string]bool{"wrong-fibres": true, "wrong-triangle": false} {
		old := decode(t, readFile(t, filepath.Join(folder, "printed.json"))).Points[0]
		output, notes := inProcess(t, "merge", folder, "--format", "json")
		if !reflect.DeepEqual(decode(t, output).Points[0].Measures, old.Measures) || !strings.Contains(notes, "resume computes it again") {
			t.Errorf("%s opens with: %s", folder, notes)
		}
		output, notes = inProcess(t, "resume", folder, "--format", "json")
		was, is := old.Measures[0], decode(t, output).Points[0].Measures[0]
		if kept, _ := filepath.Glob(filepath.Join(folder, "superseded", "*", "*")); len(kept) != 1 || !strings.Contains(notes, "computed again") {
			t.Errorf("%s keeps %q, and says: %s", folder, kept, notes)
		}
		if (*is.Simulated != *was.Simulated) != simulatedAgain || !simulatedAgain && math.Abs(is.Models[0].Value-0.3264) > 5e-5 {
			t.Errorf("%s: %s and %v, after %s", folder, is.Simulated, is.Models, was.Simulated)
		}
		if _, notes = inProcess(t, "resume", folder); strings.Contains(notes, "again") {
			t.Errorf("%s is computed a third time: %s", folder, notes)
		}
	}
}
