package lanes

// plain is the kernel for processors without vectors. The arithmetic of a step would take it twice
// as long as looking the result up, so it remembers the states that it has met.
type plain map[occupancy]*visit

// visit is all that a step needs in one state.
type visit struct {
	// from has the least random bits that lead past each move.
	from  [thaw]uint64
	stays [3]float64
	// counts has a field of countBits each for bursts and circuits seen and served.
	counts [8]uint64
	next   [8]*visit
	occupancy
}

const countBits = 16

func (p plain) step(s *state, lanes, steps int) {
	for lane := range lanes {
		for left := steps; left > 0; left -= 1<<countBits - 1 {
			p.stepLane(s, lane, min(left, 1<<countBits-1))
		}
	}
}

func (p plain) stepLane(s *state, lane, steps int) {
	g, o := s.load(lane)
	time, timeFull, carried, counts := s.time[lane], s.timeFull[lane], s.carried[lane], uint64(0)
	v, move := p.at(s, o), uint64(0)
	for steps > 0 {
		next := v
		for ; steps > 0 && next != nil; steps-- { // with no call in it, this loop stays in registers
			var bits uint64
			v = next
			g, bits = g.next()
			move = (thaw - (bits-v.from[0])>>63 - (bits-v.from[1])>>63 - ((bits-v.from[2])>>63 + (bits-v.from[3])>>63)) % 8
			time, timeFull, carried, counts = time+v.stays[0], timeFull+v.stays[1], carried+v.stays[2], counts+v.counts[move]
			next = v.next[move]
		}
		if next == nil {
			next = p.at(s, s.after(v.occupancy, int(move)))
			v.next[move] = next
		}
		v = next
	}
	s.store(lane, g, v.occupancy)
	s.time[lane], s.timeFull[lane], s.carried[lane] = time, timeFull, carried
	for i, r := range []*row{&s.burstsSeen, &s.burstsServed, &s.circuitsSeen, &s.circuitsServed} {
		r[lane] += float64(counts >> (i * countBits) % (1 << countBits))
	}
}

func (p plain) at(s *state, o occupancy) *visit {
	const mostVisits = 1 << 17
	if v := p[o]; v != nil {
		return v
	}
	if len(p) == mostVisits {
		for _, v := range p {
			clear(v.next[:])
		}
		clear(p)
	}
	rates, arrival := s.rates(o), 1+uint64(s.room(o))<<countBits
	v := &visit{occupancy: o, stays: s.stays(o, rates[thaw])}
	v.counts[burstArrival], v.counts[circuitArrival] = arrival, arrival<<(2*countBits)
	for move, end := range rates[:thaw] {
		const slack = 4 // far more than rounding can shift it
		bits := uint64(max(end/rates[thaw]*0x1p52-slack, 0))
		for point(bits, rates[thaw]) < end {
			bits++
		}
		v.from[move] = bits
	}
	p[o] = v
	return v
}
