package network

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// A PROBE's list is worked out as if lightpaths lay at random among the wavelengths. In truth the
// requests of a route keep taking its common wavelengths at their full rate however few are left,
// which makes an empty list likelier. This file corrects for that.

// A drain is the routes that share just one stretch of a segment.
type drain struct {
	// variance is what they add to that of the list's length, in a linear approximation, and
	// room is the mean number of wavelengths that are idle on the stretch.
	variance, room float64
}

func (m *refined) drains(id int32) (found []drain) {
	hops, all := int(m.segments[id].hops), float64(m.Wavelengths)
	if hops < 2 {
		return nil
	}
	// Hops count from 1. within.at(a)[b] is the load that holds at least hops a to b.
	within, idle, open := newRows(hops+1, hops+2), make([]float64, hops+1), make([]float64, hops+1)
	for a, from := int32(1), id; from != none; a, from = a+1, m.tails[from] {
		for b, s := hops, from; s != none; b, s = b-1, m.segments[s].parent {
			within.at(a)[b], idle[b] = m.shared[s], m.meanIdle[m.segments[s].fibre]
		}
	}
	listed := idle[1]
	for b := int32(2); int(b) <= hops; b++ { // open counts the wavelengths that no lightpath holds on both b-1 and b
		open[b] = max(idle[b], idle[b-1], all-(all-idle[b])*ratio(within.at(b - 1)[b], within.at(b)[b], 0))
		listed *= idle[b] / open[b]
	}
	for a := int32(1); int(a) < hops; a++ {
		common, slope, first := idle[a], 1/idle[a], open[a+1]/idle[a]-1
		product, sum, squares := 1+first, first, first*(1+first)
		for b := int(a) + 1; b <= hops; b++ {
			odds := open[b]/idle[b] - 1
			common, slope = common*idle[b]/open[b], slope+1/idle[b]-1/open[b]
			product, sum, squares = product*(1+odds), sum+odds, squares+odds*(1+odds)
			// The pattern of common wavelengths forgets faster than the counts, the more so on busy fibres.
			forgets := 2.0
			if product-1-sum > 1e-9 {
				forgets = (product*sum - squares) / (product - 1 - sum)
			}
			load := within.at(a)[b] - within.at(a - 1)[b] - within.at(a)[b+1] + within.at(a - 1)[b+1]
			if variance := load * listed * listed * (1/(common*common) - slope*slope) / (1 + forgets) * (1 - 1/all); variance > 0 {
				found = append(found, drain{variance, common})
			}
		}
	}
	return found
}

// widen takes the distribution of a list's length, and returns the chances that it is empty and that it
// is not, with the drains. Each has a share of the rate at which the list shrinks, and that share
// stays up as the list gets short, but for the room that its routes have beside the list. The mean is kept.
func widen(lengths []float64, drains []drain) (empty, some float64) {
	usual, variance := mean(lengths), variance(lengths)
	if !(variance > vanishing) {
		return lengths[0], floats.Sum(lengths[1:])
	}
	// An empty list does stop a drain. On average its rate then follows the list by the slope of that step.
	steady := max(0, 1-lengths[0]*usual*usual/(variance*(1-lengths[0])+vanishing))
	excess, weight := 0.0, 1.0
	for i := range drains {
		drains[i].variance *= steady
		excess += drains[i].variance
	}
	for k := 1; k < len(lengths); k++ {
		rate := 1.0
		for _, d := range drains {
			room := max(d.room, usual)
			rate += room * d.variance / variance / (variance + excess) * ((room+0.5)/(room-usual+float64(k)) - 1)
		}
		weight /= max(rate, min((usual+0.5)/float64(k), 1)) // no rate can be steadier than constant
		lengths[k] *= min(weight, 1e200)
	}
	for range 3 { // Newton's method on an exponential tilt
		markov.Normalize(lengths)
		tilt := math.Exp(min(max((usual-mean(lengths))/(variance+excess), -1), 1))
		for k, factor := 0, math.Pow(tilt, -usual); k < len(lengths); k, factor = k+1, factor*tilt {
			lengths[k] *= factor
		}
	}
	markov.Normalize(lengths)
	return lengths[0], floats.Sum(lengths[1:])
}
