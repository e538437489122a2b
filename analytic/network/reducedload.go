package network

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
)

// ReducedLoad solves the model of Alparslan, Arakawa and Murata, "Analysis of
// Path Switching Performance Metrics for Optical Hybrid Switching Networks",
// with its misprints corrected. It assumes random assignment, no conversion
// and independent fibres. Equation numbers are the paper's. Where links differ,
// a fibre's idle wavelengths lie at random among those that it has.
func ReducedLoad(ctx context.Context, n Network) (Result, error) {
	return n.solve(ctx, 1, func(f fibres) (Result, error) { return n.reducedLoad(ctx, f.counts) })
}

func (n Network) reducedLoad(ctx context.Context, counts []int) (Result, error) {
	n.Wavelengths = slices.Max(counts)
	// In nanoseconds: a round takes an exponential per hop and wavelength, and
	// a triangle of products per pair and per fibre.
	states, pairs := float64(n.Wavelengths)+1, float64(len(n.Routes.Pairs))
	triangles := (0.25*pairs + 3*float64(n.Routes.Fibres)) * states * states
	if err := n.admit(2*typicalRounds*(triangles+(20+4*states)*n.hops()), 8*states*pairs); err != nil {
		return Result{}, err
	}
	t := newTree(n)
	if err := n.admit(0, 8*states*float64(2*len(t.segments)+mesh.IterateVectors*(len(t.turns)+n.Routes.Fibres))); err != nil {
		return Result{}, err
	}
	m := newReducedLoad(n, t, counts)
	const settled = 1e-7 // the published digits need the blocking to about a millionth
	return m.result, n.iterate(ctx, "reduced-load", tolerance, settled, m.result, m.unblocked(), m.step)
}

type reducedLoad struct {
	Network
	*tree
	counts  []int // wavelengths per fibre; Wavelengths is the most
	bands   []int // per segment, the wavelengths that all its fibres have
	trips   []float64
	batches [][]int32 // segments of one length and last fibre, shortest first

	idle     rows               // per fibre (p)
	common   rows               // per segment, the wavelengths idle on all of it (q)
	probes   rows               // per fibre, the rate of last-hop PROBEs by the wavelengths they still list
	contests map[window]contest // of this round
	scratch  []float64
	result   Result
}

// reservations is a view of the unknowns. Rates are by idle wavelengths.
type reservations struct {
	rate   rows      // per fibre (α)
	onward rows      // per turn, the part of the first fibre's rate that takes it
	hold   []float64 // per fibre (1/μ)
}

func newReducedLoad(n Network, t *tree, counts []int) *reducedLoad {
	states := n.Wavelengths + 1
	m := &reducedLoad{
		Network: n, tree: t,
		counts:   counts,
		bands:    make([]int, len(t.segments)),
		trips:    t.roundTrips(n),
		idle:     newRows(n.Routes.Fibres, states),
		common:   newRows(len(t.segments), states),
		probes:   newRows(n.Routes.Fibres, states),
		scratch:  make([]float64, states),
		result:   n.newResult(),
		contests: map[window]contest{},
	}
	for id, s := range t.segments {
		if m.bands[id] = counts[s.fibre]; s.parent != none {
			m.bands[id] = min(m.bands[id], m.bands[s.parent])
		}
	}
	order := t.sorted()
	first := 0
	for i := range order {
		if i+1 == len(order) || t.compare(order[i], order[i+1]) != 0 {
			m.batches = append(m.batches, order[first:i+1])
			first = i + 1
		}
	}
	return m
}

func (m *reducedLoad) view(x []float64) reservations {
	states, fibres := m.Wavelengths+1, m.Routes.Fibres
	return reservations{
		hold:   x[:fibres],
		rate:   rows{x[fibres:][:fibres*states], states},
		onward: rows{x[fibres+fibres*states:], states},
	}
}

// unblocked gives the unknowns as they would be if no request were lost.
func (m *reducedLoad) unblocked() []float64 {
	fibres := m.Routes.Fibres
	x := make([]float64, fibres+(fibres+len(m.turns))*(m.Wavelengths+1))
	r := m.view(x)
	floats.AddConst(1, r.hold)
	for pair, id := range m.whole {
		for ; id != none; id = m.segments[id].parent {
			s := m.segments[id]
			floats.AddConst(m.offered(pair), r.rate.at(s.fibre)[1:m.counts[s.fibre]+1])
			if s.turn != none {
				floats.AddConst(m.offered(pair), r.onward.at(s.turn)[1:m.counts[m.turns[s.turn].from]+1])
			}
		}
	}
	return x
}

func (m *reducedLoad) step(x, next []float64) {
	old, updated := m.view(x), m.view(next)
	for f := range int32(m.Routes.Fibres) {
		birthDeath(m.idleOn(f), old.rate.at(f), old.hold[f]) // eqs. (1) and (2)
		m.result.Utilization[f] = utilization(m.idleOn(f))
	}
	clear(m.contests)
	m.intersect()
	m.lastHopRates(updated)

	reserved := make([]float64, m.Routes.Fibres)
	for pair := range m.whole {
		m.reserve(pair, old, updated, reserved)
	}
	for f, rate := range reserved { // eq. (16)
		if rate > 0 {
			updated.hold[f] /= rate
		} else {
			updated.hold[f] = 1
		}
	}
}

func (m *reducedLoad) idleOn(f int32) []float64 { return m.idle.at(f)[:m.counts[f]+1] }

// listedOn gives the distribution of how many of a segment's common wavelengths the next fibre has at all.
func (m *reducedLoad) listedOn(id, next int32) []float64 {
	listed := m.common.at(id)[:m.bands[id]+1]
	if m.bands[id] > m.counts[next] {
		for listed = slices.Clone(listed); len(listed)-1 > m.counts[next]; {
			listed = thin(listed)
		}
	}
	return listed
}

// intersect is eq. (5) for every segment.
func (m *reducedLoad) intersect() {
	const rounding = 1e-16
	clear(m.common.data)
	for _, batch := range m.batches {
		first := m.segments[batch[0]]
		if first.parent == none {
			copy(m.common.at(batch[0]), m.idle.at(first.fibre))
			continue
		}
		// How many of the listed wavelengths are idle on this fibre.
		kept, lists := m.scratch[:copy(m.scratch, m.idleOn(first.fibre))], make([][]float64, len(batch))
		for i, id := range batch {
			lists[i] = m.listedOn(m.segments[id].parent, first.fibre)
			for lists[i][len(lists[i])-1] < rounding && len(lists[i]) > 1 { // the longest lists are the last to empty
				lists[i] = lists[i][:len(lists[i])-1]
			}
		}
		for listed := len(kept) - 1; listed >= 0; listed-- {
			for i, id := range batch {
				if listed < len(lists[i]) && lists[i][listed] > 0 {
					floats.AddScaled(m.common.at(id)[:listed+1], lists[i][listed], kept)
				}
			}
			kept = thin(kept)
		}
	}
}

// lastHopRates is eq. (7), summed over the routes that end on each fibre.
func (m *reducedLoad) lastHopRates(updated reservations) {
	clear(m.probes.data)
	for pair, id := range m.whole {
		if s := m.segments[id]; s.parent == none {
			m.probes.at(s.fibre)[m.counts[s.fibre]] += m.offered(pair)
		} else {
			listed := m.listedOn(s.parent, s.fibre)
			floats.AddScaled(m.probes.at(s.fibre)[:len(listed)], m.offered(pair), listed)
		}
	}
	for f := range int32(m.Routes.Fibres) {
		// Free one wavelength at a time, and move the PROBEs that list it
		// from those still unmatched to those accepted.
		all, unmatched, rate := m.counts[f], m.probes.at(f), updated.rate.at(f)
		for idle := 1; idle <= all; idle++ {
			busy := all - idle + 1
			each, matched := 1/float64(busy), 0.0
			for listed := 1; listed <= busy; listed++ {
				matched += unmatched[listed] * float64(listed) * each
				unmatched[listed] *= float64(busy-listed) * each
			}
			rate[idle] = rate[idle-1] + matched
		}
	}
}

// reserve follows a pair's RESV back to the source, eqs. (8) to (18). It adds
// the pair's share to each fibre's rates and, in updated.hold, to its load.
func (m *reducedLoad) reserve(pair int, old, updated reservations, reserved []float64) {
	last, offered := m.whole[pair], m.offered(pair)
	b := Blocking{Forward: m.common.at(last)[0]}
	alive := floats.Sum(m.common.at(last)[1:]) // γ/e
	for id := last; ; {
		s := m.segments[id]
		reserved[s.fibre] += offered * alive
		updated.hold[s.fibre] += offered * alive * m.trips[id]
		if s.parent == none {
			break
		}
		id = s.parent
		f := m.segments[id].fibre
		c := m.contest(s.turn, m.trips[last]-m.trips[id], old)
		if c.open == 0 {
			continue // no PROBE got past this fibre
		}
		floats.AddScaled(updated.rate.at(f)[:len(c.spared)], offered*alive/c.open, c.spared)
		floats.AddScaled(updated.onward.at(s.turn)[:len(c.spared)], offered*alive/c.open, c.spared)
		b.Backward += alive * c.taken / c.open
		alive *= c.kept / c.open
	}
	for id := last; id != none; id = m.segments[id].parent {
		updated.hold[m.segments[id].fibre] += offered * alive // the data itself
	}
	m.result.Pairs[pair] = b
}

// A window is the time from PROBE to RESV on the first fibre of a turn.
type window struct {
	turn int32
	time float64
}

// A contest is what becomes of the chosen wavelength in a window.
type contest struct {
	spared            []float64 // the chance that no rival takes it, by idle wavelengths
	open, taken, kept float64   // the chances that the fibre is not full, and with that, that one does and that none does
}

// contest is eqs. (9) to (12). Many routes have the same window, so it keeps as many as the segments have room for.
func (m *reducedLoad) contest(turn int32, time float64, old reservations) contest {
	c, known := m.contests[window{turn, time}]
	if known {
		return c
	}
	f := m.turns[turn].from
	idle, rate, onward := m.idleOn(f), old.rate.at(f), old.onward.at(turn)
	c = contest{spared: m.scratch[:len(idle)], open: floats.Sum(idle[1:])}
	c.spared[0] = 0
	for j := 1; j < len(idle); j++ {
		rivals := max(0, rate[j]-onward[j]) // Λ
		lost := -math.Expm1(-rivals * time / float64(j))
		c.spared[j], c.taken, c.kept = 1-lost, c.taken+idle[j]*lost, c.kept+idle[j]*(1-lost)
	}
	if len(m.contests) < len(m.segments) {
		c.spared = slices.Clone(c.spared)
		m.contests[window{turn, time}] = c
	}
	return c
}
