package network

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// Refined is a reduced-load model in which neighbouring fibres are correlated
// by the lightpaths that run through both. It assumes no conversion, and alone
// follows retries. With first fit, several paths or uneven links it is the
// rougher model that package elastic has too. Uneven links under delay get [ReducedLoad].
func Refined(ctx context.Context, n Network) (Result, error) {
	if err := n.check(); err != nil {
		return Result{}, err
	}
	if wavelengths, follows := n.followsRetries(); follows {
		n.Wavelengths = wavelengths
		r, err := n.correlated(ctx)
		if err != nil {
			return Result{}, err
		}
		return n.summarize(r), nil
	}
	n.Retries = 0
	paths := routes.MaxPaths
	if n.delayed() {
		paths = 1
	}
	return n.solve(ctx, paths, func(f fibres) (Result, error) {
		wavelengths, even := f.even()
		switch {
		case !n.delayed() && (n.FirstFit || !even || n.hasAlternates()):
			return n.packed(ctx, f.counts)
		case !even:
			return n.reducedLoad(ctx, f.counts)
		}
		n.Wavelengths = wavelengths
		return n.correlated(ctx)
	})
}

// followsRetries reports whether there are retries in a case that the model covers, and then the wavelengths of every fibre.
func (n Network) followsRetries() (wavelengths int, follows bool) {
	counts := mesh.Counts(n.Routes, n.Wavelengths, n.LinkCounts)
	even := slices.Min(counts) == slices.Max(counts) && slices.Equal(counts, mesh.Pooled(n.Routes, counts))
	return counts[0], n.Retries > 0 && even && !n.hasAlternates() && (!n.FirstFit || n.Routes.Longest == 1)
}

func (n Network) correlated(ctx context.Context) (Result, error) {
	if n.Wavelengths > mostCorrelated {
		return Result{}, fmt.Errorf("%w: with random assignment on one path it takes at most %d wavelengths", markov.ErrTooLarge, mostCorrelated)
	}
	// In nanoseconds, over all rounds, from profiles. Every pair has at least a segment.
	states := float64(n.Wavelengths) + 1
	perSegment := refinedRounds * (2500 + states*states*(6+0.4*math.Sqrt(states)))
	if n.Retries > 0 {
		perSegment += refinedRounds * states * (200 + 50*float64(n.Retries))
	}
	perTurn := refinedRounds * (8000 + states*(400+6*states))
	const perHop = refinedRounds * 120
	perStretch, pairs, hops := refinedRounds*(30+3*states), float64(len(n.Routes.Pairs)), n.hops()
	if err := n.admit(perSegment*pairs+perStretch*hops*hops/pairs/2+perHop*hops, 0); err != nil {
		return Result{}, err
	}
	t := newTree(n)
	bytesPerSegment := 16*states + 16*mesh.IterateVectors + 200
	tails := t.addTails(int(markov.MaxBytes / bytesPerSegment))
	segments, turns, fibres := float64(len(t.segments)), float64(len(t.turns)), float64(n.Routes.Fibres)
	bytes := segments*bytesPerSegment + 8*mesh.IterateVectors*(fibres*(states+3)+3*turns) +
		16*states*states*(turns+float64(n.Routes.Longest)+2)
	stretches := 0.0 // each may be a drain
	for _, s := range t.segments {
		stretches += float64(s.hops) * float64(s.hops) / 2
	}
	if err := n.admit(perSegment*segments+perTurn*turns+perStretch*stretches+perHop*hops, bytes); err != nil {
		return Result{}, err
	}

	m := newRefined(n, t, tails)
	step := func(x, next []float64) { m.step(m.view(x), m.view(next)) }
	return m.result, n.iterate(ctx, "refined", refinedTolerance, 2*refinedTolerance, m.result, m.unblocked(), step)
}

const (
	refinedTolerance = 1e-3 // far below the model's own error
	refinedRounds    = 7    // typical, for the cost estimate
	mostCorrelated   = 1000 // wavelengths; with more, a binomial coefficient overflows
)

type refined struct {
	Network
	*tree
	// Per segment.
	tails    []int32
	mirrors  []int32
	children [][]int32
	trips    []float64
	ending   []float64 // the attempts whose whole route it is, per request of any pair
	probes   []probe
	shortest []int32 // the segments, shortest first

	idle      rows       // per fibre
	couplings []coupling // per turn
	through   []float64  // per turn, the mean lightpaths on both its fibres
	coupler   *coupler
	hopper    *hopper
	retrier   *retrier
	tables    tables
	result    Result
	// shared is, by segment, the erlangs of the routes that contain it, and meanIdle is by fibre.
	shared, meanIdle []float64
}

// flows is a view of the unknowns.
type flows struct {
	rate   rows  // of reservations per fibre, by idle wavelengths
	fibres usage // of each fibre
	turns  usage // of a turn's first fibre, by the routes that take the turn
	// Per segment, the rate at which the routes that contain it reserve its
	// last fibre, and the one before.
	onLast, onPrevious []float64
	attempts           []float64 // per pair, their rate
}

// usage counts reservations: their rate, and the mean number of wavelengths
// that they hold for signalling and for data.
type usage struct{ rate, signalling, data []float64 }

func (u usage) load(i int32) float64 { return u.signalling[i] + u.data[i] }

// hold is the mean time for which a reservation lasts.
func (u usage) hold(i int32) float64 { return ratio(u.load(i), u.rate[i], 1) }

func newRefined(n Network, t *tree, tails []int32) *refined {
	count, states := len(t.segments), n.Wavelengths+1
	m := &refined{
		Network: n, tree: t,
		tails:     tails,
		mirrors:   t.mirrors(tails),
		children:  make([][]int32, count),
		trips:     t.roundTrips(n),
		ending:    make([]float64, count),
		probes:    make([]probe, count),
		shortest:  t.sorted(),
		shared:    make([]float64, count),
		meanIdle:  make([]float64, n.Routes.Fibres),
		idle:      newRows(n.Routes.Fibres, states),
		couplings: make([]coupling, len(t.turns)),
		through:   make([]float64, len(t.turns)),
		retrier:   newRetrier(n, states),
		coupler:   newCoupler(states),
		hopper:    newHopper(states),
		tables:    tables{states: states},
		result:    n.newResult(),
	}
	for id, s := range t.segments {
		if s.parent != none {
			m.children[s.parent] = append(m.children[s.parent], int32(id))
		}
		m.probes[id] = probe{passed: 1, endsHere: make([]float64, states), goesOn: make([]float64, states)}
	}
	return m
}

func (m *refined) view(x []float64) flows {
	take := func(n int) (part []float64) {
		part, x = x[:n], x[n:]
		return part
	}
	states, fibres, turns := m.Wavelengths+1, m.Routes.Fibres, len(m.turns)
	return flows{
		rate:       rows{take(fibres * states), states},
		fibres:     usage{take(fibres), take(fibres), take(fibres)},
		turns:      usage{take(turns), take(turns), take(turns)},
		onLast:     take(len(m.segments)),
		onPrevious: take(len(m.segments)),
		attempts:   take(len(m.whole)),
	}
}

// unblocked gives the unknowns as they would be if no request were lost.
func (m *refined) unblocked() []float64 {
	x := make([]float64, m.Routes.Fibres*(m.Wavelengths+4)+3*len(m.turns)+2*len(m.segments)+len(m.whole))
	start := m.view(x)
	for pair := range start.attempts {
		start.attempts[pair] = m.offered(pair)
	}
	m.reserve(start.attempts, start, make([]race, len(m.segments)))
	for f := range int32(m.Routes.Fibres) {
		floats.AddConst(start.fibres.rate[f], start.rate.at(f)[1:])
	}
	return x
}

func (m *refined) step(old, updated flows) {
	for f := range int32(m.Routes.Fibres) {
		birthDeath(m.idle.at(f), old.rate.at(f), old.fibres.hold(f))
		m.result.Utilization[f], m.meanIdle[f] = utilization(m.idle.at(f)), mean(m.idle.at(f))
	}
	for id, s := range m.segments {
		m.shared[id] = old.onLast[id] * old.fibres.hold(s.fibre)
		if mirror := m.mirrors[id]; mirror != none && s.hops > 1 {
			m.shared[id] += old.onLast[mirror] * old.fibres.hold(s.fibre)
		}
	}
	for i, t := range m.turns {
		through := old.turns.load(int32(i))
		if mirror, ok := m.turnOf[turn{t.to, t.from}]; ok {
			through += old.turns.load(mirror)
		}
		m.through[i] = through
		share := func(f int32) float64 { return min(1, ratio(through, old.fibres.load(f), 0)) }
		m.coupler.fit(&m.couplings[i], m.idle.at(t.from), m.idle.at(t.to), share(t.from), share(t.to))
	}
	clear(m.ending)
	for pair, id := range m.whole {
		m.ending[id] += ratio(old.attempts[pair], m.Erlangs, 0)
	}
	for id, s := range m.segments {
		if s.parent == none {
			m.probeFrom(int32(id))
		}
	}
	reserved := m.reserve(old.attempts, updated, m.races(old))
	for id, r := range reserved {
		m.spread(int32(id), r, old, updated)
	}
	if copy(updated.attempts, old.attempts); m.Retries > 0 {
		m.retry(old, updated)
	}
}

// spread shares a segment's reservations of its last fibre among that fibre's
// states.
func (m *refined) spread(id int32, r reserved, old, updated flows) {
	f, p := m.segments[id].fibre, &m.probes[id]
	idle, rate := m.idle.at(f), updated.rate.at(f)
	floats.AddScaled(rate, ratio(r.endsHere, floats.Dot(idle, p.endsHere), 0), p.endsHere)
	if r.goesOn == 0 {
		return
	}
	// While the fibre is as PROBE saw it, RESV succeeds as PROBE did. Once it
	// has forgotten that state, success is in proportion to its idle wavelengths.
	age := r.windows / r.goesOn / old.fibres.hold(f)
	floats.AddScaled(rate, ratio(r.goesOn*math.Exp(-age), floats.Dot(idle, p.goesOn), 0), p.goesOn)
	perIdle := ratio(-r.goesOn*math.Expm1(-age), mean(idle), 0)
	for j := range rate {
		rate[j] += perIdle * float64(j)
	}
}
