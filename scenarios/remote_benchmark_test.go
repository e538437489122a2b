package scenarios

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/wire"
)

// player plays first fit in environments, for as long as a benchmark lasts.
type player struct {
	bytes.Buffer
	b      *testing.B
	count  int
	layout struct{ Numbers, Bits, Actions int }
}

func (p *player) Write(frame []byte) (int, error) {
	const header = 5
	payload, answer := frame[header:], wire.Frame{}.Begin(wire.Step)
	if wire.Kind(frame[header-1]) == wire.Layout {
		answer = answer.Begin(wire.Reset)
		for seed := range p.count {
			answer = answer.Long(int64(seed))
		}
		return len(frame), cmp.Or(json.Unmarshal(payload, &p.layout), answer.Send(&p.Buffer))
	}
	if !p.b.Loop() {
		return len(frame), nil
	}
	for row := range slices.Chunk(payload, len(payload)/p.count) {
		answer = answer.Int(firstMember(row[4*(1+p.layout.Numbers):], p.layout.Bits, p.layout.Actions))
	}
	return len(frame), answer.Send(&p.Buffer)
}

// BenchmarkEnvironments is the program's part of a step, without a pipe or Python.
func BenchmarkEnvironments(b *testing.B) {
	const count = 256
	s, err := Load("elastic", nil)
	if err == nil {
		err = Environments{Count: count, Actions: "slots", Observation: "paths"}.Serve(b.Context(), s, &player{b: b, count: count})
	}
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(count*b.N)/b.Elapsed().Seconds(), "steps/s")
}
