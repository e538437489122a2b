package sim

import (
	"context"
	"errors"
	"math"
	"strconv"

	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// apart runs each alternative alone, since splitting's copies cannot share random numbers.
func (c comparer) apart(ctx context.Context) (Comparison, error) {
	outcomes := make([]Outcome, len(c.arms))
	var shared error
	for k := range c.arms {
		alone := *c.experiment
		alone.arms, alone.seed = plainArms([]*engine.System{c.arms[k].System}, c.Engine), c.seed.Child("alternative", k)
		if c.Progress != nil {
			alone.Progress = func(share float64) { c.Progress((float64(k) + share) / float64(len(c.arms))) }
		}
		found, err := step(&alone, "alternative "+strconv.Itoa(k), func(alone *experiment) (finding, error) {
			return alone.run(ctx, float64(c.MaxArrivals))
		})
		if outcomes[k] = found.Outcome; errors.Is(err, journal.ErrShared) {
			shared = err
		} else if err != nil {
			return Comparison{}, err
		}
	}
	if shared != nil {
		return Comparison{}, shared
	}
	found, err := c.conclude(outcomes, func(a, b int, confidence float64) Difference {
		critical := student.Critical(confidence, min(outcomes[a].Replications, outcomes[b].Replications))
		return unpaired(outcomes[a].Estimates[c.arms[a].watched].Interval, outcomes[b].Estimates[c.arms[b].watched].Interval, critical)
	})
	found.Unpaired = true
	return found, err
}

func unpaired(first, other Interval, critical float64) Difference {
	if first.Bound || other.Bound || first.Estimate == 0 || other.Estimate == 0 {
		widened := func(i Interval) Interval {
			i.Low, i.High = max(min(i.Low, i.Estimate-critical*i.StandardError), 0), max(i.High, i.Estimate+critical*i.StandardError)
			return i
		}
		return bounded(widened(first), widened(other))
	}
	gap, standardError := other.Estimate-first.Estimate, math.Hypot(first.StandardError, other.StandardError)
	ratio, logError := other.Estimate/first.Estimate, math.Hypot(first.StandardError/first.Estimate, other.StandardError/other.Estimate)
	return Difference{
		Absolute: Interval{Estimate: gap, Low: gap - critical*standardError, High: gap + critical*standardError, StandardError: standardError},
		Relative: Interval{Estimate: ratio - 1, Low: ratio*math.Exp(-critical*logError) - 1, High: ratio*math.Exp(critical*logError) - 1, StandardError: ratio * logError},
	}
}
