package node_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/node"
)

func ExampleNew() {
	system, err := node.New(node.Config{Fibres: 8, Wavelengths: 8, Converters: 16, Load: 0.3, Range: node.Circular, Degree: 4, Policy: node.Random})
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := sim.Run(context.Background(), system, sim.Plan{Precision: 0.02})
	if err != nil {
		log.Fatal(err)
	}
	blocking := outcome.Estimates[0]
	fmt.Printf("blocking is from %.1g to %.1g\n", blocking.Low, blocking.High)
	// Output: blocking is from 0.007 to 0.007
}
