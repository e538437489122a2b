package network

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"
)

// The weights of the priced policy. They were tuned together on random networks, grids
// and mixes of sizes, as docs/priced.md tells, and serve for all.
const (
	// A fibre's Erlang chain is offered its fullness times the load at which it would block fullBlocking.
	fullBlocking = 0.03
	// It has fewer circuits than connections fit, since their sizes vary and they come in bursts from other paths.
	circuitsPerConnection = 0.5
	// The chain's price is tempered by this power, since a request that a fibre turns away has other paths.
	tempering = 0.5
	// These raise the price of a fibre that is usually full, and of one that dear paths depend on.
	fullnessWeight, relianceWeight = 1.5, 1.1
	// leastPrice makes the smaller area win among fibres that are all far from full.
	leastPrice = 0.018

	// The rest are in slots, or in mean widths where they are not multiplied by a number of slots.
	edgeWeight, startWeight, wasteWeight = 0.1, 0.45, 0.5 // of a gap left beside the run
	turnWeight, jointWeight              = 1.15, 0.5      // of a slot, and of a split run, that a turn loses
	heightWeight, heightPower            = 0.6, 1.5       // of lying high in the band, which grows with the width
)

// prices is what the priced policy works out from the configuration. All replications share it.
type prices struct {
	fibres []fibrePrices
	byCost []int32 // see [fluid]
	// gaps is the cost of leaving so many idle slots beside a run, up to a word's length.
	gaps [65]float64
	// A run's height costs its entry in topCosts, by width, times that in heights, by start.
	topCosts, heights []float64
	joint             float64
	// singleSlots says that all requests take one slot, so that gaps do no harm.
	singleSlots bool
}

type fibrePrices struct {
	// byIdle is the price of a slot, by the number of idle ones shifted right by coarseness.
	byIdle     []float64
	coarseness uint8
	rivals     []rival
}

// rival is a fibre whose traffic goes on over this one. It loses, by its weight, the slots that are taken here.
type rival struct {
	fibre  int32
	weight float64
}

func newPrices(m *mesh) *prices {
	const leastShare = 0.03 // of a fibre's flow, for a turn to be worth the time
	f := newFluid(m)
	p := &prices{byCost: f.byCost, singleSlots: floats.Sum(f.widthShares[2:]) == 0}
	fullLoads := map[int]float64{}
	for fibre, turns := range f.turns {
		own := f.shadowPrices(fibre, fullLoads)
		for _, t := range turns {
			if t.flow > leastShare*f.flows[t.to] {
				own.rivals = append(own.rivals, rival{t.to, turnWeight * t.flow / f.flows[t.to]})
			}
		}
		p.fibres = append(p.fibres, own)
	}
	for slots := range m.band + 1 {
		p.topCosts = append(p.topCosts, heightWeight*f.meanWidth*math.Pow(float64(slots)/f.meanWidth, heightPower))
		p.heights = append(p.heights, math.Sqrt(float64(slots)/float64(m.band)))
	}
	if !p.singleSlots {
		p.joint = jointWeight * f.meanWidth
		for gap := 1; gap < len(p.gaps); gap++ {
			p.gaps[gap] = f.gapCost(gap)
		}
	}
	return p
}

// gapCost counts the edge, the starts in the gap that the run destroys, and the gap itself for the widths that it is too short for.
func (f *fluid) gapCost(gap int) float64 {
	cost := edgeWeight * f.meanWidth
	for width, share := range f.widthShares {
		if cost += share * startWeight * float64(min(gap, width-1)); width > gap {
			cost += share * wasteWeight * float64(gap)
		}
	}
	return cost
}

// shadowPrices follows Krishnan and Ott: one more call on a link of C circuits and A erlangs, of which
// n are busy, costs Erlang(A, C)/Erlang(A, n) later calls. fullLoads remembers loads by circuits.
func (f *fluid) shadowPrices(fibre int, fullLoads map[int]float64) fibrePrices {
	const (
		finest        = 8    // bits of the idle count; a finer table would only fill the cache
		leastFullness = 0.05 // since a fibre that the fluid shuns is still a last resort
	)
	capacity := f.capacity(fibre)
	circuits := max(int(math.Round(circuitsPerConnection*float64(capacity)/f.meanWidth)), 2)
	if fullLoads[circuits] == 0 {
		fullLoads[circuits] = loadBlocking(fullBlocking, circuits)
	}
	logs := logErlang(fullLoads[circuits]*max(f.fullness[fibre], leastFullness), circuits)
	standing := math.Exp(fullnessWeight*(f.fullness[fibre]-1)) * math.Pow(f.reliance[fibre], relianceWeight)
	p := fibrePrices{coarseness: uint8(max(bits.Len(uint(capacity))-finest, 0))}
	for idle := 0; idle <= capacity; idle += 1 << p.coarseness {
		busy := float64(circuits) * (1 - float64(idle)/float64(capacity))
		n := min(int(busy), circuits-1)
		now := logs[n] + (busy-float64(n))*(logs[n+1]-logs[n])
		p.byIdle = append(p.byIdle, leastPrice+standing*math.Exp(tempering*(logs[circuits]-now)))
	}
	return p
}

// logErlang is the logarithm of Erlang B, for each number of circuits from 0.
func logErlang(erlangs float64, circuits int) []float64 {
	logs := make([]float64, circuits+1)
	for n := 1; n <= circuits; n++ {
		logs[n] = logs[n-1] + math.Log(erlangs/(float64(n)+erlangs*math.Exp(logs[n-1])))
	}
	return logs
}

// loadBlocking is the load at which circuits block a share of under a half.
func loadBlocking(share float64, circuits int) float64 {
	const halvings = 30
	low, high := 0.0, 2*float64(circuits)
	for range halvings {
		if middle := (low + high) / 2; logErlang(middle, circuits)[circuits] > math.Log(share) {
			high = middle
		} else {
			low = middle
		}
	}
	return low
}
