package scenarios

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

// opinion is a search by one model.
type opinion struct {
	*search
	model  string
	sheets map[int]*systems.Sheet
	// values are those of the measure that the target limits.
	values map[int]systems.Value
}

// ask searches with a model, from a place and for at most some probes. Where the model
// cannot be solved, it draws back towards where it could.
func (d sizer) ask(ctx context.Context, model string, place int, slope float64, mostProbes int) (opinion, error) {
	o := opinion{newSearch(d.line, d.target, slope), model, map[int]*systems.Sheet{}, map[int]systems.Value{}}
	var failure error
	for wall := -1; ; {
		sheet, value, err := d.solve(ctx, place, model)
		switch {
		case err == nil:
			blocking, side := value.Number, sim.Above
			if o.sheets[place], o.values[place] = sheet, value; blocking <= d.target {
				side = sim.Below
			}
			if o.add(probe{place: place, side: side, blocking: blocking}); o.closed() || len(o.probes) >= mostProbes {
				return o, nil
			}
		case ctx.Err() != nil || len(o.probes) == 0:
			return o, err
		default:
			wall, failure = place, err
		}
		from := o.probes[len(o.probes)-1].place
		if place = o.next(); wall > o.missed && wall < o.met && (wall-from)*(place-wall) >= 0 {
			if place = (from + wall) / 2; place == from || place == wall {
				return o, failure
			}
		}
	}
}

func (d sizer) solve(ctx context.Context, place int, model string) (*systems.Sheet, systems.Value, error) {
	p, err := d.at(ctx, place, model)
	if err == nil && len(p.Models) == 0 {
		err = errors.New("it does not apply all along the search")
	}
	if err != nil {
		return nil, systems.Value{}, err
	}
	sheet, err := p.Models[0].Solve(ctx)
	if err != nil {
		return nil, systems.Value{}, err
	}
	i := slices.IndexFunc(sheet.Values, func(v systems.Value) bool { return d.isLimited(v.Metric, v.Scope) })
	if i < 0 {
		return nil, systems.Value{}, fmt.Errorf("it gives no %s for the scope %s", d.measure.Metric, d.measure.Scope)
	}
	return sheet, sheet.Values[i], nil
}

// askExactly searches with an exact model, if there is one that can be solved at the answer.
func (d sizer) askExactly(ctx context.Context) (opinion, bool) {
	for _, m := range d.chosen() {
		if !m.Exact() {
			break
		}
		if found, err := d.ask(ctx, m.Name, d.line.Start, 0, math.MaxInt); err == nil && found.exact() {
			return found, true
		}
	}
	return opinion{}, false
}

// exact reports whether the model is so on both sides of the answer.
func (o opinion) exact() bool {
	return !slices.ContainsFunc([]int{o.missed, o.met}, func(place int) bool { return o.sheets[place] != nil && !o.values[place].Exact() })
}

func (d sizer) byModel(ctx context.Context, o opinion) (results.Point, error) {
	last := min(o.met, d.line.Last)
	sizing := d.sizing(o.met, o.model, o.values[last].Number, o.sheets[last].Overall)
	if sizing.Answer != nil && o.missed >= 0 {
		sizing.Short = &results.Step{Value: d.line.Value(o.missed), Blocking: o.values[o.missed].Number}
	}
	return d.report(ctx, sizing, o.met, nil)
}

// advice gives a place and a slope to start a simulation from, and the model that gave them.
// The roughest model finds the neighbourhood, since the best may take seconds at each place.
func (d sizer) advice(ctx context.Context) (place int, slope float64, model string) {
	const roughProbes, fineProbes = 12, 1
	models := d.chosen()
	if len(models) == 0 {
		return d.line.Start, 0, ""
	}
	place, model = d.line.Start, models[0].Name
	consult := func(name string, probes int) bool {
		o, err := d.ask(ctx, name, place, slope, probes)
		if position, found := o.secant(); err == nil && found < 0 && o.missed < d.line.Last && position <= o.position(d.line.Last) {
			place, slope = o.placeAt(position), found
		}
		return err == nil
	}
	consult(models[len(models)-1].Name, roughProbes)
	for _, m := range models {
		if consult(m.Name, fineProbes) {
			return place, slope, m.Name
		}
	}
	return place, slope, model
}
