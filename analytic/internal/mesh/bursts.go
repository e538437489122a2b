package mesh

// bursts follows the peakedness of what is left of the traffic, as first fit sweeps the band.
type bursts struct {
	*packing
	along []float64 // by branch, the peakedness at the next slot
	// By fibre: the variance of the offered slots, and the peakedness.
	variance, peakedness []float64
	// left is by branch, and overflow by fibre, for all the branches that pass it.
	left, overflow []leftover
	// The odds that a fibre is busy, and their sums by branch.
	odds, sums []weighted
}

// A leftover is the slots that have found no room yet, over the chance that the last was busy on their path.
type leftover struct {
	slots, squares float64
	idle           float64 // slots, times the chance that it was idle
}

func (l *leftover) add(more leftover) {
	l.slots, l.squares, l.idle = l.slots+more.slots, l.squares+more.squares, l.idle+more.idle
}

type weighted struct{ weight, timesPeakedness float64 }

func newBursts(m *packing) *bursts {
	branches := len(m.tree.branches)
	return &bursts{
		packing: m, along: make([]float64, branches), variance: make([]float64, m.fibres), peakedness: make([]float64, m.fibres),
		left: make([]leftover, branches), overflow: make([]leftover, m.fibres), odds: make([]weighted, m.fibres), sums: make([]weighted, branches),
	}
}

func (m *bursts) reset() {
	for b := range m.along {
		m.along[b] = 1
	}
	copy(m.variance, m.surplus)
	for p := range m.Paths {
		squares := 0.0
		for i := m.streams[p][0]; i < m.streams[p][1]; i++ {
			squares += m.offered[i] * float64(m.Streams[i].Width*m.Streams[i].Width)
		}
		for _, f := range m.Paths[p] {
			m.variance[f] += squares
		}
	}
}

// add counts what a path has left after a slot, which was taken or idle on it with the given chances.
func (m *bursts) add(branch int32, slots, squares, taken, idle float64) {
	perTaken := 1 / (taken + tiny)
	m.left[branch].add(leftover{slots * perTaken, squares * perTaken, slots * perTaken * idle})
}

// update takes each fibre for a group of servers that has lost what is left of its traffic. Only
// the requests that this very fibre has turned away come in bursts, and only where no other is in their way.
func (m *bursts) update(busy []float64) {
	branches := m.tree.branches
	clear(m.overflow)
	for i := len(branches) - 1; i > 0; i-- {
		b, left := branches[i], m.left[i]
		m.left[b.parent].add(left)
		m.overflow[b.fibre].add(left)
	}
	clear(m.left[:len(branches)])
	for f, o := range m.overflow {
		if m.peakedness[f] = 1; busy[f]*o.slots > 1e-200 {
			unit := o.squares / o.slots
			peakedness, _ := riordan(m.variance[f]/unit/unit, busy[f]*o.slots/unit)
			m.peakedness[f] += (peakedness - 1) * share(o.idle, o.slots*(1-busy[f]))
		}
		odds := busy[f]/(1.000001-busy[f]) + tiny
		m.odds[f] = weighted{odds, odds * m.peakedness[f]}
	}
	// A path's peakedness is that of its fibres, weighed by their odds of being busy.
	for i, b := range branches[1:] {
		before, here := m.sums[b.parent], m.odds[b.fibre]
		sum := weighted{before.weight + here.weight, before.timesPeakedness + here.timesPeakedness}
		m.sums[i+1], m.along[i+1] = sum, sum.timesPeakedness/sum.weight
	}
}
