package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lambdaloss/lambdaloss/scenarios"
	"github.com/lambdaloss/lambdaloss/sim"
)

// crowding converts to the candidate with the most busy neighbours.
type crowding struct{}

func (crowding) Convert(request *sim.Conversion) int {
	n := len(request.Busy)
	best, most := 0, -1
	for _, w := range request.Candidates {
		neighbours := 0
		for _, neighbour := range []int{(w + 1) % n, (w + n - 1) % n} {
			if request.Busy[neighbour] {
				neighbours++
			}
		}
		if neighbours > most {
			best, most = w, neighbours
		}
	}
	return best
}

func ExampleConversionPolicy() {
	s, err := scenarios.Load("node", []string{"policy=far,crowding", "precision=0.03"}, scenarios.ConversionPolicy("crowding", crowding{}))
	if err != nil {
		log.Fatal(err)
	}
	campaign, err := s.Compare(context.Background(), scenarios.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d := campaign.Differences[0]
	fmt.Printf("%s loses more than %s: %t\n", d.B, d.A, d.Low > 0)
	// Output: crowding loses more than far: true
}

// ownWavelength lets each source start from a wavelength of its own, so that
// simultaneous requests seldom pick the same one.
type ownWavelength struct{}

func (ownWavelength) Assign(request *sim.Assignment) int {
	for _, w := range request.Candidates {
		if w >= request.Source {
			return w
		}
	}
	return request.Candidates[0]
}

func ExampleAssignmentPolicy() {
	s, err := scenarios.Load("network", []string{"assignment=first_fit,own", "precision=0.03"}, scenarios.AssignmentPolicy("own", ownWavelength{}))
	if err != nil {
		log.Fatal(err)
	}
	campaign, err := s.Compare(context.Background(), scenarios.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d := campaign.Differences[0]
	fmt.Printf("%s loses less than %s: %t\n", d.B, d.A, d.High < 0)
	// Output: own loses less than first_fit: true
}
