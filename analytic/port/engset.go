package port

import (
	"context"
	"math"

	"github.com/lambdaloss/lambdaloss/analytic"
)

// Engset is the product form. It is exact, for any shape of period, when a blocked source
// starts a new off period at once: the busy servers are then distributed as the sources
// that would be on, given that they are no more than the servers.
func Engset(ctx context.Context, p Port) (Result, error) {
	if err := p.check(); err != nil {
		return Result{}, err
	}
	tilt := p.tilt()
	all, others, err := p.counts(ctx, tilt)
	if err != nil {
		return Result{}, err
	}
	// The second value is 1 less the first, without a subtraction.
	full := func(c count) (full, open float64) {
		for n := c.first; n < p.Servers && n <= c.last(); n++ {
			open = (open + c.at(n)) * tilt
		}
		full = c.at(p.Servers)
		return full / (full + open), open / (full + open)
	}
	r := Result{Groups: make([]float64, len(p.Groups))}
	var arrivals, lost, uncarried float64
	for i, g := range p.Groups {
		blocked, admitted := full(others[i]) // an arrival sees the other sources only
		idle := 1 / (1 + g.perIdleSource()*admitted)
		rate := float64(g.Sources) * g.perIdleSource() * idle
		r.Groups[i], arrivals, lost, uncarried = blocked, arrivals+rate, lost+rate*blocked, uncarried+g.intended()*blocked*idle
	}
	if arrivals > 0 {
		time, _ := full(all)
		r.Congestion = analytic.Congestion{Call: lost / arrivals, Time: time, Traffic: uncarried / p.intended()}
	}
	return r, nil
}

// tilt is a factor on every source's odds that brings the mean number on down to the servers, or 1.
// Under overload the counts that matter would otherwise underflow.
func (p Port) tilt() float64 {
	on := func(tilt float64) float64 {
		return p.sum(func(_ int, g Group) float64 { return float64(g.Sources) / (1 + 1/(tilt*g.perIdleSource())) })
	}
	// A step of this size moves the mean by at most about one deviation.
	tilt, step := 1.0, 1+1/math.Sqrt(float64(p.Servers))
	for on(tilt) > float64(p.Servers) {
		tilt /= step
	}
	return tilt
}
