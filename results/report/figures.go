package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
)

var blockingAxis = chart.Axis{Label: "Blocking probability", Scale: chart.Log}

// figures lists all that the campaign has data for, the most telling first.
func (r *report) figures() []figure {
	if r.isSizing() {
		return slices.Concat(r.figuresOf(r.answers()), r.figuresOf(r.loads()))
	}
	return slices.Concat(r.figuresOf(r.differences()), r.figuresOf(r.blocking()), r.figuresOf(r.losses()),
		r.figuresOf(r.links()), r.figuresOf(r.pairs()), r.maps())
}

// beforeLast makes a key the one that tells the series apart.
func beforeLast(keys []string, key string) []string {
	keys = filtered(keys, func(other string) bool { return other != key })
	return slices.Insert(keys, max(len(keys)-1, 0), key)
}

// sweep orders the swept keys for drawing. Alternatives belong side by side.
func (r *report) sweep() []string {
	if len(r.Differences) > 0 {
		return beforeLast(r.Sweep, r.Differences[0].Key)
	}
	return r.Sweep
}

func (r *report) blocking() study {
	s := study{name: "blocking", keys: r.sweep(), y: blockingAxis, mostPanels: mostMainPanels}
	if len(s.keys) == 0 {
		s.caption, s.keys, s.samples = "Blocking, with any other measures of loss.", []string{measureKey}, r.lossSamples()
	} else {
		s.caption, s.samples = "Overall blocking against "+spoken(s.keys[len(s.keys)-1])+".", r.samples(r.Points, isOverall)
	}
	return s
}

// losses sets overall blocking beside its causes, its classes or the other congestions.
func (r *report) losses() study {
	s := study{
		name: "losses", caption: "Overall blocking and its parts.", keys: beforeLast(r.sweep(), measureKey),
		y: blockingAxis, mostPanels: mostSidePanels, bestOnly: true,
	}
	if r.hasCongestions() {
		s.name, s.caption, s.y.Label = "congestion", "Call, time and traffic congestion.", "Congestion"
	}
	if samples := r.lossSamples(); len(r.Sweep) > 0 && len(samples) > len(r.Points) {
		s.samples = samples
	}
	return s
}

func (r *report) hasCongestions() bool { return r.Points[0].Measure("time_congestion", "all") != nil }

func (r *report) lossSamples() []sample {
	overall := "overall"
	if r.hasCongestions() {
		overall = "call congestion"
	}
	return mapped(r.samples(r.Points, isLoss), func(s sample) sample {
		name := spoken(s.Metric)
		if isOverall(s.Measure) {
			name = overall
		} else if s.Scope != "all" {
			name = s.Scope
		}
		return s.with(measureKey, results.Value{Text: name})
	})
}

func (r *report) links() study {
	return study{
		name: "links", caption: "Blocking of all arrivals at each link of the path.",
		keys: append(slices.Clip(r.sweep()), linkKey), y: blockingAxis, mostPanels: mostSidePanels,
		samples: mapped(r.samples(r.Points, isLinkBlocking), func(s sample) sample {
			number, _ := strconv.Atoi(strings.TrimPrefix(s.Scope, "link:"))
			return s.with(linkKey, results.Value{Number: float64(number)})
		}),
	}
}

func (r *report) differences() study {
	if len(r.Differences) == 0 {
		return study{}
	}
	first := r.Differences[0]
	baseline := setting(results.Param{Key: first.Key, Value: first.A})
	return study{
		name: "differences", keys: r.sweep(), mostPanels: mostMainPanels,
		caption: "Overall blocking less that with " + baseline + ", from paired runs. The intervals hold all together, and one that crosses zero is not significant.",
		y:       chart.Axis{Label: "Δ blocking from " + brief(first.A), Zero: true},
		samples: mapped(r.Differences, func(d results.Difference) sample {
			d.Bound = false // a difference has two sides, however few the losses
			return sample{d.Params.Only(r.Sweep), &results.Measure{Simulated: &d.Interval}}
		}),
	}
}
