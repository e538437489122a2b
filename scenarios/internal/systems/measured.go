package systems

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
)

// The range of blocking in every grid of docs/accuracy.md.
const leastMeasured, mostMeasured = 1e-5, 0.3

// measuredFor gives the cases of the model's grids in docs/accuracy.md. A point that has others gets a note.
func (m Model) measuredFor(cases ...setting) Model {
	m.measured = append([]setting{}, cases...)
	return m
}

// farOff says where the model is known to be over twice off. From its overall blocking, caution
// gives words to follow its name, such as "can be over twice too low with first fit", or "".
func (m Model) farOff(caution func(blocking float64) string) Model {
	m.caution = caution
	return m
}

// within is the setting in which a quantity, which need not be a key, lies in a range.
func within(name string, value, least, most float64) setting {
	return setting{fmt.Sprintf("%s from %s to %s", name, results.Value{Number: least}, results.Value{Number: most}), value >= least && value <= most}
}

func (f field) within(least, most float64) setting {
	return within(f.Name, f.value.Number, least, most)
}

// beingMeasured is the setting of the grids with period shapes.
func (s shape) beingMeasured() setting {
	shape := s.get()
	return setting{"gamma periods of shape 0.1 to 5", s.exponential() || shape.Family == "gamma" && shape.Parameter >= 0.1 && shape.Parameter <= 5}
}

const measuredOnly = ": its error was measured only for "

// Unmeasured is the warning for a point outside the model's measured range, or "".
func (m Model) Unmeasured(blocking float64) string {
	if m.measured == nil || blocking == 0 {
		return ""
	}
	var unmet []string
	for _, s := range append([]setting{{"a blocking from 1e-5 to 0.3", blocking >= leastMeasured && blocking <= mostMeasured}}, m.measured...) {
		if !s.met && !slices.Contains(unmet, s.text) {
			unmet = append(unmet, s.text)
		}
	}
	if unmet == nil {
		return ""
	}
	return "model " + m.Name + measuredOnly + strings.Join(unmet, " and ") + ", and may be larger here"
}

// IsUnmeasured reports whether a warning came from [Model.Unmeasured].
func IsUnmeasured(warning string) bool {
	name, found := ModelOf(warning)
	return found && strings.HasPrefix(warning, "model "+name+measuredOnly)
}

// Caution is as in a [results.Model], given the model's overall blocking.
func (m Model) Caution(blocking float64) string {
	if m.caution == nil {
		return ""
	}
	return m.caution(blocking)
}
