package node

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/analytic/internal/period"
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
	// returns is the share of off periods that take no time, and repeats the share
	// of those whose packet meets just what the last one met.
	returns, repeats float64

	// The phases stand for first, first+step, … up to last unconverted packets,
	// and the levels for fewest converted ones and more. They were chosen when the two had those means.
	first, step, last, fewest int
	unconverted, converted    float64

	demands []demand // by packets in all
	// By level, the mean share of the free channels that are not still sending a
	// packet which the pool refused.
	unrefused []float64
}

// A demand describes the arrivals, given the packets in all.
type demand struct {
	free               float64 // channels that can send, before the refused ones are left out
	collides, requests linear
	perPair, pairs     float64 // as in a fibreState, and the mean number of pairs
}

// A member is some fibres of one kind.
type member struct {
	*fibre
	fibres int
}

func newPool(converters int, members ...member) *pool {
	p := &pool{Switch: members[0].Switch, members: members, unconverted: math.Inf(1)}
	for _, m := range members {
		p.fibres, p.traffic = p.fibres+m.fibres, p.traffic+m.share*float64(m.fibres)
		m.pool = p
	}
	if p.fibres == p.Fibres {
		p.traffic = 1 // without the rounding of that sum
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
	p.chooseStates()
	p.setReturns()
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

func (p *pool) setReturns() {
	// Some of the returns only stand for the spread of packet lengths. Returns come from the packets that are
	// present, so those must fade where an empty pool needs far more packets than are usually there.
	source := p.source()
	all := source.Thinned(p.traffic).ReturnForOverflow()
	source.On = period.Shape{}
	fromOff := source.Thinned(p.traffic).ReturnForOverflow()
	usual := float64(p.channels()) * p.Load * p.traffic
	p.returns = fromOff + (all-fromOff)*usual/(usual+max(0, float64(p.converters)-usual*p.requests()))

	// A return to the same fibre may find its wavelength as it last found it.
	p.repeats = 0
	for _, m := range p.members {
		if !p.UniformWavelength {
			busy := m.occupancy()
			stillBusy := busy * m.affinity(busy) / (1 - busy + busy*m.affinity(busy))
			part := m.share / p.traffic
			p.repeats += float64(m.fibres) * part * part * stillBusy
		}
	}
}

// asksAgain is the chance that a channel whose last packet asked for a converter does so on its return.
func (p *pool) asksAgain(requests float64) float64 { return p.repeats + (1-p.repeats)*requests }

// requests is the share of the packets for its fibres that ask for a converter.
func (p *pool) requests() (share float64) {
	for _, m := range p.members {
		share += float64(m.fibres) * m.mean(func(_ int, st *fibreState) float64 { return st.arrivals * st.requests() })
	}
	return share / (float64(p.channels()) * p.Load * p.traffic)
}

func (p *pool) chooseStates() {
	var unconverted, converted float64
	for _, m := range p.members {
		unconverted += float64(m.fibres) * m.mean(func(busy int, st *fibreState) float64 { return float64(busy) - st.converted })
		converted += float64(m.fibres) * m.mean(func(_ int, st *fibreState) float64 { return st.converted })
	}
	converted = min(converted, float64(p.converters))
	spread := math.Sqrt(unconverted + 1) // the count varies less than a Poisson one
	if math.Abs(unconverted-p.unconverted) < spread/2 && converted >= p.converted-math.Sqrt(converted+1) {
		return // states that moved with every round could keep the rounds from settling
	}
	// The upper side is the wider, since the pool empties when the switch is busy.
	p.unconverted, p.converted = unconverted, converted
	p.fewest = int(max(0, converted-9*math.Sqrt(converted+1))) // that count can vary more
	p.first = int(max(0, unconverted-6*spread))
	p.last = min(p.capacity(), int(unconverted+9*spread))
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
				d.perPair += share * part * fibres * st.perPair * st.converted * st.converted * (1 - 1/float64(max(i, 1)))
				d.collides = d.collides.plus(share*part*fibres, collides)
				d.requests = d.requests.plus(share*part*fibres*(1-st.rangeFull), collides)
			}
		}
		d.collides.perConverted = ratio(d.collides.perConverted, converted)
		d.requests.perConverted = ratio(d.requests.perConverted, converted)
		d.pairs = converted * converted * (1 - 1/float64(max(total, 1)))
		d.perPair = ratio(d.perPair, d.pairs)
		d.free = max(0, d.free)
		p.demands[total] = d
	}
}

// flows are the rates of a state's events. A packet whose channel returns at once either repeats
// its way, which changes nothing, or is decided anew.
type flows struct {
	direct, requests               float64 // arrivals that need no converter, and that ask for one
	convertedEnds, unconvertedEnds float64 // all that leave their count, the next two included
	toUnconverted, toConverted     float64 // returns that change sides, or ask to
}

// chances returns the shares of arrivals that need no converter and that ask for one.
func (p *pool) chances(converted, unconverted int) (direct, requests float64) {
	d := &p.demands[converted+unconverted]
	refused := d.free * (1 - p.unrefused[converted])
	collides, requests := d.collides.at(float64(converted), refused), d.requests.at(float64(converted), refused)
	bent := clamp(collides + d.perPair*(float64(converted*(converted-1))-d.pairs))
	return 1 - bent, requests * ratio(bent, collides)
}

func (p *pool) flows(converted, unconverted int) flows {
	total := converted + unconverted
	f := flows{convertedEnds: float64(converted) * (1 - p.returns), unconvertedEnds: float64(unconverted) * (1 - p.returns)}
	if total < p.capacity() {
		idle := p.demands[total].free * p.unrefused[converted]
		rate := p.perChannel(p.traffic)*(1-p.returns)*idle + p.returns*(float64(p.channels()-total)-idle)
		direct, requests := p.chances(converted, unconverted)
		repeated := p.returns * p.repeats * (p.demands[total].free - idle) // refused packets that ask again
		f.direct, f.requests = (rate-repeated)*direct, (rate-repeated)*requests+repeated
	}
	anew := p.returns * (1 - p.repeats)
	if anew != 0 && converted > 0 {
		direct, requests := p.chances(converted-1, unconverted)
		f.toUnconverted = anew * float64(converted) * direct
		f.convertedEnds += anew * float64(converted) * (1 - requests)
	}
	if anew != 0 && unconverted > 0 {
		direct, requests := p.chances(converted, unconverted-1)
		f.toConverted = anew * float64(unconverted) * requests
		f.unconvertedEnds += anew * float64(unconverted) * (1 - direct)
	}
	return f
}

func (p *pool) chain() markov.Chain {
	levels := min(p.converters, p.capacity()-p.first) - p.fewest + 1
	mostUnconverted := func(level int) int { return min(p.last, p.capacity()-p.fewest-level) }
	exists := func(level, phase int) bool {
		return level >= 0 && level < levels && phase >= 0 && p.first+phase*p.step <= mostUnconverted(level)
	}
	// A level's states share its flows.
	row, rowLevel := make([]flows, p.last+1), -1
	return markov.Chain{
		Levels: levels,
		Phases: func(level int) int { return (mostUnconverted(level)-p.first)/p.step + 1 },
		Signed: p.returns != 0,
		Transitions: func(level, phase int, add func(int, int, float64)) {
			if level != rowLevel {
				for u := p.first; u <= mostUnconverted(level); u++ {
					row[u] = p.flows(p.fewest+level, u)
				}
				rowLevel = level
			}
			move := func(up, across int, rate float64) {
				if exists(level+up, phase+across) {
					add(level+up, phase+across, rate)
				}
			}
			unconverted := p.first + phase*p.step
			here := row[unconverted]
			move(1, 0, here.requests+here.toConverted)
			move(-1, 0, here.convertedEnds)
			rates := func(u int) (births, deaths float64) {
				return row[u].direct + row[u].toUnconverted, row[u].unconvertedEnds
			}
			for _, across := range [2]int{1, -1} {
				if exists(level, phase+across) {
					move(0, across, stepRate(unconverted, across, p.step, rates))
				}
				// A change of sides has so far moved each count alone. This joins the two moves. One
				// packet is a part of a step, which is interpolated on a parabola.
				for i, rate := range [2]float64{here.toUnconverted, here.toConverted} {
					up := 2*i - 1
					if part := float64(-up*across) / float64(p.step); rate != 0 && exists(level+up, phase+across) {
						rate *= part * (part + 1) / 2
						move(up, across, rate)
						move(up, 0, -rate)
						move(0, across, -rate)
					}
				}
			}
		},
	}
}

// stepRate is the rate at which a birth-death chain, watched only at every
// step-th state, moves one step in the given direction: the rate of setting out
// times the gambler's chance of arriving, shared among the step's states.
func stepRate(from, direction, step int, rates func(int) (births, deaths float64)) float64 {
	at := func(k int) (onward, back float64) {
		if onward, back = rates(from + k*direction); direction < 0 {
			return back, onward
		}
		return onward, back
	}
	odds, sum := 1.0, 1.0
	for k := 1; k < step; k++ {
		onward, back := at(k)
		if onward <= 0 {
			return 0
		}
		odds *= max(back, 0) / onward
		sum += odds
	}
	onward, _ := at(0)
	return onward / (sum * float64(step))
}

// setPoolEmpty hands the requests and refusals at each total back to the fibre's states.
func (p *pool) setPoolEmpty(splits []split, shares [][]float64) {
	asked, refused := make([]float64, len(p.demands)), make([]float64, len(p.demands))
	for level := range shares {
		for phase, share := range shares[level] {
			converted, unconverted := p.fewest+level, p.first+phase*p.step
			f, total := p.flows(converted, unconverted), converted+unconverted
			others := max(total-1, 0) // what a returning channel finds
			asked[total] += share * f.requests
			asked[others] += share * (f.toConverted + float64(converted) - f.convertedEnds)
			if converted == p.converters {
				refused[total] += share * f.requests
				refused[others] += share * f.toConverted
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
	// A level's rates of requests, from one free channel and from all the others, are linear in the share.
	type line struct{ base, slope float64 }
	own, others, down := make([]line, len(shares)), make([]line, len(shares)), make([]float64, len(shares))
	for level := range shares {
		total := floats.Sum(shares[level])
		for phase, share := range shares[level] {
			converted, unconverted := p.fewest+level, p.first+phase*p.step
			_, requests := p.chances(converted, unconverted)
			f, free, weight := p.flows(converted, unconverted), p.demands[converted+unconverted].free, ratio(share, total)
			again := p.returns * p.asksAgain(requests)
			base := weight * (again + f.toConverted/max(free, 1))
			slope := weight * (p.perChannel(p.traffic)*(1-p.returns)*requests - again)
			own[level] = line{own[level].base + base, own[level].slope + slope}
			others[level] = line{others[level].base + base*max(0, free-1), others[level].slope + slope*max(0, free-1)}
			down[level] += weight * f.convertedEnds
		}
	}
	down[0] = 0
	balance, unrefused := newMeanBalance(len(shares)), p.unrefused[p.fewest:]
	for range maxSteps {
		top := len(shares) - 1
		balance.set(top, down[top], 0, 1+own[top].slope, 1-own[top].base)
		for level, share := range unrefused[:top] {
			// The rate up depends on the share itself. Newton's term for that is
			// needed near full load, where substitution oscillates.
			up := others[level]
			slope := max(0, up.slope) * max(0, share-unrefused[level+1])
			balance.set(level, down[level], max(0, up.base+up.slope*share), 1+slope, 1+slope*share)
		}
		next, err := balance.solve()
		if err != nil {
			return err
		}
		change := 0.0
		for level, share := range next {
			change = max(change, math.Abs(share/unrefused[level]-1))
		}
		copy(unrefused, next)
		if change < stepTolerance {
			return nil
		}
	}
	return fmt.Errorf("%w: the pool's refused channels still change after %d steps", markov.ErrNoConvergence, maxSteps)
}
