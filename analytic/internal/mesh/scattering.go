package mesh

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// scattering is random assignment. Requests then lie evenly over the band, with geometric gaps, and
// a stream is blocked when no idle run on its path is long enough. That chance is averaged over
// the swings of the load, which cause nearly all of a rare loss.
type scattering struct {
	*packing
	// By place: the carried requests times their widths to the powers 0, 1 and 2, and the idle slots.
	requests, slots, squares, idle []float64
	// feedback is, by fibre, how strongly blocking pulls a swing of its load back.
	feedback []float64
	// By branch: the chances that a slot is idle, and that a request starts behind an idle one.
	open, closes []float64
	// effects is, by width and place, what a slot more there does to a stream's room.
	effects [][]effect
	// luck is, by stream, where the last update found its likeliest way to fail.
	luck []point
	// falls is, by stream, the carried load that it loses if each of its fibres has one more slot busy, and weights
	// each hop's part in that. response is the slots that one fibre loses for a slot more on another.
	falls    []float64
	weights  [][]float64
	response rows
	scratch  []float64
	// walls are by fibre, and nil unless every request is one slot wide.
	walls []wall
}

// An effect is how the logarithm of the room falls with the busy slots of a place.
type effect struct {
	slope     float64
	swing     float64 // the slope, scaled to the part of the load's variance that is a swing
	curvature float64 // over the slope squared
	skew      float64 // a swing's skew, for each slot of it
	cost      float64 // what the place takes off that logarithm
}

func newScattering(m *packing) *scattering {
	s := &scattering{packing: m, feedback: make([]float64, m.fibres), luck: make([]point, len(m.Streams))}
	allocate(m.places, &s.requests, &s.slots, &s.squares, &s.idle)
	allocate(len(m.tree.branches), &s.open, &s.closes)
	allocate(m.fibres+1, &s.scratch)
	allocate(len(m.Streams), &s.falls)
	s.weights, s.response = m.byHop(), newRows(m.fibres, m.fibres)
	for _, stream := range m.Streams {
		if stream.Width >= len(s.effects) {
			s.effects = slices.Grow(s.effects, stream.Width+1)[:stream.Width+1]
		}
		if s.effects[stream.Width] == nil {
			s.effects[stream.Width] = make([]effect, m.places)
		}
	}
	if len(s.effects) == 2 {
		s.walls = make([]wall, m.fibres)
	}
	return s
}

func (m *scattering) unknowns() [][]float64 { return [][]float64{m.carried, m.feedback} }

func (m *scattering) block(context.Context) {
	m.findDensities()
	if floats.Max(m.requests) == 0 { // the first round has an empty network
		for i := range m.thresholds {
			m.blocked[i], m.thresholds[i] = 0, farthest
		}
		return
	}
	m.findEffects()
	m.findWalls()
	clear(m.feedback)
	clear(m.response.data)
	for p := range m.Paths {
		path, weights, swung := m.Paths[p], 1e-300, 0.0
		for i := m.streams[p][0]; i < m.streams[p][1]; i++ {
			width := m.Streams[i].Width
			rise, swingShare := m.risk(i)
			m.falls[i] = 0
			for _, f := range path {
				fall := m.offered[i] * rise * m.effects[width][f].slope
				m.feedback[f], m.falls[i] = m.feedback[f]+fall*float64(width), m.falls[i]+fall
			}
			doubt := m.blocked[i] * (1 - m.blocked[i])
			weights, swung = weights+doubt, swung+doubt*swingShare
		}
		m.swung[p] = swung / weights
		m.respond(p)
		effects := m.effects[m.widest(p)]
		for hop, f := range path {
			m.blame[p][hop] = effects[f].swing * math.Sqrt(m.squares[f])
			if m.costs[p][hop] = effects[f].cost; hop > 0 {
				half := effects[m.steps[p][hop]/2].cost / 2
				m.costs[p][hop-1] -= half
				m.costs[p][hop] -= half
			}
		}
	}
}

func (m *scattering) findDensities() {
	t, amounts := m.tree, m.open
	for power, byPlace := range [][]float64{m.requests, m.slots, m.squares} {
		clear(amounts)
		for p := range m.Paths {
			for i := m.streams[p][0]; i < m.streams[p][1]; i++ {
				width := float64(m.Streams[i].Width)
				amounts[t.whole[p]] += m.carried[i] * [...]float64{1, width, width * width}[power]
			}
		}
		t.spread(byPlace, amounts)
	}
	busy, starts := make([]float64, m.places), make([]float64, m.places)
	for place := range m.places {
		m.idle[place] = max(m.size(place)-m.slots[place], 1e-3)
		busy[place], starts[place] = share(m.slots[place], m.size(place)), share(m.requests[place], m.idle[place]+m.requests[place])
	}
	t.nowhere(m.open, busy)
	t.somewhere(m.closes, starts)
}

// size is the slots of a fibre, or those that both fibres of a turn have.
func (m *scattering) size(place int) float64 {
	return float64(min(m.Slots[m.ends[place][0]], m.Slots[m.ends[place][1]]))
}

func (m *scattering) findEffects() {
	// A swing is the variance of a fibre's load, less what independent slots already have.
	scale, skew := make([]float64, m.fibres), make([]float64, m.fibres)
	for f := range scale {
		idle, starts := m.idle[f]/m.size(f), m.requests[f]/m.size(f)
		independent := idle * (idle + starts)
		// Its third moment likewise makes up that of a Poisson load.
		growth, rest := independent-2*idle*(1-idle)+starts*(2*idle-1), max(1-independent, 1e-3)
		skew[f] = min(1, (1-(1+2*rest)*growth)/(4*rest*rest))
		scale[f] = math.Sqrt(max(1e-6, (1+m.surplus[f]/(m.squares[f]+tiny))/(1+m.feedback[f])-independent))
	}
	for width, effects := range m.effects {
		for place := range effects {
			requests, slots, squares, idle := m.requests[place], m.slots[place], m.squares[place]+tiny, m.idle[place]
			perRequest := float64(width-1) / idle
			perSlot := (1 + perRequest*requests) / idle
			slope := math.Sqrt((perRequest*perRequest*requests+2*perRequest*perSlot*slots)/squares + perSlot*perSlot)
			gaps := perRequest * requests * m.size(place) / (slots + tiny)
			ends := m.ends[place]
			effects[place] = effect{
				slope: slope, swing: slope * min(scale[ends[0]], scale[ends[1]]),
				skew:      min(scale[ends[0]], scale[ends[1]]) * (skew[ends[0]] + skew[ends[1]]) / 2 / (slots + tiny),
				curvature: (1 + 2*gaps) / (1 + gaps) / (1 + gaps),
				cost:      math.Log(m.size(place)/idle) + float64(width-1)*math.Log1p(requests/idle),
			}
		}
	}
}

// carry moves the carried loads towards those that the blocking allows. A step fills the fibres and so raises the
// blocking, which Newton's method foresees. No fibre may lose over two thirds of its idle slots.
func (m *scattering) carry() (residual float64) {
	const sweeps = 20
	var gaps, filling, growth []float64
	allocate(m.fibres, &gaps, &filling, &growth)
	steps, total := make([]float64, len(m.Streams)), 1e-300
	for p := range m.Paths {
		slots := 0.0
		for i := m.streams[p][0]; i < m.streams[p][1]; i++ {
			steps[i] = m.offered[i]*(1-m.blocked[i]) - m.carried[i]
			residual, total, slots = residual+math.Abs(steps[i]), total+m.carried[i], slots+steps[i]*float64(m.Streams[i].Width)
		}
		for _, f := range m.Paths[p] {
			gaps[f] += slots
		}
	}
	for range sweeps { // of Gauss and Seidel
		for f := range filling {
			row := m.response.at(f)
			filling[f] += (gaps[f] - filling[f] - floats.Dot(row, filling)) / (1 + row[f])
		}
	}
	for p := range m.Paths {
		fuller, slots := 0.0, 0.0
		for hop, f := range m.Paths[p] {
			fuller += m.weights[p][hop] * filling[f]
		}
		for i := m.streams[p][0]; i < m.streams[p][1]; i++ {
			steps[i] = max(steps[i]-m.falls[i]*fuller, -m.carried[i]*0.9)
			slots += steps[i] * float64(m.Streams[i].Width)
		}
		for _, f := range m.Paths[p] {
			growth[f] += slots
		}
	}
	for p, path := range m.Paths {
		allowed := 1.0
		for _, f := range path {
			allowed = min(allowed, share(m.size(int(f))-m.idle[f]/3, m.slots[f]+growth[f]))
		}
		for i := m.streams[p][0]; i < m.streams[p][1]; i++ {
			m.carried[i] = allowed * (m.carried[i] + steps[i])
		}
	}
	return residual / total
}

// respond adds how a path's carried slots fall as its fibres fill.
func (m *scattering) respond(p int) {
	path, weights, effects := m.Paths[p], m.weights[p], m.effects[m.widest(p)]
	total := 0.0
	for hop, f := range path {
		if total, weights[hop] = total+effects[f].slope, effects[f].slope; hop > 0 { // a request on both fibres of a turn counts once
			turn := m.steps[p][hop] / 2
			half := effects[turn].slope * m.squares[turn] / 2
			weights[hop-1] -= half / (m.squares[path[hop-1]] + tiny)
			weights[hop] -= half / (m.squares[f] + tiny)
		}
	}
	slots := 0.0
	for i := m.streams[p][0]; i < m.streams[p][1]; i++ {
		slots += m.falls[i] * float64(m.Streams[i].Width)
	}
	for hop, g := range path {
		weights[hop] = max(0, weights[hop]) / total
		for _, f := range path {
			m.response.at(int(f))[g] += slots * weights[hop]
		}
	}
}

// risk finds a stream's blocking. It returns its rise as the logarithm of the room falls, and how much of it is up to the swings.
func (m *scattering) risk(i int) (rise, swung float64) {
	s := m.Streams[i]
	b := m.tree.whole[s.Path]
	fits, closes := min(m.open[b], 1-1e-16), m.closes[b]
	for range s.Width - 1 {
		fits *= 1 - closes
	}
	// A request gets as far as a slot if the last was busy, or part of a run that is too short.
	waiting := 1 - fits*(1+float64(s.Width-1)*closes)
	room := -math.Log1p(-fits) - float64(m.bands[s.Path]-s.Width)*math.Log1p(-min(share(fits*closes, waiting), 1-1e-16))
	r := risk{room: room, positions: float64(m.bands[s.Path]) / float64(s.Width), swing: m.swingOf(m.Paths[s.Path], m.steps[s.Path], s.Width)}
	if m.luck[i] == (point{}) && i > 0 { // the stream before is mostly much like it
		m.luck[i] = m.luck[i-1]
	}
	m.thresholds[i], rise, swung = r.solve(&m.luck[i])
	m.blocked[i] = math.Erfc(m.thresholds[i]/math.Sqrt2) / 2
	if m.walls != nil {
		if kept := m.belowWall(s.Path, m.blocked[i], r.variance); kept < 1 {
			m.blocked[i], rise = kept*m.blocked[i], kept*rise
			m.thresholds[i] = thresholdOf(m.blocked[i])
		}
	}
	return rise, swung
}

// swingOf adds up the effects of the requests that meet a path. Each goes on along it as often as those on its last fibre do.
func (m *scattering) swingOf(path, steps []int32, width int) (w swing) {
	effects, squares := m.effects[width], m.squares
	// upTo is, by hop, the effect of the requests there on that fibre and the earlier ones, times their squared widths.
	upTo := m.scratch[:len(path)]
	for hop, f := range path {
		if upTo[hop] = squares[f] * effects[f].swing; hop > 0 {
			turn := steps[hop] / 2
			upTo[hop] += squares[turn] * (upTo[hop-1]/(squares[path[hop-1]]+tiny) - effects[turn].swing)
		}
	}
	var bend, skew, later float64
	// add takes the covariance of a place's load with the logarithm of the room.
	add := func(sign float64, place int32, covariance float64) {
		e := &effects[place]
		part := e.swing * covariance
		w.variance += sign * part
		w.shift += sign * e.swing * e.swing * squares[place] * e.curvature / 2
		bend += sign * part * part * e.curvature
		skew += sign * part * covariance * e.skew
	}
	for hop := len(path) - 1; hop >= 0; hop-- {
		f := path[hop]
		add(1, f, upTo[hop]+later)
		if hop > 0 {
			turn := steps[hop] / 2
			later = squares[turn] * (effects[f].swing + later/(squares[f]+tiny) - effects[turn].swing)
			add(-1, turn, later+squares[turn]*upTo[hop-1]/(squares[path[hop-1]]+tiny))
		}
	}
	w.variance = max(w.variance, 0) + 1e-30
	w.power = max(1, w.variance*w.variance/max(bend, 1e-3*w.variance*w.variance))
	w.skew = max(0, skew) / (w.variance * math.Sqrt(w.variance))
	return w
}
