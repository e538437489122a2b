package cli

import (
	"cmp"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/shell"
)

var manual = flag.Bool("manual", false, "run the commands shown in the README and the docs")

var (
	codeBlock  = regexp.MustCompile("(?ms)^```(sh|python)\n(.*?)^```$")
	linkTarget = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]+))?\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInLinks = regexp.MustCompile(`[^\pL\pN_ -]`)
	runnable   = regexp.MustCompile(`README|tutorials|systems/[a-z]+\.md|dimensioning|reports|policies`)
)

func pages(t *testing.T) map[string]string {
	t.Helper()
	pages := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		paths, _ := filepath.Glob(filepath.Join("..", pattern)) // the patterns are well formed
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
	pages := pages(t)
	for path, page := range pages {
		for _, link := range linkTarget.FindAllStringSubmatch(page, -1) {
			target := filepath.Join(filepath.Dir(path), cmp.Or(link[1], filepath.Base(path)))
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			}
			if link[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(pages[target], -1), func(h []string) bool {
				return strings.ReplaceAll(notInLinks.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == link[2]
			}) {
				t.Errorf("%s: %s has no heading %s", path, target, link[2])
			}
		}
	}
}

// A page's code runs as one script, in a folder that has only the examples. Lines
// that need the checkout are the install test's. Python is Debian's, with its pandas.
func TestManualCommandsRun(t *testing.T) {
	if !*manual {
		t.Skip("needs -manual")
	}
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	for path, page := range pages(t) {
		if !runnable.MatchString(filepath.ToSlash(path)) || strings.Contains(page, "import lambdaloss") { // .ci/python runs those
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			var script strings.Builder
			for _, block := range codeBlock.FindAllStringSubmatch(page, -1) {
				if block[1] == "python" {
					script.WriteString("/usr/bin/python3 - <<'END'\n" + block[2] + "END\ntest -s blocking.pdf\n")
					continue
				}
				for line := range strings.Lines(block[2]) {
					if line == "go install ./examples/burstport\n" {
						script.WriteString("PATH=$PWD:$PATH GOBIN=$PWD; export PATH GOBIN; (cd " + shell.Join([]string{root}) + " && " + strings.TrimSpace(line) + ")\n")
					}
					if line = strings.Replace(line, "go run ./cmd/lambdaloss", "lambdaloss", 1); !strings.HasPrefix(line, "make ") && !strings.HasPrefix(line, "go ") {
						script.WriteString(line)
					}
				}
			}
			cmd := exec.Command("sh", "-exc", script.String())
			cmd.Dir = t.TempDir()
			if err := os.CopyFS(filepath.Join(cmd.Dir, "examples"), os.DirFS("../examples")); err != nil {
				t.Fatal(err)
			}
			output, err := cmd.CombinedOutput()
			if t.Logf("%s", output); err != nil || script.Len() == 0 {
				t.Errorf("the page's commands failed, or it has none: %v", err)
			}
		})
	}
}

func TestRealTopologiesLoadAndRun(t *testing.T) {
	const folder = "../../shared/topologies"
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
