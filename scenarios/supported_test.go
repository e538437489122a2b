package scenarios

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
)

// Between two nodes each direction is an Erlang system with half of the load. With one wavelength it loses
// a/(1+a), and with two a²/(2+2a+a²): a tenth at a = 1/9 and at a = (1+√19)/9.
const (
	twoNodes      = "network topology=line:2 link_delay=0 wavelengths=1,2 erlangs=1"
	oneWavelength = 2.0 / 9
)

var (
	twoWavelengths = 2 * (1 + math.Sqrt(19)) / 9
	aTenth         = Goal{Targets: []float64{0.1}}
)

func TestSupportedLoadsHoldTheTruth(t *testing.T) {
	const sure = twoNodes + " confidence=0.99999 precision=0.05"
	for name, s := range map[string]*Scenario{"model": load(t, sure), "simulation": withoutModels(t, sure)} {
		c := must(t)(s.CompareLoads(t.Context(), aTenth, Options{}))
		for k, truth := range []float64{oneWavelength, twoWavelengths} {
			if p := c.Points[k]; p.Range.Low > truth || p.Range.High < truth || p.Range.High > 1.1*p.Range.Low || p.SettledBy.String() != name || len(p.Warnings) > 0 {
				t.Errorf("by %s, %g is answered by %+v in %+v, with %q", name, truth, p.Sizing, p.Range, p.Warnings)
			}
		}
		d, gain, more := c.Differences[0], twoWavelengths/oneWavelength-1, twoWavelengths-oneWavelength
		if r := d.Relative; r.Low > gain || r.High < gain || (1+r.High)/(1+r.Low) > math.Exp(2*0.05) || d.Low > more || d.High < more || !d.Significant {
			t.Errorf("by %s, a gain of %g is given as %+v, and %g erlangs as %+v", name, gain, r, more, d.Interval)
		}
		if best := c.Contenders()[1]; best.Place.Rank != 1 || best.Difference == nil {
			t.Errorf("by %s, two wavelengths stand as %+v", name, best)
		}
	}
}

const loadStudy = `system: network
topology: line:3
link_delay: 0
precision: 0.05
alternatives:
  Plain: {}
  Twin: {paths: 1}
  Closed: {assignment: closed.star}
  Converting: {conversion: full}
cases:
  - {wavelengths: 4, erlangs: [2, 3]}
  - {wavelengths: 6, erlangs: [4, 5, 6]}
`

func TestAStudyOfSupportedLoads(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "closed.star", "def place(request):\n    return None\n")
	s := withoutModels(t, write(t, dir, "study.yaml", loadStudy)+" max_arrivals=1e5")
	c := must(t)(s.CompareLoads(t.Context(), aTenth, Options{Workers: 1}))
	if len(c.Points) != 8 || strings.Join(c.Sweep, " ") != "alternative wavelengths" {
		t.Fatalf("there are %d points along %v", len(c.Points), c.Sweep)
	}
	all := c.Contenders()
	if plain, twin := all[0], all[1]; *plain.Answer != *twin.Answer || plain.Place.Rank != twin.Place.Rank || twin.Difference.Significant {
		t.Errorf("equal rivals stand as %+v and %+v", plain.Place, twin.Place)
	}
	if closed := all[2]; closed.Answer != nil || closed.Place != nil || closed.Difference != nil || !strings.Contains(closed.Cause, "refused by the policy") {
		t.Errorf("a policy that refuses all has %+v", closed.Sizing)
	}

	stopped, stop := context.WithCancel(t.Context())
	defer stop()
	out := t.TempDir()
	if _, err := s.CompareLoads(stopped, aTenth, Options{Out: out, Workers: 1, Progress: func(share float64) {
		if share > 0.2 {
			stop()
		}
	}}); !errors.Is(err, context.Canceled) {
		t.Fatalf("the run was not interrupted: %v", err)
	}
	want := output(t, c)
	if got := output(t, must(t)(Resume(t.Context(), Options{Out: out, Workers: 3}))); got != want {
		t.Errorf("resumed on three workers:\n%s\nunbroken:\n%s", got, want)
	}
	if got := output(t, must(t)(Merge(out))); got != want {
		t.Errorf("stored:\n%s\nunbroken:\n%s", got, want)
	}
}

func TestASupportedLoadLimitsTheMetricAsked(t *testing.T) {
	goal := Goal{Targets: []float64{0.5}, Metric: "time_congestion"}
	c := must(t)(withoutModels(t, twoSources+" on_period=exp,det confidence=0.99999").CompareLoads(t.Context(), goal, Options{}))
	for _, p := range c.Points { // Engset's law is insensitive
		if p.Range.Low > 2.0/3 || p.Range.High < 2.0/3 || p.Range.High > 0.7 || c.Differences[0].Metric != goal.Metric {
			t.Errorf("the answer is %+v in %+v", p.Sizing, p.Range)
		}
	}
}

func TestTooShortARunGivesNoGain(t *testing.T) {
	c := must(t)(withoutModels(t, twoNodes+" arrivals=2e4").CompareLoads(t.Context(), Goal{Targets: []float64{1e-7}}, Options{}))
	if p := c.Points[0]; !p.IsOpen() || len(c.Differences) > 0 || !strings.HasSuffix(p.Warnings[len(p.Warnings)-1], "raise arrivals") {
		t.Errorf("the answer is %+v, with %q and %+v", p.Sizing, p.Warnings, c.Differences)
	}
}

func TestQuestionsThatHaveNoSupportedLoad(t *testing.T) {
	for want, c := range map[string]struct {
		arguments string
		goal      Goal
	}{
		"wavelengths is no load": {"network paths=1,2", Goal{For: "wavelengths", Targets: aTenth.Targets}},
		"both swept and sought":  {"network paths=1,2 erlangs=5,6", aTenth},
		"nothing to compare":     {"network", aTenth},
		"blocking targets":       {twoNodes, Goal{}},
		"use dimension":          {twoNodes, Goal{Targets: aTenth.Targets, Verify: true}},
		"always rises":           {twoNodes, Goal{Targets: aTenth.Targets, Metric: "setup_delay"}},
	} {
		if _, err := load(t, c.arguments).CompareLoads(t.Context(), c.goal, Options{}); !errors.As(err, new(*InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives the error %v, want %q", c, err, want)
		}
	}
}
