package validation

import "fmt"

var meshGrids = []grid{
	{name: "network", perDecade: 6, inLowest: 3, draw: drawNetwork(signalling), effort: "precision=0.015 max_arrivals=4e7", model: "refined", bound: 0.045},
	{name: "network-policies", perDecade: 8, inLowest: 3, draw: drawNetwork(policies), effort: meshEffort, model: "refined", bound: 0.13},
	{name: "elastic", perDecade: 8, inLowest: 3, draw: drawElastic, effort: meshEffort, model: "refined", bound: 0.18},
	{name: "network-retries", perDecade: 6, inLowest: 3, draw: drawNetwork(retries), effort: meshEffort, model: "refined", bound: 0.15},
}

const meshEffort = "precision=0.04 max_arrivals=3e7"

// drawTopology also gives about the number of fibres over the mean hops of a route.
func drawTopology(r dice, kinds ...string) (name string, breadth float64) {
	switch name = oneOf(r, kinds...); name {
	case "ring":
		return fmt.Sprintf("ring:%d", r.count(5, 16)), 8
	case "torus":
		return fmt.Sprintf("torus:%dx%d", r.count(3, 4), r.count(3, 5)), 28
	}
	return name, 24
}

// signalling is the paper's case: random assignment on one path, half of the time with delay.
func signalling(r dice) string {
	return oneOf(r, "link_delay=0", fmt.Sprintf("link_delay=%.2g", r.logBetween(1e-6, 2e-2)))
}

func policies(r dice) string {
	return "link_delay=0 " + oneOf(r, "assignment=first_fit", fmt.Sprintf("assignment=first_fit paths=%d", r.count(2, 10)), fmt.Sprintf("paths=%d", r.count(2, 10)))
}

// retries come after a hundredth of a holding time to ten of them.
func retries(r dice) string {
	return fmt.Sprintf("%s retries=%d retry_delay=%.2g", signalling(r), r.count(1, 5), r.logBetween(0.001, 1))
}

func drawNetwork(keys func(dice) string) func(dice) setting {
	return func(r dice) setting {
		topology, breadth := drawTopology(r, "nsfnet", "nsfnet", "cost239", "usnet", "jpn48", "ring", "torus")
		wavelengths, more := r.count(8, 128), keys(r)
		return setting{func(load float64) string {
			return fmt.Sprintf("network topology=%s wavelengths=%d erlangs=%.3g %s", topology, wavelengths, load*breadth*float64(wavelengths), more)
		}, 0.005, 2}
	}
}

func drawElastic(r dice) setting {
	topology, breadth := drawTopology(r, "nsfnet22", "nsfnet22", "cost239", "usnet", "jpn48")
	slots, paths, assignment := r.count(64, 320), r.count(1, 10), oneOf(r, "first_fit", "random")
	sizes := oneOf(r, "bit_rates=25..100", "bit_rates=25..100", "bit_rates=40+100+200", fmt.Sprintf("request_slots=1..%d guard_slots=%d", 2+r.IntN(7), r.IntN(2)))
	return setting{func(load float64) string {
		return fmt.Sprintf("elastic topology=%s slots=%d paths=%d assignment=%s %s erlangs=%.3g", topology, slots, paths, assignment, sizes, load*breadth*float64(slots)/4)
	}, 0.01, 3}
}
