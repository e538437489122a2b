package network

import (
	"errors"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// Arrival is a request as a [Stepper] meets it.
type Arrival struct {
	// Time and Holding are in seconds.
	Time, Holding float64
	// Pair is an index into the routes' Pairs.
	Pair int
	// Size is in Gb/s, or in slots where requests are given in those. It is 1 on a fixed grid.
	Size float64
	// Number counts the requests from 0, and is set by the stepper. A retry keeps it, and has a later Time.
	Number int
}

// Decision is what became of an [Arrival].
type Decision struct {
	// Outcome is "carried", or the cause of the failure: "out_of_reach", "no_capacity",
	// "fragmented" or "refused", and on a fixed grid "forward_blocking" or "refused".
	// A [Trace] under delay has "backward_blocking" too.
	Outcome string
	// Path, Start and Width are those of a carried request, and else zero. Path is the rank
	// among the pair's, and Start is that of the first segment.
	Path, Start, Width int
	// Retries says that the request has failed, and will come again.
	Retries bool
}

// Stepper runs the rules of instant set-up one request at a time, from an empty network.
// Each call of Next is followed by one of Decide or Place. It serves one goroutine.
type Stepper struct{ s stepping }

// stepping hides the length of a stepper's sets.
type stepping interface {
	tracer
	next() (Arrival, error)
	shown() *placement
	decide() (Decision, error)
	place(path, start int) (Decision, error)
}

// Steppers lays a network out once, and returns what makes steppers on it. The requests are
// nil on a fixed grid. A plan's Seed, Label and SecondGenerator set the random streams, with the replication's number.
func Steppers(c Config, requests *flexgrid.Requests) (func(plan sim.Plan, replication int) Stepper, error) {
	m, err := checkedMesh(c, requests)
	if err != nil {
		return nil, err
	}
	if m.delayed {
		return nil, errors.New("network: taking requests one at a time needs instant set-up, with link_delay=0")
	}
	engines := enginesOf(m)
	return func(plan sim.Plan, replication int) Stepper {
		return Stepper{engines.newStepper(stepperSeed(plan, replication))}
	}, nil
}

func stepperSeed(plan sim.Plan, replication int) random.Seed {
	generator := random.PCG
	if plan.SecondGenerator {
		generator = random.XSLRR
	}
	return random.NewSeed(generator, plan.Label).Child("seed", plan.Seed).Child("stepper", replication)
}

// Replay takes the requests from a source, in order of time, in place of drawing them.
// Their sizes need not be the configuration's. The source returns io.EOF after the last.
func (s Stepper) Replay(source func() (Arrival, error)) { s.s.requestsFrom().source = source }

// Next moves on to the next request, and ends the connections that are due by its time, that
// time included. Its error is the source's, or says what is wrong with the source's latest request.
func (s Stepper) Next() (Arrival, error) { return s.s.next() }

// Request shows the waiting request as a sim.PlacementPolicy would see it, until it is decided.
func (s Stepper) Request() *sim.Request { return &s.s.shown().request }

// Starts is where the waiting request fits on the path of a rank, as in [sim.Path.Starts].
// Slot i is bit i%64 of word i/64. The words must not be changed, and may go on beyond the band.
func (s Stepper) Starts(path int) []uint64 { return s.s.shown().views[path].fit() }

// Idle is the idle slots of a fibre of the routes, in words as for Starts.
func (s Stepper) Idle(fibre int) []uint64 { return s.s.shown().idle[fibre] }

// Decide leaves the waiting request to the configuration's own rules or policy.
func (s Stepper) Decide() (Decision, error) { return s.s.decide() }

// Place puts the waiting request on the path of a rank, at a start. If it does not fit
// there, or the path is sim.Refuse, it is refused, or fails by its usual cause if it fits nowhere.
func (s Stepper) Place(path, start int) (Decision, error) { return s.s.place(path, start) }
