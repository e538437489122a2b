package scenarios

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

func load(t *testing.T, arguments string, plugins ...Plugin) *Scenario {
	t.Helper()
	words := strings.Fields(arguments)
	s, err := Load(words[0], words[1:], plugins...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// must returns a function that passes a campaign on, and fails the test on an error.
func must(t *testing.T) func(*results.Campaign, error) *results.Campaign {
	return func(c *results.Campaign, err error) *results.Campaign {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
}

func run(t *testing.T, arguments string, o Options) *results.Campaign {
	t.Helper()
	return must(t)(load(t, arguments).Run(t.Context(), o))
}

// output is a campaign in all three formats.
func output(t *testing.T, c *results.Campaign) string {
	t.Helper()
	var out bytes.Buffer
	for _, err := range []error{c.WriteJSON(&out), c.WriteCSV(&out), c.WriteTable(&out)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return out.String()
}

func write(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func (s *Scenario) combinations() []results.Params {
	return s.setup.Points(s.setup.Keys)
}
