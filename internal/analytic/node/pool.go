package node

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/internal/analytic/markov"
)

// poolPhases is how many counts of unconverted packets the pool's chain keeps.
const poolPhases = 48

// A pool is a chain on the converted (level) and unconverted (phase) packets of
// all the fibres that share one set of converters.
type pool struct {
	*fibre
	fibres, converters int
	// The phases stand for first, first+step, … up to last unconverted packets.
	first, step, last int

	one, others []float64 // weights of the busy wavelengths on one fibre and on all the others
	demands     []demand  // by packets in all
}

// A demand splits the arrival rate, given the packets in all. Both parts are
// linear in the number of converted packets.
type demand struct {
	arrivals                    float64
	collideBase, collideSlope   float64
	convertsBase, convertsSlope float64
}

// solvePool updates the chance, in each of the fibre's states, that a packet
// finds the pool empty.
func solvePool(ctx context.Context, f *fibre) error {
	p := newPool(f)
	if p.converters == 0 || p.converters >= p.capacity() {
		return nil
	}
	chain := p.chain()
	if err := chain.Check(usualRounds); err != nil {
		return err
	}
	if err := p.setWeights(ctx); err != nil {
		return err
	}
	p.setDemands()
	shares, err := markov.Solve(ctx, chain)
	if err != nil {
		return err
	}
	p.setPoolEmpty(shares)
	return nil
}

func newPool(f *fibre) *pool {
	p := &pool{fibre: f, fibres: f.Fibres, converters: f.Converters}
	if f.PerLink {
		p.fibres, p.converters = 1, f.Converters/f.Fibres
	}
	// The count varies less than a Poisson one. The upper side is the wider since
	// the pool empties when the switch is busy.
	unconverted := float64(p.fibres) * f.mean(func(busy int, st *fibreState) float64 { return float64(busy) - st.converted })
	spread := math.Sqrt(unconverted + 1)
	p.first = int(max(0, unconverted-7*spread))
	p.last = min(p.capacity(), int(unconverted+10*spread))
	p.step = min((p.last-p.first)/poolPhases+1, p.fibres)
	return p
}

func (p *pool) capacity() int { return p.fibres * p.Wavelengths }

// setWeights treats the fibres as independent but for their common channels.
// That factor depends on the total alone, so it drops out given the total.
func (p *pool) setWeights(ctx context.Context) error {
	busy := p.mean(func(busy int, _ *fibreState) float64 { return float64(busy) })
	p.one = make([]float64, len(p.states))
	channelFactor := 0.0
	for i := range p.one {
		p.one[i] = p.states[i].logWeight - channelFactor
		channelFactor += math.Log(float64(p.channels()-i) / (float64(p.channels()) - busy))
	}
	fromLogs(p.one)
	p.others = []float64{1}
	for range p.fibres - 1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		sum := make([]float64, len(p.others)+p.Wavelengths)
		for i, weight := range p.one {
			floats.AddScaled(sum[i:i+len(p.others)], weight, p.others)
		}
		p.others = sum
	}
	return nil
}

// given fills shares with the distribution of one fibre's state, given the total.
func (p *pool) given(total int, shares []float64) {
	clear(shares)
	for i := max(0, total-len(p.others)+1); i <= min(total, p.Wavelengths); i++ {
		shares[i] = p.one[i] * p.others[total-i]
	}
	if floats.Sum(shares) < 1e-290 { // too rare to weigh: spread the packets evenly
		shares[total/p.fibres] = 1
	}
	normalize(shares)
}

func (p *pool) setDemands() {
	fibres, channels := float64(p.fibres), float64(p.channels())
	dumped := fibres * p.mean(func(_ int, st *fibreState) float64 { return st.dumped })
	carried := fibres * p.mean(func(busy int, _ *fibreState) float64 { return float64(busy) })
	perChannel := p.perChannel(p.fibres) * clamp(1-dumped/(channels-carried))

	p.demands = make([]demand, p.capacity()+1)
	shares := make([]float64, len(p.states))
	for total := range p.capacity() {
		p.given(total, shares)
		d, converted := demand{arrivals: perChannel * (channels - float64(total))}, 0.0
		for i, share := range shares {
			st := &p.states[i]
			converted += share * st.converted * fibres
			d.collideBase += share * st.collisionBase
			d.collideSlope += share * st.collisionSlope * st.converted
			d.convertsBase += share * (1 - st.rangeFull) * st.collisionBase
			d.convertsSlope += share * (1 - st.rangeFull) * st.collisionSlope * st.converted
		}
		d.collideSlope, d.convertsSlope = ratio(d.collideSlope, converted), ratio(d.convertsSlope, converted)
		p.demands[total] = d
	}
}

// direct and requests are the rates of packets that need no converter and need one.
func (p *pool) direct(converted, unconverted int) float64 {
	d := &p.demands[converted+unconverted]
	return d.arrivals * clamp(1-d.collideBase-d.collideSlope*float64(converted))
}

func (p *pool) requests(converted, unconverted int) float64 {
	d := &p.demands[converted+unconverted]
	return d.arrivals * clamp(d.convertsBase+d.convertsSlope*float64(converted))
}

func (p *pool) chain() markov.Chain {
	phases := func(converted int) int { return (min(p.last, p.capacity()-converted)-p.first)/p.step + 1 }
	return markov.Chain{
		Levels: min(p.converters, p.capacity()-p.first) + 1,
		Phases: phases,
		Transitions: func(converted, phase int, add func(int, int, float64)) {
			unconverted := p.first + phase*p.step
			if converted < p.converters {
				add(converted+1, phase, p.requests(converted, unconverted))
			}
			add(converted-1, phase, float64(converted))
			births := func(u int) float64 { return p.direct(converted, u) }
			deaths := func(u int) float64 { return float64(u) }
			if phase+1 < phases(converted) {
				add(converted, phase+1, stepRate(unconverted, 1, p.step, births, deaths))
			}
			if phase > 0 {
				add(converted, phase-1, stepRate(unconverted, -1, p.step, deaths, births))
			}
		},
	}
}

// stepRate is the rate at which a birth-death chain, watched only at every
// step-th state, moves one step in the given direction: the rate of setting out
// times the gambler's chance of arriving, shared among the step's states.
func stepRate(from, direction, step int, onward, back func(int) float64) float64 {
	odds, sum := 1.0, 1.0
	for k := 1; k < step; k++ {
		at := from + k*direction
		if onward(at) == 0 {
			return 0
		}
		odds *= back(at) / onward(at)
		sum += odds
	}
	return onward(from) / (sum * float64(step))
}

func (p *pool) setPoolEmpty(shares [][]float64) {
	asked, refused := make([]float64, len(p.demands)), make([]float64, len(p.demands))
	for converted, level := range shares {
		for phase, share := range level {
			unconverted := p.first + phase*p.step
			flow := share * p.requests(converted, unconverted)
			asked[converted+unconverted] += flow
			if converted == p.converters {
				refused[converted+unconverted] += flow
			}
		}
	}
	size := len(p.states)
	askedHere, refusedHere, from := make([]float64, size), make([]float64, size), make([]float64, size)
	for total := range asked {
		p.given(total, from)
		requests := 0.0
		for i, share := range from {
			requests += share * p.states[i].collides() * (1 - p.states[i].rangeFull)
		}
		floats.AddScaled(askedHere, ratio(asked[total], requests), from)
		floats.AddScaled(refusedHere, ratio(refused[total], requests), from)
	}
	for i := range p.states {
		p.states[i].poolEmpty = clamp(ratio(refusedHere[i], askedHere[i]))
	}
}
