package elastic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
)

const (
	maxChainSlots  = 64
	maxChainStates = 300_000 // over all fibres
	maxSweeps      = 2000
)

// Chain solves the Markov chain of every arrangement of requests in a fibre's
// spectrum, exactly, for exponential holding times. Each pair must have one path
// of one link. It reaches 13 slots with widths 1, 2 and 4, and more with wider
// requests.
func Chain(ctx context.Context, n Network) (Result, error) {
	const model = "chain"
	if err := n.check(); err != nil {
		return Result{}, err
	}
	for pair := range n.Routes.Pairs {
		if n.Routes.Longest > 1 || n.Routes.Paths(pair) > 1 {
			return Result{}, errors.New("chain needs each pair to have one path, of one link")
		}
	}
	if err := mesh.SingleFibres(model, n.Routes); err != nil {
		return Result{}, err
	}
	d := newDemand(n, mesh.Counts(n.Routes, n.Slots, n.LinkCounts))
	links := make([]link, n.Routes.Fibres)
	for f, slots := range d.Traffic.Slots {
		links[f] = link{slots: slots, rule: n.Assignment}
	}
	for _, class := range d.Classes {
		for _, i := range class.Streams {
			if s := d.Streams[i]; links[d.Paths[s.Path][0]].slots <= maxChainSlots {
				links[d.Paths[s.Path][0]].erlangs[s.Width] += class.Erlangs
			} else {
				return Result{}, fmt.Errorf("%w: chain takes at most %d slots", markov.ErrTooLarge, maxChainSlots)
			}
		}
	}

	solved, budget := map[link]*linkChain{}, maxChainStates
	solution := mesh.Solution{Blocking: slices.Repeat([]float64{1}, len(d.Classes))}
	carried := make([]float64, len(d.Streams))
	for c, class := range d.Classes {
		for _, i := range class.Streams {
			l := links[d.Paths[d.Streams[i].Path][0]]
			if solved[l] == nil {
				chain, err := l.solve(ctx, budget)
				if err != nil {
					return Result{}, err
				}
				solved[l], budget = chain, budget-len(chain.states)
			}
			blocked, passed := solved[l].outcomes(d.Streams[i].Width)
			solution.Blocking[c] = blocked
			carried[i] += class.Erlangs * passed
		}
	}
	solution.Utilization = d.Utilization(carried)
	return d.result(solution), nil
}

// link is one fibre and its load.
type link struct {
	slots   int
	rule    Assignment
	erlangs [maxChainSlots + 1]float64 // by width
}

// arrangement is a state of a link: its busy slots, and those that begin a request.
type arrangement struct{ busy, starts uint64 }

func block(start, width int) uint64 { return math.MaxUint64 >> (64 - width) << start }

// fits is the set of slots at which a request could start.
func (l *link) fits(busy uint64, width int) uint64 {
	idle := ^busy & block(0, l.slots)
	fits := idle
	for i := 1; i < width; i++ {
		fits &= idle >> i
	}
	return fits
}

// choices is the set of starts among which the rule picks evenly.
func (l *link) choices(busy uint64, width int) uint64 {
	fits := l.fits(busy, width)
	switch {
	case fits == 0 || l.rule == Random:
		return fits
	case l.rule == LastFit:
		return 1 << (bits.Len64(fits) - 1)
	}
	chosen, spare := fits&-fits, math.MaxInt
	for rest := fits &^ (fits << 1); rest != 0 && l.rule != FirstFit; rest &= rest - 1 {
		extra := bits.TrailingZeros64(^(fits >> bits.TrailingZeros64(rest))) - 1
		if extra < spare && (l.rule == BestFit || extra == 0) {
			chosen, spare = rest&-rest, extra
		}
	}
	return chosen
}

// moves calls to for each transition out of a state.
func (l *link) moves(a arrangement, to func(next arrangement, rate float64)) {
	for width, erlangs := range l.erlangs[:l.slots+1] {
		if erlangs == 0 {
			continue
		}
		choices := l.choices(a.busy, width)
		for rest := choices; rest != 0; rest &= rest - 1 {
			start := bits.TrailingZeros64(rest)
			to(arrangement{a.busy | block(start, width), a.starts | 1<<start}, erlangs/float64(bits.OnesCount64(choices)))
		}
	}
	for rest := a.starts; rest != 0; rest &= rest - 1 {
		start := bits.TrailingZeros64(rest)
		width := 1 + bits.TrailingZeros64(^((a.busy &^ a.starts) >> (start + 1)))
		to(arrangement{a.busy &^ block(start, width), a.starts &^ (1 << start)}, 1)
	}
}

// linkChain is the states that a link can reach, and their probabilities.
type linkChain struct {
	link
	states      []arrangement
	probability []float64
}

type inflow struct {
	from int32
	rate float64
}

// solve uses Gauss-Seidel sweeps, since elimination would fill in the sparse
// generator. They subtract nothing, so rare states keep their relative accuracy.
func (l link) solve(ctx context.Context, mostStates int) (*linkChain, error) {
	c := &linkChain{link: l, states: []arrangement{{}}}
	index, inflows := map[arrangement]int{{}: 0}, [][]inflow{nil}
	var outRate []float64
	for from := 0; from < len(c.states); from++ {
		if len(c.states) > mostStates {
			return nil, fmt.Errorf("%w: chain with %d slots has over %d states", markov.ErrTooLarge, l.slots, maxChainStates)
		}
		outRate = append(outRate, 0)
		l.moves(c.states[from], func(next arrangement, rate float64) {
			to, known := index[next]
			if !known {
				to = len(c.states)
				index[next], c.states, inflows = to, append(c.states, next), append(inflows, nil)
			}
			inflows[to] = append(inflows[to], inflow{int32(from), rate})
			outRate[from] += rate
		})
	}

	c.probability = slices.Repeat([]float64{1 / float64(len(c.states))}, len(c.states))
	for range maxSweeps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(c.states) == 1 || c.sweep(inflows, outRate) {
			return c, nil
		}
	}
	return nil, fmt.Errorf("chain: the probabilities still change after %d sweeps: %w", maxSweeps, markov.ErrNoConvergence)
}

// sweep balances each state in turn, and reports whether all were in balance.
func (c *linkChain) sweep(inflows [][]inflow, outRate []float64) bool {
	const tolerance = 1e-11
	settled := true
	for state, old := range c.probability {
		flow := 0.0
		for _, in := range inflows[state] {
			flow += c.probability[in.from] * in.rate
		}
		c.probability[state] = flow / outRate[state]
		settled = settled && math.Abs(c.probability[state]-old) <= tolerance*old+underflow
	}
	markov.Normalize(c.probability)
	return settled
}

// outcomes gives the probabilities that a request finds no room, and some.
func (c *linkChain) outcomes(width int) (blocked, passed float64) {
	for i, a := range c.states {
		if c.fits(a.busy, width) == 0 {
			blocked += c.probability[i]
		} else {
			passed += c.probability[i]
		}
	}
	return blocked, passed
}
