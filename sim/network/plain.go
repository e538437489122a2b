package network

import (
	"math"
	"math/bits"
)

// isPlain reports whether the Markov chain has a [fastPass]: with paths in order, and connections
// that lie alike on all their fibres. Any band, sizes and assignment by position will do.
func (m *mesh) isPlain() bool {
	return m.newPolicy == nil && !m.Repack && m.PathChoice == InOrder && m.Reserve == 0 && m.converter == nil && !m.booked &&
		m.paths != nil && m.Routes.Fibres <= math.MaxUint16
}

// twoWords is the widest band whose sets stay in registers.
const twoWords = 128

// plainMesh is a mesh laid out for [plainPass]. All replicas share it.
type plainMesh struct {
	routes []plainRoute // by path
	// erosions has, by width, the distances that [keepStarts] would erode by, a byte for each of steps.
	// It serves bands of two words, and the widths that fit one word in any band.
	erosions [twoWords + 2]uint64
	steps    int
}

// plainRoute has a route's fibres in two groups, each filled up with the last. Hardly any
// route has more, so there is no loop whose length the processor could not predict.
type plainRoute struct {
	near, far    [nearHops]uint16
	widths, hops int32
}

const nearHops, farHops = 4, 8

func (m *mesh) layOutPlain() *plainMesh {
	if !m.isPlain() {
		return nil
	}
	p := &plainMesh{routes: make([]plainRoute, len(m.paths))}
	for id := range m.paths {
		r, fibres := &p.routes[id], m.paths[id].fibres
		r.widths, r.hops = m.paths[id].widths, int32(len(fibres))
		for hop := range nearHops {
			r.near[hop], r.far[hop] = uint16(fibres[min(hop, len(fibres)-1)]), uint16(fibres[min(nearHops+hop, len(fibres)-1)])
		}
	}
	for run := 1; run < min(m.widest, twoWords+1); run += min(run, 63) {
		for width := range p.erosions {
			p.erosions[width] |= uint64(max(min(run, 63, width-run), 0)) << (8 * p.steps)
		}
		p.steps++
	}
	return p
}

// keepStarts is that of sets, for two words.
func (p *plainMesh) keepStarts(low, high uint64, width int) (uint64, uint64) {
	distances := p.erosions[min(width, twoWords+1)]
	for range p.steps {
		low, high = erodeTwo(low, high, distances)
		distances >>= 8
	}
	return low, high
}

// plainPass is the [fastPass] of any plain mesh.
type plainPass[S set] struct {
	*plainMesh
	rules *instant[S]
	calls []plainCall
	sizes []int32
}

// plainCall holds nothing if its width is 0.
type plainCall struct {
	path         int32
	start, width uint16
}

// drawSizes gives the sizes of that many requests.
func (p *plainPass[S]) drawSizes(requests int) []int32 {
	p.sizes = atLeast(p.sizes, requests)
	for rest, sizes := p.sizes[:requests], p.rules.sizes; len(rest) > 0 && len(sizes) > 1; {
		words := p.rules.sizeDraws.Words(len(rest))
		for i, word := range words {
			rest[i] = int32(sizes.Draw(word))
		}
		rest = rest[len(words):]
	}
	return p.sizes
}

// run is one long loop, since Go would inline none of its parts, and a call costs as much as the work.
func (p *plainPass[S]) run(events []chainEvent, arrivals, mostCalls int) {
	var starts S
	last := len(starts) - 1 // known to the compiler, which drops the branches on it
	p.calls = atLeast(p.calls, mostCalls)
	s, routes, calls, sizes, arrived := p.rules, p.routes, p.calls, p.drawSizes(arrivals), 0
	idle := s.idle
	for k := range events {
		e := &events[k]
		call, time := &calls[e.call], e.time
		if e.pair >= 0 {
			size := sizes[arrived]
			arrived++
			id, start, width := s.firstPath[e.pair], nowhere, 0
			for end := s.firstPath[e.pair+1]; id < end; id++ {
				r := &routes[id]
				if width = int(s.widths[r.widths+size]); width == 0 {
					continue
				}
				if last > 1 || r.hops > farHops {
					if start = p.assignWordByWord(id, width); start != nowhere {
						break
					}
					continue
				}
				a, b, c, d := &idle[r.near[0]], &idle[r.near[1]], &idle[r.near[2]], &idle[r.near[3]]
				low, high := (*a)[0]&(*b)[0]&(*c)[0]&(*d)[0], (*a)[last]&(*b)[last]&(*c)[last]&(*d)[last]
				if s.Routes.Longest > nearHops {
					a, b, c, d := &idle[r.far[0]], &idle[r.far[1]], &idle[r.far[2]], &idle[r.far[3]]
					low, high = low&(*a)[0]&(*b)[0]&(*c)[0]&(*d)[0], high&(*a)[last]&(*b)[last]&(*c)[last]&(*d)[last]
				}
				if last == 0 {
					high = 0
				}
				low, high = p.keepStarts(low, high, width)
				if s.Assignment != FirstFit {
					starts[last], starts[0] = high, low
					if start = s.choose(&starts, width, e.pair, nil); start != nowhere {
						break
					}
				} else if low|high != 0 {
					start = bits.TrailingZeros64(low)
					start += bits.TrailingZeros64(high) & -(start >> 6)
					break
				}
			}
			if start == nowhere {
				*call = plainCall{}
				r := request{pair: e.pair, size: size}
				s.lose(r, s.cause(r))
				continue
			}
			*call, time = plainCall{id, uint16(start), uint16(width)}, -time
			s.carry(id, routes[id].widths+size, 1)
		}
		held := *call
		r := &routes[held.path]
		s.byPath[held.path].heldTime += time * float64(held.width)
		if last > 1 || r.hops > nearHops {
			p.toggleWordByWord(held)
			continue
		}
		// A repeated fibre is read each time before it is written, and so flips once.
		a, b, c, d := &idle[r.near[0]], &idle[r.near[1]], &idle[r.near[2]], &idle[r.near[3]]
		under, upTo := &s.below[held.start], &s.below[held.start+held.width]
		run := (*under)[0] ^ (*upTo)[0]
		(*a)[0], (*b)[0], (*c)[0], (*d)[0] = (*a)[0]^run, (*b)[0]^run, (*c)[0]^run, (*d)[0]^run
		if last > 0 {
			run := (*under)[last] ^ (*upTo)[last]
			(*a)[last], (*b)[last], (*c)[last], (*d)[last] = (*a)[last]^run, (*b)[last]^run, (*c)[last]^run, (*d)[last]^run
		}
	}
}

// toggleWordByWord touches only the words that a call lies in.
func (p *plainPass[S]) toggleWordByWord(held plainCall) {
	s, r := p.rules, &p.routes[held.path]
	a, b, c, d := &s.idle[r.near[0]], &s.idle[r.near[1]], &s.idle[r.near[2]], &s.idle[r.near[3]]
	start, end := int(held.start), int(held.start+held.width)
	for w := start / 64; 64*w < end; w++ {
		run := s.below[start][w] ^ s.below[end][w]
		(*a)[w], (*b)[w], (*c)[w], (*d)[w] = (*a)[w]^run, (*b)[w]^run, (*c)[w]^run, (*d)[w]^run
		for hop := nearHops; hop < int(r.hops); hop++ {
			s.idle[s.paths[held.path].fibres[hop]][w] ^= run
		}
	}
}

// assignWordByWord is for wide bands and long routes. First fit looks no further than the first word with a start.
func (p *plainPass[S]) assignWordByWord(id int32, width int) int {
	s, r := p.rules, &p.routes[id]
	if s.Assignment != FirstFit || width > 64 || r.hops > farHops {
		starts := s.startsAlong(s.paths[id].fibres, width)
		return s.assign(&starts, width, 0, nil)
	}
	idle := s.idle
	a, b, c, d := &idle[r.near[0]], &idle[r.near[1]], &idle[r.near[2]], &idle[r.near[3]]
	e, f, g, h := &idle[r.far[0]], &idle[r.far[1]], &idle[r.far[2]], &idle[r.far[3]]
	low := (*a)[0] & (*b)[0] & (*c)[0] & (*d)[0] & (*e)[0] & (*f)[0] & (*g)[0] & (*h)[0]
	for w := 1; 64*(w-1) < s.band; w++ {
		high := uint64(0)
		if w < len(*a) {
			high = (*a)[w] & (*b)[w] & (*c)[w] & (*d)[w] & (*e)[w] & (*f)[w] & (*g)[w] & (*h)[w]
		}
		if starts, _ := p.keepStarts(low, high, width); starts != 0 {
			return 64*(w-1) + bits.TrailingZeros64(starts)
		}
		low = high
	}
	return nowhere
}
