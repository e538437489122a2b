package scenarios

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/sim"
)

const (
	// The risk of a wrong answer is shared among this many probes.
	mostProbes = 32
	// A probe that cannot be judged takes the whole budget of a run.
	mostUndecided = 6
)

// bySimulation settles the answer. The models say only where to look first.
func (d sizer) bySimulation(ctx context.Context) (results.Point, error) {
	place, slope, model := d.advice(ctx)
	if d.line.Continuous {
		const stepInPrecisions = 5
		load := d.line.Value(place)
		d.line = d.line.Coarse(stepInPrecisions * d.from.Params.Get("precision").Number / max(-slope, 1))
		place = newSearch(d.line, d.target, 0).placeAt(-math.Log(load))
	}
	s, outcomes := newSearch(d.line, d.target, slope), map[int]*sim.Outcome{}
	for undecided, wanted := 0, true; wanted && len(s.probes) < mostProbes && undecided < mostUndecided; {
		outcome, side, err := d.judge(ctx, place, len(s.probes))
		if err != nil {
			return results.Point{}, err
		}
		found := probe{place: place, side: side}
		if i := outcome.Estimates[0]; !i.Bound {
			found.blocking, found.spread = i.Estimate, math.Log(i.High/i.Low)/2
		}
		if s.add(found); side == sim.Undecided {
			undecided++
		}
		outcomes[place] = &outcome
		if _, _, open := s.undecided(); open > 0 {
			place, wanted = s.around()
		} else if wanted = !s.closed(); wanted {
			place = s.next()
		}
	}
	return d.conclude(ctx, s, outcomes, model)
}

func (d sizer) judge(ctx context.Context, place, probesBefore int) (sim.Outcome, sim.Side, error) {
	const leftAfterProbe = 0.75 // the number of probes is not known beforehand
	p, err := d.at(ctx, place, "")
	if err != nil {
		return sim.Outcome{}, sim.Undecided, err
	}
	system, err := p.Simulator()
	if err != nil {
		return sim.Outcome{}, sim.Undecided, err
	}
	plan := d.within("place "+strconv.Itoa(place)).plan(p, "")
	plan.Label += " search"
	plan.Progress = func(share float64) { d.progress(1 - math.Pow(leftAfterProbe, float64(probesBefore)+share)) }
	return sim.Judge(ctx, system, d.target, (1-plan.Confidence)/mostProbes, plan)
}

func (d sizer) conclude(ctx context.Context, s *search, outcomes map[int]*sim.Outcome, model string) (results.Point, error) {
	place, verdict := s.met, "meets"
	if first, _, open := s.undecided(); s.met > d.line.Last {
		switch verdict = string(results.Undecided); {
		case s.closed():
			verdict = "misses"
		case open > 0:
			place = first
		default:
			place = s.missed
		}
	}
	outcome := outcomes[min(place, d.line.Last)]
	sizing := d.sizing(place, model, func(metric string) float64 {
		if i := slices.IndexFunc(outcome.Estimates, func(e sim.Estimate) bool { return e.Metric == metric }); i >= 0 {
			return outcome.Estimates[i].Estimate
		}
		return 0
	})
	sizing.SettledBy, sizing.Verified = results.BySimulation, verdict
	if sizing.Answer != nil && s.missed >= 0 {
		short := outcomes[s.missed].Estimates[0].Interval
		sizing.Short = &results.Step{Value: d.line.Value(s.missed), Blocking: short.Estimate, Simulated: new(results.Interval(short))}
	}
	nearest := s.missed + 1
	if d.line.Continuous { // the true load may lie anywhere between two places
		nearest = max(s.missed, 0)
	}
	if a, b := d.line.Value(min(nearest, d.line.Last)), d.line.Value(min(s.met, d.line.Last)); sizing.Answer != nil && a != b {
		sizing.Range = &results.Range{Low: min(a, b), High: max(a, b)}
	}
	r, err := d.report(ctx, sizing, place, outcome)
	const advice = "; a smaller precision and a larger max_arrivals may"
	switch {
	case verdict == string(results.Undecided):
		r.Warnings = append(r.Warnings, fmt.Sprintf("the simulation could not show that any value of %s meets the target, so the answer is a guess%s", d.line.Key, advice))
	case sizing.Range != nil && !d.line.Continuous:
		r.Warnings = append(r.Warnings, fmt.Sprintf("the answer meets the target, but the simulation could not tell whether a smaller value in the range does too%s", advice))
	}
	return r, err
}
