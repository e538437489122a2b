package tandem_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/tandem"
)

func ExampleNew() {
	system, err := tandem.New(tandem.Config{Links: 2, Wavelengths: 4, Cross: tandem.Stream{Load: 2, SCV: 4, OnFraction: 0.3}, Local: tandem.Stream{Load: 1, SCV: 1}})
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := sim.Run(context.Background(), system, sim.Plan{Precision: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	blocking := outcome.Estimates[0]
	fmt.Printf("blocking is from %.1g to %.1g\n", blocking.Low, blocking.High)
	// Output: blocking is from 0.4 to 0.4
}
