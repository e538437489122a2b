package scenarios

import (
	"cmp"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
	"github.com/lambdaloss/lambdaloss/sim"
)

// supportedLoad is one rival's answer, with what its gains need.
type supportedLoad struct {
	results.Point
	// known says that the answer is an estimate, and no guess or limit.
	known bool
	// logError is the standard error of the answer's logarithm, from so many replications. An exact answer has only rounding.
	logError, rounding float64
	replications       int
	// gainErrors has that of the logarithm of the ratio to each rival that was simulated with it, by place.
	gainErrors map[int]float64
}

// gain is rival b's load over a's, less one, as one of so many intervals that hold together.
func (t loadContest) gain(loads []supportedLoad, a, b int, among float64) results.Interval {
	from, to := loads[a], loads[b]
	logError, together := from.gainErrors[b]
	if !together {
		logError = math.Hypot(from.logError, to.logError)
	}
	// Simulated answers have six digits too.
	const sixDigits = 1e-5
	half := max(from.rounding, to.rounding)
	if logError > 0 {
		replications := min(cmp.Or(from.replications, math.MaxInt), cmp.Or(to.replications, math.MaxInt))
		half = max(logError*student.Critical(1-(1-t.rivals[0].from.Plan("").Confidence)/among, replications), sixDigits)
	}
	ratio := *to.Answer / *from.Answer
	return results.Interval{Estimate: ratio - 1, Low: ratio*math.Exp(-half) - 1, High: ratio*math.Exp(half) - 1, StandardError: ratio * logError}
}

// difference is rival b's load less a's.
func (t loadContest) difference(loads []supportedLoad, a, b int, among float64) results.Interval {
	gain, from, to := t.gain(loads, a, b, among), *loads[a].Answer, *loads[b].Answer
	// By the delta method, with the variance of the ratio standing in for the covariance.
	ofRatio, ofFrom, ofTo := gain.StandardError/(1+gain.Estimate), loads[a].logError, loads[b].logError
	d := results.Interval{Estimate: to - from, StandardError: math.Sqrt(max(from*to*ofRatio*ofRatio+(to-from)*(to*ofTo*ofTo-from*ofFrom*ofFrom), 0))}
	half := math.Log((1+gain.High)/(1+gain.Low)) / 2
	if ofRatio > 0 {
		half *= d.StandardError / ofRatio
	} else {
		half *= max(from, to)
	}
	d.Low, d.High = d.Estimate-half, d.Estimate+half
	return d
}

func leavesOutZero(i results.Interval) bool { return i.Low > 0 || i.High < 0 }

func (t loadContest) record(loads []supportedLoad) *store.Record {
	first := t.rivals[0]
	record := &store.Record{Rankings: []results.Ranking{t.rank(loads)}}
	for k, load := range loads {
		if record.Points = append(record.Points, load.Point); k == 0 || !load.known || !loads[0].known {
			continue
		}
		gain := t.gain(loads, 0, k, float64(t.among))
		record.Differences = append(record.Differences, results.Difference{
			Key: t.key, A: first.from.Params.Get(t.key), B: load.Params.Get(t.key), Metric: first.measure.Metric, Scope: first.measure.Scope,
			For: first.line.Key, Target: first.target, Params: load.Params,
			Interval: t.difference(loads, 0, k, float64(t.among)), Relative: &gain, Significant: leavesOutZero(gain),
			Unpaired: load.Engine == string(sim.Splitting) || loads[0].Engine == string(sim.Splitting),
		})
	}
	return record
}

// rank orders the rivals whose loads are known, from the highest down.
func (t loadContest) rank(loads []supportedLoad) results.Ranking {
	var order []int
	for k, load := range loads {
		if load.known {
			order = append(order, k)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(*loads[b].Answer, *loads[a].Answer) })
	first := t.rivals[0]
	ranking := results.Ranking{
		Key: t.key, Metric: first.measure.Metric, Scope: first.measure.Scope, For: first.line.Key, Target: first.target,
		Params: first.from.Params, Alternatives: []results.Alternative{},
	}
	pairs := float64(t.among*len(loads)) / 2 // any of which may turn out to be the one with the best
	for place, k := range order {
		a := results.Alternative{Value: loads[k].Params.Get(t.key), Rank: place + 1, Estimate: *loads[k].Answer}
		if place > 0 {
			a.FromBest, a.Tied = new(t.difference(loads, order[0], k, pairs)), !leavesOutZero(t.gain(loads, order[0], k, pairs))
		}
		ranking.Alternatives = appendRanked(ranking.Alternatives, a)
	}
	return ranking
}
