package keys

import (
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/sim/random"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
)

var families = []struct {
	family    random.Family
	longName  string
	parameter string
	min, max  float64
}{
	{family: random.Exponential, longName: "exponential"},
	{family: random.Deterministic, longName: "deterministic"},
	{random.Gamma, "gamma", "SHAPE", 0.02, 1000},
	{random.Lognormal, "lognormal", "CV", 0.001, 100},
	{random.Hyperexponential, "hyperexponential", "SCV", 1, 10000},
	{random.Pareto, "pareto", "SHAPE", 1.05, 1000},
}

func (k *Key) parseShape(typed string) (results.Value, error) {
	name, parameter, hasParameter := strings.Cut(typed, ":")
	for _, f := range families {
		if squeeze(name) != string(f.family) && squeeze(name) != f.longName {
			continue
		}
		if f.parameter == "" {
			if hasParameter {
				return results.Value{}, k.refuse(string(f.family) + " takes no parameter")
			}
			return results.Value{Text: string(f.family)}, nil
		}
		x, err := text.Number(parameter)
		if err != nil {
			return results.Value{}, k.refuse(text.Quote(typed) + ": " + err.Error())
		}
		if x < f.min || x > f.max {
			return results.Value{}, k.refuse(text.Quote(typed) + " is out of range")
		}
		return results.Value{Text: string(f.family) + ":" + short(x)}, nil
	}
	return results.Value{}, k.refuse(text.Quote(typed) + " is not a shape" + Suggest(name, shapeNames()))
}

// ShapeOf converts the value of a key of kind Shape.
func ShapeOf(v results.Value) random.Shape {
	family, parameter, _ := strings.Cut(v.Text, ":")
	x, _ := text.Number(parameter) // zero for a family without one
	return random.Shape{Family: random.Family(family), Parameter: x}
}

func shapeNames() []string {
	var names []string
	for _, f := range families {
		names = append(names, string(f.family))
	}
	return names
}

func shapeChoices() []string {
	choices := shapeNames()
	for i, f := range families {
		if f.parameter != "" {
			choices[i] += ":" + f.parameter + " (" + short(f.min) + " to " + short(f.max) + ")"
		}
	}
	return choices
}
