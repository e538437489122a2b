package validation

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const module = "github.com/lambdaloss/lambdaloss"

func goTool(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command("go", args...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("go %q: %v\n%s", args, err, output)
	}
	return string(output)
}

// Agreement is evidence only while neither side can see the other.
func TestSimulatorsAndModelsAreIndependent(t *testing.T) {
	for side, other := range map[string]string{"sim": "analytic", "analytic": "sim"} {
		imports := goTool(t, "..", "list", "-deps", "./"+side+"/...")
		if strings.Contains(imports, module+"/"+other) || strings.Contains(imports, module+"/internal/"+other) || !strings.Contains(imports, module+"/"+side) {
			t.Errorf("%s imports %s:\n%s", side, other, imports)
		}
	}
}

func TestAnOutsideModuleCanUseTheLibrary(t *testing.T) {
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	// Our own requirements are the outside module's too, so that it needs no network.
	for from, to := range map[string]string{"../go.mod": "go.mod", "../go.sum": "go.sum", "testdata/outside/main.go": "main.go"} {
		content, err := os.ReadFile(from)
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, to), content, 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	goTool(t, dir, "mod", "edit", "-module=example.org/outside", "-require="+module+"@v0.0.0", "-replace="+module+"="+root)
	if got, want := goTool(t, dir, "run", "."), "Erlang B 0.0100\npolicy lowest, asked true\ncancelled true\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

// floors lists the top-level folders from the ground up. results/report reads result folders, and so stands above scenarios.
var floors = []string{"internal", "topology", "analytic", "sim", "results", "scenarios", "results/report", "cli", "cmd", "examples"}

func TestImportsRunDownward(t *testing.T) {
	floor := func(path string) int {
		found := -1
		for i, folder := range floors {
			if strings.HasPrefix(path+"/", module+"/"+folder+"/") {
				found = i
			}
		}
		return found
	}
	for line := range strings.Lines(goTool(t, "..", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if floor(imported) > floor(paths[0]) || strings.Contains(paths[0], "/examples/") && strings.HasPrefix(imported, module+"/internal") {
				t.Errorf("%s imports %s", paths[0], imported)
			}
		}
	}
}
