package network

import (
	"errors"
	"io"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// Trace is one run from an empty network, request by request, with or without delay.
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

// tracer hides the length of a trace's sets, and whether set-up is instant.
type tracer interface {
	requestsFrom() *feed
	// settleNext goes on to the next final decision, and gives its request as that first came. It ends with io.EOF.
	settleNext() (Arrival, Decision, error)
}

// Run reports each request as it first came, with its final decision, in the order of their arrival.
// Of events at the same time, releases come first, and then the older requests.
// If the source fails or gives a bad request, those before it are still reported.
func (t Trace) Run(report func(Arrival, Decision) error) error {
	m, err := checkedMesh(t.Config, t.Requests)
	if err != nil {
		return err
	}
	tracer := enginesOf(m).newTracer(stepperSeed(t.Plan, 0))
	var badSource error
	t.connect(tracer.requestsFrom(), &badSource)
	// Decisions are held back until all earlier requests have theirs.
	held, next := map[int]traced{}, 0
	for {
		a, d, err := tracer.settleNext()
		if errors.Is(err, io.EOF) {
			return badSource
		} else if err != nil {
			return err
		}
		for held[a.Number] = (traced{a, d}); held[next].Outcome != ""; next++ {
			if err := report(held[next].Arrival, held[next].Decision); err != nil {
				return err
			}
			delete(held, next)
		}
	}
}

type traced struct {
	Arrival
	Decision
}

// connect gives a feed the trace's requests. They end at a fault, which is kept.
func (t Trace) connect(f *feed, fault *error) {
	source := t.Source
	if source == nil {
		source = f.source
	}
	f.source = func() (Arrival, error) {
		if t.Most > 0 && f.taken == t.Most {
			return Arrival{}, io.EOF
		}
		a, err := source()
		if err == nil {
			err = f.check(a)
		}
		if err != nil && !errors.Is(err, io.EOF) {
			*fault, err = err, io.EOF
		}
		return a, err
	}
}
