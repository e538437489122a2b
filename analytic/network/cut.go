package network

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
)

// CutBound gives a share of the requests that is lost under any policy, routing, conversion or shape of
// holding times, if none is tried again. Those that cross a cut have only its channels, so they lose at
// least what Erlang's system would. It takes the worst of all cuts up to 20 nodes, and the worst that a
// search finds beyond.
func CutBound(ctx context.Context, n Network) (float64, error) {
	if err := n.check(); err != nil {
		return 0, err
	}
	const enumerable = 20
	nodes := len(n.Routes.Network.Nodes)
	// A search tries about so many moves, and starts from as many nodes as that allows.
	const moves, passes, nanosecondsPerMove = 1e6, 3, 60
	perStart := passes * float64(nodes) * float64(nodes) / 2
	if err := n.admit(nanosecondsPerMove*max(moves, perStart), 100*float64(len(n.Routes.Pairs))); err != nil || n.Erlangs == 0 {
		return 0, err
	}
	c := newCut(n)
	var worst float64
	if nodes <= enumerable {
		worst = c.enumerate()
	} else {
		worst = c.search(ctx, min(nodes, 1+int(moves/perStart)))
	}
	return min(1, math.Exp(worst)/n.Erlangs), ctx.Err()
}

// crossing is what joins a set of nodes to the rest.
type crossing struct {
	out, in  float64 // erlangs
	channels float64 // each way, or in all where both ways share them
}

// A tie is what joins a node to another.
type tie struct {
	other int
	crossing
}

// cut is a set of nodes that changes one node at a time.
type cut struct {
	crossing
	ties   [][]tie
	shared bool
	inside []bool
	// change is, by node, what the crossing would gain by having it inside and not outside.
	change []crossing
	// rounding is the most erlangs that the running sums may be off by.
	rounding float64
}

func newCut(n Network) *cut {
	graph := n.Routes.Network
	c := &cut{
		ties: make([][]tie, len(graph.Nodes)), inside: make([]bool, len(graph.Nodes)), change: make([]crossing, len(graph.Nodes)),
		shared: n.Routes.Fibres == len(graph.Links), rounding: 1e-12 * n.Erlangs,
	}
	join := func(a, b int, erlangs, channels float64) {
		c.ties[a], c.ties[b] = append(c.ties[a], tie{b, crossing{erlangs, 0, channels}}), append(c.ties[b], tie{a, crossing{0, erlangs, channels}})
		c.change[a], c.change[b] = c.change[a].plus(1, crossing{erlangs, 0, channels}), c.change[b].plus(1, crossing{0, erlangs, channels})
	}
	for pair, demand := range n.Routes.Pairs {
		join(demand.From, demand.To, n.offered(pair), 0)
	}
	for f, channels := range mesh.Pooled(n.Routes, mesh.Counts(n.Routes, n.Wavelengths, n.LinkCounts)) {
		if from, to := n.Routes.Ends(f); c.shared || from < to {
			join(from, to, 0, float64(channels))
		}
	}
	return c
}

func (x crossing) plus(times float64, y crossing) crossing {
	return crossing{x.out + times*y.out, x.in + times*y.in, x.channels + times*y.channels}
}

// sign is 1 for a node that a move would bring inside, and -1 for one that it would take out.
func (c *cut) sign(node int) float64 {
	if c.inside[node] {
		return -1
	}
	return 1
}

// after is the crossing once a node has changed sides, which move does.
func (c *cut) after(node int) crossing { return c.plus(c.sign(node), c.change[node]) }

func (c *cut) move(node int) {
	sign := c.sign(node)
	c.crossing, c.inside[node] = c.after(node), !c.inside[node]
	for _, t := range c.ties[node] {
		c.change[t.other] = c.change[t.other].plus(-sign, crossing{t.out + t.in, t.out + t.in, 2 * t.channels})
	}
}

// enumerate returns the largest logLost of all cuts, which it visits in the order of a Gray code.
func (c *cut) enumerate() float64 {
	worst := math.Inf(-1)
	// Most cuts need no formula, since an earlier one had as many channels and no less traffic.
	heaviest := map[float64]crossing{}
	for code := uint(1); code < 1<<(len(c.inside)-1); code++ {
		c.move(bits.TrailingZeros(code))
		x := crossing{max(c.out, c.in), min(c.out, c.in), c.channels}
		if rival := heaviest[x.channels]; x.out > rival.out+c.rounding || x.in > rival.in+c.rounding {
			if worst = max(worst, c.logLost(x)); x.out+x.in > rival.out+rival.in {
				heaviest[x.channels] = x
			}
		}
	}
	return worst
}

// search improves the cuts around so many single nodes, by the passes of Kernighan and Lin.
func (c *cut) search(ctx context.Context, starts int) float64 {
	worst := math.Inf(-1)
	for start := range starts {
		for node, inside := range c.inside {
			if inside != (node == start*len(c.inside)/starts) {
				c.move(node)
			}
		}
		// The first pass can only grow the cut, which keeps it near its start.
		for settled := slices.Clone(c.inside); ctx.Err() == nil && c.improve(settled); {
			clear(settled)
		}
		worst = max(worst, c.logLost(c.crossing))
	}
	return worst
}

// improve moves each node that is not settled once, the most promising first, and goes back to the
// worst cut on the way. It reports whether that is a new one.
func (c *cut) improve(settled []bool) bool {
	const notable = 1e-9
	var moved []int
	worst, kept := c.logLost(c.crossing), 0
	for slices.Contains(settled, false) {
		next, lost := none, math.Inf(-1)
		for node := range settled {
			if !settled[node] {
				if l := c.logLost(c.after(node)); next == none || l > lost {
					next, lost = node, l
				}
			}
		}
		c.move(next)
		if settled[next], moved = true, append(moved, next); lost > worst+notable {
			worst, kept = lost, len(moved)
		}
	}
	for _, node := range moved[kept:] {
		c.move(node)
	}
	return kept > 0
}

// logLost is the logarithm of the erlangs that a crossing loses, which tells cuts apart even where those underflow.
func (c *cut) logLost(x crossing) float64 {
	if c.shared {
		x.out, x.in = x.out+x.in, 0
	}
	more, less := max(x.out, x.in), min(x.out, x.in)
	if more <= c.rounding || x.channels == 0 { // no pair is without a path
		return math.Inf(-1)
	}
	lost := logErlangLoss(x.channels, more)
	switch {
	case more-less <= c.rounding:
		return lost + math.Ln2
	case less > c.rounding:
		return lost + math.Log1p(math.Exp(logErlangLoss(x.channels, less)-lost))
	}
	return lost
}

// logErlangLoss is the logarithm of A·Erlang(A, C), in far fewer steps than the recursion's C.
func logErlangLoss(servers, erlangs float64) float64 {
	if erlangs < servers {
		logFactorial, _ := math.Lgamma(servers + 1)
		return (servers+1)*math.Log(erlangs) - erlangs - logFactorial - math.Log(mathext.GammaIncRegComp(servers+1, erlangs))
	}
	inverse := 1.0
	for term, n := 1.0, servers; term > 1e-17; n-- {
		term *= n / erlangs
		inverse += term
	}
	return math.Log(erlangs / inverse)
}
