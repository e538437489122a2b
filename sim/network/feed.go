package network

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// feed checks and numbers the requests of a [Stepper] or a [Trace].
type feed struct {
	// own is a copy of the mesh, whose spare size the feed may change.
	own    *mesh
	source func() (Arrival, error)
	// coming is the source's latest request, which has yet to arrive if ahead is set. ended says that there is none.
	coming       Arrival
	ahead, ended bool
	taken        int
}

// withSpareSize returns the grid for a feed.
func (g *grid[S]) withSpareSize() *grid[S] {
	own := *g.mesh
	own.widths, own.sizeValues = slices.Clone(own.widths), slices.Clone(own.sizeValues)
	return &grid[S]{mesh: &own, below: g.below}
}

// newFeed draws its requests, until it is given another source.
func (s *spectrum[S]) newFeed(t *traffic) feed {
	t.periods[holding].Stagger(0, 0) // the holding times are shown, so they must be true
	time := 0.0
	return feed{own: s.mesh, source: func() (a Arrival, err error) {
		defer engine.Catch(&err)
		r := s.draw(t.sources.Uint64())
		time += t.periods[gap].Next()
		return Arrival{Time: time, Holding: t.periods[holding].Draw(), Pair: int(r.pair), Size: s.sizeValues[r.size]}, nil
	}}
}

func (f *feed) requestsFrom() *feed { return f }

// lookAhead asks the source for a request, unless one is still to arrive.
func (f *feed) lookAhead() error {
	if f.ahead || f.ended {
		return nil
	}
	a, err := f.source()
	if f.ended = errors.Is(err, io.EOF); f.ended {
		return nil
	}
	if err == nil {
		err = f.check(a)
	}
	if err == nil {
		a.Number = f.taken
		f.coming, f.ahead = a, true
	}
	return err
}

func (f *feed) check(a Arrival) error {
	switch pairs := len(f.own.Routes.Pairs); {
	case math.IsNaN(a.Time) || math.IsInf(a.Time, 0):
		return fmt.Errorf("the time must be a finite number, not %g", a.Time)
	case a.Time < f.coming.Time && f.taken > 0:
		return fmt.Errorf("the time %g is before that of the request before, %g", a.Time, f.coming.Time)
	case !(a.Holding >= 0):
		return fmt.Errorf("the holding time must be 0 or more, not %g", a.Holding)
	case a.Pair < 0 || a.Pair >= pairs:
		return fmt.Errorf("there is no pair %d among the %d with routes", a.Pair, pairs)
	case !f.own.flexible && a.Size != 1:
		return fmt.Errorf("on a fixed grid a request's size is 1, not %g", a.Size)
	case slices.Contains(f.own.sizeValues, a.Size):
		return nil
	}
	alone := f.own.requests
	alone.Sizes = []flexgrid.Size{{Value: a.Size, Weight: 1}}
	return alone.Check()
}

// precedes reports whether an agenda has something that is due by the time of the next request.
func (f *feed) precedes(a agenda) bool { return len(a) > 0 && (f.ended || a[0].time <= f.coming.Time) }

// admitNext lets the coming request arrive.
func (f *feed) admitNext() (Arrival, request) {
	f.ahead = false
	f.taken++
	return f.coming, request{pair: int32(f.coming.Pair), size: f.fitSize(f.coming.Size), number: f.coming.Number}
}

// fitSize gives a value's size. The spare one is made to stand for a value that is not among the configuration's.
func (f *feed) fitSize(value float64) int32 {
	size := slices.Index(f.own.sizeValues, value)
	if size < 0 {
		size = len(f.own.sizeValues) - 1
		f.own.sizeValues[size] = value
		f.own.tabulateWidths(size)
	}
	return int32(size)
}

// agenda is a heap of absolute times. A calendar would round them, and a
// replay must order its events just as the program did that wrote it.
type agenda []appointment

// appointment is for a call or a flight. At equal times the lower rank comes first.
type appointment struct {
	time         float64
	rank, number int
}

// releaseRank is below the number of any request, which is the rank of all else.
const releaseRank = -1

func (a agenda) Len() int      { return len(a) }
func (a agenda) Swap(i, j int) { a[i], a[j] = a[j], a[i] }

func (a agenda) Less(i, j int) bool {
	return a[i].time < a[j].time || a[i].time == a[j].time && a[i].rank < a[j].rank
}

func (a *agenda) Push(x any) { *a = append(*a, x.(appointment)) }

func (a *agenda) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}
