package sim

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/lanes"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Plan says how long to simulate, and with what. The zero plan runs on all cores
// until the 95% interval of overall blocking is within 1% of it, or for 1e8 arrivals.
type Plan struct {
	// Seed and Label together set every random stream. Give the points of a study
	// different labels to make their errors independent.
	Seed  int
	Label string
	// SecondGenerator draws from another random number generator, to repeat a study on it.
	SecondGenerator bool

	Engine     Engine
	Confidence float64
	// Arrivals fixes the measured total. If it is zero, the run stops when the
	// relative half-width of overall blocking is Precision, or at MaxArrivals.
	Arrivals    int
	Precision   float64
	MaxArrivals int

	// Workers is the number of cores to use. It changes no result.
	Workers int
	// Pool, if set, takes the place of Workers, so that several runs can share the cores.
	Pool *Pool
	// Journal, if set, keeps the work that is done, so that a run that was stopped can go on.
	Journal *Journal
	// Progress, if set, is told the share of the planned work that is done. It
	// is called from several goroutines.
	Progress func(share float64)
	// Notify, if set, is told before the work begins that a long run will still be too short.
	Notify func(warning string)
}

// Pool is a number of workers. Start runs that share one from the jobs of its Each
// method: a worker that has no run of its own then helps with the others' replications.
type Pool = pool.Pool

// NewPool returns a pool. The calling goroutine is one of its workers, and zero are one for each core.
func NewPool(workers int) *Pool { return pool.New(max(workers, 0)) }

// Journal is the finished steps of one call of [Run], [Compare] or [Judge]. Save its
// Entries at any time. The same call, with a journal made from them, does only the
// rest and finds the same outcome. Calls that share a journal each need a part of
// their own, from its Within method.
type Journal = journal.Journal

// NewJournal goes on from the entries that were saved, if any.
func NewJournal(saved map[string][]byte) *Journal { return journal.New(saved, nil) }

// fewestArrivals is the shortest run that can be cut into replications.
const fewestArrivals = 100

func (p Plan) withDefaults() Plan {
	p.Engine, p.Confidence = cmp.Or(p.Engine, Auto), cmp.Or(p.Confidence, 0.95)
	p.Precision, p.MaxArrivals = cmp.Or(p.Precision, 0.01), cmp.Or(p.MaxArrivals, 100_000_000)
	return p
}

// Check says why the plan cannot be carried out, if it cannot: by [Run] on one
// system, or by [Compare] on several. It simulates nothing.
func (p Plan) Check(systems ...*System) error {
	const mostArrivals = 1_000_000_000_000_000
	p = p.withDefaults()
	err := errors.Join(
		lanes.CheckLimit(),
		engine.Within("Confidence", p.Confidence, 0.5, 0.999999999),
		engine.Within("Precision", p.Precision, 1e-6, 1),
		engine.Within("Arrivals", cmp.Or(p.Arrivals, fewestArrivals), fewestArrivals, mostArrivals),
		engine.Within("MaxArrivals", p.MaxArrivals, fewestArrivals, mostArrivals),
		engine.Require(p.Workers >= 0, "Workers is negative"),
		engine.Require(slices.Contains([]Engine{Auto, Calendar, Jump, Splitting}, p.Engine), fmt.Sprintf("there is no engine %q", p.Engine)),
		engine.Require(!slices.Contains(open(systems), nil), "a system must come from a constructor, such as port.New"))
	if err != nil {
		return err
	}
	if len(systems) > 1 {
		err = checkComparable(open(systems))
	}
	for _, s := range open(systems) {
		err = cmp.Or(err, p.Engine.check(s))
	}
	return err
}

func (p Plan) newExperiment(systems []*System) (*experiment, error) {
	if err := p.Check(systems...); err != nil {
		return nil, err
	}
	p, generator := p.withDefaults(), random.PCG
	if p.SecondGenerator {
		generator = random.XSLRR
	}
	if p.Pool == nil {
		p.Pool = pool.New(p.Workers)
	}
	e := &experiment{Plan: p, seed: random.NewSeed(generator, p.Label).Child("seed", p.Seed), arms: plainArms(open(systems), p.Engine)}
	e.shortfall = e.precisionShortfall
	if warning := e.forewarning(); warning != "" && p.Notify != nil {
		p.Notify(warning)
	}
	return e, nil
}
