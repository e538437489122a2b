package node

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// poolPhases is how many counts of unconverted packets the pool's chain aims to keep.
const poolPhases = 32

// A pool is a chain on the converted (level) and unconverted (phase) packets of
// all the fibres that share one set of converters.
type pool struct {
	Switch
	members []member
	// traffic is the share of all packets that go to its fibres.
	traffic            float64
	fibres, converters int

	// The phases stand for first, first+step, … up to last unconverted packets,
	// chosen when their mean was centre.
	first, step, last int
	centre            float64

	demands []demand // by packets in all
	// By level, the mean share of the free channels that are not still sending a
	// packet which the pool refused.
	unrefused []float64
}

// A demand describes the arrivals, given the packets in all.
type demand struct {
	free               float64 // channels that can send, before the refused ones are left out
	collides, requests linear
}

// A member is some fibres of one kind.
type member struct {
	*fibre
	fibres int
}

func newPool(converters int, members ...member) *pool {
	p := &pool{Switch: members[0].Switch, members: members, centre: math.Inf(1)}
	for _, m := range members {
		p.fibres, p.traffic = p.fibres+m.fibres, p.traffic+m.share*float64(m.fibres)
	}
	p.converters = min(converters, p.capacity())
	p.unrefused = slices.Repeat([]float64{1}, p.converters+1)
	return p
}

func (p *pool) capacity() int { return p.fibres * p.Wavelengths }

// update sets the chance, in each of the fibre's states, that a packet finds the
// pool empty.
func (p *pool) update(ctx context.Context) error {
	if p.converters == 0 || p.converters == p.capacity() {
		return nil
	}
	p.choosePhases()
	chain := p.chain()
	if err := chain.Check(usualRounds); err != nil {
		return err
	}
	if err := checkWork(fmt.Sprintf("%d channels on one pool", p.capacity()), math.Pow(float64(p.capacity()), 2)/2); err != nil {
		return err
	}
	splits := make([]split, len(p.members))
	for i, m := range p.members {
		var err error
		if splits[i], err = newSplit(ctx, m, p.members); err != nil {
			return err
		}
	}
	p.setDemands(splits)
	shares, err := markov.Solve(ctx, chain)
	if err != nil {
		return err
	}
	p.setPoolEmpty(splits, shares)
	return p.setUnrefused(shares)
}

func (p *pool) choosePhases() {
	mean := 0.0
	for _, m := range p.members {
		mean += float64(m.fibres) * m.mean(func(busy int, st *fibreState) float64 { return float64(busy) - st.converted })
	}
	spread := math.Sqrt(mean + 1) // the count varies less than a Poisson one
	if math.Abs(mean-p.centre) < spread/2 {
		return // phases that moved with every round could keep the rounds from settling
	}
	// The upper side is the wider, since the pool empties when the switch is busy.
	p.centre = mean
	p.first = int(max(0, mean-6*spread))
	p.last = min(p.capacity(), int(mean+9*spread))
	// A step above one packet per fibre would skip some of the fibre's states.
	p.step = min((p.last-p.first)/poolPhases+1, p.fibres)
}

func (p *pool) setDemands(splits []split) {
	p.demands = make([]demand, p.capacity()+1)
	for total := range p.capacity() {
		d, converted := demand{free: float64(p.channels() - total)}, 0.0
		for k, m := range p.members {
			fibres, part := float64(m.fibres), m.share/p.traffic
			for i, share := range splits[k].given(total) {
				st := &m.states[i]
				d.free -= share * (st.dumping - st.refused) * fibres
				// A fibre takes converted packets in proportion to its own mean, and
				// refused channels in proportion to its traffic.
				converted += share * st.converted * fibres
				collides := linear{st.collision.base, st.collision.perConverted * st.converted, st.collision.perRefused * part}
				d.collides = d.collides.plus(share*part*fibres, collides)
				d.requests = d.requests.plus(share*part*fibres*(1-st.rangeFull), collides)
			}
		}
		d.collides.perConverted = ratio(d.collides.perConverted, converted)
		d.requests.perConverted = ratio(d.requests.perConverted, converted)
		d.free = max(0, d.free)
		p.demands[total] = d
	}
}

// arrivals returns a state's arrival rate, and the shares of it that need no
// converter and that ask for one.
func (p *pool) arrivals(converted, unconverted int) (rate, direct, requests float64) {
	d := &p.demands[converted+unconverted]
	rate = p.perChannel(p.traffic) * d.free * p.unrefused[converted]
	refused := d.free * (1 - p.unrefused[converted])
	return rate, 1 - d.collides.at(float64(converted), refused), d.requests.at(float64(converted), refused)
}

func (p *pool) chain() markov.Chain {
	phases := func(converted int) int { return (min(p.last, p.capacity()-converted)-p.first)/p.step + 1 }
	return markov.Chain{
		Levels: min(p.converters, p.capacity()-p.first) + 1,
		Phases: phases,
		Transitions: func(converted, phase int, add func(int, int, float64)) {
			unconverted := p.first + phase*p.step
			if converted < p.converters {
				rate, _, requests := p.arrivals(converted, unconverted)
				add(converted+1, phase, rate*requests)
			}
			add(converted-1, phase, float64(converted))
			births := func(u int) float64 {
				rate, direct, _ := p.arrivals(converted, u)
				return rate * direct
			}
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

// setPoolEmpty hands the requests and refusals at each total back to the fibre's states.
func (p *pool) setPoolEmpty(splits []split, shares [][]float64) {
	asked, refused := make([]float64, len(p.demands)), make([]float64, len(p.demands))
	for converted, level := range shares {
		for phase, share := range level {
			unconverted := p.first + phase*p.step
			rate, _, requests := p.arrivals(converted, unconverted)
			asked[converted+unconverted] += share * rate * requests
			if converted == p.converters {
				refused[converted+unconverted] += share * rate * requests
			}
		}
	}
	for k, m := range p.members {
		p.handBack(m.states, splits[k], splits, asked, refused)
	}
}

func (p *pool) handBack(states []fibreState, own split, splits []split, asked, refused []float64) {
	askedHere, refusedHere := make([]float64, len(states)), make([]float64, len(states))
	for total := range asked {
		requests := 0.0
		for k, m := range p.members {
			for i, share := range splits[k].given(total) {
				requests += m.traffic() * share * m.states[i].requests()
			}
		}
		if from := own.given(total); requests > tiny {
			floats.AddScaled(askedHere, asked[total]/requests, from)
			floats.AddScaled(refusedHere, refused[total]/requests, from)
		}
	}
	for i := range states {
		states[i].poolEmpty = clamp(ratio(refusedHere[i], askedHere[i]))
	}
}

// setUnrefused balances the flows of refused channels between the levels. They
// gather while the pool is empty, and so lower the demand just then.
func (p *pool) setUnrefused(shares [][]float64) error {
	// By level, the request rates of one channel and of all the others, were none refused.
	own, others := make([]float64, len(shares)), make([]float64, len(shares))
	for converted, level := range shares {
		total := floats.Sum(level)
		for phase, share := range level {
			unconverted := p.first + phase*p.step
			_, _, requests := p.arrivals(converted, unconverted)
			perChannel := ratio(share, total) * p.perChannel(p.traffic) * requests
			own[converted] += perChannel
			others[converted] += perChannel * max(0, p.demands[converted+unconverted].free-1)
		}
	}
	balance := newMeanBalance(len(shares))
	for range maxSteps {
		top := len(shares) - 1
		balance.set(top, float64(top), 0, 1+own[top], 1)
		for converted, share := range p.unrefused[:top] {
			// The rate up depends on the share itself. Newton's term for that is
			// needed near full load, where substitution oscillates.
			slope := others[converted] * max(0, share-p.unrefused[converted+1])
			balance.set(converted, float64(converted), others[converted]*share, 1+slope, 1+slope*share)
		}
		next, err := balance.solve()
		if err != nil {
			return err
		}
		change := 0.0
		for converted, share := range next {
			change = max(change, math.Abs(share/p.unrefused[converted]-1))
		}
		copy(p.unrefused, next)
		if change < stepTolerance {
			return nil
		}
	}
	return fmt.Errorf("%w: the pool's refused channels still change after %d steps", markov.ErrNoConvergence, maxSteps)
}
