package scenarios

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

// addCautions says how far to trust a point's approximations of overall blocking, which must be in order.
// The best gets a note outside its measured range. Any that is known to be over twice off gets a caution.
func addCautions(r *results.Point, all []systems.Model) {
	r.Warnings = slices.DeleteFunc(r.Warnings, systems.IsUnmeasured)
	if len(r.Measures) == 0 {
		return
	}
	values := r.Measures[0].Models
	for i := range values {
		value, best := &values[i], values[0]
		k := slices.IndexFunc(all, func(m systems.Model) bool { return m.Name == value.Name })
		if k < 0 || value.Kind != results.Approximation || value.Assumes != "" {
			continue
		}
		if note := all[k].Unmeasured(value.Value); i == 0 && note != "" {
			r.Warnings = append(r.Warnings, note)
		}
		switch value.Caution = all[k].Caution(value.Value); {
		case value.Caution != "" || best.Caution != "" || best.Kind == results.Supplied:
		case value.Value > 2*best.Value:
			value.Caution = "gives over twice the value of " + best.Name + ", the better model here"
		case value.Value < best.Value/2:
			value.Caution = "gives under half the value of " + best.Name + ", the better model here"
		}
	}
}
