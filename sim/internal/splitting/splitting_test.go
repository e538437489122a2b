package splitting

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// The tallies of a queue.
const (
	lost = iota
	arrived
	tallies
)

// queue has one server and a load of 1/2.
type queue struct {
	engine.Memoryless
	room, length int
	counts       [tallies]float64
}

func blockingOf(room int) float64 { return 1 / (math.Ldexp(2, room) - 1) }

func (q *queue) Step(words []uint64) (arrivals int) {
	for _, word := range words {
		if random.Unit(word) >= 1.0/3 {
			q.length = max(q.length-1, 0)
			continue
		}
		arrivals++
		q.counts[arrived]++
		q.counts[lost] += float64(engine.Flag(q.length == q.room))
		q.length = min(q.length+1, q.room)
	}
	return arrivals
}

func (q *queue) Drain(tally []float64) {
	for i, count := range q.counts {
		tally[i] += count
	}
	clear(q.counts[:])
}

func (q *queue) Cell() int { return q.length }

func (q *queue) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[queue](other)
	to.length = q.length
	return to
}

func filling(room int) engine.Cause {
	return engine.Cause{Name: "a full queue", Cells: room + 1, Owns: []int{lost}, Start: func(random.Seed) engine.Splittable { return &queue{room: room} }}
}

func systemOf(causes ...engine.Cause) *engine.System {
	return &engine.System{Tallies: tallies, Memory: 5, Causes: causes}
}

var testSeed = random.NewSeed(random.PCG, "test")

// expectBlocking also asks for a precision that plain simulation would be far from.
func expectBlocking(t *testing.T, l *Levels, want float64) {
	t.Helper()
	const replications, arrivals, loosest = 40, 2000, 0.1
	shares := make([]float64, replications)
	for i := range shares {
		replica, tally := l.Start(t.Context(), testSeed.Child("replication", i)), make([]float64, tallies)
		for _, n := range []int{100, arrivals} {
			clear(tally)
			replica.Advance(n)
			replica.Drain(tally)
		}
		shares[i] = tally[lost] / arrivals
	}
	mean, deviation := stat.MeanStdDev(shares, nil)
	standardError, critical := stat.StdErr(deviation, replications), distuv.StudentsT{Sigma: 1, Nu: replications - 1}.Quantile(1-1e-5/2)
	if math.Abs(mean-want) > critical*standardError || standardError > loosest*want {
		t.Errorf("got %g ± %g, want %g", mean, standardError, want)
	}
}

func TestAnyLevelsKeepTheMean(t *testing.T) {
	for name, levels := range map[string][]uint8{
		"one for each cell":      {0, 1, 2, 3, 4, 5, 6, 7, 8},
		"several at a step":      {0, 0, 0, 3, 3, 3, 6, 6, 6},
		"up and down":            {0, 2, 1, 3, 2, 5, 4, 7, 6},
		"with cells never found": {0, 1, 2, unsurveyed, 4, 5, unsurveyed, 7, 8},
	} {
		t.Run(name, func(t *testing.T) {
			expectBlocking(t, &Levels{system: systemOf(filling(8)), causes: []causeLevels{{Levels: levels}}, owners: make([]int, tallies)}, blockingOf(8))
		})
	}
}

func learn(t *testing.T, s *engine.System) *Levels {
	t.Helper()
	l, err := Learn(t.Context(), s, 100, testSeed, pool.New(1), nil)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestLearntLevelsReachOneInABillion(t *testing.T) {
	const room = 29
	l := learn(t, systemOf(filling(room)))
	// Each further packet is half as likely, which is just one level.
	if levels := l.causes[0].Levels; len(l.Unreached) > 0 || !slices.IsSorted(levels) || math.Abs(float64(levels[room])-room) > 2 {
		t.Errorf("the levels are %v, and %v is out of reach", levels, l.Unreached)
	}
	expectBlocking(t, l, blockingOf(room))
}

// blind gives every state one cell, so no level can lead towards a loss.
type blind struct{ *queue }

func (blind) Cell() int { return 0 }

func (b blind) CopyTo(other engine.Splittable) engine.Splittable {
	to, ok := other.(blind)
	if !ok {
		to = blind{new(queue)}
	}
	to.length = b.length
	return to
}

func TestACauseOutOfReachIsNamedWithItsMeasures(t *testing.T) {
	cause := engine.Cause{Name: "hidden", Cells: 1, Owns: []int{lost}, Start: func(random.Seed) engine.Splittable { return blind{&queue{room: 60}} }}
	scoped := cause
	scoped.Measures = []int{2}
	got := learn(t, systemOf(cause, scoped)).Unreached
	if len(got) != 2 || got[0].Name != "hidden" || got[0].Rarity < 1 || !slices.Equal(got[0].Measures, []int{0}) || !slices.Equal(got[1].Measures, []int{2}) {
		t.Errorf("got %+v", got)
	}
}

// From cell k, a walk that falls twice as often as it rises reaches cell 3 before home with
// chance (2^k - 1)/7. A visit there loses one, and returns to cell 2.
func TestImportanceIsTheLossesToExpectBeforeHome(t *testing.T) {
	const n = 1000 // trials, beside which the leak is nothing
	s := survey{
		steps: []float64{n, 3 * n, 3 * n, n}, losses: []float64{0, 0, 0, n},
		exits: [][]exit{{{1, n}}, {{0, 2 * n}, {2, n}}, {{1, 2 * n}, {3, n}}, {{2, n}}},
	}
	for cell, got := range s.importance([]float64{10, 1, 0, 0}) {
		if want := []float64{0, 0.25, 0.75, 1.75}[cell]; math.Abs(got-want) > 1e-6 {
			t.Errorf("cell %d has %g, want %g", cell, got, want)
		}
	}
}
