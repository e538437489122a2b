package report

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
)

// sample is a measure with its coordinates: the swept keys, and any that a figure adds.
type sample struct {
	at results.Params
	*results.Measure
}

// with returns the sample with one more coordinate.
func (s sample) with(key string, value results.Value) sample {
	return sample{append(slices.Clip(s.at), results.Param{Key: key, Value: value}), s.Measure}
}

// value is the simulation's, or else the best model's.
func (s sample) value() float64 {
	if s.Simulated != nil {
		return s.Simulated.Estimate
	}
	return bestValue(s.Measure)
}

// bestValue is that of the best model, which comes first.
func bestValue(m *results.Measure) float64 {
	if len(m.Models) == 0 {
		return 0
	}
	return m.Models[0].Value
}

func isSimulated(s sample) bool { return s.Simulated != nil }

func modelNames(samples []sample) []string {
	var names []string
	for _, s := range samples {
		for _, m := range s.Models {
			if !slices.Contains(names, m.Name) {
				names = append(names, m.Name)
			}
		}
	}
	return names
}

// samples lists the chosen measures of some points.
func (r *report) samples(points []results.Point, choose func(*results.Measure) bool) []sample {
	var samples []sample
	for i := range points {
		p := &points[i]
		at := r.Swept(p)
		if p.Sizing != nil {
			at = sample{at: at}.with(targetKey, results.Value{Number: p.Target}).at
		}
		for k := range p.Measures {
			if choose(&p.Measures[k]) {
				samples = append(samples, sample{at, &p.Measures[k]})
			}
		}
	}
	return samples
}
