package scenarios

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

var update = flag.Bool("update", false, "rewrite the tables of docs/keys.md from the declarations")

func TestKeysPageIsCurrent(t *testing.T) {
	const path, marker = "../docs/keys.md", "<!-- The rest of this page is generated: make keys -->\n"
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want, _, _ := strings.Cut(string(page), marker)
	want += marker + keyTable("Every system", systems.RunKeys)
	for _, system := range systems.All() {
		want += keyTable(system.Name, system.Keys)
	}
	if *update {
		write(t, "", path, want)
	} else if string(page) != want {
		t.Error("docs/keys.md is out of date; run make keys")
	}
}

func keyTable(heading string, declared []*keys.Key) string {
	table := "\n## " + heading + "\n\n| key | default | unit | meaning | allowed |\n|---|---|---|---|---|\n"
	for _, k := range declared {
		allowed := strings.ReplaceAll(k.Allowed(), " | ", ", ")
		table += fmt.Sprintf("| `%s` | `%s` | %s | %s | %s |\n", k.Name, k.Default, k.Unit, k.Help, allowed)
	}
	return table
}
