package mesh

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// firstFit sweeps the band from the lowest slot up. What a stream cannot place at one slot overflows
// to the next, and what is left at the top is blocked. Overflow comes in bursts, and so finds
// a slot idle less often than the slot is: by its peakedness, as in Hayward's approximation.
type firstFit struct {
	*packing
	slots, width int // the most of any fibre, and of any request
	contest      *contest
	bursts       *bursts
	lanes        []lane
	flows        []flow // the lanes' memory
	cells        []cell
	// By slot, from the last sweep: the contest's state, and each place's chance that a request
	// starts there if the slot before is idle.
	odds, starts rows
	// ahead is, by branch, the chance that none does, for the next few slots.
	ahead [][]float64
	// By branch, the present slot's chances: that no request runs on into it, that one has then just
	// ended, that it is busy, that it is idle, and that it is idle if the last was.
	clear, opening, taken, idle, passed []float64
	// By branch: the load that wants the slot while it is clear, and two amounts on their way to the places.
	keen, first, second []float64
	// By place, for the present slot.
	straddled, ended, started, abutting, busy []float64
	// afterIdle is the present slot's row of starts. recent is its mean over the last few slots, which the first sweep expects ahead.
	afterIdle, recent []float64
	sweeps            int
}

func newFirstFit(m *packing) *firstFit {
	f := &firstFit{packing: m, slots: slices.Max(m.Slots), width: 1, contest: newContest(m.tree), bursts: newBursts(m)}
	cells, branches := 0, len(m.tree.branches)
	for p := range m.Paths {
		f.width, cells = max(f.width, m.widest(p)), cells+m.widest(p)
	}
	f.flows, f.cells, f.ahead = make([]flow, len(m.Streams)), make([]cell, cells), make([][]float64, f.width)
	f.odds, f.starts = newRows(f.slots, 2*m.places), newRows(f.slots, m.places)
	for i := range f.ahead {
		allocate(branches, &f.ahead[i])
	}
	allocate(branches, &f.clear, &f.opening, &f.taken, &f.idle, &f.passed, &f.keen, &f.first, &f.second)
	allocate(m.places, &f.straddled, &f.ended, &f.started, &f.abutting, &f.busy, &f.afterIdle, &f.recent)
	return f
}

func (m *firstFit) unknowns() [][]float64 {
	if m.width == 1 {
		return nil
	}
	return [][]float64{m.starts.data}
}

func (m *firstFit) block(ctx context.Context) {
	m.reset()
	for slot := 0; slot < m.slots && ctx.Err() == nil; slot++ {
		m.bid(slot)
		if m.sweeps == 0 && slot > 0 {
			copy(m.odds.at(slot), m.odds.at(slot-1))
		}
		m.contest.settle(m.tree, m.keen, m.straddled, m.odds.at(slot), m.idle)
		m.place(slot)
		m.advance(slot)
		m.bursts.update(m.busy)
	}
	m.sweeps++
	for _, l := range m.lanes {
		for k, f := range l.flows {
			i := m.streams[l.path][0] + k
			m.blocked[i], m.thresholds[i], m.carried[i] = f.left, thresholdOf(f.left), f.offered*(1-f.left)
		}
	}
}

// carry has nothing to do, since a sweep fills the band in step with its blocking.
func (m *firstFit) carry() (residual float64) { return 0 }

func (m *firstFit) reset() {
	for slot := range m.width {
		m.lookAhead(slot)
	}
	clear(m.straddled)
	clear(m.ended)
	for b := range m.taken {
		m.taken[b] = 1
	}
	m.bursts.reset()
	// Like paths come together, so that the processor foresees the lengths of their loops.
	paths := make([]int, len(m.Paths))
	for p := range paths {
		paths[p] = p
	}
	slices.SortStableFunc(paths, func(p, q int) int { return cmp.Compare(m.widest(p), m.widest(q)) })
	flows, cells := m.flows, m.cells
	m.lanes = m.lanes[:0]
	for _, p := range paths {
		first, end := m.streams[p][0], m.streams[p][1]
		l := lane{path: p, band: m.bands[p], branch: m.tree.whole[p], flows: flows[:end-first], cells: cells[:m.widest(p)]}
		for k := range l.flows {
			l.flows[k] = flow{width: m.Streams[first+k].Width, offered: m.offered[first+k], left: 1}
		}
		for k := range l.cells {
			l.cells[k] = cell{passes: m.ahead[k][l.branch]}
		}
		m.lanes, flows, cells = append(m.lanes, l), flows[len(l.flows):], cells[len(l.cells):]
	}
}

// lookAhead drops the first row of ahead, and adds that of a slot.
func (m *firstFit) lookAhead(slot int) {
	row := m.ahead[0]
	copy(m.ahead, m.ahead[1:])
	if m.ahead[m.width-1] = row; slot < m.slots && m.width > 1 {
		starts := m.starts.at(slot)
		if m.sweeps == 0 {
			starts = m.recent
		}
		m.tree.nowhere(row, starts)
	}
}

// bid finds the load that each path offers to a slot.
func (m *firstFit) bid(slot int) {
	m.tree.nowhere(m.clear, m.straddled)
	if slot == 0 {
		copy(m.opening, m.taken)
	} else {
		m.tree.somewhere(m.opening, m.ended)
	}
	clear(m.keen)
	for i := range m.lanes {
		l := &m.lanes[i]
		b := l.branch
		m.keen[b] += l.bid(slot, m.clear[b]*m.opening[b], m.taken[b], m.bursts.along[b]) / (m.clear[b] + 1e-100)
	}
}

// place books what the paths have won of a slot.
func (m *firstFit) place(slot int) {
	t, started, abutting := m.tree, m.first, m.second
	for b := 1; b < len(t.branches); b++ {
		started[b] = m.idle[b] * m.keen[b]
		abutting[b] = started[b] / (m.opening[b] + 1e-100)
	}
	t.spread(m.started, started)
	if m.width > 1 {
		t.spread(m.abutting, abutting)
	}
	// A request starts only where another has just ended on its path, so it starts less often behind an idle slot.
	for place, started := range m.started {
		m.busy[place] = min(1, m.straddled[place]+started)
		m.afterIdle[place] = share(started-m.abutting[place]*m.ended[place]/2, (1-m.straddled[place])*(1-m.ended[place]/2))
	}
	t.somewhere(m.taken, m.busy)
	if m.width > 1 {
		t.nowhere(m.passed, m.afterIdle)
		m.remember(slot)
	}
}

// remember keeps a slot's starts for the next sweep. More starts ahead mean about as many fewer here, so a whole step would swing to and fro.
func (m *firstFit) remember(slot int) {
	const stride = 0.55
	starts := m.starts.at(slot)
	for place, now := range m.afterIdle {
		if m.sweeps == 0 {
			starts[place] = now
			m.recent[place] += (now - m.recent[place]) / float64(m.width)
		} else {
			starts[place] += stride * (now - starts[place])
		}
	}
}

// advance moves each path on to the next slot.
func (m *firstFit) advance(slot int) {
	m.lookAhead(slot + m.width)
	ends, straddles := m.first, m.second
	clear(straddles)
	for i := range m.lanes {
		l := &m.lanes[i]
		b := l.branch
		slots, squares := l.take(share(m.idle[b], m.clear[b]))
		m.bursts.add(b, slots, squares, m.taken[b], m.idle[b])
		ended, straddling := l.advance(m.idle[b]*m.opening[b], m.passed[b], m.ahead[len(l.cells)-1][b])
		ends[b], straddles[b] = ends[b]+ended, straddles[b]+straddling
		if slot+len(l.cells) == l.band {
			m.explain(l)
		}
	}
	m.tree.spread(m.straddled, straddles)
	m.tree.spread(m.ended, ends)
	for place, ended := range m.ended {
		m.ended[place] = share(ended, 1-m.straddled[place])
	}
}

// explain says why a path fails, at the last slot where its widest request can start.
func (m *firstFit) explain(l *lane) {
	for hop, f := range m.Paths[l.path] {
		m.blame[l.path][hop], m.costs[l.path][hop] = m.busy[f]*m.busy[f], -math.Log1p(-min(m.busy[f], 1-1e-9))
	}
	// A failure is spread over as many slots as the peakedness says, where luck alone would take one.
	peakedness := m.bursts.along[l.branch]
	m.swung[l.path] = 1 - 1/(peakedness*peakedness)
}
