package figures

import (
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// mostRivals is how many a panel can tell apart: each colour serves twice, with another marker and dash.
const mostRivals = 2 * chart.Colours

// rivals are the alternatives of a comparison or of a scenario, in their order. Without any, the key is empty.
type rivals struct {
	key    string
	values []results.Value
}

func rivalsOf(c *results.Campaign) rivals {
	r := rivals{key: words.RivalKey}
	if len(c.Rankings) > 0 {
		r.key = c.Rankings[0].Key
	} else if len(c.Differences) > 0 {
		r.key = c.Differences[0].Key
	}
	if !slices.Contains(c.Sweep, r.key) {
		return rivals{}
	}
	r.values = lists.Distinct(c.Points, func(p results.Point) results.Value { return c.Swept(&p).Get(r.key) })
	return r
}

// of is the place of a sample's rival.
func (r rivals) of(s sample) int { return max(slices.Index(r.values, s.At.Get(r.key)), 0) }

func (r rivals) param(place int) results.Param {
	return results.Param{Key: r.key, Value: r.values[place]}
}

// rivalStyle depends on the place alone, so that a rival looks the same in every figure.
func rivalStyle(place int) chart.Style {
	round := place / chart.Colours
	return chart.Style{Colour: place + 1, Marker: place + round, Dash: round}
}

// compared is the measure of a comparison, if that is not overall blocking.
func (a author) compared() study {
	if len(a.Differences) == 0 {
		return study{}
	}
	metric, scope := a.Differences[0].Compared()
	all := a.samples(func(m *results.Measure) bool { return m.Metric == metric && m.Scope == scope && !samples.IsOverall(m) })
	if len(all) == 0 {
		return study{}
	}
	s := a.measures(all)
	s.name = "compared"
	return s
}

// differences are relative, unless the first rival's value is nowhere known well enough for that.
func (a author) differences() study {
	if len(a.Differences) == 0 || a.rivals.key == "" {
		return study{}
	}
	const together = "The intervals hold all together, and one that crosses zero is not significant."
	metric, scope := a.Differences[0].Compared()
	measure, first := words.Capital(words.Measure(metric, scope)), a.firstRival()
	s := study{name: "differences", keys: a.sweep(), mostPanels: mostMainPanels, joined: true, ownBars: true}
	if slices.ContainsFunc(a.Differences, func(d results.Difference) bool { return d.Relative != nil }) {
		s.samples, s.caption = a.fromFirst(inPercent)
		s.caption = words.Sentences(fmt.Sprintf("%s as a change from that of %s.", measure, first), together, s.caption)
		s.y = percentAxis("Change in "+words.Key(metric)+" (%)", s.samples)
		return s
	}
	s.samples, _ = a.fromFirst(func(d *results.Difference) *results.Interval {
		return &results.Interval{Estimate: d.Estimate, Low: d.Low, High: d.High} // it has two sides, however few the losses
	})
	s.caption = fmt.Sprintf("%s less that of %s. %s There were too few losses to give the differences as shares.", measure, first, together)
	s.y = chart.Axis{Label: "Δ " + words.Key(metric), Zero: true}
	return s
}

// carried tells why one routing policy wins. As changes from the first rival, its measures can share an axis.
func (a author) carried() study {
	labels := map[string]string{"hops": "hops", "km": "length", "width": "width", "utilization": "utilization"}
	all := a.samples(func(m *results.Measure) bool {
		return labels[m.Metric] != "" && m.Scope == "all" && m.Simulated != nil && !m.Simulated.Bound && m.Simulated.Estimate > 0
	})
	if len(a.Differences) == 0 || a.rivals.key == "" || !slices.ContainsFunc(all, func(s sample) bool { return s.Metric == "hops" }) {
		return study{}
	}
	s := study{name: "carried", keys: a.besideEachOther(measureKey), mostPanels: 2 * len(labels), joined: true, ownBars: true}
	s.caption = "The means over the connections carried, and overall utilization, as changes from those of " + a.firstRival() +
		". A bar is the value's own interval, and leaves out the error of that reference."
	for _, alike := range lists.GroupBy(all, func(one sample) string { return one.Metric + one.At.Only(without(a.Sweep, a.rivals.key)).String() }) {
		first := slices.IndexFunc(alike, func(one sample) bool { return one.At.Get(a.rivals.key) == a.Differences[0].A })
		for k := 0; k < len(alike) && first >= 0; k++ {
			change := percentages(0, alike[k].Simulated, alike[first].Simulated.Estimate)
			one := sample{At: alike[k].At, Measure: &results.Measure{Simulated: &results.Interval{Estimate: change.Y, Low: change.Low, High: change.High}}}
			s.samples = append(s.samples, one.With(measureKey, results.Value{Text: labels[alike[k].Metric]}))
		}
	}
	s.y = percentAxis("Change (%)", s.samples)
	return s
}

func (a author) firstRival() string {
	return a.names.Rival(results.Param{Key: a.rivals.key, Value: a.Differences[0].A})
}

func inPercent(d *results.Difference) *results.Interval {
	if d.Relative == nil {
		return nil
	}
	return &results.Interval{Estimate: 100 * d.Relative.Estimate, Low: 100 * d.Relative.Low, High: 100 * d.Relative.High}
}

// fromFirst has a sample for each difference that can be drawn, and one at zero for each point of the first rival.
func (a author) fromFirst(interval func(*results.Difference) *results.Interval) (all []sample, remark string) {
	for _, c := range a.Contenders() {
		at := samples.Place(a.Campaign, c.Point)
		var i *results.Interval
		if c.Difference != nil {
			i = interval(c.Difference)
		} else if at.Get(a.rivals.key) == a.Differences[0].A {
			i = &results.Interval{}
		}
		if i == nil {
			remark = "A point is left out where no share can be given; the table has it."
		} else {
			all = append(all, sample{At: at, Measure: &results.Measure{Simulated: i}})
		}
	}
	return all, remark
}

// percentAxis turns logarithmic where a rival far behind would flatten the others.
func percentAxis(label string, all []sample) chart.Axis {
	const large = 300
	axis := chart.Axis{Label: label, Zero: true}
	if slices.ContainsFunc(all, func(s sample) bool { return s.Simulated.High > large }) {
		axis.Scale = chart.SignedLog
	}
	return axis
}

func (a author) isSupportedLoads() bool {
	return a.isSizing() && a.rivals.key != "" && len(a.Rankings) > 0
}

// ofLoads starts a study of supported loads, and words the target.
func (a author) ofLoads(name string) (s study, target string) {
	s = study{name: name, keys: without(a.Sweep, a.rivals.key), mostPanels: mostMainPanels, joined: true, ownBars: true, listsCases: true}
	target = words.Measure(a.Points[0].Limited()) + " of " + words.Number(a.Points[0].Target)
	if a.hasSeveralTargets() {
		s.keys, target = append(s.keys, samples.TargetKey), "each target of "+words.Measure(a.Points[0].Limited())
	}
	s.keys = beforeLast(s.keys, a.rivals.key)
	return s, target
}

func (a author) supportedLoads() study {
	s, target := a.ofLoads("supported")
	s.caption, s.y.Label = "The load that each supports at "+target+", with its confidence interval if it was simulated.", "Supported load"
	if unit := a.Units[a.Points[0].For]; unit != "" {
		s.y.Label += " (" + unit + ")"
	}
	return a.withAnswers(s)
}

func (a author) gains() study {
	if len(a.Differences) == 0 {
		return study{}
	}
	s, target := a.ofLoads("gains")
	s.samples, s.caption = a.fromFirst(inPercent)
	s.caption = words.Sentences(fmt.Sprintf("The gain over %s in the load supported at %s. The intervals hold all together.", a.firstRival(), target), s.caption)
	s.y = percentAxis("Gain in supported load (%)", s.samples)
	return s
}
