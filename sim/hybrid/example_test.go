package hybrid_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/hybrid"
)

func ExampleNew() {
	system, err := hybrid.New(hybrid.Config{Sources: 10, Wavelengths: 5, BurstLoad: 0.5, CircuitLoad: 0.5, DurationRatio: 10, On: sim.Gamma(4)})
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := sim.Run(context.Background(), system, sim.Plan{Precision: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	blocking := outcome.Estimates[0]
	fmt.Printf("blocking is from %.1g to %.1g\n", blocking.Low, blocking.High)
	// Output: blocking is from 0.3 to 0.3
}
