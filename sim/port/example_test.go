package port_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/port"
)

func ExampleNew() {
	system, err := port.New(port.Config{Sources: 64, Servers: 16, OnShare: 0.2})
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := sim.Run(context.Background(), system, sim.Plan{Precision: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	blocking := outcome.Estimates[0]
	fmt.Printf("blocking is from %.1g to %.1g\n", blocking.Low, blocking.High)
	// Output: blocking is from 0.07 to 0.07
}
