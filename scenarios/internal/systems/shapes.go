package systems

import (
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim"
)

// shape is the key of a period's distribution, with the key that sets all of them.
type shape struct {
	field
	all field
}

// declareShapes takes each key's name and then its help.
func declareShapes(f *form, declared ...[2]string) []shape {
	shapes, names := make([]shape, len(declared)), make([]string, len(declared))
	for i, k := range declared {
		names[i], shapes[i].field = k[0], f.field(keys.Key{Name: k[0], Default: "exp", Rivals: []string{"periods"}, Help: k[1] + "; their mean stays"}, keys.Period)
	}
	all := f.field(keys.Key{
		Name: "periods", Words: []string{keys.Auto}, Default: keys.Auto, Rivals: names, Added: true, Unseeded: true,
		Help: "one shape for all periods; gamma:0.25,0.5,1 lists three",
	}, keys.Period)
	for i := range shapes {
		shapes[i].all = all
	}
	return shapes
}

func declareHolding(f *form) shape {
	return declareShapes(f, [2]string{"holding_time", "shape of the holding times"})[0]
}

func (s shape) get() keys.Shape   { return keys.ShapeOf(*s.value) }
func (s shape) exponential() bool { return s.get().File == "" && s.get().Simulated.IsExponential() }

// law must come before any other use of the key, which it may fill in.
func (s shape) law(p *Point) (keys.Law, error) {
	blamed := s.field
	if !s.all.auto() {
		*s.value, blamed = *s.all.value, s.all
	}
	return lawOf(p, blamed)
}

func lawOf(p *Point, key field) (keys.Law, error) {
	shape := keys.ShapeOf(*key.value)
	if shape.Family == "pareto" && shape.Parameter <= 2 {
		p.Warn(fmt.Sprintf("%s=%s has infinite variance, so a run nears its steady state very slowly and the intervals may miss it", key.Name, key.value))
	}
	if shape.File == "" {
		return shape.Law, nil
	}
	return readOnce(p, &p.setup.files.shapes, key, shape.File, readDurations)
}

// periods are the shapes of a system with on/off sources.
type periods struct{ on, off shape }

func declarePeriods(f *form) periods {
	shapes := declareShapes(f, [2]string{"on_period", "shape of the on periods"}, [2]string{"off_period", "shape of the off periods"})
	return periods{shapes[0], shapes[1]}
}

func (k periods) laws(p *Point) (on, off keys.Law, err error) {
	if on, err = k.on.law(p); err == nil {
		off, err = k.off.law(p)
	}
	if on.Simulated == sim.Deterministic() && off.Simulated == on.Simulated {
		blamed := []keyed{k.on, k.off}
		if !k.on.all.auto() {
			blamed = []keyed{k.on.all}
		}
		err = p.refuse("with both periods fixed, the result would depend for ever on the starting phases; make one random, such as gamma:100", blamed...)
	}
	return on, off, err
}

func (k periods) exponential() bool { return k.on.exponential() && k.off.exponential() }

// modelled builds both shapes for a model.
func modelled(on, off keys.Law) (onShape, offShape analytic.Shape, err error) {
	if onShape, err = on.Modelled(); err == nil {
		offShape, err = off.Modelled()
	}
	return onShape, offShape, err
}
