package network

import (
	"gonum.org/v1/gonum/floats"
)

// probe is what the refined model knows of a PROBE at the end of a segment.
type probe struct {
	blocked, passed float64 // probability that it lists no wavelength, and some
	listed          float64 // mean number that it lists
	// By idle wavelengths on the last fibre, and up to a factor: the chance that
	// it succeeds if its route ends here, and if it goes on.
	endsHere, goesOn []float64
	// collision is the chance that a PROBE which succeeds over this segment, and
	// one which stops a fibre short at that moment, pick the same wavelength.
	collision float64
}

// probeFrom follows all PROBEs that begin with a segment of one fibre.
func (m *refined) probeFrom(id int32) {
	state := m.tables.get(m.Wavelengths + 1)
	for idle, p := range m.idle.at(m.segments[id].fibre) {
		state.at(int32(idle))[idle] = p
	}
	m.tables.put(m.follow(id, state), state)
}

// follow takes the distribution of a PROBE's state at the end of a segment. It
// returns, by that state, the weight of the demands beginning with the segment
// whose PROBE succeeds.
func (m *refined) follow(id int32, state table) table {
	p := &m.probes[id]
	states, byListed := int32(m.Wavelengths+1), make([]float64, state.width)
	for idle := range states {
		row := listsAt(state, idle)
		floats.Add(byListed[:len(row)], row)
	}
	p.blocked, p.passed, p.listed = byListed[0], floats.Sum(byListed[1:]), mean(byListed)
	longest := shorten(state, byListed)
	if drains := m.drains(id); drains != nil {
		p.blocked, p.passed = widen(byListed, drains)
	}

	success := m.tables.get(state.width)
	for _, child := range m.children[id] {
		next, onward, turn := m.tables.get(longest+1), m.tables.get(state.width), m.couplings[m.segments[child].turn]
		m.hopper.forward(next, state, turn)
		later := m.follow(child, next)
		m.hopper.backward(onward, later, turn)
		floats.Add(success.data, onward.data)
		if m.trips[child] > 0 {
			m.probes[child].collision = ratio(meanInverse(state, onward), p.passed, 0)
		}
		m.tables.put(next, onward, later)
	}

	overall := floats.Dot(state.data, success.data)
	for idle := int32(1); idle < states; idle++ {
		row, value := listsAt(state, idle), listsAt(success, idle)
		passed := floats.Sum(row[1:]) + vanishing
		p.endsHere[idle] = passed / (passed + row[0])
		p.goesOn[idle] = (floats.Dot(row, value) + overall*vanishing) / (passed + row[0])
		floats.AddConst(m.ending[id], value[1:])
		for listed := longest + 1; listed < len(value); listed++ {
			value[listed] = value[longest]
		}
	}
	return success
}

// shorten cuts the few longest lists down to a length that it returns, which saves work at every later hop.
func shorten(state table, byListed []float64) (longest int) {
	const few = 1e-4
	longest = len(byListed) - 1
	for tail := byListed[longest]; longest > 2 && tail < few; tail += byListed[longest] {
		longest--
	}
	for idle := longest + 1; idle*state.width < len(state.data); idle++ {
		row := listsAt(state, int32(idle))[longest:]
		row[0] = floats.Sum(row)
		clear(row[1:])
	}
	return longest
}

// meanInverse is the mean of one over the listed wavelengths, among the PROBEs
// that go on to succeed, or among all where no route begins with the segment.
func meanInverse(state, success table) float64 {
	weights := make([]float64, state.width)
	for idle := range int32(len(state.data) / state.width) {
		value := success.at(idle)
		for listed, p := range listsAt(state, idle) {
			weights[listed] += p * (value[listed] + vanishing)
		}
	}
	sum := 0.0
	for listed := 1; listed < len(weights); listed++ {
		sum += weights[listed] / float64(listed)
	}
	return ratio(sum, floats.Sum(weights[1:]), 0)
}
