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
// are broken in an order that is arbitrary, but the same in every run. Events
// are timed by their delays, as finely after 1e11 events as at the start.
type Kernel struct {
	seed     random.Seed
	streams  map[string]bool
	calendar *calendar.Open
	events   []event // by slot
	started  uint64  // events so far
	owed     int     // arrivals that the estimator still waits for
	time     float64 // since the last Drain
	// blocking has all arrivals, and then each class. metrics are those of the process.
	blocking, metrics []record
}

type event struct {
	action func()
	serial uint64 // zero once it has run or is cancelled
}

// Timer is an event that can be cancelled. The zero timer is none.
type Timer struct {
	slot   int
	serial uint64
}

type record struct {
	Metric
	sum, count   float64
	level, since float64 // of a time average
}

// Now is the time since the replication began, warm-up included. It never runs backwards,
// so it serves to book ahead and to measure delays. An event's Now is that of its
// scheduling plus its delay only up to rounding, so do not compare times for equality.
func (k *Kernel) Now() float64 { return k.calendar.Now() }

// After schedules an event. The delay must be finite and not negative.
func (k *Kernel) After(delay float64, event func()) { k.Start(delay, event) }

// Start is [Kernel.After] for an event that may have to be cancelled.
func (k *Kernel) Start(delay float64, action func()) Timer {
	if !(delay >= 0 && delay <= math.MaxFloat64) {
		engine.Fail(fmt.Errorf("an event has the delay %g", delay))
	}
	slot := k.calendar.Take()
	for slot >= len(k.events) {
		k.events = append(k.events, event{})
	}
	k.started++
	k.events[slot] = event{action, k.started}
	k.calendar.Schedule(slot, math.Abs(delay)) // -0 would sort last
	return Timer{slot, k.started}
}

// Cancel keeps a timer's event from running, and reports whether it was still to come.
func (k *Kernel) Cancel(t Timer) bool {
	if t.serial == 0 || t.slot >= len(k.events) || k.events[t.slot].serial != t.serial {
		return false
	}
	k.calendar.Cancel(t.slot)
	k.retire(t.slot)
	return true
}

// retire frees a slot, and returns what its event does.
func (k *Kernel) retire(slot int) func() {
	k.calendar.Return(slot)
	k.events[slot].serial = 0
	return k.events[slot].action
}

// Arrive counts an arrival, and whether it is lost.
func (k *Kernel) Arrive(lost bool) {
	k.owed--
	k.blocking[0].add(float64(engine.Flag(lost)))
}

// ArriveIn is [Kernel.Arrive] for an arrival that also counts in one of the process's classes.
func (k *Kernel) ArriveIn(class int, lost bool) {
	if class < 0 || class >= len(k.blocking)-1 {
		engine.Fail(fmt.Errorf("the process has no class %d", class))
	}
	k.Arrive(lost)
	k.blocking[1+class].add(float64(engine.Flag(lost)))
}

// Record gives a value, which must not be negative, to one of the process's metrics.
func (k *Kernel) Record(metric int, value float64) {
	if metric < 0 || metric >= len(k.metrics) {
		engine.Fail(fmt.Errorf("the process has no metric %d", metric))
	}
	r := &k.metrics[metric]
	if !(value >= 0 && value <= math.MaxFloat64) || r.Average == AsShare && value != 0 && value != 1 {
		engine.Fail(fmt.Errorf("%s cannot have the value %g", r.Name, value))
	}
	if r.Average == OverTime {
		r.hold(k.time)
		r.level = value
		return
	}
	r.add(value)
}

func (r *record) add(value float64) {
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
	k := &Kernel{seed: seed, streams: map[string]bool{}, calendar: calendar.NewOpen(0), blocking: make([]record, 1+len(p.Classes))}
	for _, m := range p.Metrics {
		k.metrics = append(k.metrics, record{Metric: m})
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
			k.retire(slot)()
		}
	}
}

func (k running) Drain(tally []float64) {
	for _, records := range [][]record{k.blocking, k.metrics} {
		for i := range records {
			r := &records[i]
			if r.Average == OverTime {
				r.hold(k.time)
			}
			tally[0] += r.sum
			tally[1] += r.count
			r.sum, r.count, r.since, tally = 0, 0, 0, tally[2:]
		}
	}
	k.time = 0
}
