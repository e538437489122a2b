package sim

import (
	"cmp"
	"errors"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Process describes a system of your own.
type Process struct {
	// Start sets up one replication, and schedules its first events. Replications
	// run in parallel, so all state that changes must be made here.
	Start func(*Kernel)
	// Memory is the number of arrivals during the slowest time scale: for a queue,
	// the arrival rate times the mean holding time. Warm-up lasts twelve times as long.
	Memory float64
	// Metrics are estimated besides blocking. [Kernel.Record] takes their index.
	Metrics []Metric
	// Classes are scopes of blocking besides "all", such as "high" and "low". [Kernel.ArriveIn] takes their index.
	Classes []string
}

// Metric is a quantity that a process records.
type Metric struct {
	Name    string
	Average Average
}

// Average says how a metric's values are averaged.
type Average int

// The averages.
const (
	PerRecord Average = iota // the mean of the values, as for a delay
	OverTime                 // each value holds until the next, from 0 at the start
	AsShare                  // each value is 0 or 1, as for the share that had to wait
)

// NewSystem makes a system of a process.
func NewSystem(p Process) (*System, error) {
	err := errors.Join(engine.Require(p.Start != nil, "Start is missing"), engine.Within("Memory", p.Memory, 1e-30, 1e12))
	p.Metrics, p.Classes = slices.Clone(p.Metrics), slices.Clone(p.Classes)
	s := &engine.System{
		Memory: p.Memory, Slowest: "slowest periods", NoJump: "a process has only its events",
		Calendar: func(seed random.Seed) engine.Replica { return start(p, seed) },
	}
	measure := func(metric, scope string, kind engine.Kind) {
		s.Measures = append(s.Measures, engine.Measure{Metric: metric, Scope: scope, Part: engine.Tally(s.Tallies), Whole: engine.Tally(s.Tallies + 1), Kind: kind})
		s.Tallies += 2
	}
	scopes := append([]string{"all"}, p.Classes...)
	for i, scope := range scopes {
		err = cmp.Or(err, engine.Require(scope != "", "a class has no name"), engine.Require(slices.Index(scopes, scope) == i, "there are two scopes named "+scope))
		measure("blocking", scope, engine.CountShare)
	}
	for _, m := range p.Metrics {
		err = cmp.Or(err, engine.Require(m.Name != "", "a metric has no name"), engine.Within("Average", m.Average, PerRecord, AsShare))
		kind := engine.Mean
		if m.Average == AsShare {
			kind = engine.CountShare
		}
		measure(m.Name, "all", kind)
	}
	if err != nil {
		return nil, err
	}
	return (*System)(s.Seal()), nil
}
