package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// relay runs what splitting runs, with no levels. It keeps handing the state, by way
// of a store, to another chain, so whatever a copy leaves out goes wrong.
type relay struct {
	running, resting, store engine.Splittable
	words                   *random.Stream
	counted                 []float64
}

func (r *relay) Advance(arrivals int) {
	const stepsPerLeg = 40
	for ; arrivals > 0; r.running, r.resting = r.resting, r.running {
		for range stepsPerLeg {
			arrivals -= r.running.Step(r.words.Words(1))
		}
		r.running.Cell()
		r.running.Drain(r.counted)
		r.store = r.running.CopyTo(r.store)
		r.store.CopyTo(r.resting).Redraw()
	}
}

func (r *relay) Drain(tally []float64) {
	copy(tally, r.counted)
	clear(r.counted)
}

// stepwise runs what a stepper or a trace runs.
type stepwise struct {
	tracer
	engine.Counter
}

func (s stepwise) Advance(arrivals int) {
	for range arrivals {
		if _, _, err := s.settleNext(); err != nil {
			panic(err)
		}
	}
}

// sample has a ratio for each batch, by measure.
type sample map[string][]float64

const batches = 20

func sampleOf(s *engine.System, r engine.Replica) sample {
	const batchLength = 600 // fifty holding times or more
	found, tally := sample{}, make([]float64, s.Tallies)
	_, absoluteTime := r.(stepwise)
	for batch := -1; batch < batches; batch++ {
		clear(tally)
		r.Advance(batchLength)
		r.Drain(tally)
		for _, m := range s.Measures {
			if batch >= 0 && m.Scope == "all" && (m.Kind != engine.TimeShare || !absoluteTime) {
				found[m.Metric] = append(found[m.Metric], m.Part.Sum(tally)/m.Whole.Sum(tally))
			}
		}
	}
	return found
}

// farApart is in standard errors. Student's t for 19 degrees of freedom exceeds it with a chance
// of 1e-5, and for two samples of 6e-7, so that a thousand comparisons pass on nearly any seed.
const farApart = 6

// differences names the measures on which two samples are far apart.
func differences(a, b sample) (found []string) {
	const rounding = 1e-9 // for a measure that is constant
	for metric := range a {
		if b[metric] == nil {
			continue
		}
		x, vx := stat.MeanVariance(a[metric], nil)
		y, vy := stat.MeanVariance(b[metric], nil)
		if !(math.Abs(x-y) <= farApart*math.Sqrt((vx+vy)/batches)+rounding) {
			found = append(found, fmt.Sprintf("%s is %.4g and %.4g", metric, x, y))
		}
	}
	return found
}

// samplesOf runs every engine that takes the configuration.
func samplesOf(t *testing.T, c Config, requests *flexgrid.Requests) map[string]sample {
	t.Helper()
	m, err := checkedMesh(c, requests)
	if err != nil {
		t.Fatal(err)
	}
	s, tracer := describe(m), enginesOf(m).newTracer(testSeed.Child("stepper", 0))
	found := map[string]sample{"calendar": sampleOf(s, s.Calendar(testSeed)), "stepper": sampleOf(s, stepwise{tracer, tracer.(engine.Counter)})}
	if s.Jump != nil {
		found["jump"] = sampleOf(s, engine.NewJumper(s.Jump(testSeed.Child("jump", 0)), testSeed))
	}
	if len(s.Causes) > 0 { // the others differ only in their cells
		start := func(i int) engine.Splittable { return s.Causes[0].Start(testSeed.Child("splitting", i)) }
		found["splitting"] = sampleOf(s, &relay{running: start(0), resting: start(1), words: testSeed.Stream("relay"), counted: make([]float64, s.Tallies)})
	}
	return found
}

type lastPathFirst struct{}

func (lastPathFirst) Place(r *sim.Request) (path, start int) {
	for path, p := range slices.Backward(r.Paths) {
		if starts := p.Starts(); len(starts) > 1 {
			return path, starts[0]
		}
	}
	return sim.Refuse, 0
}

type onlyEnds struct{}

func (onlyEnds) Assign(a *sim.Assignment) int { return a.Candidates[len(a.Candidates)-1] }

func TestEveryEngineAgreesWithTheCalendar(t *testing.T) {
	ring := func(o routes.Options, link func(i int, l *topology.Link)) *routes.Table {
		o.Paths = cmp.Or(o.Paths, 2)
		table := routed(t, "ring:4", o)
		for i := range table.Network.Links {
			link(i, &table.Network.Links[i])
		}
		return table
	}
	asItIs := func(int, *topology.Link) {}
	const both, instantly, delayed = 0, 1, 2
	rows := []struct {
		key    string
		setUp  int
		subtle bool // it need not move a measure by enough to show here
		change func(*Config)
	}{
		{"defaults", both, true, func(*Config) {}},
		{"paths", both, false, func(c *Config) { c.Routes = ring(routes.Options{Paths: 1}, asItIs) }},
		{"random", both, true, func(c *Config) { c.Assignment = Random }},
		{"most_used", both, true, func(c *Config) { c.Assignment = MostUsed }},
		{"least_used", both, true, func(c *Config) { c.Assignment = LeastUsed }},
		{"last_fit", instantly, true, func(c *Config) { c.Assignment = LastFit }},
		{"best_fit", instantly, true, func(c *Config) { c.Assignment = BestFit }},
		{"exact_fit", instantly, true, func(c *Config) { c.Assignment = ExactFit }},
		{"plugin", both, true, func(c *Config) { c.Plugin = onlyEnds{} }},
		{"placement", both, false, func(c *Config) { c.Placement = lastPathFirst{} }},
		{"least_loaded", instantly, true, func(c *Config) { c.PathChoice = LeastLoaded }},
		{"lowest_slot", instantly, false, func(c *Config) { c.PathChoice = LowestSlot }},
		{"highest_slot", instantly, false, func(c *Config) { c.PathChoice = HighestSlot }},
		{"capacity_loss", instantly, true, func(c *Config) { c.Assignment = CapacityLoss }},
		{"priced", instantly, true, func(c *Config) { c.Assignment = Priced }},
		{"repack", instantly, true, func(c *Config) { c.Repack = true }},
		{"reserve", both, false, func(c *Config) { c.Reserve = 2 }},
		{"conversion", both, true, func(c *Config) { c.Conversion = true }},
		{"converters_at", both, true, func(c *Config) { c.ConvertersAt = []string{c.Routes.Network.Nodes[1].Name} }},
		{"retries", both, false, func(c *Config) { c.Retries, c.RetryDelay = 2, 0.5 }},
		{"holding_time", both, true, func(c *Config) { c.Holding = sim.Gamma(0.5) }},
		{"holding_cutoff", both, false, func(c *Config) { c.HoldingCutoff = 1 }},
		{"duplex", instantly, false, func(c *Config) { c.Routes = ring(routes.Options{BothWays: true}, asItIs) }},
		{"fibres", both, false, func(c *Config) {
			c.Routes = ring(routes.Options{}, func(i int, l *topology.Link) { l.Fibres = 1 + i%2 })
		}},
		{"wavelengths by link", both, false, func(c *Config) {
			c.LinkCounts, c.Routes = true, ring(routes.Options{}, func(i int, l *topology.Link) { l.Wavelengths = 1 + i })
		}},
		{"release", delayed, true, func(c *Config) { c.ReleaseAtNode = true }},
		{"short delay", delayed, false, func(c *Config) { c.LinkDelay = 0.005 }},                                // rounds are skipped
		{"long backoff", delayed, false, func(c *Config) { c.LinkDelay, c.Retries, c.RetryDelay = 0.03, 1, 4 }}, // beyond the wheel
		{"delay by length", delayed, false, func(c *Config) {
			c.DelayPerKm, c.Routes = 0.1, ring(routes.Options{}, func(i int, l *topology.Link) { l.Km = float64(i) })
		}},
	}
	for _, grid := range []struct {
		name  string
		setUp int
		Config
		requests *flexgrid.Requests
	}{
		{"fixed", instantly, Config{Wavelengths: 3, Erlangs: 12}, nil},
		{"flexible", instantly, Config{Wavelengths: 6, Erlangs: 10}, inSlots(1, 3)},
		{"fixed with delay", delayed, Config{Wavelengths: 3, Erlangs: 10, LinkDelay: 0.1}, nil},
		{"flexible with delay", delayed, Config{Wavelengths: 6, Erlangs: 8, LinkDelay: 0.1}, inSlots(1, 3)},
	} {
		t.Run(grid.name, func(t *testing.T) {
			var defaults sample
			for _, row := range rows {
				if row.setUp != both && row.setUp != grid.setUp {
					continue
				}
				c := grid.Config
				c.Routes, c.HoldingMean, c.Assignment = ring(routes.Options{}, asItIs), 1, FirstFit
				row.change(&c)
				found := samplesOf(t, c, grid.requests)
				if defaults == nil {
					defaults = found["calendar"]
				}
				if !row.subtle && differences(defaults, found["calendar"]) == nil {
					t.Errorf("%s changes nothing", row.key)
				}
				for name, sample := range found {
					if d := differences(found["calendar"], sample); d != nil {
						t.Errorf("%s: by the calendar and by %s, %q", row.key, name, d)
					}
				}
			}
		})
	}
}

func everyShape(t *testing.T) []sim.Shape {
	measured, err := sim.Empirical([]float64{1, 5}, []float64{3, 1})
	if err != nil {
		t.Fatal(err)
	}
	return []sim.Shape{{}, sim.Deterministic(), sim.Gamma(0.5), sim.Lognormal(1), sim.Hyperexponential(3), sim.Pareto(3), measured}
}

func erlangB(servers int, erlangs float64) float64 {
	if servers == 0 {
		return 1
	}
	overflow := erlangs * erlangB(servers-1, erlangs)
	return overflow / (float64(servers) + overflow)
}

func expectMean(t *testing.T, what string, values []float64, want float64) {
	t.Helper()
	if got, variance := stat.MeanVariance(values, nil); !(math.Abs(got-want) <= farApart*math.Sqrt(variance/batches)+1e-9) {
		t.Errorf("%s is %.5g, want %.5g", what, got, want)
	}
}

// One pair hunts over two paths, so each group is Erlang's, whatever the shape. A retry that
// comes at once meets the same state: a lost request tries 2 paths in each of 3 rounds.
func TestAttemptsOnPaper(t *testing.T) {
	const erlangs = 2
	onePair := routedWith(t, "ring:3", nil, []topology.Demand{{To: 1, Weight: 1}}, routes.Options{Paths: 2})
	first, all := erlangB(2, erlangs), erlangB(4, erlangs)
	for i, shape := range everyShape(t) {
		for _, retries := range []int{0, 2} {
			c := Config{Routes: onePair, Wavelengths: 2, Erlangs: erlangs, HoldingMean: 1, Holding: shape, Retries: retries}
			for name, found := range samplesOf(t, c, nil) {
				what := fmt.Sprintf("with shape %d and %d retries, by %s, ", i, retries, name)
				expectMean(t, what+"attempts", found["attempts"], 1+first+2*float64(retries)*all)
				expectMean(t, what+"blocking", found["blocking"], all)
			}
		}
	}
}

// On a line, requests from node 0 go to 1 or 2, and RESV can fail only on the first fibre. With a
// two-way delay D, fibre n is held for nD and the data after a success. After a failure
// the second is held for 2D, or D with release=node. Little's law turns that into utilization.
func TestReleaseOnPaper(t *testing.T) {
	const rate, data, twoWay, fibres, wavelengths = 1, 0.25, 2, 4, 2
	line := routedWith(t, "line:3", nil, []topology.Demand{{To: 1, Weight: 1}, {To: 2, Weight: 1}}, routes.Options{Paths: 1})
	for i, shape := range everyShape(t) {
		for atNode, wasted := range map[bool]float64{false: 2 * twoWay, true: twoWay} {
			c := Config{
				Routes: line, Wavelengths: wavelengths,
				Erlangs: rate * data, HoldingMean: data, Holding: shape, LinkDelay: twoWay / 2, ReleaseAtNode: atNode, Assignment: FirstFit,
			}
			for name, found := range samplesOf(t, c, nil) {
				what := fmt.Sprintf("with shape %d and release=node %t, by %s, ", i, atNode, name)
				expectMean(t, what+"attempts", found["attempts"], 1)
				var heldPerFailure []float64
				for batch, utilization := range found["utilization"] {
					far := found["hops"][batch] - 1 // the share of the connections that go to node 2
					held := (1 - found["blocking"][batch]) * (twoWay + data + far*(2*twoWay+data))
					heldPerFailure = append(heldPerFailure, (utilization*fibres*wavelengths/rate-held)/found["backward_blocking"][batch])
				}
				if heldPerFailure != nil {
					expectMean(t, what+"the time held after a failure", heldPerFailure, wasted)
				}
			}
		}
	}
}

// Exponential times under one mean have a mean of (e - 2)/(e - 1), and a fibre is held for the two-way delay as well.
func TestACutoffLightensTheLoad(t *testing.T) {
	const eachWay = 4
	for _, delay := range []float64{0, 0.05} {
		c := Config{Routes: routed(t, "line:2", routes.Options{Paths: 1}), Wavelengths: 2, Erlangs: 2 * eachWay, HoldingMean: 1, HoldingCutoff: 1, LinkDelay: delay}
		for name, found := range samplesOf(t, c, nil) {
			expectMean(t, fmt.Sprintf("with delay %g, by %s, blocking", delay, name), found["blocking"], erlangB(2, eachWay*((math.E-2)/(math.E-1)+2*delay)))
		}
	}
}

// A lone pair on a line meets no collisions, and its second fibre is Erlang's, held for
// two round trips of a link and the data. The pair on the ring is that of TestAttemptsOnPaper.
func TestSplittingFindsRareLossesOnPaper(t *testing.T) {
	const erlangs = 0.294 // for a blocking of 1e-9 on eight wavelengths
	line := routedWith(t, "line:3", nil, []topology.Demand{{To: 2, Weight: 1}}, routes.Options{Paths: 1})
	ring := routedWith(t, "ring:3", nil, []topology.Demand{{To: 1, Weight: 1}}, routes.Options{Paths: 2})
	for _, c := range []struct {
		Config
		attempts float64
	}{
		{Config{Routes: line, Wavelengths: 8, Erlangs: erlangs / 1.4, HoldingMean: 1, LinkDelay: 0.1, ReleaseAtNode: true}, 1},
		{Config{Routes: ring, Wavelengths: 4, Erlangs: erlangs, HoldingMean: 1}, 1 + erlangB(4, erlangs)},
	} {
		system, err := New(c.Config)
		if err != nil {
			t.Fatal(err)
		}
		found, err := sim.Run(t.Context(), system, sim.Plan{Engine: sim.Splitting, Precision: 0.3, Confidence: 0.9999})
		if err != nil {
			t.Fatal(err)
		}
		for metric, want := range map[string]float64{"blocking": erlangB(8, erlangs), "attempts": c.attempts} {
			e := found.Estimates[slices.IndexFunc(found.Estimates, func(e sim.Estimate) bool { return e.Metric == metric })]
			if e.Bound || want < e.Low || want > e.High {
				t.Errorf("with delay %g: %+v, want %g", c.LinkDelay, e, want)
			}
		}
	}
}
