package systems

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim"
)

// Filling is a key, and what to do with its value.
type Filling struct {
	Key keys.Key
	// Fill gets the shape of a period too.
	Fill func(results.Value, sim.Shape)
}

// Definition is one point of a system from outside: it has state, which its keys fill.
type Definition struct {
	Keys      []Filling
	Simulator func() (*sim.System, error)
	Models    func() []Model
	// Searched names the keys that can be dimensioned: a number as a load, and a count as a resource.
	Searched []string
	Version  string
}

// outsideCap is a few seconds' worth of arrivals on the event kernel.
const outsideCap = 4e7

type outsideKeys struct {
	Definition
	fields []field
}

// NewOutside makes a system whose points are each a fresh definition.
func NewOutside(name, title string, define func() Definition) (*System, error) {
	s := newSystem(name, title, func(f *form) *outsideKeys {
		k := &outsideKeys{Definition: define()}
		for _, filling := range k.Keys {
			k.fields = append(k.fields, f.field(filling.Key, filling.Key.Kind))
		}
		return k
	})
	s.Outside = true
	for _, searched := range define().Searched {
		if k, err := keys.Find(s.Keys, searched); err != nil || k.Name != searched || k.Kind != keys.Count && k.Kind != keys.Real {
			return nil, fmt.Errorf("system %s: %s is no key with a number, so it cannot be dimensioned", name, text.Quote(searched))
		}
	}
	return s, nil
}

func (k *outsideKeys) build(_ context.Context, p *Point) (built instance, err error) {
	var given []keyed
	for i, f := range k.fields {
		var law keys.Law
		if f.Kind == keys.Period {
			if law, err = lawOf(p, f); err != nil {
				return built, err
			}
		}
		if k.Keys[i].Fill(*f.value, law.Simulated); !f.usual() {
			given = append(given, f)
		}
	}
	system, err := k.Simulator()
	switch {
	case err != nil && given == nil:
		return built, keys.BadInput(err)
	case err != nil:
		return built, p.refuse(err.Error(), given...)
	case k.Version != "":
		p.revisions = []string{"version " + k.Version}
	}
	return instance{func() (*sim.System, error) { return system, nil }, k.Models(), outsideCap}, nil
}

func (k *outsideKeys) searches() (found []search) {
	for _, name := range k.Searched {
		f := k.fields[slices.IndexFunc(k.fields, func(f field) bool { return f.Name == name })]
		found = append(found, search{f, func(*Point) (Line, error) {
			if f.Kind == keys.Count {
				return resourceLine(int(f.value.Number), int(f.Min), int(f.Max), 1), nil
			}
			l := loadLine(f.value.Number, f.Max)
			l.Last = sort.Search(l.Last, func(place int) bool { return l.Value(place+1) < f.Min })
			l.Start = min(l.Start, l.Last)
			return l, nil
		}})
	}
	return found
}

// OutsideModel makes a model of a function that writes its values, overall blocking first.
func OutsideModel(name string, exact bool, assumes []string, solve func(ctx context.Context, write func(metric, scope string, value float64)) error) Model {
	return newModel(name, claim{exact: exact, assumes: assumes}, func(ctx context.Context, s *Sheet) (err error) {
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("it panicked: %v", fault)
			}
		}()
		if err = solve(ctx, s.add); err == nil && (len(s.Values) == 0 || s.Values[0].Metric != "blocking" || s.Values[0].Scope != "all") {
			err = errors.New(`its first value must be of the metric "blocking" in the scope "all"`)
		}
		return err
	})
}
