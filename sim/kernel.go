package sim

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Kernel runs the events of one replication of a [Process]. A call that breaks a
// rule given here ends the run with an error.
//
// Events without delay run in the order in which they were scheduled. Other ties
// are broken in an order that is arbitrary, but the same in every run. There is
// no absolute time, so the clock is as fine after 1e11 events as at the start.
type Kernel struct {
	seed     random.Seed
	streams  map[string]bool
	calendar *calendar.Open
	events   []func() // by slot
	owed     int      // arrivals that the estimator still waits for
	time     float64  // since the last Drain
	records  []record // blocking, and then the process's metrics
}

type record struct {
	Metric
	sum, count   float64
	level, since float64 // of a time average
}

// After schedules an event. The delay must be finite and not negative.
func (k *Kernel) After(delay float64, event func()) {
	if !(delay >= 0 && delay <= math.MaxFloat64) {
		engine.Fail(fmt.Errorf("an event has the delay %g", delay))
	}
	slot := k.calendar.Take()
	for slot >= len(k.events) {
		k.events = append(k.events, nil)
	}
	k.events[slot] = event
	k.calendar.Schedule(slot, math.Abs(delay)) // -0 would sort last
}

// Arrive counts an arrival, and whether it is lost.
func (k *Kernel) Arrive(lost bool) {
	k.owed--
	k.records[0].sum += float64(engine.Flag(lost))
	k.records[0].count++
}

// Record gives a value, which must not be negative, to one of the process's metrics.
func (k *Kernel) Record(metric int, value float64) {
	if metric < 0 || metric+1 >= len(k.records) {
		engine.Fail(fmt.Errorf("the process has no metric %d", metric))
	}
	r := &k.records[metric+1]
	if !(value >= 0 && value <= math.MaxFloat64) || r.Average == AsShare && value != 0 && value != 1 {
		engine.Fail(fmt.Errorf("%s cannot have the value %g", r.Name, value))
	}
	if r.Average == OverTime {
		r.hold(k.time)
		r.level = value
		return
	}
	r.sum += value
	r.count++
}

func (r *record) hold(until float64) {
	r.sum += r.level * (until - r.since)
	r.count, r.since = until, until
}

// Periods returns a source of periods. Each stream needs a name of its own, and
// gives the same numbers to every alternative of a comparison.
func (k *Kernel) Periods(stream string, shape Shape, mean float64) (next func() float64) {
	if err := errors.Join(random.Shape(shape).Check(), engine.Within("the mean", mean, 0, math.MaxFloat64)); err != nil {
		engine.Fail(fmt.Errorf("stream %s: %w", stream, err))
	}
	return random.Shape(shape).Periods(mean, k.open(stream)).Next
}

// Rand returns a stream of other random numbers, named as for [Kernel.Periods].
func (k *Kernel) Rand(stream string) *rand.Rand { return rand.New(k.open(stream)) }

func (k *Kernel) open(stream string) *random.Stream {
	if k.streams[stream] {
		engine.Fail(fmt.Errorf("stream %s is opened twice, and would repeat its numbers", stream))
	}
	k.streams[stream] = true
	return k.seed.Stream(stream)
}

// running is a kernel as the estimator sees it.
type running struct{ *Kernel }

func start(p Process, seed random.Seed) running {
	defer engine.Guard("the process")
	k := &Kernel{seed: seed, streams: map[string]bool{}, calendar: calendar.NewOpen(0)}
	for _, m := range p.Metrics {
		k.records = append(k.records, record{Metric: m})
	}
	p.Start(k)
	return running{k}
}

func (k running) Advance(arrivals int) {
	const mostEvents = 10_000_000 // between two arrivals
	defer engine.Guard("the process")
	for k.owed += arrivals; k.owed > 0; {
		for owed, events := k.owed, 0; k.owed == owed; events++ {
			if events == mostEvents || math.IsInf(k.calendar.Wait(), 1) {
				engine.Fail(errors.New("the process has stopped calling Arrive; each arrival must schedule the next"))
			}
			slot, gap := k.calendar.Next()
			k.time += gap
			k.calendar.Return(slot)
			k.events[slot]()
		}
	}
}

func (k running) Drain(tally []float64) {
	for i := range k.records {
		r := &k.records[i]
		if r.Average == OverTime {
			r.hold(k.time)
		}
		tally[2*i] += r.sum
		tally[2*i+1] += r.count
		r.sum, r.count, r.since = 0, 0, 0
	}
	k.time = 0
}
