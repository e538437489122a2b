package network

import "math"

// fixedPass is the [fastPass] of a fixed grid of up to two words. There a request
// that takes its first path is so like a call that ends that both take the same operations.
// Under first fit that spares the one branch in each event that the processor cannot predict.
type fixedPass[S set] struct {
	spectrum *spectrum[S]
	// routes is by path, and has one more at the end for the calls that hold nothing.
	routes   []boundRoute[S]
	calls    []fixedCall
	firstFit bool
}

// mostBoundRoutes keeps the routes of each replica within 4 MB.
const mostBoundRoutes = 1 << 16

// boundRoute points into one replica's spectrum and counts.
type boundRoute[S set] struct {
	a, b, c, d *S // the path's head
	rest       []int32
	counts     *pathCounts
}

// fixedCall has its wavelength as a bit of one word. It is kept small, to stay in the nearest cache.
type fixedCall struct {
	bit         uint64
	route, word int32
}

func newFixedPass[S set](s *spectrum[S]) *fixedPass[S] {
	p := &fixedPass[S]{spectrum: s, firstFit: s.Assignment == FirstFit, routes: make([]boundRoute[S], 0, len(s.paths)+1)}
	for id := range s.paths {
		head, fibres := s.paths[id].head, s.paths[id].fibres
		p.routes = append(p.routes, boundRoute[S]{&s.idle[head[0]], &s.idle[head[1]], &s.idle[head[2]], &s.idle[head[3]], fibres[min(len(head), len(fibres)):], &s.byPath[id]})
	}
	nothing := new(S)
	p.routes = append(p.routes, boundRoute[S]{nothing, nothing, nothing, nothing, nil, new(pathCounts)})
	return p
}

func (p *fixedPass[S]) run(events []chainEvent, arrivals, mostCalls int) {
	p.calls = atLeast(p.calls, mostCalls)
	p.spectrum.carried[0] += arrivals // less those that are lost
	for events = events[p.runUsual(events):]; len(events) > 0; events = events[1+p.runUsual(events[1:]):] {
		p.runOne(&events[0])
	}
}

// firstOf returns the first word of two that is not empty, and its lowest bit.
func firstOf(low, high uint64) (word int, bit uint64) {
	if low == 0 {
		word, low = 1, high
	}
	return word, low & -low
}

// choose keeps of some wavelengths the one that the assignment takes.
func (p *fixedPass[S]) choose(low, high uint64) (uint64, uint64) {
	var idle S
	idle[len(idle)-1], idle[0] = high, low
	chosen := uint(p.spectrum.choose(&idle, 1, 0, nil)) // a shift by 64 or more gives 0, as for nowhere
	return 1 << chosen, 1 << (chosen - 64)
}

// runUsual stops at a long route, or at a request whose first path is full. It returns how many events it has carried out.
func (p *fixedPass[S]) runUsual(events []chainEvent) int {
	routes, calls, firstPath := p.routes, p.calls, p.spectrum.firstPath
	last := len(*routes[0].a) - 1
	for k := range events {
		e := &events[k]
		// ends is all ones or zero, and x ^= (x ^ y) & ends takes y if the call ends.
		call, ends := &calls[e.call], int(e.pair>>31)
		id := int(firstPath[e.pair&math.MaxInt32])
		id ^= (id ^ int(call.route)) & ends
		r := &routes[id]
		a, b, c, d := r.a, r.b, r.c, r.d
		low, high := (*a)[0]&(*b)[0]&(*c)[0]&(*d)[0], uint64(0)
		if last > 0 {
			high = (*a)[last] & (*b)[last] & (*c)[last] & (*d)[last]
		}
		if len(r.rest) > 0 || low|high|uint64(ends) == 0 {
			return k
		}
		if !p.firstFit && ends == 0 {
			low, high = p.choose(low, high)
		}
		w, bit := 0, low&-low
		if last > 0 {
			w, bit = firstOf(low, high)
			w = (w ^ (w^int(call.word))&ends) & last
			call.word = int32(w)
		}
		bit ^= (bit ^ call.bit) & uint64(ends)
		call.bit, call.route = bit, int32(id)
		(*a)[w], (*b)[w], (*c)[w], (*d)[w] = (*a)[w]^bit, (*b)[w]^bit, (*c)[w]^bit, (*d)[w]^bit
		counts := r.counts
		counts.heldTime += e.time * float64(-1-2*ends)
		counts.carried += 1 + ends
	}
	return len(events)
}

// runOne carries out any event.
func (p *fixedPass[S]) runOne(e *chainEvent) {
	call, time := &p.calls[e.call], e.time
	if e.pair >= 0 {
		*call, time = p.open(e.pair), -time
	}
	r, idle := &p.routes[call.route], p.spectrum.idle
	r.counts.heldTime += time
	a, b, c, d, w, bit := r.a, r.b, r.c, r.d, call.word, call.bit
	(*a)[w], (*b)[w], (*c)[w], (*d)[w] = (*a)[w]^bit, (*b)[w]^bit, (*c)[w]^bit, (*d)[w]^bit
	for _, fibre := range r.rest {
		idle[fibre][w] ^= bit
	}
}

// open finds a request its place, and counts it.
func (p *fixedPass[S]) open(pair int32) fixedCall {
	s, last := p.spectrum, len(*p.routes[0].a)-1
	for id := s.firstPath[pair]; id < s.firstPath[pair+1]; id++ {
		r := &p.routes[id]
		low, high := (*r.a)[0]&(*r.b)[0]&(*r.c)[0]&(*r.d)[0], (*r.a)[last]&(*r.b)[last]&(*r.c)[last]&(*r.d)[last]
		for _, fibre := range r.rest {
			low, high = low&s.idle[fibre][0], high&s.idle[fibre][last]
		}
		if !p.firstFit {
			low, high = p.choose(low, high)
		}
		if low|high != 0 {
			r.counts.carried++
			word, bit := firstOf(low, high)
			return fixedCall{bit, id, int32(word)}
		}
	}
	s.carried[0]--
	s.lose(request{pair: pair}, fragmented)
	return fixedCall{route: int32(len(p.routes) - 1)}
}
