// Burstport is lambdaloss with one more system: a port of a burst switch, at which
// some bursts book their wavelength ahead. docs/tutorials/own-system.md walks through it.
package main

import (
	"context"
	"log"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/cli"
	"github.com/lambdaloss/lambdaloss/scenarios"
	"github.com/lambdaloss/lambdaloss/sim"
)

// port is the system at one point. Time is in mean burst lengths.
type port struct {
	wavelengths                int
	erlangs, highShare, offset float64
}

func (p *port) keys() []scenarios.Field {
	return []scenarios.Field{
		scenarios.Count(&p.wavelengths, 1, 1024, scenarios.Key{Name: "wavelengths", Default: "8", Help: "wavelengths of the port"}),
		scenarios.Number(&p.erlangs, 1e-6, 1e4, scenarios.Key{Name: "erlangs", Default: "5", Unit: "erlangs", Help: "load of both classes"}),
		scenarios.Number(&p.highShare, 0, 1, scenarios.Key{Name: "high_share", Default: "0.5", Help: "share of the bursts that book ahead"}),
		scenarios.Number(&p.offset, 0, 1000, scenarios.Key{Name: "offset", Default: "1", Unit: "mean burst lengths", Help: "how far ahead they book"}),
	}
}

// The classes of burst.
const (
	high = iota
	low
)

type booking struct{ start, end float64 }

// book gives a burst the first wavelength that is free for its whole interval.
func book(wavelengths [][]booking, now float64, burst booking) (booked bool) {
	for w, bookings := range wavelengths {
		wavelengths[w] = slices.DeleteFunc(bookings, func(b booking) bool { return b.end <= now })
		if !slices.ContainsFunc(wavelengths[w], func(b booking) bool { return b.start < burst.end && burst.start < b.end }) {
			wavelengths[w] = append(wavelengths[w], burst)
			return true
		}
	}
	return false
}

// start sets up one replication, with state of its own.
func (p port) start(k *sim.Kernel) {
	gap, length := k.Periods("gaps", sim.Shape{}, 1/p.erlangs), k.Periods("lengths", sim.Shape{}, 1)
	classes, wavelengths := k.Rand("classes"), make([][]booking, p.wavelengths)
	var arrive func()
	arrive = func() {
		class, start := low, k.Now()
		if classes.Float64() < p.highShare {
			class, start = high, start+p.offset
		}
		k.ArriveIn(class, !book(wavelengths, k.Now(), booking{start, start + length()}))
		k.After(gap(), arrive)
	}
	k.After(gap(), arrive)
}

func (p port) simulator() (*sim.System, error) {
	// The port remembers a burst from its booking to its end.
	return sim.NewSystem(sim.Process{Start: p.start, Memory: p.erlangs * (1 + p.offset), Classes: []string{high: "high", low: "low"}})
}

func (p port) models() []scenarios.Model {
	erlangB := scenarios.Model{Name: "erlang-b", Exact: true, Solve: func(_ context.Context, write func(metric, scope string, value float64)) error {
		blocking, err := analytic.ErlangB(p.wavelengths, p.erlangs)
		for _, scope := range []string{"all", "high", "low"} {
			write("blocking", scope, blocking)
		}
		return err
	}}
	if p.offset > 0 {
		erlangB.Assumes = []string{"offset=0"}
	}
	return []scenarios.Model{erlangB}
}

var burstport = scenarios.System[port]{
	Name: "burstport", Title: "A port of a burst switch, with offset times",
	Keys: (*port).keys, Simulator: port.simulator, Models: port.models,
	Load: "erlangs", Resources: []string{"wavelengths"},
}

func main() {
	if err := scenarios.Register(burstport); err != nil {
		log.Fatal(err)
	}
	cli.Program{Name: "burstport"}.Main()
}
