package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lambdaloss/lambdaloss/sim"
)

const (
	servers = 15
	erlangs = 8.108
	inUse   = 0 // the index of our one metric
)

// queue is an M/M/c/c queue. Each replication gets a kernel, and state, of its own.
func queue(k *sim.Kernel) {
	gap, holding := k.Periods("gaps", sim.Shape{}, 1/erlangs), k.Periods("holding", sim.Shape{}, 1)
	busy := 0.0
	depart := func() {
		busy--
		k.Record(inUse, busy)
	}
	var arrive func()
	arrive = func() {
		k.After(gap(), arrive)
		k.Arrive(busy == servers)
		if busy < servers {
			busy++
			k.Record(inUse, busy)
			k.After(holding(), depart)
		}
	}
	k.After(gap(), arrive)
}

func ExampleNewSystem() {
	system, err := sim.NewSystem(sim.Process{Start: queue, Memory: erlangs, Metrics: []sim.Metric{inUse: {Name: "carried load", Average: sim.OverTime}}})
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := sim.Run(context.Background(), system, sim.Plan{Precision: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range outcome.Estimates {
		fmt.Printf("%s: %.1g\n", e.Metric, e.Estimate)
	}
	// Output:
	// blocking: 0.01
	// carried load: 8
}
