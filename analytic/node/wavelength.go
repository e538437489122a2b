package node

import (
	"context"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// updateAvoidance sets the fibre's avoidance from a chain on one wavelength
// and the N input channels that use it.
//
// The fibre's chain lets every channel that is not sending to it arrive at one
// rate. Yet the channel whose packet has just left a wavelength is surely off,
// so idle wavelengths draw more than their share. This chain follows the channels
// exactly, and takes only the stream of converted packets to be Poisson.
func (f *fibre) updateAvoidance(ctx context.Context) error {
	if f.UniformWavelength {
		return nil
	}
	const ( // what holds the wavelength
		idle = iota
		converted
		own
	)
	n, perIdleChannel := float64(f.Fibres), f.perIdleChannel()*(1-f.returns)
	fillRate := ratio(
		f.mean(func(_ int, st *fibreState) float64 { return st.arrivals * st.converts() }),
		f.mean(func(busy int, _ *fibreState) float64 { return float64(f.Wavelengths - busy) }))
	chain := markov.Chain{
		Levels: f.Fibres + 1,
		Signed: f.returns < 0,
		Phases: func(on int) int { return min(on, 1) + 2 },
		Transitions: func(on, holder int, add func(int, int, float64)) {
			arrivals, ends := (n-float64(on))*perIdleChannel, float64(on)
			switch holder {
			case idle:
				add(on, converted, fillRate)
				add(on+1, own, arrivals*f.share)
				if on > 0 {
					add(on, own, ends*f.returns*f.share)
				}
				arrivals *= 1 - f.share
			case converted:
				add(on, idle, 1)
			case own:
				add(on-1, idle, 1-f.returns)
				add(on, idle, f.returns*(1-f.share))
				ends--
			}
			add(on+1, holder, arrivals)
			add(on-1, holder, ends*(1-f.returns))
		},
	}
	if err := chain.Check(usualRounds); err != nil {
		return err
	}
	shares, err := markov.Solve(ctx, chain)
	if err != nil {
		return err
	}
	var free, busy, passes, collides float64 // shares of time, and of arrivals
	for on, level := range shares {
		arrivals := ((n-float64(on))*perIdleChannel + float64(on)*f.returns) / (n * f.Load)
		for holder, share := range level {
			if holder == idle {
				free, passes = free+share, passes+share*arrivals
			} else {
				busy, collides = busy+share, collides+share*arrivals
			}
			if holder == own { // the holder's own return finds the wavelength idle
				again := share * f.returns / (n * f.Load)
				passes, collides = passes+again, collides-again
			}
		}
	}

	// Compare with the odds that the fibre's own rule gives for this wavelength.
	unconverted, displaced := f.offered()*passes, f.offered()*collides
	away := free / (free + busy*f.affinity(busy))
	odds := ratio(n*busy-unconverted-(1-away)*displaced, n*free-away*displaced)
	if odds > tiny && passes > tiny && collides > tiny {
		f.avoidance = collides / passes / odds
	}
	return nil
}
