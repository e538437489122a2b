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

func newSplit(ctx context.Context, f *fibre, fibres int) (split, error) {
	s := split{fibres: fibres, one: make([]float64, len(f.states)), others: []float64{1}, shares: make([]float64, len(f.states))}
	channels := float64(f.channels())
	usuallyFree := max(1, channels-f.mean(func(busy int, _ *fibreState) float64 { return float64(busy) }))
	channelFactor := 0.0
	for i := range s.one {
		s.one[i] = f.states[i].logWeight - channelFactor
		channelFactor += math.Log((channels - float64(i)) / usuallyFree)
	}
	markov.FromLogs(s.one)
	for range fibres - 1 {
		if err := ctx.Err(); err != nil {
			return split{}, err
		}
		sum := make([]float64, len(s.others)+f.Wavelengths)
		start, end := support(s.others)
		for i, weight := range s.one {
			floats.AddScaled(sum[i+start:i+end], weight, s.others[start:end])
		}
		s.others = sum
	}
	return s, nil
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
