package validation

import (
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// coverageCase is run with many seeds, to count how often its interval holds the truth.
type coverageCase struct {
	arguments string
	// truth is overall blocking, where no model is exact.
	truth float64
	// Cases that are quick always run, and those that are fair also with -ci: both with fewer seeds than with -long.
	quick, fair bool
}

const (
	nearFourTenths = "port conversion=none"
	nearOnePercent = "port load=0.6"
	nearOneIn10000 = "port load=0.365"
	fullNode       = "node fibres=4 range=full converters=32"
	stiffHybrid    = "hybrid sources=15 wavelengths=8 burst_load=0.2 circuit_load=0.2 duration_ratio=1000"
	longOffPeriods = "tandem links=2 wavelengths=8 cross_load=3 cross_scv=50 cross_on_fraction=0.05 local_scv=50 local_on_fraction=0.05"
)

var coverageCases = []coverageCase{
	{arguments: nearFourTenths + " arrivals=1e4", quick: true},
	{arguments: nearFourTenths + " precision=0.005"},
	{arguments: nearOnePercent + " arrivals=1e5", fair: true},
	{arguments: nearOnePercent + " precision=0.05", quick: true},
	{arguments: nearOnePercent + " precision=0.05 engine=calendar rng=xsl-rr"},
	{arguments: nearOneIn10000 + " arrivals=3e6"},
	{arguments: nearOneIn10000 + " precision=0.15"},
	{arguments: "port blocked=cleared on_period=gamma:0.25 off_period=hyperexp:5 arrivals=2e5", fair: true},
	{arguments: "port blocked=cleared on_period=pareto:2.5 off_period=lognormal:2 precision=0.03"},
	{arguments: fullNode + " load=0.5 arrivals=1e5", fair: true},
	{arguments: fullNode + " load=0.5 precision=0.05"},
	{arguments: "hybrid precision=0.02", fair: true},
	{arguments: stiffHybrid + " arrivals=5e6"},
	{arguments: stiffHybrid + " precision=0.1"},
	{arguments: longOffPeriods + " arrivals=3e5", fair: true},
	{arguments: longOffPeriods + " precision=0.01"},
	// Fixed holding times in overload keep any pattern of the start for a very long time.
	{arguments: "tandem links=1 wavelengths=256 cross_load=1000 cross_scv=1 holding_time=det arrivals=1.1e6"},
	{arguments: "network topology=line:2 link_delay=0 erlangs=20 precision=0.05", fair: true},
	{arguments: "network topology=line:2 erlangs=20 precision=0.05"},
	{arguments: "port wavelengths=6 load=0.7 source_groups=3:6+12:1 precision=0.05", fair: true},
	{arguments: "hybrid duration_ratio=10 priority=circuits precision=0.05", fair: true},
	// The baseline's estimate, whose half-width is a thirtieth of this run's.
	{arguments: "network arrivals=6e4", truth: 0.0639815},
}

// A truth with a comment is that of a plain run, with that half-width.
var splittingCases = []coverageCase{
	{arguments: "port fibres=2 wavelengths=8 load=0.05 blocked=cleared on_period=gamma:0.5 off_period=gamma:2"},
	{arguments: "network topology=line:3 wavelengths=32 erlangs=27 conversion=full link_delay=0", truth: 2.145544111e-09},
	{arguments: "network topology=line:3 wavelengths=10 erlangs=6 conversion=full", truth: 3.254e-4}, // 1.2%
	{arguments: "tandem links=3 wavelengths=8 cross_load=0.1 local_load=0.03"},
	{arguments: "hybrid sources=12 wavelengths=9 burst_load=0 circuit_load=0.06 on_period=lognormal:1 off_period=gamma:2"},
	{arguments: "node fibres=3 wavelengths=4 converters=4 degree=2 load=0.02 periods=gamma:0.5", truth: 9.951e-6},      // 0.7%
	{arguments: "tandem links=2 wavelengths=6 cross_load=0.15 local_load=0.05 holding_time=gamma:2", truth: 2.867e-05}, // 0.45%
	{arguments: "port load=0.1"},
	{arguments: "hybrid sources=15 wavelengths=12 burst_load=0.1 circuit_load=0.1"},
	{arguments: fullNode + " load=0.05"},
	{arguments: "tandem links=2 wavelengths=10 cross_load=0.15 local_load=0.05"},
}

func seeds() int {
	if *long {
		return 1000
	}
	return 200
}

// judgeCoverage holds 1,000 seeds to the promise of 93% to 97%, and fewer to what chance allows.
func judgeCoverage(t *testing.T, covered, runs int) {
	t.Helper()
	t.Logf("covered in %d of %d runs", covered, runs)
	law := distuv.Binomial{N: float64(runs), P: 0.95}
	if runs == 1000 && (covered < 930 || covered > 970) || law.CDF(float64(covered)) < falseAlarm || law.Survival(float64(covered-1)) < 10*falseAlarm {
		t.Error("that is not 95%")
	}
}

func countCovered(t *testing.T, c coverageCase, runs int) (covered int) {
	for _, p := range run(t, fmt.Sprintf("%s seed=1,2,...,%d", c.arguments, runs)) {
		m, truth := &p.Measures[0], c.truth
		if truth == 0 {
			truth = exactValue(t, m)
		}
		if m.Simulated.Low <= truth && truth <= m.Simulated.High {
			covered++
		}
	}
	return covered
}

func TestCoverage(t *testing.T) {
	for _, c := range coverageCases {
		if c.quick || c.fair && *ci || *long {
			t.Run(c.arguments, func(t *testing.T) { judgeCoverage(t, countCovered(t, c, seeds()), seeds()) })
		}
	}
}

func TestCoverageOfSplitting(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	const runs = 400
	for _, c := range splittingCases {
		t.Run(c.arguments, func(t *testing.T) {
			c.arguments += " engine=splitting precision=0.15"
			judgeCoverage(t, countCovered(t, c, runs), runs)
		})
	}
}

func TestCoverageOfDifferences(t *testing.T) {
	for i, arguments := range []string{
		"port blocked=dumped,cleared arrivals=5e4",
		"port load=0.8,0.81,0.82 precision=0.1",
		fullNode + " load=0.5,0.52 precision=0.1",
		"hybrid wavelengths=4,5 precision=0.05",
		"port on_period=exp,gamma:4 blocked=cleared conversion=none precision=0.05", // no true difference
	} {
		if i > 0 && !*long {
			break
		}
		t.Run(arguments, func(t *testing.T) {
			covered := 0
			for seed := range seeds() {
				c, err := load(t, fmt.Sprint(arguments, " seed=", seed)).Compare(t.Context(), scenarios.Options{})
				if err != nil {
					t.Fatal(err)
				}
				if allCovered(t, c) {
					covered++
				}
			}
			if strings.Count(arguments, ",") == 1 {
				judgeCoverage(t, covered, seeds())
			} else if t.Logf("all covered in %d of %d runs", covered, seeds()); covered < 930 { // Bonferroni errs upwards
				t.Error("that is below 93%")
			}
		})
	}
}

func allCovered(t *testing.T, c *results.Campaign) bool {
	for i, d := range c.Differences {
		if truth := exactValue(t, &c.Points[i+1].Measures[0]) - exactValue(t, &c.Points[0].Measures[0]); truth < d.Low || truth > d.High {
			return false
		}
	}
	return true
}

// With few losses or none, the bound must be cautious.
func TestBoundsCoverWhereLossesAreFew(t *testing.T) {
	for _, arguments := range []string{nearOneIn10000 + " arrivals=1e3", nearOneIn10000 + " arrivals=5e4", stiffHybrid + " arrivals=2e3 max_arrivals=100"} {
		covered := countCovered(t, coverageCase{arguments: arguments}, 200)
		if (distuv.Binomial{N: 200, P: 0.95}).CDF(float64(covered)) < falseAlarm {
			t.Errorf("%s: covered in %d of 200 runs", arguments, covered)
		}
	}
}
