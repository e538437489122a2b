package trace

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// replay describes the last request of a table over line:3, with the notes and any error.
func replay(t *testing.T, content string, sizes *flexgrid.Requests) (got string) {
	t.Helper()
	line, err := topology.Load("line:3")
	if err != nil {
		t.Fatal(err)
	}
	table, err := routes.New(t.Context(), line, nil, routes.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var notes []string
	r := NewReader(strings.NewReader(content), "f", table, sizes, func(note string) { notes = append(notes, note) })
	for {
		a, err := r.Next()
		if errors.Is(err, io.EOF) {
			return fmt.Sprint(got, notes)
		} else if err != nil {
			return err.Error()
		}
		pair := table.Pairs[a.Pair]
		got = fmt.Sprintf("%g+%g %s>%s %g", a.Time, a.Holding, line.Nodes[pair.From].Name, line.Nodes[pair.To].Name, a.Size)
	}
}

func TestColumnsAreReadForWhatTheyAre(t *testing.T) {
	rates, slots := &flexgrid.Requests{}, &flexgrid.Requests{InSlots: true}
	for _, c := range []struct {
		content string
		sizes   *flexgrid.Requests
		want    string
	}{
		{"1 2.5 3 1 100", rates, "1+2.5 3>1 100[]"},
		{"1,2.5,3,1", nil, "1+2.5 3>1 1[]"},
		{"time,holding,source,target,size,outcome,path,start,width\n1,2.5,3,1,100,carried,3>2>1,0,3", rates, "1+2.5 3>1 100[]"},
		{"id;Dst;Src;Bit rate (Gb/s);holdingTime;arrivalTime\n7;1;3;100;2,5;1", rates, "1+2.5 3>1 100[]"},
		{"arrival,departure,src,dst,slots\n1,3.5,3,1,4", slots, "1+2.5 3>1 4[]"},
		{"arrival,departure,src,dst,slots\n1,0.5,3,1,4", slots, "f:2: the connection ends before"},
		{"time,holding,src,dst,slots,bit_rate\n1,2,3,1,4,100", rates, `1+2 3>1 100[note: f: columns that are not read: "slots"]`},
		{"time,holding,src,dst,slots\n1,2,3,1,4", rates, `f:1: sizes are slots if`},
		{"time,holding,src,dst,bit_rate\n1,2,3,1,100", slots, `f:1: sizes are slots if`},
		{"time,holding,src,dst,rate_mbps\n1,2,3,1,100", rates, `cannot be in "mbps"`},
		{"time (s),holding (ms),src,dst\n1,2,3,1", nil, "different units"},
		{"time_ms,holding_ms,src,dst\n1,2,3,1", nil, "1+2 3>1 1[note: f: the times are taken as seconds"},
		{"v,w,x,y,z\n1,2,3,1,100", rates, "1+2 3>1 100[note: f: the first five"},
		{"src,dst,time,x\n3,1,1,2", nil, "f:1: the header has no column holding"},
		{"1,2,3,3", nil, "f:1: the source and the target are both"},
		{"", nil, "there is no request"},
	} {
		if got := replay(t, c.content, c.sizes); !strings.Contains(got, c.want) {
			t.Errorf("%q: got %s, want %s", c.content, got, c.want)
		}
	}
}

func TestLinesAndDecimalCommasCarryAcrossBlocks(t *testing.T) {
	const rows = 15_000 // more than a block of the stream
	long := "0,5;1;1;2\n" + strings.Repeat("1;1000;1;2\n", rows)
	if got := replay(t, long+"2;1.250;2;3\n", nil); !strings.HasPrefix(got, "2+1250 2>3") {
		t.Errorf("got %s", got)
	}
	if got := replay(t, long+"2;1;2;9\n", nil); !strings.HasPrefix(got, fmt.Sprintf("f:%d: target", rows+2)) {
		t.Errorf("got %s", got)
	}
}
