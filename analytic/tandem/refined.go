package tandem

import (
	"context"
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

const (
	// Limits of about ten seconds and 300 MB. A link's overhead is counted as more wavelengths.
	maxRefinedWavelengths = 1024
	maxRefinedChannels    = 20_000
	linkOverhead          = 4

	settled  = 0.02  // the disagreement between two orders at which no third is tried
	doubtful = 0.05  // and that which earns a warning
	academic = 1e-15 // a blocking too rare to repay a third order
)

// Refined solves the links in turn, each exactly for the stream that reaches it.
// It passes a link's departures on as a small matrix process that keeps their
// surges, and the cross bursts' part in them. It is exact on the first link.
//
// Under Carried it takes the first n links to lose what one link would, were it
// offered all their streams.
func Refined(ctx context.Context, p Path) (Result, error) {
	const model = "refined"
	if err := p.check(model); err != nil {
		return Result{}, err
	}
	if r, ok := p.trivial(); ok {
		return r, nil
	}
	if p.Carried {
		return p.carried(ctx)
	}
	if p.Wavelengths > maxRefinedWavelengths || p.Links*(p.Wavelengths+linkOverhead) > maxRefinedChannels {
		return Result{}, p.tooLarge(model)
	}
	// The gap between two orders stands for the error of the higher.
	var best, last Result
	least := math.Inf(1)
	for i, order := range []int{13, 20, 28, 8} {
		r, err := p.reduced(ctx, order)
		if ctx.Err() != nil {
			return Result{}, ctx.Err()
		} else if err != nil {
			continue
		}
		if gap := r.gapTo(last); gap < least || best.Links == nil {
			best, least = r, gap
		}
		if last = r; least <= settled || i > 0 && r.EndToEnd < academic {
			break
		}
	}
	if best.Links == nil {
		return Result{}, fmt.Errorf("%s: %w: no order gives probabilities", model, markov.ErrNoConvergence)
	}
	if least > doubtful {
		best.Warnings = []string{"it has not settled here, so take its values as a rough guide"}
	}
	return best, nil
}

// reduced solves the path with departure processes of at most the given order.
func (p Path) reduced(ctx context.Context, order int) (Result, error) {
	r := p.withFirstLink()
	l, local := link{sourceProcess(p.Cross.process()), p.Wavelengths}, sourceProcess(p.Local.process())
	pi, err := l.stationary()
	if err != nil {
		return Result{}, err
	}
	for i := 1; i < p.Links; i++ {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		passed, err := l.departures(pi, order)
		if err != nil {
			return Result{}, err
		}
		l.process = passed.joinedBy(local)
		if pi, err = l.stationary(); err != nil {
			return Result{}, err
		}
		lost, crossLost := l.losses(pi)
		r.Links[i], r.EndToEnd = lost, r.EndToEnd+crossLost
	}
	return r, r.clamp()
}

// clamp removes the rounding that takes a value past 0 or 1, and refuses anything more.
func (r *Result) clamp() error {
	slack := 1e-6 * r.EndToEnd
	values := []*float64{&r.EndToEnd}
	for i := range r.Links {
		values = append(values, &r.Links[i])
	}
	for _, value := range values {
		if !(*value >= -slack && *value <= 1+slack) {
			return fmt.Errorf("%w: a blocking of %g", markov.ErrNoConvergence, *value)
		}
		*value = min(max(*value, 0), 1)
	}
	return nil
}

// gapTo is the largest difference from another result, relative to the value
// itself or, for a link that loses far less than the path, to a part of the path's.
func (r Result) gapTo(other Result) float64 {
	if other.Links == nil {
		return math.Inf(1)
	}
	relative := func(a, b float64) float64 { return math.Abs(a-b) / max(a, b, r.EndToEnd/1000, vanishing) }
	gap := relative(r.EndToEnd, other.EndToEnd)
	for i, blocking := range r.Links {
		gap = max(gap, relative(blocking, other.Links[i]))
	}
	return gap
}
