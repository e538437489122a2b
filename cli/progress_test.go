package cli

import (
	"slices"
	"testing"
	"time"
)

func TestALogGetsAPlainLineNowAndThen(t *testing.T) {
	began := time.Unix(0, 0)
	log := newProgressLog(began)
	var lines []string
	for second := range 101 {
		if line, due := log.line(began.Add(time.Duration(second)*time.Second), float64(second)/100); due {
			lines = append(lines, line)
		}
	}
	want := []string{
		"progress: 15% after 15s, about 1m25s left", "progress: 30% after 30s, about 1m10s left",
		"progress: 45% after 45s, about 55s left", "progress: 68% after 1m8s, about 32s left",
	}
	if !slices.Equal(lines, want) {
		t.Errorf("got %q", lines)
	}
}
