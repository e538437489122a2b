package network

import (
	"errors"
	"io"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// Trace is one run from an empty network, request by request.
type Trace struct {
	Config Config
	// Requests is nil on a fixed grid.
	Requests *flexgrid.Requests
	// Plan sets the random streams, as for [Steppers].
	Plan sim.Plan
	// Source gives the requests, as for [Stepper.Replay]. If it is nil they are drawn.
	Source func() (Arrival, error)
	// Most is the number of requests after which no more come. Zero sets no limit.
	Most int
}

// Run reports each request as it first came, with its final decision, in the order of their arrival.
func (t Trace) Run(report func(Arrival, Decision) error) error {
	start, err := Steppers(t.Config, t.Requests)
	if err != nil {
		return err
	}
	s, order := start(t.Plan, 0), inOrder{report: report}
	if t.Source != nil {
		s.Replay(t.Source)
	}
	if t.Most > 0 {
		s.s.stopAfter(t.Most)
	}
	for {
		a, err := s.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		order.arrive(a)
		d, err := s.Decide()
		if err == nil && !d.Retries {
			err = order.decide(a.Number, d)
		}
		if err != nil {
			return err
		}
	}
}

// inOrder holds decisions back until all earlier requests have theirs.
type inOrder struct {
	report func(Arrival, Decision) error
	// waiting begins with the request of the number first.
	waiting []traced
	first   int
}

type traced struct {
	Arrival
	Decision
}

// arrive passes over a retry.
func (o *inOrder) arrive(a Arrival) {
	if a.Number == o.first+len(o.waiting) {
		o.waiting = append(o.waiting, traced{Arrival: a})
	}
}

func (o *inOrder) decide(number int, d Decision) error {
	for o.waiting[number-o.first].Decision = d; len(o.waiting) > 0 && o.waiting[0].Outcome != ""; o.waiting, o.first = o.waiting[1:], o.first+1 {
		if err := o.report(o.waiting[0].Arrival, o.waiting[0].Decision); err != nil {
			return err
		}
	}
	return nil
}

func (s *stepper[S]) stopAfter(requests int) {
	source := s.source
	s.source = func() (Arrival, error) {
		if s.arrived == requests {
			return Arrival{}, io.EOF
		}
		return source()
	}
}
