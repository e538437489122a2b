package remote

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/internal/wire"
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/network"
)

// Environments are copies of a network that a peer takes through their requests.
type Environments struct {
	observer *observer
	plan     sim.Plan
	start    func(sim.Plan, int) network.Stepper
	warmUp   int
	// steppers has a zero one for an environment that has yet to be reset.
	steppers []network.Stepper
	groups   []group
	workers  *pool.Pool
	frame    wire.Frame
}

// group is some of the environments, which one worker steps.
type group struct {
	steppers []network.Stepper
	observer *observer
	rows     wire.Frame
}

// groupSize makes a group's step long beside the time that it takes to wake a worker.
const groupSize = 32

// NewEnvironments checks the request, and simulates nothing.
func NewEnvironments(m Mesh, plan sim.Plan, f Form, count int) (*Environments, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	if m.Delayed {
		return nil, errors.New("an environment needs instant set-up, with link_delay=0")
	}
	e := &Environments{observer: newObserver(newOutline(m), f), plan: plan, workers: pool.New(0)}
	// Each takes some 50 kB besides its row.
	if most := min(wire.Largest/e.observer.rowSize(), 1<<16); count < 1 || count > most {
		return nil, fmt.Errorf("there cannot be %d environments; allowed here: 1 to %d", count, most)
	}
	var err error
	e.steppers, e.warmUp = make([]network.Stepper, count), m.Config.WarmUp()
	for steppers := range slices.Chunk(e.steppers, groupSize) {
		e.groups = append(e.groups, group{steppers: steppers, observer: newObserver(e.observer.outline, f)})
	}
	e.start, err = network.Steppers(m.Config, m.Requests)
	return e, err
}

// Serve answers the peer's frames until there are no more.
func (e *Environments) Serve(ctx context.Context, peer io.ReadWriter) error {
	err := wire.SendJSON(peer, wire.Layout, e.observer.layout)
	for frames := (wire.Reader{From: peer}); err == nil; {
		kind, payload, readErr := frames.Next()
		switch {
		case errors.Is(readErr, io.EOF):
			return nil
		case readErr != nil:
			return readErr
		case kind == wire.Reset && len(payload) == 8*len(e.steppers):
			err = e.reset(ctx, payload)
		case kind == wire.Step && len(payload) == 4*len(e.steppers):
			err = e.step(ctx, payload)
		default:
			err = wire.Unexpected(kind, payload)
		}
		if err == nil {
			err = e.frame.Send(peer)
		}
	}
	return err
}

var errNotReset = errors.New("an environment must first be reset with a seed")

// reset starts afresh each environment whose seed is not negative.
func (e *Environments) reset(ctx context.Context, seeds []byte) error {
	err := e.workers.Each(ctx, len(e.steppers), func(ctx context.Context, i int) error {
		seed := binary.LittleEndian.Uint64(seeds[8*i:])
		if seed > math.MaxInt64 {
			return nil
		}
		s := e.start(e.plan, int(seed))
		e.steppers[i] = s
		_, err := s.Next()
		for left := e.warmUp; left > 0 && err == nil; left-- {
			if _, err = s.Decide(); err == nil {
				_, err = s.Next()
			}
			if err == nil && left%1024 == 0 {
				err = context.Cause(ctx)
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	e.frame = e.frame.Begin(wire.Observations)
	for _, s := range e.steppers {
		if s == (network.Stepper{}) {
			return errNotReset
		}
		e.frame = e.observer.write(e.frame, 0, s.Request(), s.Idle)
	}
	return nil
}

func (e *Environments) step(ctx context.Context, actions []byte) error {
	err := e.workers.Each(ctx, len(e.groups), func(_ context.Context, i int) error {
		return e.groups[i].step(actions[4*groupSize*i:])
	})
	e.frame = e.frame.Begin(wire.Observations)
	for _, g := range e.groups {
		e.frame = append(e.frame, g.rows...)
	}
	return err
}

func (g *group) step(actions []byte) error {
	g.rows = g.rows[:0]
	for i, s := range g.steppers {
		if s == (network.Stepper{}) {
			return errNotReset
		}
		reward, err := g.act(s, wire.Int(actions, i))
		if err == nil {
			_, err = s.Next()
		}
		if err != nil {
			return err
		}
		g.rows = g.observer.write(g.rows, reward, s.Request(), s.Idle)
	}
	return nil
}

// act carries out an action. A request earns +1 or −1 once, so an attempt that will be made again earns nothing.
func (g *group) act(s network.Stepper, action int) (reward float32, err error) {
	var d network.Decision
	if r := s.Request(); g.observer.outline.Config.Repack && !slices.ContainsFunc(r.Paths, hasRoom) {
		d, err = s.Decide() // the agent has no choice, and the rules may yet make room
	} else {
		path, start, _ := g.observer.read(r, action)
		d, err = s.Place(path, start)
	}
	switch {
	case d.Outcome == "carried":
		return 1, err
	case d.Retries:
		return 0, err
	}
	return -1, err
}

func hasRoom(path sim.Path) bool { return lowest(path.StartBits()) >= 0 }
