package validation

import (
	"flag"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

var (
	long = flag.Bool("long", false, "run every statistical test at full length, which takes hours")
	ci   = flag.Bool("ci", false, "run the part of those that takes a few minutes")
)

// thorough says whether there is time for more than the smallest cases.
func thorough() bool { return *long || *ci }

func needsTime(t *testing.T) {
	t.Helper()
	if !thorough() {
		t.Skip("needs -ci or -long")
	}
}

// falseAlarm is the chance that one comparison here fails for a correct product.
const falseAlarm = 1e-5

func load(t *testing.T, arguments string) *scenarios.Scenario {
	t.Helper()
	words := strings.Fields(arguments)
	s, err := scenarios.Load(words[0], words[1:])
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func run(t *testing.T, arguments string) []results.Point {
	t.Helper()
	c, err := load(t, arguments).Run(t.Context(), scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return c.Points
}

// runAlone is run without the models.
func runAlone(t *testing.T, arguments string) []results.Point {
	t.Helper()
	s := must[*scenarios.Scenario](t)(load(t, arguments).WithModels("none"))
	return must[*results.Campaign](t)(s.Run(t.Context(), scenarios.Options{})).Points
}

func solve(t *testing.T, arguments string) *results.Point {
	t.Helper()
	c, err := load(t, arguments).Model(t.Context(), scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return &c.Points[0]
}

// exactValue returns the value of a measure's exact model.
func exactValue(t *testing.T, m *results.Measure) float64 {
	t.Helper()
	for _, model := range m.Models {
		if model.Kind == results.Exact {
			return model.Value
		}
	}
	t.Fatalf("%s (%s) has no exact model", m.Metric, m.Scope)
	return 0
}

// distance is how far a simulated measure lies from a value, which may have a
// standard error of its own, in units of the most that chance allows.
func distance(p *results.Point, metric, scope string, want, wantError float64) float64 {
	s := p.Measure(metric, scope).Simulated
	if s.Estimate == want { // also where neither has any spread
		return 0
	}
	critical := distuv.StudentsT{Sigma: 1, Nu: float64(p.Replications - 1)}.Quantile(1 - falseAlarm/2)
	return math.Abs(s.Estimate-want) / (critical * math.Hypot(s.StandardError, wantError))
}

func expect(t *testing.T, p *results.Point, metric, scope string, want, wantError float64) {
	t.Helper()
	if s := p.Measure(metric, scope).Simulated; s.Bound || !(distance(p, metric, scope, want, wantError) < 1) {
		t.Errorf("%s: %s (%s) on %s is %s, want %.6g", p.Params, metric, scope, p.Engine, s, want)
	}
}

func expectSame(t *testing.T, a, b *results.Point, metric, scope string) {
	t.Helper()
	want := b.Measure(metric, scope).Simulated
	expect(t, a, metric, scope, want.Estimate, want.StandardError)
}
