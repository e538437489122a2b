package node

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// A split says how a total of packets divides among a group of fibres. It takes
// the fibres to be independent but for drawing on the same input channels. That
// factor depends on the total alone, so it drops out once the total is given.
type split struct {
	fibres      int
	one, others []float64 // weights of the busy wavelengths on one fibre, and on all the others
	shares      []float64
}

// newSplit is for one fibre of a kind, among kinds that each count some fibres.
func newSplit(ctx context.Context, own member, all []member) (split, error) {
	s := split{others: []float64{1}, shares: make([]float64, len(own.states))}
	var busy float64
	for _, m := range all {
		s.fibres, busy = s.fibres+m.fibres, busy+float64(m.fibres)*m.mean(func(busy int, _ *fibreState) float64 { return float64(busy) })
	}
	usuallyFree := max(1, float64(own.channels())-busy/float64(s.fibres))
	s.one = own.weights(usuallyFree)
	for _, m := range all {
		weights, others := m.weights(usuallyFree), m.fibres
		if m == own {
			others--
		}
		for range others {
			if err := ctx.Err(); err != nil {
				return split{}, err
			}
			sum := make([]float64, len(s.others)+m.Wavelengths)
			start, end := support(s.others)
			for i, weight := range weights {
				floats.AddScaled(sum[i+start:i+end], weight, s.others[start:end])
			}
			s.others = sum
		}
	}
	return s, nil
}

// weights is the fibre's distribution without the factor for the input channels.
func (f *fibre) weights(usuallyFree float64) []float64 {
	weights, channelFactor := make([]float64, len(f.states)), 0.0
	for i := range weights {
		weights[i] = f.states[i].logWeight - channelFactor
		channelFactor += math.Log(float64(f.channels()-i) / usuallyFree)
	}
	markov.FromLogs(weights)
	return weights
}

// support returns the bounds of a distribution without its tiny tails.
func support(shares []float64) (start, end int) {
	end = len(shares)
	for shares[start] < tiny {
		start++
	}
	for shares[end-1] < tiny {
		end--
	}
	return start, end
}

// given returns the distribution of one fibre's busy wavelengths. It is valid
// until the next call.
func (s split) given(total int) []float64 {
	clear(s.shares)
	for i := max(0, total-len(s.others)+1); i <= min(total, len(s.one)-1); i++ {
		s.shares[i] = s.one[i] * s.others[total-i]
	}
	if floats.Sum(s.shares) < tiny { // too rare to weigh: spread the packets evenly
		s.shares[total/s.fibres] = 1
	}
	markov.Normalize(s.shares)
	return s.shares
}
