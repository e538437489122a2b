package mesh

import (
	"context"
	"slices"
)

// firstFit sweeps the band from the lowest slot up. What a stream cannot place at one slot overflows
// to the next, and what is left at the top is blocked. Overflow comes in bursts, and so finds
// a slot idle less often than the slot is: by its peakedness, as in Hayward's approximation.
type firstFit struct {
	*packing
	slots, widest int
	contest       *contest
	// By slot, from the last sweep: the contest's state, each place's chance that a request starts
	// there if the slot before is idle, and each path's chance that none does.
	odds, starts, passes rows

	// By slot and path, the chance that one of the path's requests runs on into the slot, and that one ends just before it.
	straddles, endings rows
	// left is, by stream, the share that has found no room yet. Of that, hazard finds the present slot
	// open, and keen is the load that this makes while the slot is idle.
	left, hazard, keen []float64
	states             []pathState
	pathKeen, won      []float64
	// By place, for the present slot.
	straddled, ended, started, abutting, busy []float64
	// By fibre: the variance of the offered slots, and the peakedness of those that are left.
	variance, peakedness []float64
	first, second        risks
	active               []int
	future               []float64
}

// pathState is a path's chances at the present slot.
type pathState struct {
	// clear is that no request runs on into it, opening that one has then just ended, and taken that it is busy.
	clear, opening, taken float64
	// runs is, by length, that of an idle run which ends here.
	runs []float64
}

func newFirstFit(m *packing) *firstFit {
	f := &firstFit{packing: m, slots: slices.Max(m.Slots), contest: newContest(m.layout), first: m.newRisks(), second: m.newRisks()}
	for _, s := range m.Streams {
		f.widest = max(f.widest, s.Width)
	}
	paths, beyond := len(m.Paths), f.slots+f.widest+1
	f.odds, f.starts = newRows(f.slots, m.fibres+2*len(m.ends)), newRows(f.slots, m.places)
	f.passes, f.straddles, f.endings = newRows(beyond, paths), newRows(beyond, paths), newRows(beyond, paths)
	allocate := func(size int, vectors ...*[]float64) {
		for _, vector := range vectors {
			*vector = make([]float64, size)
		}
	}
	allocate(len(m.Streams), &f.left, &f.hazard, &f.keen)
	allocate(paths, &f.pathKeen, &f.won)
	allocate(m.fibres, &f.variance, &f.peakedness)
	allocate(m.places, &f.straddled, &f.ended, &f.started, &f.abutting, &f.busy)
	allocate(f.widest+1, &f.future)
	for p := range paths {
		f.states = append(f.states, pathState{runs: make([]float64, m.Streams[m.streams[p][1]-1].Width)})
	}
	return f
}

func (m *firstFit) update(ctx context.Context) (residual float64) {
	m.reset()
	for slot := 0; slot < m.slots && ctx.Err() == nil; slot++ {
		m.findPeakedness(slot)
		m.bid(slot)
		m.contest.settle(m.active, m.pathKeen, m.straddled, m.odds.at(slot), m.won)
		m.place(slot)
	}
	for i, left := range m.left {
		m.blocked[i], m.carried[i] = left, m.offered[i]*(1-left)
	}
	return 0
}

func (m *firstFit) reset() {
	for slot := range m.slots {
		m.set(m.first, m.starts.at(slot))
		for p, band := range m.bands {
			if slot < band && m.widest > 1 {
				_, m.passes.at(slot)[p] = m.along(m.first, p)
			}
		}
	}
	clear(m.straddles.data)
	clear(m.endings.data)
	copy(m.variance, m.surplus)
	for p := range m.states {
		m.states[p].taken = 1
		clear(m.states[p].runs)
	}
	for i, s := range m.Streams {
		m.left[i] = 1
		for _, f := range m.Paths[s.Path] {
			m.variance[f] += m.offered[i] * float64(s.Width*s.Width)
		}
	}
}

// findPeakedness takes each fibre for a group of servers that has lost what is left of its traffic. Only
// the requests that this very fibre has turned away come in bursts, and only where no other is in their way.
func (m *firstFit) findPeakedness(slot int) {
	if slot == 0 {
		for f := range m.peakedness {
			m.peakedness[f] = 1
		}
		return
	}
	type overflow struct{ slots, squares, unhindered float64 }
	byFibre := make([]overflow, m.fibres)
	for p, path := range m.Paths {
		var slots, squares float64
		for i := m.streams[p][0]; i < m.streams[p][1]; i++ {
			width := float64(m.Streams[i].Width)
			slots, squares = slots+m.offered[i]*m.left[i]*width, squares+m.offered[i]*m.left[i]*width*width
		}
		for _, f := range path {
			o, own := &byFibre[f], share(m.busy[f], m.states[p].taken)
			o.slots, o.squares, o.unhindered = o.slots+own*slots, o.squares+own*squares, o.unhindered+own*slots*share(1-m.states[p].taken, 1-m.busy[f])
		}
	}
	for f, o := range byFibre {
		if m.peakedness[f] = 1; o.slots > 1e-200 {
			unit := o.squares / o.slots
			peakedness, _ := riordan(m.variance[f]/unit/unit, o.slots/unit)
			m.peakedness[f] += (peakedness - 1) * o.unhindered / o.slots
		}
	}
}

// peakednessOf weighs a path's fibres by their odds of being busy.
func (m *firstFit) peakednessOf(path []int32) float64 {
	sum, weighted := 1e-300, 1e-300
	for _, f := range path {
		odds := m.busy[f] / (1.000001 - m.busy[f])
		sum, weighted = sum+odds, weighted+odds/m.peakedness[f]
	}
	return sum / weighted
}

// bid finds the load that wants to start at a slot: that for which an idle run opens here and is long enough.
func (m *firstFit) bid(slot int) {
	clear(m.straddled)
	clear(m.ended)
	for p := range m.Paths {
		if straddles, ends := m.straddles.at(slot)[p], m.endings.at(slot)[p]; straddles+ends > 0 {
			m.spread(m.straddled, p, straddles)
			m.spread(m.ended, p, ends)
		}
	}
	for place := range m.ended {
		m.ended[place] = share(m.ended[place], 1-m.straddled[place])
	}
	m.set(m.first, m.straddled)
	m.set(m.second, m.ended)
	m.active = m.active[:0]
	for p, path := range m.Paths {
		if m.won[p], m.pathKeen[p] = 0, 0; slot >= m.bands[p] {
			continue
		}
		state, future := &m.states[p], m.future
		_, state.clear = m.along(m.first, p)
		if state.opening, _ = m.along(m.second, p); slot == 0 {
			state.opening = 1
		}
		future[1] = 1 // by length, the chance that a run which starts here is at least that long
		for length := 2; length <= len(state.runs); length++ {
			future[length] = future[length-1] * m.passes.at(slot + length - 1)[p]
		}
		peakedness, passes := m.peakednessOf(path), m.passes.at(slot)[p]
		for i := m.streams[p][0]; i < m.streams[p][1]; i++ {
			// A request gets this far if the last slot was busy, or part of a run that is too short.
			width, waiting := m.Streams[i].Width, state.taken
			for age := 1; age < width; age++ {
				waiting += state.runs[age] * (1 - passes*future[width-age])
			}
			if m.hazard[i] = share(state.clear*state.opening, waiting) * future[width] / peakedness; waiting == 0 {
				m.hazard[i] = future[width]
			}
			m.keen[i] = m.offered[i] * m.left[i] * m.hazard[i] / max(state.clear, 1e-100)
			m.pathKeen[p] += m.keen[i]
		}
		if m.pathKeen[p] > negligibleLoad {
			m.active = append(m.active, p)
		}
	}
}

// negligibleLoad is in erlangs on one path and slot.
const negligibleLoad = 1e-14

// place books what the paths have won of a slot.
func (m *firstFit) place(slot int) {
	clear(m.started)
	clear(m.abutting)
	for _, p := range m.active {
		m.spread(m.started, p, m.won[p])
		m.spread(m.abutting, p, m.won[p]/max(m.states[p].opening, 1e-100))
	}
	// A request starts only where another has just ended on its path, so it starts less often behind an idle slot.
	afterIdle := m.abutting
	for place, started := range m.started {
		m.busy[place] = min(1, m.straddled[place]+started)
		afterIdle[place] = share(started-m.abutting[place]*m.ended[place]/2, (1-m.straddled[place])*(1-m.ended[place]/2))
		m.started[place] = share(started, 1-m.straddled[place])
		m.starts.at(slot)[place] += damping * (afterIdle[place] - m.starts.at(slot)[place])
	}
	m.set(m.first, m.started)
	m.set(m.second, afterIdle)
	for p, path := range m.Paths {
		if slot >= m.bands[p] {
			continue
		}
		state := &m.states[p]
		hit, missed := m.along(m.first, p)
		if state.taken = 1 - state.clear + state.clear*hit; len(state.runs) > 1 {
			_, goesOn := m.along(m.second, p)
			for age := len(state.runs) - 1; age > 1; age-- {
				state.runs[age] = state.runs[age-1] * goesOn
			}
			state.runs[1] = state.clear * state.opening * missed
		}
		for i := m.streams[p][0]; i < m.streams[p][1]; i++ {
			width := m.Streams[i].Width
			for hop := 0; slot+width == m.bands[p] && hop < len(path); hop++ {
				m.blame[i][hop] = m.busy[path[hop]]
			}
			if m.left[i] *= 1 - m.hazard[i]*missed; m.won[p] > 0 {
				held := m.won[p] * m.keen[i] / m.pathKeen[p]
				for k := 1; k < width; k++ {
					m.straddles.at(slot + k)[p] += held
				}
				m.endings.at(slot + width)[p] += held
			}
		}
	}
}
