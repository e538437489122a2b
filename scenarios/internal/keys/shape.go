package keys

import (
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/sim"
)

type family struct {
	name, longName string
	law            func(parameter float64) sim.Shape
	model          func(parameter float64) (analytic.Shape, error)
	parameter      string
	min, max       float64
}

var families = []family{
	{name: "exp", longName: "exponential", law: func(float64) sim.Shape { return sim.Shape{} }, model: func(float64) (analytic.Shape, error) { return analytic.Shape{}, nil }},
	{name: "det", longName: "deterministic", law: func(float64) sim.Shape { return sim.Deterministic() }, model: func(float64) (analytic.Shape, error) { return analytic.Deterministic(), nil }},
	{"gamma", "gamma", sim.Gamma, analytic.Gamma, "SHAPE", 0.02, 1000},
	{"lognormal", "lognormal", sim.Lognormal, analytic.Lognormal, "CV", 0.001, 100},
	{"hyperexp", "hyperexponential", sim.Hyperexponential, analytic.Hyperexponential, "SCV", 1, 10000},
	{"pareto", "pareto", sim.Pareto, analytic.Pareto, "SHAPE", 1.05, 1000},
}

// empirical comes before the name of a file of measured durations.
const empirical = "empirical:"

func (k *Key) parseShape(typed string) (results.Value, error) {
	name, parameter, hasParameter := strings.Cut(typed, ":")
	if squeeze(name)+":" == empirical {
		if parameter = strings.TrimSpace(parameter); parameter == "" {
			return results.Value{}, k.refuse("empirical needs a file of durations")
		}
		return results.Value{Text: empirical + parameter}, nil
	}
	for _, f := range families {
		if squeeze(name) != f.name && squeeze(name) != f.longName {
			continue
		}
		if f.parameter == "" {
			if hasParameter {
				return results.Value{}, k.refuse(f.name + " takes no parameter")
			}
			return results.Value{Text: f.name}, nil
		}
		x, err := text.Number(parameter)
		if err != nil {
			return results.Value{}, k.refuse(text.Quote(typed) + ": " + err.Error())
		}
		if x < f.min || x > f.max {
			return results.Value{}, k.refuse(text.Quote(typed) + " is out of range")
		}
		return results.Value{Text: f.name + ":" + short(x)}, nil
	}
	return results.Value{}, k.refuse(text.Quote(typed) + " is not a shape" + Suggest(name, shapeNames()))
}

// Shape is the value of a key of kind Period.
type Shape struct {
	Family    string  // exp, det, gamma, lognormal, hyperexp or pareto
	Parameter float64 // zero for a family without one
	Law
	// File holds the durations of the family empirical, whose law is not filled in.
	File string
}

// Law is a distribution for the simulators, and for the models, which have it built only if they need it.
type Law struct {
	Simulated sim.Shape
	Modelled  func() (analytic.Shape, error)
}

// ShapeOf converts the value of a key of kind Period.
func ShapeOf(v results.Value) Shape {
	name, parameter, _ := strings.Cut(v.Text, ":")
	if name+":" == empirical {
		return Shape{Family: name, File: parameter}
	}
	x, _ := text.Number(parameter)
	f := families[slices.IndexFunc(families, func(f family) bool { return f.name == name })]
	return Shape{Family: name, Parameter: x, Law: Law{f.law(x), func() (analytic.Shape, error) { return f.model(x) }}}
}

func shapeNames() []string {
	var names []string
	for _, f := range families {
		names = append(names, f.name)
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
	return append(choices, empirical+"FILE")
}

// spellShapes writes out a list in which numbers go on in the family before them,
// as in gamma:0.25,0.5,...,4.
func spellShapes(items []string) ([]string, error) {
	var spelt []string
	for i := 0; i < len(items); {
		name, first, _ := strings.Cut(items[i], ":")
		end := i + 1
		for text.IsNumber(strings.TrimSpace(first)) && end < len(items) && (isDots(items[end]) || text.IsNumber(strings.TrimSpace(items[end]))) {
			end++
		}
		if end == i+1 {
			spelt, i = append(spelt, items[i]), end
			continue
		}
		numbers, err := (&Key{Kind: Real, Max: 1e6}).ParseItems(append([]string{first}, items[i+1:end]...))
		if err != nil {
			return nil, err
		}
		for _, x := range numbers {
			spelt = append(spelt, name+":"+x.String())
		}
		i = end
	}
	return spelt, nil
}
