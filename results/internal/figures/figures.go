// Package figures chooses what to draw of a campaign, and how.
package figures

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// Coordinates that figures add to the swept keys.
const (
	measureKey  = "kind of measure"
	linkKey     = "link of the path"
	groupKey    = "group of sources"
	sizeKey     = "request size"
	rankKey     = "pairs by falling blocking"
	achievedKey = "blocking at the answer"
)

var blockingAxis = chart.Axis{Label: "Blocking probability", Scale: chart.Log}

// Standard lists all that the campaign has data for, the most telling first, and what could not be drawn.
func Standard(source Source) (figures []Figure, notices []string) {
	a := newAuthor(source)
	if a.isSupportedLoads() {
		return slices.Concat(a.figuresOf(a.supportedLoads()), a.figuresOf(a.gains())), nil
	}
	if a.isSizing() {
		return slices.Concat(a.figuresOf(a.answers()), a.figuresOf(a.loads())), nil
	}
	blocking := a.blocking()
	figures = slices.Concat(a.figuresOf(a.differences()), a.figuresOf(a.compared()), a.figuresOf(blocking), a.figuresOf(a.supplied()))
	if a.folded(blocking).isScattered() {
		figures = append(a.agreement(), figures...)
	} else {
		figures = append(figures, a.agreement()...)
	}
	maps, notices := a.maps()
	for _, s := range []study{a.carried(), a.losses(), a.classes(), a.links(), a.sizes(), a.pairs()} {
		figures = append(figures, a.figuresOf(s)...)
	}
	return append(figures, maps...), notices
}

// beforeLast makes a key the one that tells the series apart.
func beforeLast(keys []string, key string) []string {
	keys = without(keys, key)
	return slices.Insert(keys, max(len(keys)-1, 0), key)
}

func without(keys []string, key string) []string {
	return lists.Filter(keys, func(other string) bool { return other != key })
}

// sweep orders the swept keys for drawing. Alternatives belong side by side.
func (a author) sweep() []string {
	if a.rivals.key != "" {
		return beforeLast(a.Sweep, a.rivals.key)
	}
	return slices.Clip(a.Sweep)
}

// sweepThen orders the swept keys for a figure that has another key on its x axis.
func (a author) sweepThen(x string) []string {
	if a.rivals.key != "" {
		return append(without(a.Sweep, a.rivals.key), a.rivals.key, x)
	}
	return append(a.sweep(), x)
}

func (a author) blocking() study {
	s := study{name: "blocking", keys: a.sweep(), y: blockingAxis, mostPanels: mostMainPanels, leads: true}
	if len(s.keys) == 0 {
		s.caption, s.keys, s.samples, s.parts = "Blocking, with any other measures of loss.", []string{measureKey}, a.lossSamples(), true
	} else {
		s.caption, s.samples = "Overall blocking against "+words.Key(s.keys[len(s.keys)-1])+".", a.samples(samples.IsOverall)
	}
	return s
}

// losses sets overall blocking beside its causes, its classes or the other congestions.
func (a author) losses() study {
	s := study{
		name: "losses", caption: "Overall blocking beside the other measures of loss.", keys: a.besideEachOther(measureKey),
		y: blockingAxis, mostPanels: mostSidePanels, bestOnly: true, parts: true,
	}
	if a.hasCongestions() {
		s.name, s.caption, s.y.Label = "congestion", "Call, time and traffic congestion.", "Congestion"
	}
	if all := a.lossSamples(); len(a.Sweep) > 0 && len(all) > len(a.Points) {
		s.samples = all
	}
	return s
}

// classes sets a port's groups of sources side by side, or a node's hot output and its others.
func (a author) classes() study {
	s := study{name: "groups", caption: "Blocking of each group of sources.", y: blockingAxis, mostPanels: mostSidePanels, bestOnly: true}
	all := a.samples(samples.BlockingBy("group"))
	if len(all) == 0 {
		s.name, s.caption, all = "outputs", "Blocking at the hot output and at the others.", a.samples(samples.BlockingBy("fibre"))
	}
	names := strings.NewReplacer("group:", "group ", "fibre:hot", "hot output", "fibre:other", "other outputs")
	s.keys = a.besideEachOther(measureKey)
	s.samples = lists.Map(all, func(one sample) sample { return one.With(measureKey, results.Value{Text: names.Replace(one.Scope)}) })
	if s.count(measureKey) > chart.Colours { // too many for a series each
		s.keys, s.samples = a.sweepThen(groupKey), lists.Map(all, numbered(groupKey))
	}
	return s
}

// besideEachOther orders the swept keys for a figure whose series are the values of a key of its own. Colour
// stays with any rivals, so those values then make panels or, with nothing else to go there, the x axis.
func (a author) besideEachOther(key string) []string {
	switch others := without(a.Sweep, a.rivals.key); {
	case a.rivals.key == "":
		return beforeLast(a.sweep(), key)
	case len(others) > 0:
		return beforeLast(beforeLast(others, key), a.rivals.key)
	}
	return []string{a.rivals.key, key}
}

func (a author) hasCongestions() bool { return a.Points[0].Measure("time_congestion", "all") != nil }

// isLoss picks overall blocking and whatever can share its axis: its causes, its classes and the other congestions.
func isLoss(m *results.Measure) bool {
	return !strings.Contains(m.Scope, ":") && words.IsLoss(m.Metric)
}

// lossSamples leaves out the causes that never occur.
func (a author) lossSamples() []sample {
	overall := "overall"
	if a.hasCongestions() {
		overall = "call congestion"
	}
	all, occurs := a.samples(isLoss), map[string]bool{"blocking": true}
	for _, s := range all {
		occurs[s.Metric] = occurs[s.Metric] || s.Best() > 0 || a.rivals.key == "" && slices.ContainsFunc(s.Models, func(m results.Model) bool { return m.Value > 0 })
	}
	return lists.Map(lists.Filter(all, func(s sample) bool { return occurs[s.Metric] }), func(s sample) sample {
		name := words.Key(s.Metric)
		if samples.IsOverall(s.Measure) {
			name = overall
		} else if s.Metric == "blocking" {
			name = s.Scope
		}
		return s.With(measureKey, results.Value{Text: name})
	})
}

// numbered gives a sample the number in its scope as a coordinate, or the middle of a band such as "size:2..4".
func numbered(key string) func(sample) sample {
	return func(s sample) sample {
		_, part, _ := strings.Cut(s.Scope, ":")
		ends, sum := strings.Split(part, ".."), 0.0
		for _, end := range ends {
			number, _ := strconv.ParseFloat(end, 64)
			sum += number
		}
		return s.With(key, results.Value{Number: sum / float64(len(ends))})
	}
}

func (a author) links() study {
	return study{
		name: "links", caption: "Blocking of all arrivals at each link of the path.",
		keys: a.sweepThen(linkKey), y: blockingAxis, mostPanels: mostSidePanels,
		samples: lists.Map(a.samples(samples.BlockingBy("link")), numbered(linkKey)),
	}
}

func (a author) sizes() study {
	return study{
		name: "sizes", caption: "Blocking by the size of the request. A band of sizes stands at its middle.",
		keys: a.sweepThen(sizeKey), y: blockingAxis, mostPanels: mostSidePanels,
		samples: lists.Map(a.samples(samples.BlockingBy("size")), numbered(sizeKey)),
	}
}

// measures is a study of any measures over the sweep. Several are told apart by their names.
func (a author) measures(all []sample) study {
	s := study{keys: a.sweep(), y: chart.Axis{Label: "Value"}, mostPanels: mostMainPanels}
	name := func(s sample) string { return words.Measure(s.Metric, s.Scope) }
	names := lists.Distinct(all, name)
	s.caption = words.Capital(words.List(names[:min(len(names), chart.Colours)])) + "."
	if len(names) > 1 || len(s.keys) == 0 {
		s.keys = beforeLast(s.keys, measureKey)
	}
	s.samples = lists.Map(all, func(s sample) sample { return s.With(measureKey, results.Value{Text: name(s)}) })
	metrics := lists.Distinct(all, func(s sample) string { return s.Metric })
	if !slices.ContainsFunc(metrics, func(metric string) bool { return !isLoss(&results.Measure{Metric: metric}) }) {
		s.y = blockingAxis
	}
	if len(metrics) == 1 && metrics[0] != "blocking" {
		s.y.Label = a.axisLabel(metrics[0])
	}
	return s
}
