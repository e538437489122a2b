package node

import "math"

// updateShelter sets how the policy changes the collisions that converted packets cause.
//
// A packet that lands at random finds an idle wavelength, whose channels are more often off than
// others, and so about to collide with it. Two things shelter it. Packets that hunt from the band's edge
// refill the same wavelengths, whatever their channels do. And a packet that went to a near or far
// wavelength sends those that collide with it back to its own, where a channel is on.
func (f *fibre) updateShelter() {
	m, n := float64(f.Wavelengths), float64(f.Fibres)
	converted := f.mean(func(_ int, st *fibreState) float64 { return st.converted })
	collisions := f.mean(func(_ int, st *fibreState) float64 { return st.arrivals * st.collides() })
	idle := f.mean(func(busy int, _ *fibreState) float64 { return 1 - float64(busy)/m })
	collides := collisions / f.mean(func(_ int, st *fibreState) float64 { return st.arrivals })
	if f.UniformWavelength || converted < tiny || idle < tiny || !(collides > tiny && collides < 1) {
		return
	}
	// These are the rates at which converted packets, and its own channels, take an idle wavelength.
	fill, own := converted/m/idle, max(0, 1-idle-converted/m)/idle
	memory := 1 / (1 + (1-f.returns)/(1-f.Load)) // the part of an excess that lasts for a packet's life
	// moreOff is the excess of channels off on an idle wavelength that is filled at that rate.
	moreOff := func(rate float64) float64 { return own * (1 - f.Load) / (1 + memory*(max(rate, fill)+own*(1-1/n))) }

	// Each wavelength from an edge is offered what those before it did not carry.
	fromEdge := f.shareFromEdge()
	first := fromEdge * converted / 2
	var carried, squares, fewerOff float64
	for rate, k := first, 0; k < f.Wavelengths/2 && rate > 0; k++ {
		here := rate / (1 + own + (1-fromEdge)*fill + rate)
		carried += here
		squares += here * here
		fewerOff += here * (moreOff(fill) - moreOff(rate))
		rate -= here
	}

	away := idle / (idle + (1-idle)*f.affinity(1-idle))
	sentBack := (f.reciprocity(1-idle) - sentBackAtRandom(f.Wavelengths-1, 1-idle)) * f.offered() * converted / collisions * away
	moreOn := (1 - fromEdge) * sentBack * (1 - f.Load + moreOff(fill)/n)

	// One more packet from the edge comes to mean one more wavelength like the first.
	mean := fromEdge*ratio(fewerOff, carried) + moreOn
	marginal := fromEdge*(moreOff(fill)-moreOff(first)) + moreOn
	// A channel that is on in place of off takes this much from the arrivals that a converted packet meets.
	perOn := ((1-f.returns)*f.perIdleChannel() - f.returns) / (n * f.Load) * memory / (1 + memory*f.offered())
	f.shelter = linear{}.plus(perOn/(m*(1-collides)), linear{base: (marginal - mean) * converted, perConverted: -marginal})

	// The channels of the edges collide more than the rest, on every fibre. Many converted
	// packets mean that many of those are on, and cannot send.
	packed := 2 * carried / m
	f.spent = max(0, 2*squares/m-packed*packed) / ((1 - packed) * (1 - packed) * collides * m)
}

// shareFromEdge is the share of wavelengths whose first choice is an edge of the band.
func (s Switch) shareFromEdge() float64 {
	switch {
	case s.Policy != Far || s.Range == Circular:
		return 0
	case s.Range == Full:
		return 1
	}
	return clamp(float64(s.Degree/2*2+2-s.Wavelengths) / float64(s.Wavelengths))
}

// reciprocity is the chance that a packet which collides with a converted one takes that
// one's own wavelength, if it is idle and a share of the others is busy.
func (s Switch) reciprocity(busy float64) float64 {
	neighbours := s.neighbours(s.Wavelengths / 2)
	if s.Policy == Random || neighbours <= 2 {
		return sentBackAtRandom(neighbours, busy)
	}
	// Two wavelengths lie at each distance, and those that the policy prefers must be busy for both packets.
	return (1 + busy) * (1 + math.Pow(busy, float64(neighbours))) / (2 * (1 + busy*busy))
}

func sentBackAtRandom(neighbours int, busy float64) float64 {
	return ratio(1-math.Pow(busy, float64(neighbours)), float64(neighbours)*(1-busy))
}
