package main

import (
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var manual = flag.Bool("manual", false, "run the commands shown in the README and the docs")

var (
	shellBlock = regexp.MustCompile("(?ms)^```sh\n(.*?)^```$")
	linkTarget = regexp.MustCompile(`\]\(([^)#:]+)[)#]`)
)

func pages(t *testing.T) map[string]string {
	t.Helper()
	pages := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		paths, _ := filepath.Glob(filepath.Join("..", "..", pattern)) // the patterns are well formed
		for _, path := range paths {
			page, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			pages[path] = string(page)
		}
	}
	return pages
}

func TestManualLinksResolve(t *testing.T) {
	for path, page := range pages(t) {
		for _, link := range linkTarget.FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

// The sh blocks of the README and of each tutorial run as one script, in an empty
// folder. Lines that need the checkout are the install test's.
func TestManualCommandsRun(t *testing.T) {
	if !*manual {
		t.Skip("needs -manual")
	}
	for path, page := range pages(t) {
		if !strings.Contains(path, "README") && !strings.Contains(path, "tutorials") && !strings.Contains(path, "systems") {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			var script strings.Builder
			for _, block := range shellBlock.FindAllStringSubmatch(page, -1) {
				for line := range strings.Lines(block[1]) {
					if line = strings.Replace(line, "go run ./cmd/lambdaloss", "lambdaloss", 1); !strings.HasPrefix(line, "make ") && !strings.HasPrefix(line, "go ") {
						script.WriteString(line)
					}
				}
			}
			cmd := exec.Command("sh", "-exc", script.String())
			cmd.Dir = t.TempDir()
			if output, err := cmd.CombinedOutput(); err != nil || !strings.Contains(script.String(), "lambdaloss") {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
}

func TestRealTopologiesLoadAndRun(t *testing.T) {
	const folder = "../../../shared/topologies"
	file, err := os.Open(filepath.Join(folder, "expected.csv"))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skipf("%s is absent", folder)
	} else if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	nobel := map[string]bool{}
	for _, row := range rows[1:] {
		path := filepath.Join(folder, row[0])
		want := fmt.Sprintf("nodes: %s   links: %s   components: %s   demands: %s\n", row[1], row[2], row[3], row[4])
		if got := succeed(t, "lambdaloss", "topology", path); !strings.Contains(got, want) {
			t.Errorf("%s: want %sgot %.120s", row[0], want, got)
		}
		got := succeed(t, "lambdaloss", "run", "network", "topology="+path, "wavelengths=4", "arrivals=2e4", "--format", "csv")
		if strings.Contains(row[0], "nobel-us") {
			nobel[strings.ReplaceAll(got, path, "")] = true
		}
	}
	if len(nobel) != 1 {
		t.Errorf("nobel-us gives %d different results from its formats", len(nobel))
	}
}
