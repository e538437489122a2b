package sim_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/hybrid"
	"github.com/lambdaloss/lambdaloss/sim/node"
	"github.com/lambdaloss/lambdaloss/sim/port"
	"github.com/lambdaloss/lambdaloss/sim/tandem"
)

// truths are values worked out on paper, by metric and scope.
type truths map[string]float64

type engineCase struct {
	name   string
	system *sim.System
	exact  truths
}

func portCases() []engineCase {
	of := func(c port.Config) *sim.System { return must(port.New(c)) }
	groups := &[]port.Group{{Sources: 2, OnShare: 0.4}, {Sources: 6, OnShare: 0.1}}
	return []engineCase{
		// The other source is on half the time, and holds the server in 3/4 of that.
		{"dumped", of(port.Config{Sources: 2, Servers: 1, OnShare: 0.5}), truths{"blocking all": 0.375, "time_congestion all": 0.625, "traffic_congestion all": 0.375}},
		// The server is idle, held by the first source or by the second, as 1 : 1 : 3.
		{"two cleared groups", of(port.Config{Servers: 1, Cleared: true, Groups: &[]port.Group{{Sources: 1, OnShare: 0.5}, {Sources: 1, OnShare: 0.75}}}), truths{
			"blocking all": 0.6, "blocking group:1": 0.75, "blocking group:2": 0.5, "time_congestion all": 0.8, "traffic_congestion all": 1 - 0.8/1.25,
		}},
		// An arrival sees 0 to 3 of the four others on, as 1 : 4/4 : 6/16 : 4/64, whatever the shapes.
		{"cleared", of(port.Config{Sources: 5, Servers: 3, OnShare: 0.2, Cleared: true}), truths{"blocking all": 1.0 / 39}},
		{"cleared with shapes", of(port.Config{Sources: 5, Servers: 3, OnShare: 0.2, Cleared: true, On: sim.Deterministic(), Off: sim.Hyperexponential(3)}), truths{"blocking all": 1.0 / 39}},
		{"dumped groups", of(port.Config{Servers: 3, Groups: groups}), nil},
		{"dumped groups with shapes", of(port.Config{Servers: 3, Groups: groups, On: sim.Lognormal(0.5), Off: sim.Gamma(0.5)}), nil},
	}
}

func nodeCases() []engineCase {
	with := func(change func(*node.Config)) *sim.System {
		c := node.Config{Fibres: 2, Wavelengths: 4, Converters: 2, Load: 0.35}
		change(&c)
		return must(node.New(c))
	}
	return []engineCase{
		// A fibre that gets a share h of the packets loses h/2 - h²/(6+2h) of them.
		{"hot spot", must(node.New(node.Config{Fibres: 2, Wavelengths: 1, Load: 0.5, HotSpot: 0.75})), truths{
			"blocking fibre:hot": 0.3, "blocking fibre:other": 3.0 / 26, "blocking all": 0.75*0.3 + 0.25*3/26,
		}},
		{"hot spot among three", with(func(c *node.Config) { c.Fibres, c.Wavelengths, c.Converters, c.HotSpot = 3, 2, 1, 0.5 }), nil},
		{"far, circular", with(func(c *node.Config) { c.Wavelengths, c.Range, c.Degree, c.Load = 6, node.Circular, 4, 0.5 }), nil},
		{"near, noncircular, a pool for each link", with(func(c *node.Config) { c.Policy, c.Range, c.Degree, c.PerLink = node.Near, node.Noncircular, 2, true }), nil},
		{"random, uniform wavelength", with(func(c *node.Config) { c.Policy, c.UniformWavelength = node.Random, true }), nil},
		{"a policy that refuses", with(func(c *node.Config) { c.Wavelengths, c.Plugin = 3, keepsLastConverter{} }), nil},
		{"hot spot with shapes", with(func(c *node.Config) {
			c.Wavelengths, c.Converters, c.HotSpot, c.On, c.Off = 2, 1, 0.7, sim.Deterministic(), sim.Gamma(0.5)
		}), nil},
	}
}

type keepsLastConverter struct{}

func (keepsLastConverter) Convert(r *sim.Conversion) int {
	if r.FreeConverters == 1 && r.Wavelength > 0 {
		return sim.Refuse
	}
	return r.Candidates[0]
}

func hybridCases() []engineCase {
	of := func(c hybrid.Config) *sim.System { return must(hybrid.New(c)) }
	both := hybrid.Config{Sources: 6, Wavelengths: 3, BurstLoad: 0.2, CircuitLoad: 0.2, DurationRatio: 3}
	preemptive := both
	preemptive.Preemptive = true
	shaped := preemptive
	shaped.On, shaped.Off = sim.Gamma(3), sim.Lognormal(0.8)
	return []engineCase{
		{"bursts freeze", of(hybrid.Config{Sources: 2, Wavelengths: 1, BurstLoad: 1, DurationRatio: 2}), truths{"blocking burst": 0.375, "carried_load all": 0.625}},
		{"circuits do not", of(hybrid.Config{Sources: 2, Wavelengths: 1, CircuitLoad: 1, DurationRatio: 2}), truths{"blocking circuit": 0.5, "carried_load all": 2.0 / 3}},
		// The wavelength is idle, carries a burst or a circuit, as 1 : 1 : 2, and as often again with a source frozen.
		{"pre-emption of one wavelength", of(hybrid.Config{Sources: 2, Wavelengths: 1, BurstLoad: 1, CircuitLoad: 1, DurationRatio: 1, Preemptive: true}), truths{
			"blocking all": 0.5, "blocking burst": 2.0 / 3, "blocking circuit": 1.0 / 3, "preempted burst": 1.0 / 6, "carried_load all": 0.75, "offered_load all": 1.5,
		}},
		{"both classes", of(both), nil},
		{"pre-emption", of(preemptive), nil},
		{"pre-emption with shapes", of(shaped), nil},
	}
}

func tandemCases() []engineCase {
	of := func(c tandem.Config) *sim.System { return must(tandem.New(c)) }
	poisson, bursty, light := tandem.Stream{Load: 1, SCV: 1}, tandem.Stream{Load: 1, SCV: 4, OnFraction: 0.25}, tandem.Stream{Load: 0.4, SCV: 2, OnFraction: 0.5}
	// One wavelength loses a burst if the last one outlasts the gap: the gaps' Laplace transform at 1.
	return []engineCase{
		{"independent", of(tandem.Config{Links: 2, Wavelengths: 1, Cross: poisson}), truths{"blocking link:1": 0.5, "blocking link:2": 0.25, "blocking all": 0.625}},
		{"carried", of(tandem.Config{Links: 2, Wavelengths: 1, Cross: bursty, Carried: true}), truths{"blocking all": 2.0 / 3}},
		{"periods that are all but exponential", of(tandem.Config{Links: 1, Wavelengths: 1, Cross: bursty, On: sim.Gamma(1.0001)}), truths{"blocking all": 2.0 / 3}},
		{"local traffic", of(tandem.Config{Links: 3, Wavelengths: 3, Cross: light, Local: light}), nil},
		{"carried local traffic", of(tandem.Config{Links: 2, Wavelengths: 3, Cross: light, Local: light, Carried: true}), nil},
		{"shapes", of(tandem.Config{Links: 2, Wavelengths: 3, Cross: light, Local: light, Holding: sim.Gamma(2), On: sim.Deterministic(), Off: sim.Gamma(0.5)}), nil},
	}
}

// The cases cover every field that changes a rule of the four switches. sim/network has its own table.
func TestEveryEngineAgreesWithTheCalendar(t *testing.T) {
	for system, cases := range map[string][]engineCase{"port": portCases(), "node": nodeCases(), "hybrid": hybridCases(), "tandem": tandemCases()} {
		for _, c := range cases {
			t.Run(system+"/"+c.name, c.check)
		}
	}
}

func (c engineCase) check(t *testing.T) {
	calendar := estimate(t, c.system, sim.Plan{Engine: sim.Calendar, Arrivals: 300_000})
	c.checkTruths(t, calendar)
	for _, p := range []sim.Plan{{Engine: sim.Jump, Arrivals: 300_000, Seed: 1}, {Engine: sim.Splitting, Arrivals: 60_000, Seed: 2}} {
		if p.Engine == sim.Jump && p.Check(c.system) != nil {
			continue
		}
		o := estimate(t, c.system, p)
		c.checkTruths(t, o)
		for i, got := range o.Estimates {
			want := calendar.Estimates[i]
			if want.Bound && i > 0 {
				want.StandardError = want.High - want.Low
			}
			if got.Bound && !want.Bound || !isNear(got.Estimate-want.Estimate, math.Hypot(got.StandardError, want.StandardError), min(o.Replications, calendar.Replications)) {
				t.Errorf("%s gives %+v, and the calendar %+v", p.Engine, got, want.Interval)
			}
		}
	}
}

func (c engineCase) checkTruths(t *testing.T, o sim.Outcome) {
	checked := 0
	for _, got := range o.Estimates {
		if want, known := c.exact[got.Metric+" "+got.Scope]; known {
			checked++
			if got.Bound || !isNear(got.Estimate-want, got.StandardError, o.Replications) {
				t.Errorf("%s gives %+v, want %g", o.Engine, got, want)
			}
		}
	}
	if checked < len(c.exact) {
		t.Errorf("only %d of %v are measured", checked, c.exact)
	}
}

// isNear fails a correct engine once in 100,000 times.
func isNear(gap, standardError float64, replications int) bool {
	return math.Abs(gap) <= standardError*distuv.StudentsT{Sigma: 1, Nu: float64(replications - 1)}.Quantile(1-1e-5/2)
}
