package scenarios

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/wire"
)

// client answers each frame as docs/protocol.md says. Its policies are first fit: "agent" as an agent, and any other as a function.
type client struct {
	bytes.Buffer
	points map[int]clientPoint
	// refuses has the function refuse every request, and failure is sent in place of any decisions.
	refuses      bool
	failure      string
	largestBatch int
}

type clientPoint struct {
	Point   int
	Layout  *struct{ Numbers, Bits, Actions int }
	Network struct{ Slots int }
}

func (c *client) Write(frame []byte) (int, error) {
	kind, payload, err := (&wire.Reader{From: bytes.NewReader(frame)}).Next()
	switch {
	case kind == wire.Load && bytes.Contains(payload, []byte(`"agent"`)):
		err = wire.Send(&c.Buffer, wire.Load, []byte(`{"agent": {"actions": "slots", "observation": "paths"}}`))
	case kind == wire.Load:
		err = wire.Send(&c.Buffer, wire.Load, []byte("{}"))
	case kind == wire.Point:
		var p clientPoint
		err = json.Unmarshal(payload, &p)
		c.points[p.Point] = p
	case c.failure != "":
		err = wire.Send(&c.Buffer, wire.Failed, []byte(c.failure))
	case kind == wire.Requests:
		err = c.decide(payload).Send(&c.Buffer)
	}
	return len(frame), err
}

func (c *client) decide(batch []byte) wire.Frame {
	p, count, rest := c.points[wire.Int(batch, 0)], wire.Int(batch, 1), batch[12+8*wire.Int(batch, 2):]
	c.largestBatch = max(c.largestBatch, count)
	decisions := wire.Frame{}.Begin(wire.Decisions)
	for range count {
		if l := p.Layout; l != nil {
			set := rest[4*(1+l.Numbers):]
			decisions, rest = decisions.Int(firstMember(set, l.Bits, l.Actions)), set[(l.Bits+l.Actions+7)/8:]
			continue
		}
		const pathsAt = 40 // after the head, the ends, the size and their count
		path, start := -1, -1
		for paths := rest[pathsAt:]; start < 0 && !c.refuses; paths = paths[8+(p.Network.Slots+7)/8:] {
			path, start = path+1, firstMember(paths[8:], 0, p.Network.Slots)
		}
		decisions, rest = decisions.Int(path).Int(start), rest[wire.Int(rest, 0):]
	}
	return decisions
}

func firstMember(set []byte, from, size int) int {
	for i := range size {
		if set[(from+i)/8]>>((from+i)%8)&1 == 1 {
			return i
		}
	}
	return -1
}

func (c *client) load(t *testing.T, arguments string) *Scenario {
	t.Helper()
	c.points = map[int]clientPoint{}
	s, err := load(t, arguments+" topology=ring:4 paths=2 erlangs=12 arrivals=4000", RemotePolicies(c, "function", "agent")...).WithModels("none")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAClientsFirstFitIsTheBuiltIn(t *testing.T) {
	for _, arguments := range []string{
		"elastic slots=12 assignment=first_fit,function,agent",
		"network wavelengths=2 link_delay=0 assignment=first_fit,function,agent",
		"network wavelengths=2 assignment=first_fit,function",
	} {
		var c client
		got := must(t)(c.load(t, arguments).Compare(t.Context(), Options{}))
		if len(got.Differences) == 0 || got.Points[0].Measures[0].Best() == 0 || c.largestBatch != got.Points[0].Replications {
			t.Errorf("%s: nothing was lost, or the largest batch had only %d requests", arguments, c.largestBatch)
		}
		for _, d := range got.Differences {
			if d.Estimate != 0 {
				t.Errorf("%s: %v differs by %g", arguments, d.B, d.Estimate)
			}
		}
	}
}

func TestAClientsPointIsNeverTakenFromTheStore(t *testing.T) {
	o := Options{Out: t.TempDir()}
	for _, refuses := range []bool{false, true} {
		c := client{refuses: refuses}
		got := must(t)(c.load(t, "elastic slots=12 assignment=function").Run(t.Context(), o)).Points[0].Measures[0].Best()
		if (got == 1) != refuses {
			t.Errorf("with refuses=%v, blocking is %g", refuses, got)
		}
	}
}

func TestAClientsFailureCostsOnlyItsPoints(t *testing.T) {
	c := client{failure: "out of ideas"}
	got, err := c.load(t, "elastic slots=12 assignment=function,first_fit").Run(t.Context(), Options{})
	if err == nil || !strings.Contains(err.Error(), "function: out of ideas") || len(got.Points) != 1 {
		t.Errorf("got %v, with %d points", err, len(got.Points))
	}
}

// The Python that is named does not exist, so the error tells whether a start was tried.
func TestOnlyTheCallerCanHaveAPythonFileRun(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("LAMBDALOSS_PYTHON", filepath.Join(dir, "absent"))
	mine, other := write(t, dir, "mine.py", "pass"), write(t, dir, "other.py", "pass")
	study := write(t, dir, "study.yaml", "system: elastic\nalternatives:\n  A: {}\n  B: {assignment: mine.py}\n")
	for want, loaded := range map[string][]*Scenario{
		"--allow-python":    {load(t, study), load(t, study, AllowPython(other))},
		"LAMBDALOSS_PYTHON": {load(t, study, AllowPython(mine)), load(t, "elastic assignment="+mine)},
	} {
		for i, s := range loaded {
			out := filepath.Join(dir, "out")
			_, err := s.Run(t.Context(), Options{Out: out})
			if _, absent := os.Stat(out); !errors.As(err, new(*InputError)) || !strings.Contains(err.Error(), want) || absent == nil {
				t.Errorf("case %d: got %v, want %s and no folder", i, err, want)
			}
		}
	}
}
