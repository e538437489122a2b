package scenarios

import (
	"context"
	"fmt"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

// System describes a system of your own, with C as its configuration. Once it is
// registered, it has keys, sweeps, models, every command, the store and reports.
type System[C any] struct {
	// Name is how scenarios call it, in lower case, and Title says in a line what it is.
	Name, Title string
	// Version is part of what a result folder knows a point by. Change it when the rules or the models change.
	Version string
	// Keys declares each key, with the field that it fills.
	Keys func(*C) []Field
	// Simulator makes the system, mostly with [sim.NewSystem]. It must be quick. Its error is taken as bad input.
	Simulator func(C) (*sim.System, error)
	// Models lists the models, if there are any, from the best to the roughest. The work belongs in their Solve.
	Models func(C) []Model
	// Load names a [Number] with which blocking rises, and Resources each [Count] with which it falls. They can be dimensioned.
	Load      string
	Resources []string
}

// Model is an analytic model of a [System] at one point.
type Model struct {
	Name string
	// Exact says that it holds without error under the settings that it was made for.
	Exact bool
	// Assumes lists those of them that the point does not have, such as "offset=0".
	Assumes []string
	// Solve writes the model's values. The first must be "blocking" in the scope "all".
	Solve func(ctx context.Context, write func(metric, scope string, value float64)) error
}

// Field is a key of a [System] with the place for its value. Of the [Key], it uses Name, Default, Unit and Help.
type Field struct{ filling systems.Filling }

func newField(k Key, declared keys.Key, fill func(results.Value, sim.Shape)) Field {
	declared.Name, declared.Default, declared.Unit, declared.Help = k.Name, k.Default, k.Unit, k.Help
	return Field{systems.Filling{Key: declared, Fill: fill}}
}

// Count declares a key that is a whole number.
func Count(into *int, least, most int, k Key) Field {
	return newField(k, keys.Key{Kind: keys.Count, Min: float64(least), Max: float64(most)}, func(v results.Value, _ sim.Shape) { *into = int(v.Number) })
}

// Number declares a key that is any number within bounds.
func Number(into *float64, least, most float64, k Key) Field {
	return newField(k, keys.Key{Kind: keys.Real, Min: least, Max: most}, func(v results.Value, _ sim.Shape) { *into = v.Number })
}

// Word declares a key that is one of k.Words.
func Word(into *string, k Key) Field {
	return newField(k, keys.Key{Kind: keys.Word, Words: k.Words}, func(v results.Value, _ sim.Shape) { *into = v.Text })
}

// Period declares a key that is the shape of a period, such as exp or gamma:2.
func Period(into *sim.Shape, k Key) Field {
	return newField(k, keys.Key{Kind: keys.Period}, func(_ results.Value, shape sim.Shape) { *into = shape })
}

// Register makes a system known to [Load] and to the commands of package cli.
func Register[C any](s System[C]) error {
	if s.Keys == nil || s.Simulator == nil {
		return fmt.Errorf("system %s needs Keys and a Simulator", text.Quote(s.Name))
	}
	system, err := systems.NewOutside(s.Name, s.Title, s.define)
	if err != nil {
		return err
	}
	return systems.Register(system)
}

func (s System[C]) define() systems.Definition {
	var c C
	d := systems.Definition{
		Version: s.Version, Searched: s.Resources,
		Simulator: func() (*sim.System, error) { return s.Simulator(c) },
		Models:    func() []systems.Model { return s.models(c) },
	}
	if s.Load != "" {
		d.Searched = append([]string{s.Load}, s.Resources...)
	}
	for _, f := range s.Keys(&c) {
		d.Keys = append(d.Keys, f.filling)
	}
	return d
}

func (s System[C]) models(c C) (models []systems.Model) {
	if s.Models != nil {
		for _, m := range s.Models(c) {
			models = append(models, systems.OutsideModel(m.Name, m.Exact, m.Assumes, m.Solve))
		}
	}
	return models
}
