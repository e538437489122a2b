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
}

// The tallies are three runs, each with an entry per link.
func (c Config) crossLostAt(link int) int { return link }
func (c Config) lostAt(link int) int      { return c.Links + link }
func (c Config) offeredAt(link int) int   { return 2*c.Links + link }

// load is the rate of all arrivals to the path.
func (c Config) load() float64 { return c.Cross.Load + float64(c.Links-1)*c.Local.Load }

func (c Config) holding() random.Shape { return random.Shape(c.Holding) }

// New returns the path as a system. Its metric is blocking: of the cross traffic
// from end to end, and of all arrivals at each link.
func New(c Config) (*sim.System, error) {
	if err := errors.Join(
		engine.Within("Links", c.Links, 1, 1000), engine.Within("Wavelengths", c.Wavelengths, 1, engine.MostWavelengths),
		c.Cross.check("Cross"), c.Local.check("Local"), c.holding().Check(),
	); err != nil {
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
		Calendar: func(seed random.Seed) engine.Replica { return newEvents(c, seed) },
		NoJump:   engine.NotExponential,
	}
	for link := range c.Links {
		s.Measures = append(s.Measures, engine.Measure{
			Metric: "blocking", Scope: "link:" + strconv.Itoa(link+1), Part: engine.Tally(c.lostAt(link)), Whole: engine.Tally(c.offeredAt(link)),
		})
	}
	// A dozen of these spans must carry a burst down the whole path.
	transit := c.holding().Memory() + float64(engine.Flag(!c.Carried)*(c.Links-1))/4
	if c.load() > 0 {
		s.Memory = max(1, c.load()*(transit+max(c.Cross.memory(), float64(min(c.Links-1, 1))*c.Local.memory())))
		s.Blur = calendar.Resolution(2*c.Links, 1/c.load())
	}
	if c.holding().Memoryless() {
		s.Jump = func(seed random.Seed) engine.Chain { return newChain(c, seed) }
	}
	s.Causes, s.NoSplitting = splittingCauses(c)
	return s
}

// burst holds a wavelength on the links from first up to, but not including, end.
type burst struct {
	first, end int16
	cross      bool
}

type link struct{ busy, offered, lost, crossLost int }

// path is the state of the links, which both engines drive.
type path struct {
	Config
	links []link
}

func newPath(c Config) path { return path{c, make([]link, c.Links)} }

// offer lets a burst take the links that it can, and reports whether it got any.
func (p *path) offer(b *burst) bool {
	for b.end = b.first; int(b.end) < len(p.links); {
		l := &p.links[b.end]
		l.offered++
		if l.busy == p.Wavelengths {
			l.lost++
			l.crossLost += engine.Flag(b.cross)
			break
		}
		l.busy++
		b.end++
		if !p.Carried {
			return true
		}
	}
	return b.end > b.first
}

// finish ends a burst's holding time, and reports whether it goes on with another.
func (p *path) finish(b *burst) bool {
	for i := b.first; i < b.end; i++ {
		p.links[i].busy--
	}
	b.first = b.end
	return !p.Carried && p.offer(b)
}

func (p *path) Drain(tally []float64) {
	for i, l := range p.links {
		tally[p.crossLostAt(i)] += float64(l.crossLost)
		tally[p.lostAt(i)] += float64(l.lost)
		tally[p.offeredAt(i)] += float64(l.offered)
		p.links[i] = link{busy: l.busy}
	}
}
