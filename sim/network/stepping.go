package network

import (
	"container/heap"
	"errors"
	"io"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// stepper drives instant set-up for a [Stepper].
type stepper[S set] struct {
	instant[S]
	traffic
	feed

	requests []stepped // by call
	spare    []int
	agenda   agenda
	// current is the waiting call, or none.
	current   int
	placement *placement
	isShown   bool
}

const none = -1

type stepped struct {
	attempt
	Arrival
}

func (g *grid[S]) newStepper(seed random.Seed) stepping {
	s := &stepper[S]{traffic: newTraffic(g.mesh, seed), current: none}
	s.start(g.withSpareSize(), seed)
	s.placement, s.feed = newPlacement(s.overview()), s.newFeed(&s.traffic)
	s.repacking.resize = func(call int) { s.fitSize(s.requests[call].Size) }
	return s
}

func (s *stepper[S]) next() (Arrival, error) {
	if s.current != none {
		return Arrival{}, errors.New("the last request has yet to be decided")
	}
	if err := s.lookAhead(); err != nil {
		return Arrival{}, err
	}
	for s.precedes(s.agenda) {
		due := heap.Pop(&s.agenda).(appointment)
		if s.time = due.time; due.rank != releaseRank {
			return s.present(due.number), nil
		}
		s.release(due.number)
		s.spare = append(s.spare, due.number)
	}
	if s.ended {
		return Arrival{}, io.EOF
	}
	if len(s.spare) == 0 {
		s.spare, s.requests = append(s.spare, len(s.requests)), append(s.requests, stepped{})
		s.grow(len(s.requests))
	}
	call := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	arrival, r := s.admitNext()
	s.time, s.requests[call] = arrival.Time, stepped{attempt{request: r}, arrival}
	return s.present(call), nil
}

// present makes a call the waiting one, and gives its request with the present time.
func (s *stepper[S]) present(call int) Arrival {
	r := &s.requests[call]
	r.size, s.current, s.isShown = s.fitSize(r.Size), call, false
	shown := r.Arrival
	shown.Time = s.time
	return shown
}

func (s *stepper[S]) settleNext() (Arrival, Decision, error) {
	for {
		if _, err := s.next(); err != nil {
			return Arrival{}, Decision{}, err
		}
		a := s.requests[s.current].Arrival
		if d, err := s.decide(); err != nil || !d.Retries {
			return a, d, err
		}
	}
}

func (s *stepper[S]) shown() *placement {
	if !s.isShown && s.current != none {
		r := s.requests[s.current].request
		s.placement.show(r, s.firstPath[r.pair], s.firstPath[r.pair+1])
		s.isShown = true
	}
	return s.placement
}

var errNoRequest = errors.New("no request is waiting; call Next first")

func (s *stepper[S]) decide() (d Decision, err error) {
	if s.current == none {
		return d, errNoRequest
	}
	defer engine.Catch(&err)
	return s.conclude(s.open(s.current, s.requests[s.current].request)), nil
}

func (s *stepper[S]) place(path, start int) (Decision, error) {
	if s.current == none {
		return Decision{}, errNoRequest
	}
	r, shown := s.requests[s.current].request, s.shown()
	views, id := shown.views[:len(shown.request.Paths)], int32(0)
	switch {
	case path >= 0 && path < len(views) && views[path].Fits(start):
		id = views[path].id
	case slices.ContainsFunc(views, (*view).hasRoom):
		start = sim.Refuse
	default:
		start = nowhere
	}
	return s.conclude(s.openAt(s.current, r, id, start)), nil
}

func (s *stepper[S]) conclude(result outcome) Decision {
	call, r := s.current, &s.requests[s.current]
	d := Decision{Outcome: s.nameOf(result)}
	switch s.settle(call, &r.attempt, result) {
	case holds:
		c := &s.calls[call]
		d = s.carriedAs(c.pair, c.path, c.start, c.width)
		heap.Push(&s.agenda, appointment{s.time + r.Holding, releaseRank, call})
	case backsOff:
		pause := s.periods[backoff].Next()
		d.Retries, r.waited = true, r.waited+pause
		heap.Push(&s.agenda, appointment{s.time + pause, r.number, call})
	case leaves:
		s.spare = append(s.spare, call)
	}
	s.current = none
	return d
}

func (m *mesh) carriedAs(pair, path int32, start, width int16) Decision {
	return Decision{Outcome: m.nameOf(connected), Path: int(path - m.firstPath[pair]), Start: int(start), Width: int(width)}
}

func (m *mesh) nameOf(o outcome) string {
	if !m.flexible && o <= fragmented {
		return "forward_blocking"
	}
	return [outcomes]string{
		outOfReach: "out_of_reach", noCapacity: "no_capacity", fragmented: "fragmented",
		backwardBlocked: "backward_blocking", refused: "refused", connected: "carried",
	}[o]
}
