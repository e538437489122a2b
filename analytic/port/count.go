package port

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// tiny is a probability so near underflow that a count's tails are cut there.
const tiny = 1e-280

// A count is the distribution of a number of sources that are on, from the value first up.
type count struct {
	first  int
	shares []float64
}

func (c count) at(n int) float64 {
	if n < c.first || n > c.last() {
		return 0
	}
	return c.shares[n-c.first]
}

func (c count) last() int { return c.first + len(c.shares) - 1 }

func (c count) trimmed() count {
	for c.shares[0] < tiny {
		c.first, c.shares = c.first+1, c.shares[1:]
	}
	for c.at(c.last()) < tiny {
		c.shares = c.shares[:len(c.shares)-1]
	}
	return c
}

// binomial counts equal sources, each on with the given odds. It works outwards from the mode.
func binomial(sources int, odds float64) count {
	mode := min(sources, int(float64(sources+1)*odds/(1+odds)))
	c := count{mode, []float64{1}}
	for share := 1.0; c.first > 0 && share > tiny; c.first-- {
		share *= float64(c.first) / (float64(sources-c.first+1) * odds)
		c.shares = append(c.shares, share)
	}
	slices.Reverse(c.shares)
	for n, share := mode, 1.0; n < sources && share > tiny; n++ {
		share *= float64(sources-n) * odds / float64(n+1)
		c.shares = append(c.shares, share)
	}
	markov.Normalize(c.shares)
	return c.trimmed()
}

// plus is the sum of two independent counts.
func (c count) plus(d count) count {
	sum := count{c.first + d.first, make([]float64, len(c.shares)+len(d.shares)-1)}
	mode := floats.MaxIdx(d.shares)
	for i, share := range c.shares {
		// Products that underflow are slow, and are left out.
		least := 0x1p-1000 / share
		from := sort.Search(mode, func(k int) bool { return d.shares[k] >= least })
		to := mode + sort.Search(len(d.shares)-mode, func(k int) bool { return d.shares[mode+k] < least })
		floats.AddScaled(sum.shares[i+from:i+to], share, d.shares[from:to])
	}
	return sum.trimmed()
}

// counts gives the number of independent sources that are on, with their odds scaled by tilt:
// among them all, and among the others that one source of each group sees.
func (p Port) counts(ctx context.Context, tilt float64) (all count, others []count, err error) {
	whole := make([]count, len(p.Groups))
	variance := 0.0
	for i, g := range p.Groups {
		odds := tilt * g.perIdleSource()
		whole[i], variance = binomial(g.Sources, odds), variance+float64(g.Sources)*odds/((1+odds)*(1+odds))
	}
	// A normal density falls to tiny within 36 deviations, and a Poisson one of mean 1 within 160 values.
	width := min(float64(p.sources()+1), 160+2*36*math.Sqrt(variance))
	if work := float64(len(whole)) * width * width; work > markov.MaxWork {
		return count{}, nil, fmt.Errorf("%w: %d groups of %d sources in all need %.2g operations; the limit is %.2g",
			markov.ErrTooLarge, len(whole), p.sources(), work, markov.MaxWork)
	}
	none := count{0, []float64{1}}
	later := append(make([]count, len(whole)-1), none)
	for i := len(whole) - 1; i > 0; i-- {
		later[i-1] = later[i].plus(whole[i])
	}
	all = none
	for i, g := range p.Groups {
		if err := ctx.Err(); err != nil {
			return count{}, nil, err
		}
		others = append(others, all.plus(binomial(g.Sources-1, tilt*g.perIdleSource())).plus(later[i]))
		all = all.plus(whole[i])
	}
	return all, others, nil
}
