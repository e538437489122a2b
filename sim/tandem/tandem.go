// Package tandem simulates a path of burst-switched links under interrupted
// Poisson traffic (Battestilli and Perros).
package tandem

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// Config describes a path.
type Config struct {
	Links, Wavelengths int
	// Cross enters the first link, and a stream like Local each later one.
	Cross, Local Stream
	// Carried holds all of a burst's links for one interval. Otherwise it holds
	// them in turn, each for a fresh time.
	Carried bool
	Holding sim.Shape
	// On and Off shape the periods of every stream that is not Poisson. Their means, and the rate while on, stay.
	On, Off sim.Shape
}

// The tallies are three runs, each with an entry per link.
func (c Config) crossLostAt(link int) int { return link }
func (c Config) lostAt(link int) int      { return c.Links + link }
func (c Config) offeredAt(link int) int   { return 2*c.Links + link }

// load is the rate of all arrivals to the path.
func (c Config) load() float64 { return c.Cross.Load + float64(c.Links-1)*c.Local.Load }

func (c Config) holding() random.Shape { return random.Shape(c.Holding) }
func (c Config) on() random.Shape      { return random.Shape(c.On) }
func (c Config) off() random.Shape     { return random.Shape(c.Off) }

// The two sorts of stream.
const (
	local = iota
	cross
	sorts
)

func sortAt(link int) int { return engine.Flag(link == 0) }

// streams leaves the local one without load on a path of one link.
func (c Config) streams() [sorts]Stream {
	if c.Links == 1 {
		c.Local = Stream{}
	}
	return [sorts]Stream{local: c.Local, cross: c.Cross}
}

// shaped reports whether a stream has on and off periods that are not both exponential.
func (c Config) shaped(s Stream) bool {
	return s.bursty() && (!c.on().Memoryless() || !c.off().Memoryless())
}

func (c Config) markov() bool {
	return c.holding().Memoryless() && !c.shaped(c.streams()[local]) && !c.shaped(c.Cross)
}

// switches is how often the shaped streams turn on or off, for each arrival to the path.
func (c Config) switches() (rate float64) {
	for link := range c.Links {
		if s := c.streams()[sortAt(link)]; c.shaped(s) {
			_, onMean, offMean := s.periods()
			rate += 2 / (onMean + offMean) / c.load()
		}
	}
	return rate
}

func (c Config) checkPeriods() error {
	const mostSwitches = 1e4 // beyond which even a short run would take hours
	if c.switches() == 0 {
		return errors.Join(c.on().Check(), c.off().Check())
	}
	return errors.Join(engine.CheckPeriods(c.on(), c.off()), engine.Require(c.switches() <= mostSwitches,
		"an SCV this near 1 turns a stream on and off over 10,000 times for each burst; make it 1, which is Poisson"))
}

// New returns the path as a system. Its metric is blocking: of the cross traffic
// from end to end, and of all arrivals at each link.
func New(c Config) (*sim.System, error) {
	err := errors.Join(
		engine.Within("Links", c.Links, 1, 1000), engine.Within("Wavelengths", c.Wavelengths, 1, engine.MostWavelengths),
		c.Cross.check("Cross"), c.Local.check("Local"), c.holding().Check())
	if err == nil {
		err = c.checkPeriods()
	}
	if err != nil {
		return nil, fmt.Errorf("tandem: %w", err)
	}
	return (*sim.System)(describe(c).Seal()), nil
}

func describe(c Config) *engine.System {
	s := &engine.System{
		Tallies: 3 * c.Links,
		// Cross traffic is all that the first link is offered.
		Measures: []engine.Measure{{Metric: "blocking", Scope: "all", Part: engine.Tallies(c.crossLostAt(0), c.Links), Whole: engine.Tally(c.offeredAt(0))}},
		Slowest:  "bursts and off periods",
		Lossless: c.Cross.Load == 0,
		Calendar: func(seed random.Seed) engine.Replica { return timers.Replica(newTraffic(c, timers.Calendar, seed)) },
		NoJump:   engine.NotExponential,
		Cost:     1 + c.switches()/float64(c.Links+1), // against the events of a burst
	}
	for link := range c.Links {
		s.Measures = append(s.Measures, engine.Measure{
			Metric: "blocking", Scope: "link:" + strconv.Itoa(link+1), Part: engine.Tally(c.lostAt(link)), Whole: engine.Tally(c.offeredAt(link)),
		})
	}
	// A dozen of these spans must carry a burst down the whole path.
	transit := c.holding().Memory() + float64(engine.Flag(!c.Carried)*(c.Links-1))/4
	if c.load() > 0 {
		s.Memory = max(1, c.load()*(transit+max(c.Cross.memory(c.on(), c.off()), c.streams()[local].memory(c.on(), c.off()))))
		s.ClockStep = calendar.Resolution(2*c.Links, 1/c.load())
	}
	if c.markov() {
		s.Jump = func(seed random.Seed) engine.Chain { return newChain(c, seed) }
	}
	s.Causes, s.NoSplitting = splittingCauses(c)
	return s
}
