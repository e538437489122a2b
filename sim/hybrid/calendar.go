package hybrid

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// What a source is doing. It sends a class under that class's number.
const (
	frozen = classes + iota
	idle
	activities
)

// sources follows each source, for periods of any shape.
type sources struct {
	counts
	classes           *random.Stream
	isCircuit         random.Chance
	activity          []uint8
	busy, wavelengths int
}

func newSources(c Config, seed random.Seed) sources {
	return sources{
		counts: newCounts(c), activity: slices.Repeat([]uint8{idle}, c.Sources), wavelengths: c.Wavelengths,
		classes: seed.Stream("classes"), isCircuit: random.NewChance(c.CircuitLoad / c.requestRate()),
	}
}

// start has each source send with its share, and has its first period timed.
func (s *sources) start(c Config, seed random.Seed, time func(source, activity int)) {
	start := seed.Stream("start")
	for i := range s.activity {
		if u := start.Float64() * (1 + c.BurstLoad + c.CircuitLoad); u < c.BurstLoad+c.CircuitLoad {
			s.activity[i] = s.request(engine.Flag(u >= c.BurstLoad))
		}
		time(i, int(s.activity[i]))
	}
}

// request offers a burst or a circuit, and returns what its source does next.
func (s *sources) request(class int) uint8 {
	s.arrived[class]++
	if s.busy < s.wavelengths {
		s.busy++
		return uint8(class)
	}
	s.lost[class]++
	return [classes]uint8{burst: frozen, circuit: idle}[class]
}

// toggle ends a source's period after some time, and returns 1 if that is an arrival.
func (s *sources) toggle(i int, gap float64) (arrivals int) {
	s.time += gap
	s.carried += gap * float64(s.busy)
	if s.activity[i] == idle {
		s.activity[i] = s.request(s.isCircuit.Hit(s.classes.Uint64()))
		return 1
	}
	s.busy -= engine.Flag(s.activity[i] != frozen)
	s.activity[i] = idle
	return 0
}

func (c Config) periods(seed random.Seed) [activities]*random.Periods {
	bursts := c.on().Periods(1/c.DurationRatio, seed.Stream("bursts"))
	return [activities]*random.Periods{
		burst: bursts, frozen: bursts, circuit: c.on().Periods(1, seed.Stream("circuits")), idle: c.off().Periods(1/c.requestRate(), seed.Stream("off")),
	}
}

// events keeps the end of each source's period in its calendar slot.
type events struct {
	sources
	calendar *calendar.Calendar
	periods  [activities]*random.Periods
}

func newEvents(c Config, seed random.Seed) *events {
	e := &events{newSources(c, seed), calendar.New(c.Sources), c.periods(seed)}
	e.start(c, seed, func(i, activity int) { e.calendar.Schedule(i, e.periods[activity].Remainder()) })
	return e
}

func (e *events) Advance(arrivals int) {
	for arrivals > 0 {
		i, gap := e.calendar.Next()
		arrivals -= e.toggle(i, gap)
		e.calendar.Schedule(i, e.periods[e.activity[i]].Next())
	}
}
