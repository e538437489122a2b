package stream

// Outcome is what a link does to the stream offered to it.
type Outcome struct {
	Blocking  float64 // share of arrivals lost
	Departure Moments
}

// Offer offers the process to a link. The outcome is exact.
func (p IPP) Offer(wavelengths int) Outcome {
	rates := make([]float64, wavelengths)
	for busy := range rates {
		rates[busy] = p.Rate
	}
	l := link{rates, p.OnToOff, p.OffToOn}
	states := l.stationary()
	on := 0.0
	for _, s := range states {
		on += s.on
	}
	if on == 0 { // on too rarely for a float64
		return Outcome{}
	}
	return Outcome{states[wavelengths].on / on, l.departure(states)}
}

// Offer offers a link some stream with these moments: the fitted IPP, or for a
// smooth stream the Bernoulli process, whose arrival rate falls linearly with
// the busy servers. Both become Poisson as the variance nears the mean.
func (m Moments) Offer(wavelengths int) Outcome {
	z := m.Peakedness()
	if z >= 1 {
		return Fit(m).Offer(wavelengths)
	}
	// The share of the mean that is still to come with so many busy.
	unmet := func(busy int) float64 { return max(0, 1-(1-z)*float64(busy)/m.Mean) }
	rates := make([]float64, wavelengths)
	for busy := range rates {
		rates[busy] = m.Mean / z * unmet(busy)
	}
	l := link{rates: rates, offToOn: 1}
	states := l.stationary()
	// A real stream does not react to the link, so its loss is the process's
	// traffic congestion, 1 − carried/mean, which reduces to this product.
	return Outcome{states[wavelengths].on * unmet(wavelengths), l.departure(states)}
}

// link is a loss system fed by a source that turns on and off. Its blocks are
// 2×2 and only "on" moves up, so short recursions of positive terms replace
// the general block solver, which has no way to solve for (I − Q)⁻¹.
type link struct {
	rates            []float64 // of arrivals while on, by busy wavelengths short of all
	onToOff, offToOn float64
}

// phases is a value for each state of the source.
type phases struct{ on, off float64 }

// stationary gives the distribution by busy wavelengths.
func (l link) stationary() []phases {
	states := make([]phases, len(l.rates)+1)
	top := 0
	for top < len(l.rates) && l.rates[top] > 0 {
		top++
	}
	// Going down: how each level divides between on and off, and its weight
	// relative to the level below. offFromAbove is the flow that arrives in
	// "off", per unit of "on".
	growth := make([]float64, top+1)
	offFromAbove := 0.0
	for busy := top; busy >= 0; busy-- {
		odds := (l.onToOff + offFromAbove) / (l.offToOn + float64(busy))
		states[busy] = phases{1 / (1 + odds), odds / (1 + odds)}
		if busy < top {
			growth[busy+1] = states[busy].on * l.rates[busy] / float64(busy+1)
		}
		if busy > 0 {
			offFromAbove = l.rates[busy-1] * states[busy].off
		}
	}
	// Going up: each level's share of the levels so far, as in the Erlang B
	// recursion, which cannot overflow.
	share, rest := make([]float64, top+1), make([]float64, top+1)
	share[0] = 1
	for busy := 1; busy <= top; busy++ {
		odds := growth[busy] * share[busy-1]
		share[busy], rest[busy] = odds/(1+odds), 1/(1+odds)
	}
	remaining := 1.0
	for busy := top; busy >= 0; busy-- {
		states[busy].on *= remaining * share[busy]
		states[busy].off *= remaining * share[busy]
		remaining *= rest[busy]
	}
	return states
}

// departure gives the moments of the bursts that leave the link. With
// generator Q, departure rates D and distribution π, x = πD(I − Q)⁻¹ is the
// infinite group's mean occupancy by state, and the variance is xDe + m − m².
func (l link) departure(states []phases) Moments {
	all := len(l.rates)
	// Eliminating the levels below turns level k's equation into
	// x[k] = (source[k] + (k+1)·x[k+1])·inverse[k].
	type level struct {
		source          phases
		fromOn, fromOff phases // the rows of the inverse
	}
	solve := func(v *level, in phases) phases {
		return phases{in.on*v.fromOn.on + in.off*v.fromOff.on, in.on*v.fromOn.off + in.off*v.fromOff.off}
	}
	levels := make([]level, all+1)
	var leak phases // the rate at which mass is lost for good
	mean := 0.0
	for busy := range levels {
		k, v := float64(busy), &levels[busy]
		mean += k * (states[busy].on + states[busy].off)
		offToOn, up := l.offToOn, 0.0
		if busy < all {
			v.source = phases{(k + 1) * states[busy+1].on, (k + 1) * states[busy+1].off}
			up = l.rates[busy]
		}
		if busy > 0 {
			below := &levels[busy-1]
			v.source.on += solve(below, below.source).on * l.rates[busy-1]
			offToOn += k * below.fromOff.on * l.rates[busy-1]
			leak = phases{
				k * (below.fromOn.on*leak.on + below.fromOn.off*leak.off),
				k * (below.fromOff.on*leak.on + below.fromOff.off*leak.off),
			}
		}
		leak.on++
		leak.off++
		exit := phases{leak.on + up, leak.off}
		det := exit.on*exit.off + exit.on*offToOn + exit.off*l.onToOff
		v.fromOn = phases{(exit.off + offToOn) / det, l.onToOff / det}
		v.fromOff = phases{offToOn / det, (exit.on + l.onToOff) / det}
	}

	var x phases
	pairs := 0.0 // xDe
	for busy := all; busy > 0; busy-- {
		k, v := float64(busy), &levels[busy]
		x = solve(v, phases{v.source.on + (k+1)*x.on, v.source.off + (k+1)*x.off})
		pairs += k * (x.on + x.off)
	}
	return Moments{mean, pairs - mean*mean + mean}
}
