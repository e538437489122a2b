package node

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// offWhenFull is the chance that a channel of the window's own wavelength is off while the inside is full.
// All its packets land inside, so it is more often among their senders than the other channels there.
// A chain follows that one channel, and the busy wavelengths inside, given the shares of the window's states.
func (w window) offWhenFull(ctx context.Context, states [][]float64, births func(z zone, in, out int) float64, around []surroundings) (float64, error) {
	if w.UniformWavelength {
		return 0, nil // no channel has a wavelength of its own
	}
	fills, admits := make([]float64, len(states)), make([]float64, len(states))
	for in, level := range states[:w.size[inside]] {
		total := floats.Sum(level)
		for out, share := range level {
			onIdle, onBusy := w.arrivalsIn(inside, in, out, around)
			collides := ratio(onBusy*float64(in), onBusy*float64(in)+onIdle*float64(w.size[inside]-in))
			fills[in] += ratio(share, total) * births(inside, in, out)
			admits[in] += ratio(share, total) * (1 - collides*(1-around[in+out].converterFree))
		}
	}
	const (
		off     = iota
		sending // but not to a wavelength of this fibre
		holding
	)
	size, starts := w.size[inside], w.perIdleChannel()
	shares, err := markov.Solve(ctx, markov.Chain{
		Levels: size + 1,
		Phases: func(in int) int { return min(in, 1) + holding },
		Transitions: func(in, channel int, add func(int, int, float64)) {
			lands, ends := w.share*clamp(admits[in]), float64(in)
			others := max(0, fills[in]-starts*lands*w.off[in])
			switch channel {
			case off:
				add(in+1, holding, starts*lands)
				add(in, sending, starts*(1-lands))
			case sending:
				add(in, off, 1)
			case holding:
				add(in-1, off, 1)
				ends, others = ends-1, fills[in] // another channel is free in its place
			}
			add(in+1, channel, others)
			add(in-1, channel, ends)
		},
	})
	if err != nil {
		return 0, err
	}
	for in, level := range shares {
		w.off[in] = ratio(level[off], level[off]+level[sending])
	}
	return ratio(shares[size][off], floats.Sum(shares[size])), nil
}
