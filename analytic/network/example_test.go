package network_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/network"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

func ExampleRefined() {
	ctx := context.Background()
	nsfnet, err := topology.Load("nsfnet")
	if err != nil {
		log.Fatal(err)
	}
	table, err := routes.New(ctx, nsfnet, nil, routes.Options{Paths: 1})
	if err != nil {
		log.Fatal(err)
	}
	r, err := network.Refined(ctx, network.Network{
		Routes: table, Delays: slices.Repeat([]float64{0.01}, table.Fibres), Wavelengths: 16, Erlangs: 60, HoldingMean: 0.1,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", r.Overall.Total)
	// Output: 0.064
}
