package network_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// shortestFit takes the path on which a request uses the fewest slots in all.
type shortestFit struct{}

func (shortestFit) Place(request *sim.Request) (path, start int) {
	path, least := sim.Refuse, math.MaxInt
	for i, p := range request.Paths {
		if used := p.Width() * p.Hops(); used < least && len(p.Starts()) > 0 {
			path, start, least = i, p.Starts()[0], used
		}
	}
	return path, start
}

func ExampleNewElastic() {
	ctx := context.Background()
	ring, err := topology.Load("ring:6")
	if err != nil {
		log.Fatal(err)
	}
	table, err := routes.New(ctx, ring, nil, routes.Options{Paths: 2})
	if err != nil {
		log.Fatal(err)
	}
	system, err := network.NewElastic(
		network.Config{Routes: table, Wavelengths: 40, Erlangs: 80, HoldingMean: 1, Placement: shortestFit{}},
		flexgrid.Requests{Sizes: []flexgrid.Size{{Value: 2, Weight: 3}, {Value: 5, Weight: 1}}, InSlots: true})
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := sim.Run(ctx, system, sim.Plan{Precision: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.1f\n", outcome.Estimates[0].Metric, outcome.Estimates[0].Estimate)
	// Output: blocking 0.1
}
