package validation

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// Each case names the measures that must have an exact model, and all such models must hold.
func TestSimulationMeetsEveryExactModel(t *testing.T) {
	const both = " engine=jump,calendar"
	for arguments, exactMeasures := range map[string]int{
		"port blocked=cleared on_period=gamma:0.25,det,lognormal:2 off_period=gamma:4,hyperexp:4,pareto:3":                 3,
		"node wavelengths=5 degree=4 converter_ratio=1 load=0.6":                                                           2,
		"port fibres=2 conversion=none load=0.002 engine=jump":                                                             3,
		"elastic topology=line:2 paths=1 slots=9 request_slots=1..3 erlangs=4 assignment=first_fit,best_fit,random" + both: 9,
		"port rng=xsl-rr" + both: 3,
		"node fibres=3 wavelengths=5,67 range=full converter_ratio=1 load=0.85 arrival_wavelength=uniform policy=far,near,random sharing=node,link" + both: 3,
		"hybrid burst_load=0.25 circuit_load=0.25 duration_ratio=0.1,10" + both:                                                                            5,
		"hybrid burst_load=0 circuit_load=0.5 on_period=gamma:0.25":                                                                                        4,
		"tandem links=3 wavelengths=4 cross_load=3 cross_scv=1,1.001,6 local_scv=1,3" + both:                                                               4,
		"tandem links=1 cross_load=12 cross_scv=1 holding_time=det,gamma:0.25":                                                                             2,
		"tandem holding=carried" + both: 1,
		"network topology=ring:3 link_delay=0 wavelengths=70 erlangs=400 conversion=none,full" + both: 20,
		"network topology=line:2 link_delay=0 erlangs=25 holding_time=det,lognormal:1":                8,
	} {
		for _, p := range run(t, arguments+" arrivals=1e6") {
			found := 0
			for _, m := range p.Measures {
				for _, model := range m.Models {
					if model.Kind == results.Exact && m.Simulated != nil && model.Value > 0 {
						expect(t, &p, m.Metric, m.Scope, model.Value, 0)
						found++
						break
					}
				}
			}
			if found != exactMeasures {
				t.Errorf("%s: %d measures have an exact model, want %d", p.Params, found, exactMeasures)
			}
		}
	}
}

func TestDumpingIsSensitiveToThePeriods(t *testing.T) {
	p := &run(t, "port on_period=gamma:0.25 off_period=gamma:0.25")[0]
	model := p.Measures[0].Model("engset-overflow")
	if model.Assumes == "" || distance(p, "blocking", "all", model.Value, 0) < 1 {
		t.Errorf("simulated %s against %+v", p.Measures[0].Simulated, model)
	}
}

func TestPairsOfCasesThatMustAgree(t *testing.T) {
	for _, c := range []struct{ a, b, metrics string }{
		{"hybrid sources=64 wavelengths=16 burst_load=0.25 circuit_load=0", "port", "blocking"},
		{"hybrid sources=64 wavelengths=16 burst_load=0 circuit_load=0.25", "port blocked=cleared", "blocking"},
		{"node converters=0 range=full policy=near", "node converters=0 range=noncircular degree=2 policy=random", "blocking"},
		{"node converters=0", "port fibres=8 conversion=none load=0.3", "blocking"},
		{"node wavelengths=7 degree=6 load=0.6 policy=random", "node wavelengths=7 range=full load=0.6 policy=random", "blocking pool_empty fibre_full"},
		{"node sharing=link load=0.5 range=noncircular engine=jump", "node sharing=link load=0.5 range=noncircular engine=calendar", "fibre_full range_full pool_empty converter_utilization"},
		{"port periods=empirical:testdata/two-lengths.csv blocked=cleared", "port blocked=cleared", "blocking"},
		{"tandem holding=carried engine=jump", "tandem holding=carried engine=calendar", "blocking"},
		{"network erlangs=200 link_delay=0", "network erlangs=200 link_delay=1ns", "blocking"},
		{"network erlangs=250 link_delay=0 paths=2 assignment=most_used", "network erlangs=250 link_delay=1ns paths=2 assignment=most_used", "blocking"},
		{"network erlangs=250 link_delay=0 conversion=full", "network erlangs=250 link_delay=1ns conversion=full", "blocking"},
		{"network erlangs=200 link_delay=0 retries=2", "network erlangs=200 link_delay=1ns retries=2", "blocking setup_delay"},
	} {
		a, b := &runAlone(t, c.a+" arrivals=1e6")[0], &runAlone(t, c.b+" arrivals=1e6")[0]
		for metric := range strings.FieldsSeq(c.metrics) {
			expectSame(t, a, b, metric, "all")
		}
	}
}

func TestSplittingAgreesWithPlainSimulation(t *testing.T) {
	needsTime(t) // the engines' own tables have small cases
	cases, precision := []string{"node fibres=4 converters=8 load=0.12 degree=4", "network topology=ring:4 wavelengths=8 erlangs=11 link_delay=0 paths=2"}, " precision=0.1"
	if *long {
		precision = " precision=0.02 max_arrivals=2e9"
		cases = append(cases, "node load=0.08", "node load=0.02 range=noncircular degree=2 policy=near",
			"node load=0.06 sharing=link converters=24 policy=random", "tandem cross_load=1.3 local_load=0.3", "tandem cross_load=1.5 local_load=0.3 holding=carried")
	}
	for _, arguments := range cases {
		points := run(t, arguments+precision+" engine=splitting,jump")
		t.Logf("%s: splitting %s, plain %s", arguments, points[0].Measures[0].Simulated, points[1].Measures[0].Simulated)
		for _, m := range points[1].Measures {
			if m.Simulated != nil && !m.Simulated.Bound {
				expectSame(t, &points[0], &points[1], m.Metric, m.Scope)
			}
		}
	}
}

func TestSplittingFindsExactValuesNearOneInABillion(t *testing.T) {
	for _, arguments := range []string{"node range=full converters=64 load=0.04", "tandem links=2 wavelengths=12 cross_load=0.2 local_load=0.05"} {
		p := &run(t, arguments+" precision=0.05")[0]
		if want := exactValue(t, &p.Measures[0]); p.Engine != "splitting" || want > 1e-8 {
			t.Errorf("%s: engine %s for %g", arguments, p.Engine, want)
		} else {
			expect(t, p, "blocking", "all", want, 0)
		}
	}
}

// Each scope is held to its own value, which may lie orders below the overall one. The first model
// is exact in each case: node's refined is, with a converter for every channel, though it does not claim so.
func TestSplittingFollowsEveryScopeToOneInABillion(t *testing.T) {
	needsTime(t)
	for _, arguments := range []string{
		"port wavelengths=8 source_groups=4:8+28:1 load=0.045 blocked=dumped,cleared",
		"port wavelengths=6 source_groups=2:8+10:1 load=0.025 blocked=cleared on_period=gamma:0.5 off_period=lognormal:1",
		"node fibres=4 converters=32 range=full load=0.025 hot_spot=0.5",
		"hybrid sources=12 wavelengths=8 burst_load=0.02 circuit_load=0.02 duration_ratio=10 priority=circuits",
	} {
		for _, p := range run(t, arguments+" precision=0.1 engine=splitting") {
			for _, m := range p.Measures {
				if m.Metric == "blocking" || m.Metric == "preempted" {
					t.Logf("%s: %s (%s) is %s, and exactly %.4g", arguments, m.Metric, m.Scope, m.Simulated, m.Models[0].Value)
					expect(t, &p, m.Metric, m.Scope, m.Models[0].Value, 0)
				}
			}
		}
	}
}

func TestCarriedCrossTrafficIsLostOnTheFirstLinkOnly(t *testing.T) {
	for _, p := range run(t, "tandem holding=carried local_load=0 arrivals=1e5 engine=jump,calendar") {
		if first := p.Measure("blocking", "link:1").Simulated.Estimate; first == 0 || p.Measures[0].Simulated.Estimate != first {
			t.Errorf("%s: end to end %s, first link %g", p.Engine, p.Measures[0].Simulated, first)
		}
	}
}

func TestDelayLengthensTheHoldOfALoneFibre(t *testing.T) {
	p := &run(t, "network topology=line:2 erlangs=20 link_delay=0.02 arrivals=1e6")[0]
	want, err := analytic.ErlangB(16, 10*(0.1+2*0.02)/0.1)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, p, "blocking", "all", want, 0)
	if got := exactValue(t, &p.Measures[0]); math.Abs(got/want-1) > 1e-6 {
		t.Errorf("the model gives %g, want %g", got, want)
	}
	if got := p.Measure("setup_delay", "all").Simulated.Estimate; math.Abs(got-0.04) > 1e-9 {
		t.Errorf("set-up takes %g", got)
	}
}

func TestThreeNodeLineMeetsItsChain(t *testing.T) {
	oneHop, twoHops := lineOfThree(t, 0.5)
	for _, p := range run(t, "network topology=line:3 wavelengths=2 erlangs=3 link_delay=0 arrivals=1e6 engine=jump,calendar") {
		expect(t, &p, "blocking", "pair:1>2", oneHop, 0)
		expect(t, &p, "blocking", "pair:3>1", twoHops, 0)
		expect(t, &p, "blocking", "all", (2*oneHop+twoHops)/3, 0)
	}
}

// lineOfThree solves one direction of two fibres with two wavelengths and random
// assignment, and returns the blocking of a one-hop and of the two-hop pair.
func lineOfThree(t *testing.T, erlangs float64) (oneHop, twoHops float64) {
	// A wavelength's state has a bit per pair that holds it: first fibre, second fibre, both.
	const first, second, both, states = 1, 2, 4, 64
	conflicts := map[int]int{first: first | both, second: second | both, both: first | second | both}
	usable := func(state, pair int) (shifts []int) {
		for _, shift := range []int{0, 3} {
			if state>>shift&conflicts[pair] == 0 {
				shifts = append(shifts, shift)
			}
		}
		return shifts
	}
	balance, unit := mat.NewDense(states, states, nil), mat.NewVecDense(states, nil)
	move := func(from, to int, rate float64) {
		balance.Set(to, from, balance.At(to, from)+rate)
		balance.Set(from, from, balance.At(from, from)-rate)
	}
	for state := range states {
		for bit := 1; bit < states; bit *= 2 {
			if state&bit != 0 {
				move(state, state&^bit, 1)
			}
		}
		for _, pair := range []int{first, second, both} {
			for _, shift := range usable(state, pair) {
				move(state, state|pair<<shift, erlangs/float64(len(usable(state, pair))))
			}
		}
	}
	for state := range states {
		balance.Set(0, state, 1)
	}
	unit.SetVec(0, 1)
	var probability mat.VecDense
	if err := probability.SolveVec(balance, unit); err != nil {
		t.Fatal(err)
	}
	for state := range states {
		if usable(state, first) == nil {
			oneHop += probability.AtVec(state)
		}
		if usable(state, both) == nil {
			twoHops += probability.AtVec(state)
		}
	}
	return oneHop, twoHops
}

// Without a staggered start, admissions come in waves, and every replication measures the same part of one.
func TestFixedHoldingTimesInOverloadStartInSteadyState(t *testing.T) {
	for _, arguments := range []string{"tandem links=1 cross_load=1000 cross_scv=1", "network topology=line:2 link_delay=0 erlangs=2000", "network topology=line:2 erlangs=2000"} {
		points := run(t, arguments+" wavelengths=256 holding_time=det arrivals=4e4 seed=1,2,...,8")
		var sum, variance float64
		for _, p := range points {
			s := p.Measures[0].Simulated
			sum, variance = sum+s.Estimate-exactValue(t, &p.Measures[0]), variance+s.StandardError*s.StandardError
		}
		if z := sum / math.Sqrt(variance); math.Abs(z) > distuv.UnitNormal.Quantile(1-falseAlarm/2) {
			t.Errorf("%s: %.1f standard errors from the exact value", arguments, z)
		}
	}
}

func TestRunsThatCannotBeTrustedSaySo(t *testing.T) {
	for arguments, want := range map[string]string{
		"tandem links=2 wavelengths=30 cross_load=20 cross_scv=1 local_load=0.01 local_scv=10000 local_on_fraction=0.0001 arrivals=1e5 max_arrivals=100": "too short",
		"port sources=1000 wavelengths=1 load=1e-10 engine=calendar arrivals=1e4":                                                                        "clock",
	} {
		p := run(t, arguments)[0]
		if !strings.Contains(strings.Join(p.Warnings, " "), want) || p.Measures[1].Models[0].Verdict != results.Undecided {
			t.Errorf("%s: %q, %+v", arguments, p.Warnings, p.Measures[1].Models[0])
		}
	}
}

func TestSplittingKnowsTheRarerClassAsWellAsTheOther(t *testing.T) {
	p := &run(t, "hybrid duration_ratio=100 burst_load=0.01 circuit_load=0.01 precision=0.2 engine=splitting")[0]
	expect(t, p, "blocking", "circuit", exactValue(t, &p.Measures[0]), 0)
}

// The true ratio is Engset's, whatever the shapes.
func TestSplittingComparesRareLosses(t *testing.T) {
	arguments := "port load=0.004,0.005 sources=6 wavelengths=4 blocked=cleared max_arrivals=1e7 precision=0.15 confidence=0.99999"
	if thorough() {
		arguments += " off_period=gamma:2"
	}
	c := must[*results.Campaign](t)(load(t, arguments).Compare(t.Context(), scenarios.Options{}))
	if d := c.Differences[0]; !d.Unpaired || !d.Significant || !allCovered(t, c) || c.Rankings[0].Alternatives[0].Value.Number != 0.004 {
		t.Errorf("%+v", d)
	}
}

// No other test has a ratio of rates this large, or a step this unlikely.
func TestAStiffChainKeepsItsRareSteps(t *testing.T) {
	p := &run(t, "hybrid sources=3 wavelengths=2 burst_load=0.1 circuit_load=0.3 duration_ratio=1e4 arrivals=2e8")[0]
	for _, metric := range []string{"blocking", "carried_load"} {
		expect(t, p, metric, "all", exactValue(t, p.Measure(metric, "all")), 0)
	}
}
