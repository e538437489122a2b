package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/trace"
	"github.com/lambdaloss/lambdaloss/sim/network"
)

// Tracing says which requests to trace.
type Tracing struct {
	// Requests is how many. Zero means all that are replayed, or else a thousand.
	Requests int
	// Replay, if not nil, is a table of requests to take in place of random ones. Messages call it by ReplayName.
	Replay     io.Reader
	ReplayName string
	// Notify, if not nil, is told of warnings and of what scripts print.
	Notify func(message string)
}

const usualTraceLength = 1000

// Trace runs a network or an elastic one from empty, and writes each request with its decision
// as CSV; docs/policies.md describes the table. The scenario must have one point. Its requests
// follow from the seed and the traffic alone, so they are the same under every policy.
func (s *Scenario) Trace(ctx context.Context, out io.Writer, t Tracing) error {
	if t.Requests < 0 {
		return &InputError{fmt.Errorf("there cannot be %d requests", t.Requests)}
	}
	notify := newWatcher(Options{Notify: t.Notify}).notify
	s.setup.PrintTo(notify)
	p, err := classified(s.onlyMesh(ctx, "a trace", t.Replay == nil))
	if err != nil {
		return err
	}
	for _, warning := range p.Warnings {
		notify("warning: " + warning)
	}
	run := network.Trace{Config: p.Mesh.Config, Requests: p.Mesh.Requests, Plan: p.Plan(""), Most: t.Requests}
	run.Plan.Label = "trace"
	blame := func(err error) error { return err }
	if t.Replay == nil {
		run.Most = cmp.Or(run.Most, usualTraceLength)
	} else {
		reader := trace.NewReader(t.Replay, cmp.Or(t.ReplayName, "the replay"), run.Config.Routes, run.Requests, notify)
		run.Source, blame = reader.Next, reader.Blame
	}
	var stopped error // by the output or the caller, as opposed to the input
	writer := trace.NewWriter(out, run.Config.Routes)
	err = run.Run(func(a network.Arrival, d network.Decision) error {
		stopped = cmp.Or(context.Cause(ctx), writer.Write(a, d))
		return stopped
	})
	if stopped = cmp.Or(stopped, writer.Flush()); stopped != nil || err == nil {
		return stopped
	}
	return &InputError{blame(err)}
}

// onlyMesh is the scenario's one point, for a use that takes a mesh's requests one at a time.
func (s *Scenario) onlyMesh(ctx context.Context, use string, drawsRequests bool) (*systems.Point, error) {
	if s.setup.Count() > 1 {
		return nil, keys.BadInput(fmt.Errorf("%s is of one point, so give one value for %s", use, strings.Join(s.setup.Sweep(), " and ")))
	}
	p, err := s.setup.Build(ctx, s.setup.Points(s.setup.Keys)[0])
	switch {
	case err != nil:
		return nil, err
	case p.Mesh == nil:
		return nil, keys.BadInput(fmt.Errorf("%s needs network or elastic, not %s", use, p.System.Name))
	case p.Mesh.Config.Erlangs == 0 && drawsRequests:
		return nil, keys.BadInput(errors.New("at erlangs=0 no request would ever come"))
	}
	return p, nil
}
