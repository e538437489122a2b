package node

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// A fibre is a birth-death chain on the busy wavelengths of one output fibre.
// The rest of its state enters through means, given that count.
type fibre struct {
	Switch
	// It stands for count fibres, each of which gets that share of the packets.
	count     int
	share     float64
	states    []fibreState // by busy wavelengths
	scattered []float64    // see scatteredRangeFull
	pool      *pool

	avoidance float64 // multiplies the odds of a collision; set by updateAvoidance
	// These are the policy's effects on the chance of a collision, as shares of its complement; set by updateShelter.
	shelter linear
	spent   float64 // for each converted packet beyond the state's mean

	clustering float64 // multiplies the odds of a full range; set by windows.update
	search     search  // for it

	returns float64                                           // share of off periods that take no time, in the view of one wavelength
	brief   struct{ fibreFull, rangeFull, poolEmpty float64 } // multiply the losses; set by setBriefReturns
}

type fibreState struct {
	logWeight, share float64 // the state's probability

	idle      float64 // mean share of the channels without a wavelength here that are off
	converted float64 // mean converted packets
	dumping   float64 // mean channels still sending a packet that this fibre lost
	refused   float64 // those of them that were refused a converter

	arrivals  float64 // rate
	collision linear  // the chance that an arrival finds its own wavelength busy
	perPair   float64 // adds to it for each ordered pair of converted packets beyond their mean
	rangeFull float64 // given a collision
	poolEmpty float64 // given a collision and room in range; set by pool.update
}

// linear is a probability that depends on the converted packets and on the
// channels that were refused a converter.
type linear struct{ base, perConverted, perRefused float64 }

func (l linear) at(converted, refused float64) float64 {
	return clamp(l.base + l.perConverted*converted + l.perRefused*refused)
}

func (l linear) plus(weight float64, m linear) linear {
	return linear{l.base + weight*m.base, l.perConverted + weight*m.perConverted, l.perRefused + weight*m.perRefused}
}

// These are shares of the state's arrivals.
func (st *fibreState) collides() float64 { return st.collision.at(st.converted, st.refused) }
func (st *fibreState) requests() float64 { return st.collides() * (1 - st.rangeFull) }
func (st *fibreState) converts() float64 { return st.requests() * (1 - st.poolEmpty) }
func (st *fibreState) admits() float64   { return 1 - st.collides() + st.converts() }

func newFibre(s Switch, count int, share float64) *fibre {
	f := &fibre{Switch: s, count: count, share: share, states: make([]fibreState, s.Wavelengths+1), scattered: s.scatteredRangeFull(), avoidance: 1, clustering: 1}
	f.returns, f.brief.fibreFull, f.brief.rangeFull, f.brief.poolEmpty = s.source().ReturnForOverlap(), 1, 1, 1
	for i := range f.states {
		f.states[i].idle = 1 - s.Load
		if s.Converters == 0 {
			f.states[i].poolEmpty = 1
		}
	}
	return f
}

// perChannel is the rate of arrivals to a set of fibres from a channel that is
// not sending to them; it may be off or sending elsewhere.
func (s Switch) perChannel(shareOfPackets float64) float64 {
	share := s.Load * shareOfPackets
	return share / (1 - share)
}

// offered is the load on one of the fibre's wavelengths.
func (f *fibre) offered() float64 { return f.Load * f.share * float64(f.Fibres) }

// occupancy is the share of time that a wavelength is busy.
func (f *fibre) occupancy() float64 { return min(f.offered()*(1-f.result().Blocking), 1) }

// traffic is the share of all packets that go to the fibres which it stands for.
func (f *fibre) traffic() float64 { return f.share * float64(f.count) }

// affinity concerns a packet that was converted or lost, and so found its own
// wavelength busy. It is the odds that this wavelength is still, or again, busy,
// relative to the odds for any other.
func (s Switch) affinity(occupancy float64) float64 {
	return (1-occupancy)/max(occupancy, tiny) + float64(s.Fibres-1)/float64(s.Fibres)
}

// solve iterates between the chain and its conditional means.
func (f *fibre) solve(ctx context.Context) error {
	for range maxSteps {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.setRates()
		f.setShares()
		change, err := f.setMeans()
		if err != nil || change < stepTolerance {
			return err
		}
	}
	return fmt.Errorf("%w: the fibre's chain still changes after %d steps", markov.ErrNoConvergence, maxSteps)
}

func (f *fibre) setRates() {
	n, m := float64(f.Fibres), float64(f.Wavelengths)
	affinity := f.affinity(f.occupancy())
	for i := range f.states {
		st, busy := &f.states[i], float64(i)
		free := max(n*m-busy-st.dumping, 0)
		st.arrivals = f.perIdleChannel() * f.share * st.idle * (n*m - busy)
		full := f.scattered[i] * f.clustering
		st.rangeFull = full / (1 - f.scattered[i] + full)
		if f.UniformWavelength || i == 0 || i == f.Wavelengths || free == 0 {
			st.collision = linear{base: busy / m}
			continue
		}
		// Of the N channels on each busy wavelength, leave out those sending here.
		// away and home are the chances that such a channel's wavelength is idle, busy.
		convertedAway := (m - busy) / (m - busy + (busy-1)*affinity)
		dumpingHome := busy * affinity / (m - busy + busy*affinity)
		p := clamp((busy*(n-1) + convertedAway*st.converted - dumpingHome*st.dumping) / free)

		// The pool's chain needs to know how p moves with the two means.
		perConverted, perRefused := convertedAway/free, (p-dumpingHome)/free
		st.perPair = pairExcess(busy, convertedAway) * perConverted
		collision := linear{p - perConverted*st.converted - perRefused*st.refused, perConverted, perRefused}
		policy := f.shelter.plus(f.spent, linear{base: st.converted, perConverted: -1})
		st.collision = linear{}.plus(f.avoidance/(1-p+f.avoidance*p), collision).plus(1-p, policy)
	}
}

// pairExcess bends the count of converted packets whose own wavelength is idle. A packet's wavelength is mostly
// held by an older one, so its odds of conversion rise with its rank in age. Where more are converted than
// usual, old ones are among them, and what those met has left.
func pairExcess(busy, away float64) float64 {
	if busy < 2 {
		return 0
	}
	spread := (1 - away) * (1 - away) * (busy + 1) / (3 * (busy - 1)) // the variance of those odds, over their squared mean
	return ratio(spread, (1-spread)*(busy-1))
}

func (f *fibre) setShares() {
	shares := make([]float64, len(f.states))
	for i := 1; i < len(shares); i++ {
		below := &f.states[i-1]
		shares[i] = shares[i-1] + math.Log(below.arrivals*below.admits()/float64(i))
		f.states[i].logWeight = shares[i]
	}
	markov.FromLogs(shares)
	for i, share := range shares {
		f.states[i].share = share
	}
}

// setMeans balances the flows of channels and of converted packets between the
// states. It returns the largest change in any share.
func (f *fibre) setMeans() (float64, error) {
	size := len(f.states)
	idle, dumping, refused, converted := newMeanBalance(size), newMeanBalance(size), newMeanBalance(size), newMeanBalance(size)
	converted.set(0, 0, 0, 1, 0)
	for i := range f.states {
		st, busy := &f.states[i], float64(i)
		births, perChannel := st.arrivals*st.admits(), f.perIdleChannel()*f.share*st.idle
		// These are shares of the channels without a wavelength here. A channel sees
		// only the births that the others cause.
		others := max(0, births-perChannel*st.admits())
		idle.set(i, busy, others, 1+f.perIdleChannel()*(1-st.admits()*f.share), 1)
		dumping.set(i, busy, others, 1, perChannel*(1-st.admits()))
		refused.set(i, busy, others, 1, perChannel*st.requests()*st.poolEmpty)
		if i > 0 { // a share of the busy wavelengths, of which one is new on each birth
			below := &f.states[i-1]
			converted.set(i, busy-1, births, 1, ratio(below.converts(), below.admits()))
		}
	}
	idleShare, err1 := idle.solve()
	dumpingShare, err2 := dumping.solve()
	refusedShare, err3 := refused.solve()
	convertedShare, err4 := converted.solve()
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		return 0, err
	}
	change := 0.0
	for i := range f.states {
		st, channels := &f.states[i], float64(f.channels()-i)
		meanConverted := convertedShare[i] * float64(i)
		change = max(change, math.Abs(idleShare[i]/st.idle-1), math.Abs(meanConverted-st.converted)/float64(f.Wavelengths))
		st.idle = math.Sqrt(st.idle * idleShare[i]) // a whole step overshoots near full load
		st.dumping, st.refused, st.converted = dumpingShare[i]*channels, refusedShare[i]*channels, meanConverted
	}
	return change, nil
}

// mean averages a function of the state over time.
func (f *fibre) mean(of func(busy int, st *fibreState) float64) float64 {
	sum := 0.0
	for i := range f.states {
		sum += f.states[i].share * of(i, &f.states[i])
	}
	return sum
}

func (f *fibre) result() Result { return f.Switch.result(f.outcomes()) }

// outcomes are shares of the fibre's own arrivals.
func (f *fibre) outcomes() (fibreFull, rangeFull, poolEmpty, converted float64) {
	arrivals := 0.0
	for i := range f.Wavelengths {
		st := &f.states[i]
		flow := st.share * st.arrivals
		arrivals += flow
		rangeFull += flow * st.collides() * st.rangeFull
		poolEmpty += flow * st.requests() * st.poolEmpty
		converted += flow * st.converts()
	}
	last := &f.states[f.Wavelengths]
	fibreFull = last.share * last.arrivals
	arrivals += fibreFull
	return ratio(f.brief.fibreFull*fibreFull, arrivals), ratio(f.brief.rangeFull*rangeFull, arrivals), ratio(f.brief.poolEmpty*poolEmpty, arrivals), ratio(converted, arrivals)
}
