package mesh

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// scattering is random assignment. Requests then lie evenly over the band, with geometric gaps, and
// a stream is blocked when no idle run on its path is long enough. That chance is averaged over
// the swings of the load, which cause nearly all of a rare loss.
type scattering struct {
	*packing
	// By place, the carried requests times their widths to the powers 0, 1 and 2.
	requests, slots, squares []float64
	// feedback is, by fibre, how strongly blocking pulls a swing of its load back.
	feedback     []float64
	busy, starts risks
}

func newScattering(m *packing) *scattering {
	vector := func() []float64 { return make([]float64, m.places) }
	return &scattering{m, vector(), vector(), vector(), make([]float64, m.fibres), m.newRisks(), m.newRisks()}
}

func (m *scattering) update(context.Context) (residual float64) {
	clear(m.requests)
	clear(m.slots)
	clear(m.squares)
	for i, s := range m.Streams {
		width := float64(s.Width)
		m.spread(m.requests, s.Path, m.carried[i])
		m.spread(m.slots, s.Path, m.carried[i]*width)
		m.spread(m.squares, s.Path, m.carried[i]*width*width)
	}
	busy, starts := make([]float64, m.places), make([]float64, m.places)
	for place := range int32(m.places) {
		busy[place], starts[place] = share(m.slots[place], m.size(place)), share(m.requests[place], m.idle(place)+m.requests[place])
	}
	m.set(m.busy, busy)
	m.set(m.starts, starts)
	feedback := make([]float64, m.fibres)
	for i, s := range m.Streams {
		var rise float64
		m.blocked[i], rise = m.block(i)
		for _, f := range m.Paths[s.Path] {
			perRequest, perSlot := m.slope(f, s.Width)
			feedback[f] += m.offered[i] * rise * float64(s.Width) * (perRequest*m.slots[f]/(m.squares[f]+1e-300) + perSlot)
		}
	}
	for f := range feedback {
		m.feedback[f] += damping * (feedback[f] - m.feedback[f])
	}
	return m.carry(feedback)
}

// carry moves the carried loads by Newton's step for each stream alone, but lets no fibre lose over half of its idle slots.
func (m *scattering) carry(feedback []float64) (residual float64) {
	steps, growth, total := make([]float64, len(m.Streams)), make([]float64, m.fibres), 1e-300
	for i, s := range m.Streams {
		gap, stiffness := m.offered[i]*(1-m.blocked[i])-m.carried[i], 1.0
		for _, f := range m.Paths[s.Path] {
			stiffness += max(feedback[f], m.feedback[f])
		}
		residual, total, steps[i] = residual+math.Abs(gap), total+m.carried[i], gap/stiffness
		for _, f := range m.Paths[s.Path] {
			growth[f] += max(steps[i], 0) * float64(s.Width)
		}
	}
	for i, s := range m.Streams {
		allowed := 1.0
		for _, f := range m.Paths[s.Path] {
			if steps[i] > 0 {
				allowed = min(allowed, m.idle(f)/2/growth[f])
			}
		}
		m.carried[i] += allowed * steps[i]
	}
	return residual / total
}

// size is the slots of a fibre, or those that both fibres of a turn have.
func (m *scattering) size(place int32) float64 {
	if int(place) < m.fibres {
		return float64(m.Slots[place])
	}
	ends := m.ends[int(place)-m.fibres]
	return float64(min(m.Slots[ends[0]], m.Slots[ends[1]]))
}

func (m *scattering) idle(place int32) float64 { return max(m.size(place)-m.slots[place], 1e-3) }

// slope is what one more request in a place takes off the logarithm of the room for a width.
func (m *scattering) slope(place int32, width int) (perRequest, perSlot float64) {
	rest := float64(width-1) / m.idle(place)
	return rest, (1 + rest*m.requests[place]) / m.idle(place)
}

// block gives a stream's blocking, and its rise as the logarithm of the room falls.
func (m *scattering) block(i int) (blocked, rise float64) {
	s := m.Streams[i]
	_, idle := m.along(m.busy, s.Path)
	ends, goesOn := m.along(m.starts, s.Path)
	fits := min(idle*math.Pow(goesOn, float64(s.Width-1)), 1-1e-16)
	// A request gets as far as a slot if the last was busy, or part of a run that is too short.
	waiting := 1 - fits*(1+float64(s.Width-1)*ends)
	room := -math.Log1p(-fits) - float64(m.bands[s.Path]-s.Width)*math.Log1p(-min(share(fits*ends, waiting), 1-1e-16))
	variance, shift, bend := m.swings(i)
	if !(variance > 1e-12 && room > 0) {
		return math.Exp(-room), math.Exp(-room) * room
	}
	// The room falls as a power of the idle slots, which are Gaussian.
	power, deviation, positions := variance*variance/bend, math.Sqrt(variance), float64(m.bands[s.Path])/float64(s.Width)
	usual, total := -math.Expm1(-room/positions)*math.Exp(variance/(2*power)-shift), 0.0
	for node, weight := range swingWeights {
		x := firstSwing + swingStep*float64(node)
		fits := min(1-1e-16, usual*math.Exp(power*math.Log1p(-min(deviation*x/power, 1))))
		fails := weight * math.Exp(positions*math.Log1p(-fits))
		blocked, rise, total = blocked+fails, rise+fails*x, total+weight
	}
	return blocked / total, max(rise, 0) / total / deviation
}

// The swings run from firstSwing standard deviations up.
const firstSwing, swingStep = -3.5, 0.5

var swingWeights = func() (weights [25]float64) {
	for node := range weights {
		weights[node] = distuv.UnitNormal.Prob(firstSwing + swingStep*float64(node))
	}
	return weights
}()

// swings gives the variance of the logarithm of a stream's room, less what independent slots already
// have, with the shift and the bend that its curvature adds. Each fibre is blamed for its part.
func (m *scattering) swings(i int) (variance, shift, bend float64) {
	s, parts := m.Streams[i], m.blame[i]
	path := m.Paths[s.Path]
	square := func(place int32, a, b float64) float64 {
		return a*a*m.requests[place] + 2*a*b*m.slots[place] + b*b*m.squares[place]
	}
	for hop, f := range path {
		a, b := m.slope(f, s.Width)
		parts[hop] = square(f, a, b)
	}
	for hop, step := range m.steps[s.Path] { // a request on both fibres of a turn counts once
		turn := m.turn(step)
		a1, b1 := m.slope(path[hop], s.Width)
		a2, b2 := m.slope(path[hop+1], s.Width)
		a3, b3 := m.slope(turn, s.Width)
		first, second := square(turn, a1, b1), square(turn, a2, b2)
		change := square(turn, a1+a2-a3, b1+b2-b3)/(first+second+1e-300) - 1
		parts[hop], parts[hop+1] = max(0, parts[hop]+change*first), max(0, parts[hop+1]+change*second)
	}
	for hop, f := range path {
		idle := m.idle(f) / m.size(f)
		independent := idle * (idle + m.requests[f]/m.size(f))
		parts[hop] *= max(0, (1+m.surplus[f]/(m.squares[f]+1e-300))/(1+m.feedback[f])-independent)
		gaps := float64(s.Width-1) * m.requests[f] / (1 - idle + 1e-300) / m.idle(f)
		curvature := (1 + 2*gaps) / (1 + gaps) / (1 + gaps)
		variance, shift, bend = variance+parts[hop], shift+parts[hop]*curvature/2, bend+parts[hop]*parts[hop]*curvature
	}
	for hop := range parts {
		parts[hop] = math.Sqrt(parts[hop]) // the variables add by their deviations
	}
	return variance, shift, bend
}
