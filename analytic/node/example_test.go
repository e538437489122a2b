package node_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lambdaloss/lambdaloss/analytic/node"
)

func ExampleAkar() {
	r, err := node.Akar(context.Background(), node.Switch{Fibres: 8, Wavelengths: 8, Converters: 16, Load: 0.3, Range: node.Circular, Degree: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", r.Blocking)
	// Output: 0.0301
}
