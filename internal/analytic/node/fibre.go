package node

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/lambdaloss/lambdaloss/internal/analytic/markov"
)

// A fibre is a birth-death chain on the busy wavelengths of one output fibre.
// The rest of its state enters through means, given that count.
type fibre struct {
	Switch
	states     []fibreState // by busy wavelengths
	scattered  []float64    // see scatteredRangeFull
	clustering float64      // multiplies the odds of a full range
}

type fibreState struct {
	logWeight, share float64 // the state's probability
	converted        float64 // mean converted packets
	dumped           float64 // mean channels still sending a packet this fibre lost

	arrivals float64 // rate
	// An arrival finds its wavelength busy with probability
	// collisionBase + collisionSlope × converted packets.
	collisionBase, collisionSlope float64
	rangeFull                     float64 // given a collision
	poolEmpty                     float64 // given a collision and room in range
}

func (st *fibreState) collides() float64 {
	return clamp(st.collisionBase + st.collisionSlope*st.converted)
}

// converts and admits are shares of the state's arrivals.
func (st *fibreState) converts() float64 {
	return st.collides() * (1 - st.rangeFull) * (1 - st.poolEmpty)
}

func (st *fibreState) admits() float64 { return 1 - st.collides() + st.converts() }

func newFibre(s Switch) *fibre {
	f := &fibre{Switch: s, states: make([]fibreState, s.Wavelengths+1), scattered: s.scatteredRangeFull(), clustering: 1}
	if s.Converters == 0 {
		for i := range f.states {
			f.states[i].poolEmpty = 1
		}
	}
	return f
}

// perChannel is the rate of arrivals to a set of fibres from a channel that is
// not sending to them; it may be off or sending elsewhere.
func (s Switch) perChannel(fibres int) float64 {
	share := s.Load * float64(fibres) / float64(s.Fibres)
	return share / (1 - share)
}

// solve iterates between the chain and its conditional means.
func (f *fibre) solve(ctx context.Context) error {
	const maxSteps = 2000
	for range maxSteps {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.setRates()
		f.setShares()
		change, err := f.setMeans()
		if err != nil || change < refinedTolerance/100 {
			return err
		}
	}
	return fmt.Errorf("%w: the fibre's chain still changes after %d steps", markov.ErrNoConvergence, maxSteps)
}

func (f *fibre) setRates() {
	n, m := float64(f.Fibres), float64(f.Wavelengths)
	// A packet that was converted or dumped found its own wavelength busy. That
	// wavelength is still, or again, busy with these odds, relative to any other.
	occupancy := f.Load * (1 - f.result().Blocking)
	affinity := (1-occupancy)/max(occupancy, 1e-100) + (n-1)/n
	for i := range f.states {
		st, busy := &f.states[i], float64(i)
		free := max(n*m-busy-st.dumped, 0)
		st.arrivals = f.perChannel(1) * free
		full := f.scattered[i] * f.clustering
		st.rangeFull = full / (1 - f.scattered[i] + full)
		if f.UniformWavelength || i == 0 || i == f.Wavelengths {
			st.collisionBase = busy / m
			continue
		}
		// Of the N channels on a busy wavelength, leave out those sending here.
		convertedAway := (m - busy) / (m - busy + (busy-1)*affinity)
		dumpedHome := busy * affinity / (m - busy + busy*affinity)
		st.collisionBase = ratio(busy*(n-1)-dumpedHome*st.dumped, free)
		st.collisionSlope = ratio(convertedAway, free)
	}
}

func (f *fibre) setShares() {
	shares := make([]float64, len(f.states))
	for i := 1; i < len(shares); i++ {
		below := &f.states[i-1]
		shares[i] = shares[i-1] + math.Log(below.arrivals*below.admits()/float64(i))
		f.states[i].logWeight = shares[i]
	}
	fromLogs(shares)
	for i, share := range shares {
		f.states[i].share = share
	}
}

// setMeans balances, in each state, the flows of dumping channels and of
// converted packets. It returns the largest change, per wavelength or channel.
func (f *fibre) setMeans() (float64, error) {
	size := len(f.states)
	dumped, converted := newMeanBalance(size), newMeanBalance(size)
	for i := range f.states {
		st, busy := &f.states[i], float64(i)
		births := st.arrivals * st.admits()
		// Each dumping channel takes its own share of the losses away.
		lossPerChannel := f.perChannel(1) * (1 - st.admits())
		dumped.set(i, busy, births, 1+lossPerChannel, lossPerChannel*float64(f.channels()-i))
		if i == 0 {
			converted.set(i, 0, 0, 1, 0)
			continue
		}
		below := &f.states[i-1]
		converted.set(i, busy-1, births, 1, ratio(below.converts(), below.admits()))
	}
	meanDumped, err := dumped.solve()
	if err != nil {
		return 0, err
	}
	convertedShare, err := converted.solve()
	if err != nil {
		return 0, err
	}
	change := 0.0
	for i := range f.states {
		st := &f.states[i]
		d, c := meanDumped[i]-st.dumped, convertedShare[i]*float64(i)-st.converted
		change = max(change, math.Abs(d)/float64(f.channels()), math.Abs(c)/float64(f.Wavelengths))
		st.dumped += d
		st.converted += c
	}
	return change, nil
}

// A meanBalance is the tridiagonal system
// down·(x[i] − x[i−1]) + up·(x[i] − x[i+1]) + decay·x[i] = gain.
type meanBalance struct{ lower, diagonal, upper, gain []float64 }

func newMeanBalance(size int) meanBalance {
	return meanBalance{make([]float64, size), make([]float64, size), make([]float64, size), make([]float64, size)}
}

func (b meanBalance) set(i int, down, up, decay, gain float64) {
	b.lower[i], b.diagonal[i], b.upper[i], b.gain[i] = -down, down+up+decay, -up, gain
}

func (b meanBalance) solve() ([]float64, error) {
	n := len(b.gain)
	var x mat.VecDense
	if err := mat.NewTridiag(n, b.lower[1:], b.diagonal, b.upper[:n-1]).SolveVecTo(&x, false, mat.NewVecDense(n, b.gain)); err != nil {
		return nil, fmt.Errorf("%w: %w", markov.ErrNoConvergence, err)
	}
	return x.RawVector().Data, nil
}

// mean averages a function of the state over time.
func (f *fibre) mean(of func(busy int, st *fibreState) float64) float64 {
	sum := 0.0
	for i := range f.states {
		sum += f.states[i].share * of(i, &f.states[i])
	}
	return sum
}

func (f *fibre) result() Result {
	var arrivals, rangeFull, poolEmpty, converted float64
	for i := range f.Wavelengths {
		st := &f.states[i]
		flow := st.share * st.arrivals
		arrivals += flow
		rangeFull += flow * st.collides() * st.rangeFull
		poolEmpty += flow * st.collides() * (1 - st.rangeFull) * st.poolEmpty
		converted += flow * st.converts()
	}
	last := &f.states[f.Wavelengths]
	fibreFull := last.share * last.arrivals
	arrivals += fibreFull
	return f.Switch.result(ratio(fibreFull, arrivals), ratio(rangeFull, arrivals), ratio(poolEmpty, arrivals), ratio(converted, arrivals))
}
