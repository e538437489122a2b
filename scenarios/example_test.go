package scenarios_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lambdaloss/lambdaloss/scenarios"
)

func ExampleScenario_Run() {
	s, err := scenarios.Load("port", []string{"load=0.6,0.8", "precision=0.002"})
	if err != nil {
		log.Fatal(err)
	}
	campaign, err := s.Run(context.Background(), scenarios.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range campaign.Points {
		blocking := p.Measure("blocking", "all")
		fmt.Printf("load %s: simulated %.3f, model %.3f\n", p.Params.Get("load"), blocking.Simulated.Estimate, blocking.Model("engset-overflow").Value)
	}
	// Output:
	// load 0.6: simulated 0.011, model 0.011
	// load 0.8: simulated 0.068, model 0.068
}

func ExampleScenario_Dimension() {
	s, err := scenarios.Load("hybrid", []string{"sources=15", "burst_load=0.1", "circuit_load=0.1"})
	if err != nil {
		log.Fatal(err)
	}
	campaign, err := s.Dimension(context.Background(), scenarios.Goal{For: "wavelengths", Targets: []float64{1e-3}}, scenarios.Options{})
	if err != nil {
		log.Fatal(err)
	}
	sizing := campaign.Points[0].Sizing
	fmt.Println(*sizing.Answer, "wavelengths, by", sizing.Model)
	// Output: 8 wavelengths, by chain
}
