package remote

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/wire"
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// ring blocks often, and its band of 70 slots ends within a second word.
func ring(t *testing.T) Mesh {
	t.Helper()
	n, err := topology.Load("ring:4")
	if err != nil {
		t.Fatal(err)
	}
	table, err := routes.New(t.Context(), n, nil, routes.Options{Paths: 2})
	if err != nil {
		t.Fatal(err)
	}
	return Mesh{
		Config:   network.Config{Routes: table, Wavelengths: 70, Erlangs: 40, HoldingMean: 1, Assignment: network.FirstFit},
		Requests: &flexgrid.Requests{InSlots: true, Sizes: []flexgrid.Size{{Value: 3, Weight: 1}, {Value: 20, Weight: 1}}},
		Slots:    func(int) int { return 70 },
	}
}

func seeds(values ...int64) (payload wire.Frame) {
	for _, seed := range values {
		payload = payload.Long(seed)
	}
	return payload
}

// firstInMask is first fit, for a row.
func firstInMask(l layout, row []byte) (action int) {
	for !has(row[4*(1+l.Numbers):], l.Bits+action) {
		action++
	}
	return action
}

func TestTheFirstActionOfTheMaskIsTheEnginesFirstFit(t *testing.T) {
	plain, repacking, retrying := ring(t), ring(t), ring(t)
	repacking.Config.Repack, retrying.Config.Retries, retrying.Config.RetryDelay = true, 1, 0.1
	for form, m := range map[Form]Mesh{{"slots", "paths"}: plain, {"paths", "network"}: repacking, {"paths", "paths"}: retrying} {
		// The last is in a second group, and only it is not refused everything.
		const count = groupSize + 2
		e, err := NewEnvironments(m, sim.Plan{}, form, count)
		if err == nil {
			err = e.reset(t.Context(), seeds(slices.Repeat([]int64{7}, count)...))
		}
		if err != nil {
			t.Fatal(err)
		}
		// Its twin is left to the configuration's own rule.
		twin, lost := e.start(sim.Plan{}, 7), 0
		_, _ = twin.Next() // a failure would show in the rows
		for range e.warmUp {
			_, _ = twin.Decide()
			_, _ = twin.Next()
		}
		row := func() []byte { return e.frame[len(e.frame)-e.observer.rowSize():] }
		refusals := slices.Repeat(wire.Frame{}.Int(e.observer.Actions-1), count-1)
		for step := range 500 {
			stepErr := e.step(t.Context(), refusals.Int(firstInMask(e.observer.layout, row())))
			decision, _ := twin.Decide()
			reward := float32(1)
			if decision.Retries {
				reward = 0
			} else if decision.Outcome != "carried" {
				reward, lost = -1, lost+1
			}
			if _, err := twin.Next(); err != nil || stepErr != nil {
				t.Fatal(err, stepErr)
			}
			if want := e.observer.write(nil, reward, twin.Request(), twin.Idle); !bytes.Equal(row(), want) {
				t.Fatalf("%v: the rows differ at step %d", form, step)
			}
		}
		if lost == 0 {
			t.Errorf("%v: nothing was lost", form)
		}
	}
}

func TestAPathsNumbersAreAsDocumented(t *testing.T) {
	m := ring(t)
	start, err := network.Steppers(m.Config, m.Requests)
	if err != nil {
		t.Fatal(err)
	}
	// Both requests go to a neighbour. The first leaves slots 0 to 9 and 13 to 69 of the direct path.
	pair, _ := newOutline(m).pair([2]int{0, 1})
	s, sizes := start(sim.Plan{}, 0), []float64{3, 20}
	s.Replay(func() (a network.Arrival, _ error) {
		a, sizes = network.Arrival{Holding: 1, Pair: pair, Size: sizes[0]}, sizes[1:]
		return a, nil
	})
	_, _ = s.Next() // a failure would show in the numbers
	_, _ = s.Place(0, 10)
	_, _ = s.Next()
	row := newObserver(newOutline(m), Form{"slots", "paths"}).write(nil, 1, s.Request(), s.Idle)
	want := []float32{
		1, 1, // the reward and the size
		1, 1.0 / 3, 20.0 / 70, 13.0 / 70, 38.0 / 70, 67.0 / 70, 67.0 / 70, 67.0 / 70,
		1, 1, 20.0 / 70, 0, 51.0 / 70, 1, 1, 1,
	}
	var got []float32
	for i := range want {
		got = append(got, math.Float32frombits(binary.LittleEndian.Uint32(row[4*i:])))
	}
	if ends := row[4*len(want)]; !slices.Equal(got, want) || ends != 0b0010_0001 {
		t.Errorf("got %v with the ends %08b, want %v", got, ends, want)
	}
}

func TestAFrameOutOfPlaceIsNamed(t *testing.T) {
	for _, c := range []struct {
		kind    wire.Kind
		payload []byte
		want    string
	}{
		{wire.Step, wire.Frame{}.Int(0).Int(0), "must first be reset"},
		{wire.Reset, seeds(1, -1), "must first be reset"},
		{wire.Reset, seeds(1), "frame R of 8 bytes"},
		{wire.Decisions, nil, "frame D"},
	} {
		var sent bytes.Buffer
		e, err := NewEnvironments(ring(t), sim.Plan{}, Form{"slots", "paths"}, 2)
		if err != nil || wire.Send(&sent, c.kind, c.payload) != nil {
			t.Fatal(err)
		}
		if err := e.Serve(t.Context(), duplex{&sent, io.Discard}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%c %v: got %v, want %q", c.kind, c.payload, err, c.want)
		}
	}
}
