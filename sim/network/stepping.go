package network

import (
	"container/heap"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// stepper keeps absolute times in a heap. A calendar would round them, and a replay must
// order its events just as the program did that wrote it.
type stepper[S set] struct {
	instant[S]
	traffic
	source func() (Arrival, error)
	// coming is the source's latest request, which has yet to arrive if ahead is set. ended says that there is none.
	coming       Arrival
	ahead, ended bool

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
	// The spare size is the stepper's own to change.
	own := *g.mesh
	own.widths, own.sizeValues = slices.Clone(own.widths), slices.Clone(own.sizeValues)
	s := &stepper[S]{traffic: newTraffic(&own, seed), current: none}
	s.start(&grid[S]{mesh: &own, below: g.below}, seed)
	s.periods[holding].Stagger(0, 0) // the holding times are shown, so they must be true
	s.repacking.resize = func(call int) { s.fitSize(s.requests[call].Size) }
	s.placement, s.source = newPlacement(s.overview()), s.drawArrival
	return s
}

func (s *stepper[S]) replay(source func() (Arrival, error)) { s.source = source }

func (s *stepper[S]) drawArrival() (a Arrival, err error) {
	defer engine.Catch(&err)
	r := s.draw(s.sources.Uint64())
	s.arrived-- // it is counted when it arrives
	return Arrival{Time: s.coming.Time + s.periods[gap].Next(), Holding: s.periods[holding].Draw(), Pair: int(r.pair), Size: s.sizeValues[r.size]}, nil
}

func (s *stepper[S]) next() (Arrival, error) {
	if s.current != none {
		return Arrival{}, errors.New("the last request has yet to be decided")
	}
	if err := s.lookAhead(); err != nil {
		return Arrival{}, err
	}
	for len(s.agenda) > 0 && (s.ended || s.agenda[0].time <= s.coming.Time) {
		due := heap.Pop(&s.agenda).(appointment)
		if s.time = due.time; s.calls[due.call].width == 0 {
			s.requests[due.call].Time = due.time
			return s.present(due.call), nil
		}
		s.release(due.call)
		s.spare = append(s.spare, due.call)
	}
	if s.ended {
		return Arrival{}, io.EOF
	}
	if len(s.spare) == 0 {
		s.spare, s.requests = append(s.spare, len(s.requests)), append(s.requests, stepped{})
		s.grow(len(s.requests))
	}
	call := s.spare[len(s.spare)-1]
	s.spare, s.ahead = s.spare[:len(s.spare)-1], false
	s.time, s.coming.Number = s.coming.Time, s.arrived
	s.requests[call] = stepped{attempt{request: request{pair: int32(s.coming.Pair), number: s.arrived}}, s.coming}
	s.arrived++
	return s.present(call), nil
}

// lookAhead asks the source for a request, unless one is still to arrive.
func (s *stepper[S]) lookAhead() error {
	if s.ahead || s.ended {
		return nil
	}
	a, err := s.source()
	switch {
	case errors.Is(err, io.EOF):
		s.ended = true
		return nil
	case err != nil:
		return err
	case math.IsNaN(a.Time) || math.IsInf(a.Time, 0):
		return fmt.Errorf("the time must be a finite number, not %g", a.Time)
	case a.Time < s.coming.Time && s.arrived > 0:
		return fmt.Errorf("the time %g is before that of the request before, %g", a.Time, s.coming.Time)
	case !(a.Holding >= 0):
		return fmt.Errorf("the holding time must be 0 or more, not %g", a.Holding)
	case a.Pair < 0 || a.Pair >= len(s.Routes.Pairs):
		return fmt.Errorf("there is no pair %d among the %d with routes", a.Pair, len(s.Routes.Pairs))
	case !s.flexible && a.Size != 1:
		return fmt.Errorf("on a fixed grid a request's size is 1, not %g", a.Size)
	}
	if _, known := s.sizeOf(a.Size); !known {
		alone := s.mesh.requests
		alone.Sizes = []flexgrid.Size{{Value: a.Size, Weight: 1}}
		if err := alone.Check(); err != nil {
			return err
		}
	}
	s.coming, s.ahead = a, true
	return nil
}

// sizeOf gives the spare size for a value that is not among the configuration's.
func (s *stepper[S]) sizeOf(value float64) (size int, known bool) {
	spare := len(s.sizeValues) - 1
	if size = slices.Index(s.sizeValues[:spare], value); size >= 0 {
		return size, true
	}
	return spare, false
}

// fitSize gives a value's size, and makes the spare one stand for it if need be.
func (s *stepper[S]) fitSize(value float64) int32 {
	size, known := s.sizeOf(value)
	if !known {
		s.sizeValues[size] = value
		s.tabulateWidths(size)
	}
	return int32(size)
}

// present makes a call the waiting one.
func (s *stepper[S]) present(call int) Arrival {
	r := &s.requests[call]
	r.size, s.current, s.isShown = s.fitSize(r.Size), call, false
	return r.Arrival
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
		d.Path, d.Start, d.Width = int(c.path-s.firstPath[c.pair]), int(c.start), int(c.width)
		heap.Push(&s.agenda, appointment{r.Time + r.Holding, call})
	case backsOff:
		d.Retries = true
		heap.Push(&s.agenda, appointment{r.Time + s.periods[backoff].Next(), call})
	case leaves:
		s.spare = append(s.spare, call)
	}
	s.current = none
	return d
}

func (m *mesh) nameOf(o outcome) string {
	if !m.flexible && o <= fragmented {
		return "forward_blocking"
	}
	return [outcomes]string{outOfReach: "out_of_reach", noCapacity: "no_capacity", fragmented: "fragmented", refused: "refused", connected: "carried"}[o]
}

// agenda is a heap of the ends of holding times and backoffs.
type agenda []appointment

type appointment struct {
	time float64
	call int
}

func (a agenda) Len() int           { return len(a) }
func (a agenda) Less(i, j int) bool { return a[i].time < a[j].time }
func (a agenda) Swap(i, j int)      { a[i], a[j] = a[j], a[i] }

func (a *agenda) Push(x any) { *a = append(*a, x.(appointment)) }

func (a *agenda) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}
