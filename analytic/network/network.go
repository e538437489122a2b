// Package network estimates the blocking of lightpaths that are set up by
// destination-initiated reservation.
//
// docs/systems/network.md derives the models.
package network

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// Network is a routed topology and the traffic offered to it.
type Network struct {
	Routes      *routes.Table
	Delays      []float64 // one-way seconds, per fibre
	Wavelengths int
	Erlangs     float64 // total request rate times HoldingMean
	HoldingMean float64 // seconds of data, set-up excluded
	// FirstFit takes the lowest idle wavelength in place of a random one. Only [Refined]
	// follows it, and a pair's further paths, and only without delay.
	FirstFit bool
	// Retries are a failed request's further attempts, each after an exponential wait with a mean of RetryDelay seconds.
	// Only [Refined] follows them, and only with random assignment on one path, over single fibres that are all alike.
	Retries    int
	RetryDelay float64
	// LinkCounts lets a link have its own number of wavelengths, where the topology gives one.
	LinkCounts bool
	// Unlimited has a model solved however long that takes. The limit on its memory stays.
	Unlimited bool
}

// ErrTooSlow reports a model that would take over about ten seconds, which Unlimited allows.
// It is an ErrTooLarge of package analytic too.
var ErrTooSlow = mesh.ErrTooSlow

// Blocking holds shares of all requests, so Total is Forward plus Backward.
type Blocking struct{ Total, Forward, Backward float64 }

// Result is a model's solution.
type Result struct {
	Overall     Blocking
	Pairs       []Blocking // in the order of Routes.Pairs
	Utilization []float64  // mean share of wavelengths reserved, per fibre
	SetupDelay  float64    // mean seconds until RESV is back, over successful attempts
}

const (
	tolerance     = 1e-8 // on the relative change of every unknown
	typicalRounds = 25   // for cost estimates
	mostRetries   = 100
)

func (n Network) check() error {
	switch {
	case n.Routes == nil || len(n.Routes.Pairs) == 0:
		return errors.New("the network has no routes")
	case len(n.Delays) != n.Routes.Fibres:
		return fmt.Errorf("%d delays for %d fibres", len(n.Delays), n.Routes.Fibres)
	case n.Wavelengths < 1:
		return fmt.Errorf("wavelengths is %d; it must be at least 1", n.Wavelengths)
	case !mesh.FiniteAmount(n.Erlangs):
		return fmt.Errorf("erlangs is %g; it must be finite and not negative", n.Erlangs)
	case !mesh.FiniteAmount(n.HoldingMean) || n.HoldingMean == 0:
		return fmt.Errorf("the mean holding time is %g; it must be finite and positive", n.HoldingMean)
	case n.Retries < 0 || n.Retries > mostRetries:
		return fmt.Errorf("retries is %d; it must be from 0 to %d", n.Retries, mostRetries)
	case !mesh.FiniteAmount(n.RetryDelay):
		return fmt.Errorf("the retry delay is %g; it must be finite and not negative", n.RetryDelay)
	}
	for fibre, delay := range n.Delays {
		if !mesh.FiniteAmount(delay) {
			return fmt.Errorf("the delay of fibre %d is %g; it must be finite and not negative", fibre, delay)
		}
	}
	return nil
}

// roundTrip is a fibre's two-way delay (D). Like every time inside the models,
// it is in mean holding times, which makes a rate and its erlangs one number.
func (n Network) roundTrip(fibre int32) float64 { return 2 * n.Delays[fibre] / n.HoldingMean }

func (n Network) delayed() bool { return slices.Max(n.Delays) > 0 }

// offered is a pair's request rate (e).
func (n Network) offered(pair int) float64 { return n.Erlangs * n.Routes.Pairs[pair].Weight }

// hops is the total over the pairs' first paths. Of very many it takes an even sample.
func (n Network) hops() float64 {
	const sample = 4096
	var route []int32
	var hops, routes float64
	for pair := 0; pair < len(n.Routes.Pairs); pair += 1 + len(n.Routes.Pairs)/sample {
		route = n.Routes.Append(route[:0], pair, 0)
		hops, routes = hops+float64(len(route)), routes+1
	}
	return hops / routes * float64(len(n.Routes.Pairs))
}

func (n Network) admit(nanoseconds, bytes float64) error {
	return mesh.Cost{Nanoseconds: nanoseconds, Bytes: bytes}.Admit(n.Unlimited)
}

// iterate solves a model whose steps write r. The rates in states that hardly occur take longest to come within
// the tolerance, so it also ends once the pairs' blocking moves by less than the share settled of it all.
func (n Network) iterate(ctx context.Context, model string, tolerance, settled float64, r Result, x []float64, step func(x, next []float64)) error {
	const slowing = 10 // one small step after a large one may be chance
	before, change := make([]float64, len(r.Pairs)), 1.0
	return mesh.IterateUntil(ctx, model, tolerance, x, func(x, next []float64) bool {
		step(x, next)
		var moved, lost float64
		for pair, b := range r.Pairs {
			now, weight := b.Forward+b.Backward, n.Routes.Pairs[pair].Weight
			moved, lost, before[pair] = moved+weight*math.Abs(now-before[pair]), lost+weight*now, now
		}
		earlier := change
		change = ratio(moved, lost, 1)
		return change < settled && earlier < slowing*settled
	})
}

func (n Network) newResult() Result {
	return Result{
		Pairs:       make([]Blocking, len(n.Routes.Pairs)),
		Utilization: make([]float64, n.Routes.Fibres),
	}
}

// summarize fills in the figures that follow from the pairs' forward and
// backward blocking.
func (n Network) summarize(r Result) Result {
	var route []int32
	var weights, succeeded, delay float64
	for pair := range r.Pairs {
		b := &r.Pairs[pair]
		b.settle()
		weight := n.Routes.Pairs[pair].Weight
		weights += weight
		r.Overall.Forward += weight * b.Forward
		r.Overall.Backward += weight * b.Backward

		success := weight * (1 - b.Total)
		succeeded += success
		route = n.Routes.Append(route[:0], pair, 0)
		for _, fibre := range route {
			delay += success * 2 * n.Delays[fibre]
		}
	}
	r.Overall.Forward /= weights
	r.Overall.Backward /= weights
	r.Overall.settle()
	if succeeded > 0 {
		r.SetupDelay = delay / succeeded
	}
	return r
}

// settle adds up the total, which rounding must not carry past 1.
func (b *Blocking) settle() {
	b.Forward = min(b.Forward, 1)
	b.Backward = min(b.Backward, 1-b.Forward)
	b.Total = b.Forward + b.Backward
}
