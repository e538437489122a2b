package scenarios

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

const (
	// The risk of a wrong answer is shared among this many probes.
	mostProbes = 32
	// A probe that cannot be judged takes the whole budget of a run.
	mostUndecided = 6
)

// trial is a search by simulation.
type trial struct {
	*search
	outcomes map[int]*sim.Outcome
	// model gave the place to start.
	model string
}

// bySimulation settles the answer. The models say only where to look first.
func (d sizer) bySimulation(ctx context.Context) (results.Point, error) {
	t, err := d.try(ctx, d.from.Plan("").Precision, func(*sim.Plan) {})
	if err != nil {
		return results.Point{}, err
	}
	return d.conclude(ctx, t)
}

// try searches with probes of some precision. It may adjust each probe's plan. Its line of loads is coarser than the sizer's.
func (d sizer) try(ctx context.Context, precision float64, adjust func(*sim.Plan)) (trial, error) {
	place, slope, model := d.advice(ctx)
	if d.line.Continuous {
		const stepInPrecisions = 5
		load := d.line.Value(place)
		d.line = d.line.Coarse(stepInPrecisions * precision / max(-slope, 1))
		place = newSearch(d.line, d.target, 0).placeAt(-math.Log(load))
	}
	t := trial{newSearch(d.line, d.target, slope), map[int]*sim.Outcome{}, model}
	for undecided, wanted := 0, true; wanted && len(t.probes) < mostProbes && undecided < mostUndecided; {
		p, err := d.at(ctx, place, "")
		if err != nil {
			return t, err
		}
		plan := d.probePlan(p, place, len(t.probes))
		plan.Precision = precision
		adjust(&plan)
		outcome, side, err := d.judge(ctx, p, plan)
		if err != nil {
			return t, err
		}
		found := probe{place: place, side: side}
		if i := d.simulated(&outcome); !i.Bound {
			found.blocking, found.spread = i.Estimate, math.Log(i.High/i.Low)/2
		}
		if t.add(found); side == sim.Undecided {
			undecided++
		}
		t.outcomes[place] = &outcome
		if _, _, open := t.undecided(); open > 0 {
			place, wanted = t.around()
		} else if wanted = !t.closed(); wanted {
			place = t.next()
		}
	}
	return t, nil
}

func (d sizer) probePlan(p *systems.Point, place, probesBefore int) sim.Plan {
	const leftAfterProbe = 0.75 // the number of probes is not known beforehand
	plan := d.within("place "+strconv.Itoa(place)).plan(p, "")
	plan.Label += " search"
	plan.Progress = func(share float64) { d.progress(1 - math.Pow(leftAfterProbe, float64(probesBefore)+share)) }
	return plan
}

func (d sizer) judge(ctx context.Context, p *systems.Point, plan sim.Plan) (sim.Outcome, sim.Side, error) {
	system, err := p.Simulator()
	if err != nil {
		return sim.Outcome{}, sim.Undecided, err
	}
	return sim.JudgeBy(ctx, system, d.measure, d.target, (1-plan.Confidence)/mostProbes, plan)
}

func (d sizer) conclude(ctx context.Context, t trial) (results.Point, error) {
	d.line = t.line
	place, verdict := t.met, "meets"
	first, last, open := t.undecided()
	if t.met > d.line.Last {
		switch verdict = string(results.Undecided); {
		case t.closed():
			verdict = "misses"
		case open > 0:
			place = d.likeliest(t, first, last)
		default:
			place = t.missed
		}
	}
	outcome := t.outcomes[min(place, d.line.Last)]
	sizing := d.sizing(place, t.model, d.simulated(outcome).Estimate, overallOf(outcome))
	sizing.SettledBy, sizing.Verified = results.BySimulation, verdict
	if sizing.Answer != nil && t.missed >= 0 {
		short := d.simulated(t.outcomes[t.missed])
		sizing.Short = &results.Step{Value: d.line.Value(t.missed), Blocking: short.Estimate, Simulated: new(results.Interval(short))}
	}
	nearest := t.missed + 1
	if d.line.Continuous { // the true load may lie anywhere between two places
		nearest = max(t.missed, 0)
	}
	if a, b := d.line.Value(min(nearest, d.line.Last)), d.line.Value(min(t.met, d.line.Last)); sizing.Answer != nil && a != b {
		sizing.Range = &results.Range{Low: min(a, b), High: max(a, b)}
	}
	r, err := d.report(ctx, sizing, place, outcome)
	// Around a load there is always a place or two that cannot be judged.
	const usualSteps = 4
	switch {
	case verdict == string(results.Undecided):
		r.Warnings = append(r.Warnings, fmt.Sprintf("it may be that no value of %s meets the target: the simulation showed none to do so, and the answer is a guess; %s", d.line.Key, d.remedy(t)))
	case sizing.Range != nil && !d.line.Continuous:
		r.Warnings = append(r.Warnings, "the answer meets the target, but the simulation could not tell whether a smaller value in the range does too; "+d.remedy(t))
	case sizing.Range != nil && t.met-nearest > usualSteps:
		r.Warnings = append(r.Warnings, "the answer meets the target, but its range is wide; "+d.remedy(t))
	}
	return r, err
}

// likeliest is the first of the undecided places whose estimate meets the target, or else the last of them.
func (d sizer) likeliest(t trial, first, last int) int {
	for _, p := range t.probes {
		if p.place >= first && p.place < last && d.simulated(t.outcomes[p.place]).Estimate <= d.target {
			last = p.place
		}
	}
	return last
}

// remedy names the key that held back the probes which could not be judged.
func (d sizer) remedy(t trial) string {
	plan := d.from.Plan("")
	wasCutShort := slices.ContainsFunc(t.probes, func(p probe) bool {
		i := d.simulated(t.outcomes[p.place])
		return p.side == sim.Undecided && (i.Bound || t.outcomes[p.place].Doubtful || (i.High-i.Low)/2 > plan.Precision*i.Estimate)
	})
	switch {
	case plan.Arrivals > 0:
		return "to tell more, raise arrivals"
	case wasCutShort:
		return "to tell more, raise max_arrivals"
	}
	return "to tell more, lower precision"
}

func overallOf(o *sim.Outcome) func(metric string) float64 {
	return func(metric string) float64 {
		if i := slices.IndexFunc(o.Estimates, func(e sim.Estimate) bool { return e.Metric == metric }); i >= 0 {
			return o.Estimates[i].Estimate
		}
		return 0
	}
}
