package port

import (
	"context"
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/analytic/internal/period"
)

// maxTaggedStates is about ten seconds' worth.
const maxTaggedStates = 2e8

// Refined approximates [Chain] at any size and for any shape of period. For each group it follows
// one source exactly. Of the others it keeps the distribution of the number on, and forgets which
// they are. With equal sources and exponential periods it is exact.
func Refined(ctx context.Context, p Port) (Result, error) {
	if err := p.check(); err != nil {
		return Result{}, err
	}
	if p.neverDumps() {
		return Engset(ctx, p)
	}
	_, others, err := p.counts(ctx, 1)
	if err != nil {
		return Result{}, err
	}
	chains, states := make([]tagged, len(p.Groups)), 0.0
	for i, g := range p.Groups {
		chains[i] = p.tag(g, others[i])
		states += chains[i].states()
	}
	if states > maxTaggedStates {
		return Result{}, fmt.Errorf("%w: %d groups on %d servers need %.2g states; the limit is %.2g", markov.ErrTooLarge, len(p.Groups), p.Servers, states, maxTaggedStates)
	}
	onBlocking, onFull, err := p.effectOfShapes(ctx)
	if err != nil {
		return Result{}, err
	}
	groups, full := make([]float64, len(p.Groups)), 0.0
	for i, g := range p.Groups {
		lost, fullHere, err := chains[i].solve(ctx)
		if err != nil {
			return Result{}, err
		}
		groups[i], full = lost*onBlocking, full+fullHere*g.intended()/p.intended()
	}
	return p.dumped(groups, full*onFull), nil
}

// effectOfShapes gives the factors by which the periods' shapes change call and time congestion
// among equal sources with the same load and peakedness.
func (p Port) effectOfShapes(ctx context.Context) (call, time float64, err error) {
	if period.Memoryless(period.Shape(p.On)) && period.Memoryless(period.Shape(p.Off)) {
		return 1, 1, nil
	}
	onShare := p.sum(func(_ int, g Group) float64 { return g.intended() * g.OnShare }) / p.intended()
	equal := Group{Sources: max(int(p.intended()/onShare+0.5), p.Servers+1)}
	equal.OnShare = min(onShare, p.intended()/float64(equal.Sources))
	plain, err := analytic.EngsetOverflow(ctx, equal.Sources, p.Servers, equal.perIdleSource())
	if err != nil || plain.Call < tiny {
		return 1, 1, err
	}
	shaped, err := analytic.ShapedOverflow(ctx, equal.Sources, p.Servers, equal.perIdleSource(), p.On, p.Off)
	return shaped.Call / plain.Call, shaped.Time / plain.Time, err
}
