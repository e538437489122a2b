package network

import "slices"

// scripts lists, for every pair, what its messages do at each fibre that they reach.
type scripts struct {
	first []int32 // by pair
	steps []step
}

// step is a message's arrival at one fibre.
type step struct {
	// A reservation takes the wavelength and a release gives it: each is all ones or zero.
	takes, gives uint64
	// sign is that with which the time enters the fibre's busy time.
	sign float64
	// setup is the set-up delay, at the step that connects.
	setup      float64
	fibre, hop int32
	// The destination chooses. The reservation on the first fibre connects, and all
	// other steps but the last release go onward: each of those is 1 or 0.
	chooses          bool
	connects, onward uint8
}

// newScripts returns nil where [scripted] does not apply.
func newScripts(c *Config) *scripts {
	const mostHops = 1 << 18
	delay := c.Delays[0]
	if !c.simple() || delay == 0 || slices.Min(c.Delays) != slices.Max(c.Delays) || len(c.Routes.Pairs)*c.Routes.Longest > mostHops {
		return nil
	}
	s := &scripts{}
	for pair := range c.Routes.Pairs {
		s.first = append(s.first, int32(len(s.steps)))
		route := c.Routes.Append(nil, pair, 0)
		last := len(route) - 1
		add := func(hop int, st step) *step {
			st.fibre, st.hop, st.onward = route[hop], int32(hop), 1
			s.steps = append(s.steps, st)
			return &s.steps[len(s.steps)-1]
		}
		var final *step
		for hop := range last {
			add(hop, step{})
		}
		for hop := last; hop >= 0; hop-- {
			final = add(hop, step{takes: ^uint64(0), sign: -1, chooses: hop == last})
		}
		final.connects, final.onward, final.setup = 1, 0, 2*delay*float64(len(route))
		for hop := range route {
			final = add(hop, step{gives: ^uint64(0), sign: 1})
		}
		final.onward = 0
	}
	return s
}
