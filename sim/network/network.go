// Package network simulates lightpath set-up by destination-initiated
// reservation (Alparslan, Arakawa and Murata). Time is in seconds.
package network

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// Assignment is a built-in rule for choosing a wavelength.
type Assignment int

// The built-in rules. The last two count use over the whole network, and take
// the lowest wavelength in a tie.
const (
	Random Assignment = iota
	FirstFit
	MostUsed
	LeastUsed
)

// Config describes a network and its traffic.
type Config struct {
	Routes *routes.Table
	// PairScopes and FibreScopes name the pairs and fibres in the measures.
	PairScopes, FibreScopes []string
	Delays                  []float64 // one way, by fibre
	Wavelengths             int
	Erlangs, HoldingMean    float64
	Holding                 sim.Shape
	Assignment              Assignment
	// Plugin, if set, replaces Assignment. It must return a candidate.
	Plugin     sim.AssignmentPolicy
	Conversion bool
	Retries    int
	RetryDelay float64
}

// How a request ends.
const (
	forwardBlocked = iota
	backwardBlocked
	connected
	outcomes
)

// The tallies are these, the outcomes of each pair, and the busy time of each fibre.
const (
	setupTime = outcomes + iota
	wavelengthTime
	firstPair
)

func (c *Config) firstFibre() int { return firstPair + outcomes*len(c.Routes.Pairs) }

// LongestSetup is the most seconds from a request to its last answer, for
// retry delays of their mean length.
func (c *Config) LongestSetup() float64 {
	attempt := 2 * slices.Max(c.Delays) * float64(c.Routes.Longest*c.mostPaths())
	return attempt + float64(c.Retries)*(attempt+c.RetryDelay)
}

func (c *Config) mostPaths() int {
	paths := 1
	for pair := range c.Routes.Pairs {
		paths = max(paths, c.Routes.Paths(pair))
	}
	return paths
}

// simple reports the usual case, for which each engine has a faster form: one
// attempt on one path, and one word of wavelengths taken at random or first fit.
func (c *Config) simple() bool {
	return c.Wavelengths <= 64 && !c.Conversion && c.Plugin == nil && c.Assignment <= FirstFit && c.Retries == 0 && c.mostPaths() == 1
}

func (c Config) holding() random.Shape { return random.Shape(c.Holding) }

// New returns the network as a system.
func New(c Config) (*sim.System, error) {
	if err := errors.Join(
		engine.Require(c.Routes != nil, "Routes is missing"),
	); err != nil {
		return nil, fmt.Errorf("network: %w", err)
	}
	return (*sim.System)(describe(&c).Seal()), nil
}

func describe(c *Config) *engine.System {
	weights := make([]float64, len(c.Routes.Pairs))
	for i, pair := range c.Routes.Pairs {
		weights[i] = pair.Weight
	}
	pairs := random.NewAlias(weights)
	s := &engine.System{
		Tallies:     c.firstFibre() + c.Routes.Fibres,
		Measures:    c.measures(),
		Memory:      c.Erlangs * (c.holding().Memory() + c.LongestSetup()/c.HoldingMean/2),
		Blur:        calendar.Resolution(2, 1/c.Erlangs),
		Slowest:     "lightpaths",
		Calendar:    func(seed random.Seed) engine.Replica { return newSignalling(c, pairs, seed) },
		NoJump:      "it needs link_delay=0, exponential holding times and no retries",
		NoSplitting: "it serves port, node, hybrid and tandem",
	}
	if steps := newScripts(c); steps != nil {
		s.Calendar = func(seed random.Seed) engine.Replica {
			return newScripted(c, pairs, steps, seed)
		}
	}
	if c.LongestSetup() == 0 && c.Retries == 0 && c.holding().Memoryless() {
		s.Jump = func(seed random.Seed) engine.Chain { return newInstant(c, pairs, seed) }
		if table := newShortRoutes(c); table != nil {
			s.Jump = func(seed random.Seed) engine.Chain { return newNarrow(c, pairs, table, seed) }
		}
	}
	return s
}

func (c *Config) measures() []engine.Measure {
	measures := make([]engine.Measure, 0, 4+3*len(c.PairScopes)+len(c.FibreScopes))
	blocking := func(scope string, first int) {
		requests := engine.Tallies(first, outcomes)
		measures = append(measures,
			engine.Measure{Metric: "blocking", Scope: scope, Part: engine.Tallies(first, connected), Whole: requests},
			engine.Measure{Metric: "forward_blocking", Scope: scope, Part: engine.Tally(first + forwardBlocked), Whole: requests},
			engine.Measure{Metric: "backward_blocking", Scope: scope, Part: engine.Tally(first + backwardBlocked), Whole: requests})
	}
	blocking("all", 0)
	measures = append(measures, engine.Measure{Metric: "setup_delay", Scope: "all", Part: engine.Tally(setupTime), Whole: engine.Tally(connected), Kind: engine.Mean})
	for pair, scope := range c.PairScopes {
		blocking(scope, firstPair+outcomes*pair)
	}
	for fibre, scope := range c.FibreScopes {
		measures = append(measures, engine.Measure{
			Metric: "utilization", Scope: scope, Part: engine.Tally(c.firstFibre() + fibre), Whole: engine.Tally(wavelengthTime), Kind: engine.TimeShare,
		})
	}
	return measures
}
