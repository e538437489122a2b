package scenarios

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/sim"
)

// queue is an M/G/c/c queue, as a stranger would add it.
type queue struct {
	servers int
	erlangs float64
	holding sim.Shape
	fault   string
}

var queueSolutions atomic.Int64

var queueSystem = System[queue]{
	Name: "queue", Load: "erlangs", Resources: []string{"servers"},
	Keys: func(q *queue) []Field {
		return []Field{
			Count(&q.servers, 1, 50, Key{Name: "servers", Default: "2"}), Number(&q.erlangs, 0.01, 50, Key{Name: "erlangs", Default: "1"}),
			Period(&q.holding, Key{Name: "holding_time", Default: "exp"}), Word(&q.fault, Key{Name: "fault", Default: "none", Words: []string{"none", "refuses", "panics", "silent"}}),
		}
	},
	Simulator: func(q queue) (*sim.System, error) {
		if q.fault == "refuses" {
			return nil, errors.New("it will not")
		}
		return sim.NewSystem(sim.Process{Memory: q.erlangs, Metrics: []sim.Metric{{Name: "longer", Average: sim.AsShare}}, Start: func(k *sim.Kernel) {
			gap, holding, busy := k.Periods("gaps", sim.Shape{}, 1/q.erlangs), k.Periods("holding", q.holding, 1), 0
			var arrive func()
			arrive = func() {
				k.After(gap(), arrive)
				if k.Arrive(busy == q.servers); busy < q.servers {
					length := holding()
					busy++
					k.Record(0, map[bool]float64{true: 1}[length > 1.5])
					k.After(length, func() { busy-- })
				}
			}
			arrive()
		}})
	},
	Models: func(q queue) []Model {
		return []Model{{Name: "Erlang", Exact: true, Solve: func(_ context.Context, write func(string, string, float64)) error {
			queueSolutions.Add(1)
			blocking, err := analytic.ErlangB(q.servers, q.erlangs)
			switch q.fault {
			case "panics":
				panic("oh")
			case "none":
				write("blocking", "all", blocking)
			}
			return err
		}}}
	},
}

var registerQueue = sync.OnceValue(func() error { return Register(queueSystem) })

func loadQueue(t *testing.T, settings string) *Scenario {
	t.Helper()
	if err := registerQueue(); err != nil {
		t.Fatal(err)
	}
	return load(t, "queue "+settings)
}

func TestAnOutsideSystemsKeysFillItsFields(t *testing.T) {
	c := must(t)(loadQueue(t, "servers=3 erlangs=2 holding_time=det,exp arrivals=2e4 confidence=0.999").Run(t.Context(), Options{}))
	if tested, failures := Check(c); tested != 2 || failures != nil || c.Points[0].Measures[0].Models[0].Value-4.0/19 > 1e-12 {
		t.Errorf("%d values are tested: %q", tested, failures)
	}
	if fixed, random := c.Points[0].Measure("longer", "all").Best(), c.Points[1].Measure("longer", "all").Best(); fixed != 0 || random == 0 {
		t.Errorf("long holding times: %g of fixed ones, %g of random ones", fixed, random)
	}
}

func TestAnOutsideSystemIsDimensionedWithinItsBounds(t *testing.T) {
	// Erlang B of 1 erlang is 1/2, 1/5 and 1/16 on one, two and three servers. Two lose 5e-5 of 0.01 erlangs.
	for _, c := range []struct {
		key          string
		target, want float64
	}{{"servers", 0.1, 3}, {"load", 0.2000001, 1}, {"load", 1e-6, 0}} {
		p := must(t)(loadQueue(t, "").Dimension(t.Context(), Goal{For: c.key, Targets: []float64{c.target}}, Options{})).Points[0]
		if p.Answer == nil != (c.want == 0) || p.Answer != nil && *p.Answer != c.want {
			t.Errorf("%v: %+v", c, p.Sizing)
		}
	}
}

func TestAModelIsSolvedOnceForPointsThatItCannotTellApart(t *testing.T) {
	s, before := loadQueue(t, "servers=2,3 seed=1,2,3 precision=0.1,0.2"), queueSolutions.Load()
	if c := must(t)(choosing(t, s, "erlang").Model(t.Context(), Options{})); len(c.Points) != 12 || queueSolutions.Load()-before != 2 {
		t.Errorf("%d solutions for %d points", queueSolutions.Load()-before, len(c.Points))
	}
}

func TestAnOutsideSystemsFaultsAreNamed(t *testing.T) {
	for fault, want := range map[string]string{"refuses": "fault=refuses: it will not", "panics": "it panicked: oh", "silent": "its first value must be"} {
		if _, err := loadQueue(t, "fault="+fault).Model(t.Context(), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", fault, err)
		}
	}
	with := func(k Key) func(*System[queue]) {
		return func(s *System[queue]) {
			s.Keys = func(q *queue) []Field { return append(queueSystem.Keys(q), Count(&q.servers, 1, 2, k)) }
		}
	}
	for want, spoil := range map[string]func(*System[queue]){
		"a system port already":   func(s *System[queue]) { s.Name = "port" },
		"needs a name of lower":   func(s *System[queue]) { s.Name = "My Queue" },
		"needs Keys and":          func(s *System[queue]) { s.Simulator = nil },
		"cannot be dimensioned":   func(s *System[queue]) { s.Load = "fault" },
		`"seed" needs a name`:     with(Key{Name: "seed", Default: "1"}),
		`"servers" needs a name`:  with(Key{Name: "servers", Default: "1"}),
		"the default of spare: 3": with(Key{Name: "spare", Default: "3"}),
	} {
		s := queueSystem
		s.Name = "spoiled"
		spoil(&s)
		if err := Register(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q: %v", want, err)
		}
	}
}
