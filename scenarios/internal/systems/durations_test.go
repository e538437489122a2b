package systems

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
)

func TestDurationsFollowTheirHeader(t *testing.T) {
	want, err := sim.Empirical([]float64{40, 1500}, []float64{7, 3})
	if err != nil {
		t.Fatal(err)
	}
	for content, refusal := range map[string]string{
		"40 7\n1500 3\n":                          "",
		"bytes,count\n40,7\n1500,3\n":             "",
		"count,bytes\n7,40\n3,1500\n":             "",
		"weight,duration\n7,40\n3,1500\n":         "",
		"count,packets\n7,40\n3,1500\n":           "",
		",freq,size\n0,7,40\n1,3,1500\n":          "",
		"bytes,count,remark\n40,7,ack\n1500,3,\n": "",
		"count,bytes\n7,\n3,\n":                   `d.csv:1: the only column, "count", seems to hold weights`,
		"bytes,cdf\n40,0.7\n1500,1\n":             "d.csv:1: this is a cumulative",
		"bytes,cumulative %\n40,70\n99,100\n":     "d.csv:1: this is a cumulative",
		"40 0.7\n1500 1\n":                        "d.csv:1: the second column may be a cumulative",
		"time,duration\n0.3,40\n0.9,1500\n":       `d.csv:1: it is not clear whether "time" or "duration"`,
	} {
		path := filepath.Join(t.TempDir(), "d.csv")
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		read, err := readDurations(path)
		if refusal != "" && (err == nil || !strings.Contains(err.Error(), refusal)) || refusal == "" && (err != nil || !reflect.DeepEqual(read.value.Simulated, want)) {
			t.Errorf("%q: %v, %v", content, read.value.Simulated, err)
		}
	}
}
