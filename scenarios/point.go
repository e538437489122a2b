package scenarios

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/random"
	"github.com/lambdaloss/lambdaloss/results"
)

// point is one value for every key.
type point struct {
	*instance
	scenario *Scenario
	params   results.Params
	warnings []string
	// inputs gives the hash of each file that was read.
	inputs map[string]string
	// abort ends the point's job, for a plug-in that breaks its contract.
	abort context.CancelCauseFunc
}

// combinations lists the keys of every point, with the last setting changing
// fastest. Keys left to auto are not yet filled in.
func (s *Scenario) combinations() []results.Params {
	var defaults results.Params
	for _, k := range s.keys {
		value, _ := k.Parse(k.Default) // a test checks every default
		defaults = append(defaults, results.Param{Key: k.Name, Value: value})
	}
	all := []results.Params{defaults}
	for _, set := range s.settings {
		var next []results.Params
		for _, params := range all {
			for _, value := range set.values {
				next = append(next, with(params, set.key.Name, value))
			}
		}
		all = next
	}
	return all
}

func with(params results.Params, key string, value results.Value) results.Params {
	params = slices.Clone(params)
	params[slices.IndexFunc(params, func(p results.Param) bool { return p.Key == key })].Value = value
	return params
}

// build resolves and checks the keys of a point.
func (s *Scenario) build(ctx context.Context, params results.Params, abort context.CancelCauseFunc) (*point, error) {
	p := &point{scenario: s, params: params, warnings: []string{}, inputs: map[string]string{}, abort: abort}
	var err error
	if p.instance, err = s.system.build(ctx, p); err != nil {
		return nil, err
	}
	if p.auto("max_arrivals") {
		p.set("max_arrivals", math.Round(p.usualCap))
	}
	return p, nil
}

func (p *point) number(key string) float64 { return p.params.Get(key).Number }
func (p *point) count(key string) int      { return int(p.number(key)) }
func (p *point) word(key string) string    { return p.params.Get(key).Text }
func (p *point) auto(key string) bool      { return p.word(key) == keys.Auto }

func (p *point) set(key string, number float64) {
	p.params = with(p.params, key, results.Value{Number: number})
}

// choice is the place of a key's word in its declaration, which the built-in
// policies share with their constants.
func (p *point) choice(k *keys.Key) int { return slices.Index(k.Words, p.word(k.Name)) }

func (p *point) warn(text string) { p.warnings = append(p.warnings, text) }

// refuse blames the first of the keys that the user set.
func (p *point) refuse(problem string, blamed ...string) error {
	at := origin{}
	for _, key := range slices.Backward(blamed) {
		if set := p.scenario.setting(key); set.key != nil {
			at = set.origin
		}
	}
	return at.fault(p.params.Only(blamed).String() + ": " + problem)
}

func (p *point) shape(key string) random.Shape {
	shape := keys.ShapeOf(p.params.Get(key))
	if shape.InfiniteVariance() {
		p.warn(fmt.Sprintf("%s=%s has infinite variance, so a run nears its steady state very slowly and the intervals may miss it", key, p.word(key)))
	}
	return shape
}

// periods returns the shapes of the on and off periods.
func (p *point) periods() (on, off random.Shape, err error) {
	on, off = p.shape("on_period"), p.shape("off_period")
	if on.Family == random.Deterministic && off.Family == random.Deterministic {
		err = p.refuse("with both periods fixed, the result would depend for ever on the starting phases; make one random, such as gamma:100", "on_period", "off_period")
	}
	return on, off, err
}

// plan says how to simulate the point. Its streams follow from the seed and the
// system's keys, but for the one being compared. Files play no part in them, so
// one network gives one result under any name or format.
func (p *point) plan(compared string, workers *pool.Pool, progress func(float64)) sim.Plan {
	identity := results.Params{{Key: "system", Value: results.Value{Text: p.scenario.system.name}}}
	for _, k := range p.scenario.system.keys {
		if k.Kind != keys.Path && k.Name != compared && !slices.Contains(k.Rivals, compared) {
			identity = append(identity, results.Param{Key: k.Name, Value: p.params.Get(k.Name)})
		}
	}
	return sim.Plan{
		Seed:   random.NewSeed(random.Generator(p.word("rng")), identity.String()).Child("seed", p.count("seed")),
		Engine: sim.Engine(p.word("engine")), Confidence: p.number("confidence"),
		Arrivals: p.count("arrivals"), Precision: p.number("precision"), MaxArrivals: p.count("max_arrivals"),
		Workers: workers, Progress: progress,
	}
}

// checkEngine refuses an engine that was asked for and does not apply.
func (p *point) checkEngine() error {
	if engine := sim.Engine(p.word("engine")); engine == sim.Jump || engine == sim.Splitting {
		if err := p.simulator().Check(engine); err != nil {
			return p.refuse(err.Error(), "engine")
		}
	}
	return nil
}

// evaluate solves the models, beside the simulation if one is given.
func (p *point) evaluate(ctx context.Context, workers *pool.Pool, simulate func(context.Context) (*simulation, error)) (results.Point, error) {
	var simulated *simulation
	sheets := make([]*sheet, len(p.models))
	err := workers.Each(ctx, 1+len(p.models), func(ctx context.Context, i int) (err error) {
		if i > 0 {
			sheets[i-1], err = p.models[i-1].fill(ctx)
			if err != nil && ctx.Err() == nil {
				sheets[i-1], err = &sheet{warnings: []string{fmt.Sprintf("model %s is skipped: %v", p.models[i-1].name, err)}}, nil
			}
		} else if simulate != nil {
			simulated, err = simulate(ctx)
		}
		return err
	})
	if err != nil {
		return results.Point{}, err
	}
	return p.record(simulated, sheets), nil
}

var errNotANumber = errors.New("it gave a value that is not a finite number")

func (m model) fill(ctx context.Context) (*sheet, error) {
	s := &sheet{model: m.name}
	if err := m.solve(ctx, s); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(s.values, func(v modelValue) bool { return math.IsNaN(v.value) || math.IsInf(v.value, 0) }) {
		return nil, errNotANumber
	}
	return s, nil
}
