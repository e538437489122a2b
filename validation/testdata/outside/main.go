// This program is built as a module of its own, which can reach no internal package.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"sync/atomic"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/scenarios"
	"github.com/lambdaloss/lambdaloss/sim"
)

type lowest struct{ asked *atomic.Bool }

func (l lowest) Convert(request *sim.Conversion) int {
	l.asked.Store(true)
	return request.Candidates[0]
}

func main() {
	blocking, err := analytic.ErlangB(15, 8.108)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Erlang B %.4f\n", blocking)

	policy := lowest{new(atomic.Bool)}
	s, err := scenarios.Load("node", []string{"policy=lowest", "arrivals=1e4"}, scenarios.ConversionPolicy("lowest", policy))
	if err != nil {
		log.Fatal(err)
	}
	campaign, err := s.Run(context.Background(), scenarios.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("policy %s, asked %t\n", campaign.Points[0].Params.Get("policy"), policy.asked.Load())

	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	_, err = s.Run(ctx, scenarios.Options{})
	fmt.Println("cancelled", errors.Is(err, context.Canceled))
}
