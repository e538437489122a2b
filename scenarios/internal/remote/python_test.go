//go:build unix

package remote

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A shell script stands in for Python. The sleep that it starts holds the pipe open,
// so an error can come only once that has been ended too.
func TestAChildThatFailsIsExplainedAndEnded(t *testing.T) {
	for _, c := range []struct{ script, limit, want string }{
		{"exit 5", "600", "died before it answered (exit status 5)"},
		{"exit 97", "600", "cannot import the package"},
		{"echo some stray text", "600", "begins no frame"},
		{"wait", "0.05", "no answer after 50ms"},
	} {
		python := filepath.Join(t.TempDir(), "python")
		if err := os.WriteFile(python, []byte("#!/bin/sh\nsleep 900 2>/dev/null &\nhead -c1 >/dev/null\n"+c.script), 0o777); err != nil {
			t.Fatal(err)
		}
		t.Setenv("LAMBDALOSS_PYTHON", python)
		t.Setenv("LAMBDALOSS_TIMEOUT", c.limit)
		peer, err := StartPython("mine.py", func(string) {})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := peer.Load("mine.py", "place"); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.script, err, c.want)
		}
		peer.Stop(true)
	}
}

func TestBadVariablesAreNamed(t *testing.T) {
	for name, value := range map[string]string{"LAMBDALOSS_TIMEOUT": "0", "LAMBDALOSS_PYTHON": "./absent"} {
		t.Run(name, func(t *testing.T) {
			t.Setenv(name, value)
			if _, err := StartPython("mine.py", nil); err == nil || !strings.Contains(err.Error(), name) {
				t.Errorf("got %v", err)
			}
		})
	}
}
