package network

import (
	"math"
	"math/bits"

	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
)

// priced is the policy that takes the cheapest place. A place pays its fibres' prices for its slots, the gaps
// beside it and its height, and the prices of the rival fibres for what it takes from the traffic that turns there.
// It remembers nothing, and refuses no request that fits.
type priced struct {
	*overview
	*prices
	scratch path
	fitting bitset.Set
	// quotes are by fibre, and hold for the request that requests counts.
	quotes   []quote
	requests int
	// contacts are those of the segment being priced, in a list for each word of the band.
	contacts [][]contact
}

type quote struct {
	price   float64
	request int
}

// contact is a word of the slots that are idle on both a fibre and its rival. Joints are those whose next slot is too.
type contact struct {
	idle, joints uint64
	price        float64
}

// Looking at more paths or starts than these gains nothing that can be measured.
const mostPricedPaths, mostPricedStarts = 10, 24

func (p *prices) newPolicy(o *overview) policy {
	return &priced{overview: o, prices: p, fitting: o.newSet(), quotes: make([]quote, len(o.idle)), contacts: make([][]contact, bitset.Words(o.band))}
}

func (p *priced) place(r request) (path int32, start int) {
	p.requests++
	start, least := nowhere, math.Inf(1)
	for rank, id := range p.byCost[p.firstPath[r.pair]:p.firstPath[r.pair+1]] {
		if rank >= mostPricedPaths && start != nowhere {
			break
		}
		way := p.path(id, &p.scratch)
		if at, cost := p.cheapestOn(way, p.width(way, r.size), least); at != nowhere {
			path, start, least = id, at, cost
		}
	}
	return path, start
}

func (p *priced) price(fibre int32) float64 {
	if q := p.quotes[fibre]; q.request == p.requests {
		return q.price
	}
	return p.quote(fibre)
}

func (p *priced) quote(fibre int32) float64 {
	own := &p.fibres[fibre]
	p.quotes[fibre] = quote{own.byIdle[p.idleSlots(fibre)>>own.coarseness], p.requests}
	return p.quotes[fibre].price
}

func (p *priced) sumOfPrices(fibres []int32) (sum float64) {
	for _, fibre := range fibres {
		sum += p.price(fibre)
	}
	return sum
}

// cheapestOn returns the best start in a path's first segment, or nowhere if none costs less than a limit.
func (p *priced) cheapestOn(way *path, width int, limit float64) (start int, cost float64) {
	area := p.sumOfPrices(way.fibres) * float64(width)
	if width == 0 || width > p.band || area >= limit {
		return nowhere, 0
	}
	for i := len(way.segments) - 1; i >= 0; i-- {
		// Segments after the first take first fit, so only their lowest start counts.
		tries := 1
		if i == 0 {
			tries = mostPricedStarts
		}
		at, more := p.cheapestAlong(way.segments[i].of(way.route), width, tries, limit-cost-area)
		if start, cost = at, cost+more; at == nowhere {
			break
		}
	}
	return start, area + cost
}

// cheapestAlong tries the lowest ends of the idle runs of a segment. Its cost leaves out that of the slots themselves.
func (p *priced) cheapestAlong(fibres []int32, width, tries int, limit float64) (start int, cost float64) {
	start, cost = nowhere, limit
	p.startsAlong(p.fitting, fibres, width)
	top, listed := p.sumOfPrices(fibres)*p.topCosts[width], false
	for w := range p.contacts {
		for ends := p.endsIn(w); ends != 0 && tries > 0; ends, tries = ends&(ends-1), tries-1 {
			at := 64*w + bits.TrailingZeros64(ends)
			here := top * p.heights[at]
			if here >= cost {
				return start, cost
			}
			if here += p.gapsBeside(fibres, at, at+width); here >= cost {
				continue
			}
			if !listed {
				p.listContacts(fibres)
				listed = true
			}
			if here += p.takenFromTurns(at, at+width); here < cost {
				start, cost = at, here
			}
		}
	}
	return start, cost
}

// endsIn is a word of the fitting starts that are worth a try.
func (p *priced) endsIn(w int) uint64 {
	if p.singleSlots {
		return p.fitting[w]
	}
	return p.fitting[w] &^ (p.fitting.From(64*w+1) & p.fitting.From(64*w-1))
}

func (p *priced) listContacts(fibres []int32) {
	contacts := p.contacts
	for w := range contacts {
		contacts[w] = contacts[w][:0]
	}
	for hop, fibre := range fibres {
		own, before, after := p.idle[fibre], fibres[max(hop-1, 0)], fibres[min(hop+1, len(fibres)-1)]
		for _, r := range p.fibres[fibre].rivals {
			if r.fibre == before || r.fibre == after {
				continue
			}
			price, theirs, above := r.weight*p.price(r.fibre), p.idle[r.fibre], uint64(0)
			for w := len(contacts) - 1; w >= 0; w-- {
				both := own[w] & theirs[w]
				contacts[w], above = append(contacts[w], contact{both, both & (both>>1 | above<<63), price}), both
			}
		}
	}
}

// gapsBeside is the cost of the idle slots that a run, from low up to high, leaves on either side on its own fibres.
func (p *priced) gapsBeside(fibres []int32, low, high int) (cost float64) {
	if p.singleSlots {
		return 0
	}
	for _, fibre := range fibres {
		below, above := bits.LeadingZeros64(^p.idle[fibre].From(low-64)), bits.TrailingZeros64(^p.idle[fibre].From(high))
		cost += p.price(fibre) * (p.gaps[below] + p.gaps[above])
	}
	return cost
}

// takenFromTurns is the cost of the contacts' slots that a run takes, and of the joints that it breaks at its two edges.
func (p *priced) takenFromTurns(low, high int) (cost float64) {
	for w := max(low-1, 0) / 64; w <= (high-1)/64; w++ {
		// A shift by a negative number, as an unsigned one, gives 0.
		from, last := low-64*w, high-1-64*w
		run, edges := ^uint64(0)<<max(from, 0)&^(^uint64(1)<<last), uint64(1)<<uint(from-1)|uint64(1)<<last
		for _, c := range p.contacts[w] {
			cost += c.price * (float64(bits.OnesCount64(c.idle&run)) + p.joint*float64(bits.OnesCount64(c.joints&edges)))
		}
	}
	return cost
}
