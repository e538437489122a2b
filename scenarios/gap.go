package scenarios

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

// gauge measures how far period shapes move overall blocking. The exponential case comes from an exact
// model, and else from a simulation: an approximation would pass its own error off as the shapes' effect.
// Which it is does not depend on the models that were chosen, since a stored point serves every choice.
type gauge struct {
	setup *systems.Setup
	// finished holds the exponential cases by identity, since all the shapes of a sweep share one.
	mutex    sync.Mutex
	finished map[string]sim.Outcome
}

func newGauge(setup *systems.Setup) *gauge {
	return &gauge{setup: setup, finished: map[string]sim.Outcome{}}
}

// exponential returns the point with exponential periods, or nil if it has no others or would differ in load too.
func (g *gauge) exponential(ctx context.Context, p *systems.Point) (*systems.Point, error) {
	params, shaped := slices.Clone(p.Given), false
	for i, k := range g.setup.Keys {
		switch exponential := (results.Value{Text: "exp"}); {
		case k.Kind != keys.Period:
		case k.Default == keys.Auto: // the key that sets all the others
			params[i].Value = k.Usual()
		default:
			params[i].Value, shaped = exponential, shaped || p.Params[i].Value != exponential
		}
	}
	if !shaped {
		return nil, nil
	}
	if p.Params.Get("holding_cutoff").Number > 0 {
		p.Warn("the gap to exponential periods is not given, since holding_cutoff leaves each shape another true load")
		return nil, nil
	}
	return g.setup.Build(ctx, params)
}

// measure calls simulate, which gives the results of some points, and adds their gaps.
func (g *gauge) measure(ctx context.Context, w workplace, points []*systems.Point, simulate func(workplace) ([]results.Point, error)) ([]results.Point, error) {
	twins, simulated := make([]*systems.Point, len(points)), 0.0
	for i, p := range points {
		twin, err := g.exponential(ctx, p)
		if err != nil {
			return nil, err
		}
		if twins[i] = twin; twin != nil && !slices.ContainsFunc(twin.Models, systems.Model.Exact) {
			simulated++
		}
	}
	each := 1 / (simulated + float64(len(points)))
	done := float64(len(points)) * each
	found, shared := simulate(w.part(0, done))
	if shared != nil && !errors.Is(shared, journal.ErrShared) {
		return nil, shared
	}
	for i, twin := range twins {
		// A shard that cannot finish the point still owes its part of the exponential case.
		if twin == nil || shared == nil && found[i].Measures[0].Simulated.Bound {
			continue
		}
		if exact, known := exactBlocking(ctx, twin); known {
			if shared == nil {
				found[i].Measures[0].Gap = results.GapFrom(exact, found[i].Measures[0].Simulated)
			}
			continue
		}
		outcome, err := g.simulate(ctx, w.part(done, min(done+each, 1)), twin)
		switch done = min(done+each, 1); {
		case errors.Is(err, journal.ErrShared):
			shared = err
		case err != nil:
			return nil, err
		case shared == nil:
			addGap(&found[i], outcome)
		}
	}
	return found, shared
}

// part is the workplace of a step whose progress is a stretch of the job's.
func (w workplace) part(from, to float64) workplace {
	whole := w.progress
	w.progress = func(share float64) { whole(from + share*(to-from)) }
	return w
}

func exactBlocking(ctx context.Context, p *systems.Point) (results.Model, bool) {
	for _, m := range p.Models {
		if !m.Exact() {
			break
		}
		if sheet, err := m.Solve(ctx); err == nil && len(sheet.Values) > 0 && sheet.Values[0].Exact() {
			return results.Model{Name: m.Name, Value: sheet.Values[0].Number}, true
		}
	}
	return results.Model{}, false
}

// simulate gives the digits that run would give for the point.
func (g *gauge) simulate(ctx context.Context, w workplace, p *systems.Point) (sim.Outcome, error) {
	identity := strings.Join(p.Identity(), "\n")
	g.mutex.Lock()
	outcome, known := g.finished[identity]
	g.mutex.Unlock()
	if _, shards := journal.Share(w.journal); known && shards == 0 { // shards must fill each job's own journal
		return outcome, nil
	}
	system, err := p.Simulator()
	if err == nil {
		outcome, err = sim.Run(ctx, system, w.within("exponential "+identity).plan(p, ""))
	}
	if err != nil {
		return outcome, err
	}
	outcome.Estimates = slices.Clone(outcome.Estimates[:1]) // a network has millions more
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.finished[identity] = outcome
	return outcome, nil
}

// addGap sets a point against an independent simulation of its exponential case. The
// logarithm of their ratio has the variances of both.
func addGap(r *results.Point, exponential sim.Outcome) {
	shaped, base := r.Measures[0].Simulated, exponential.Estimates[0]
	if base.Bound || exponential.Doubtful {
		r.Warnings = append(r.Warnings, "the gap to exponential periods is not given, since the run of that case was too short; allow more arrivals")
		return
	}
	ratio, logError := shaped.Estimate/base.Estimate, math.Hypot(shaped.StandardError/shaped.Estimate, base.StandardError/base.Estimate)
	spread := math.Exp(logError * student.Critical(r.Params.Get("confidence").Number, min(r.Replications, exponential.Replications)))
	r.Measures[0].Gap = &results.Gap{
		Interval: results.Interval{Estimate: ratio - 1, Low: ratio/spread - 1, High: ratio*spread - 1, StandardError: ratio * logError},
		From:     results.FromSimulation,
	}
}

// addReleasedGap gives a gap to a point that was stored before points had one, if it holds a model
// that is exact for exponential periods. Those releases did not record which are, so they are listed here.
func addReleasedGap(p *results.Point) {
	if len(p.Measures) == 0 || p.Measures[0].Gap != nil || p.Sizing != nil {
		return
	}
	number := func(key string) float64 { return p.Params.Get(key).Number }
	reach, wavelengths := p.Params.Get("range").Text, number("wavelengths")
	convertsFreely := number("converters") >= number("fibres")*wavelengths &&
		(reach == "full" || number("degree")/2 >= wavelengths-1 || reach == "circular" && number("degree") >= wavelengths-1)
	exact := map[string]string{"port": "engset-overflow", "hybrid": "chain", "tandem": "chain", "elastic": "chain"}[p.System]
	if p.System == "node" && convertsFreely {
		exact = "akar"
	}
	if m := p.Measures[0].Model(exact); m != nil && m.Assumes.OnlyShapes() {
		p.Measures[0].Gap = results.GapFrom(*m, p.Measures[0].Simulated)
	}
}
