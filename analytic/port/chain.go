package port

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

const (
	// maxLinks bounds the states times the groups, to a few seconds and some 100 MB.
	maxLinks = 1_000_000
	// A sweep removes about 1/β of the error or more, so this change leaves less than a millionth.
	chainTolerance = 1e-10
	maxSweeps      = 20_000
	maxLinksSwept  = 1e9 // about ten seconds' worth
)

// Chain is exact for exponential periods when a blocked source stays on, dumping its packet.
// Its states count each group's sources that are on, and those of them that are dumping.
func Chain(ctx context.Context, p Port) (Result, error) {
	if err := p.check(); err != nil {
		return Result{}, err
	}
	if p.neverDumps() {
		return Engset(ctx, p)
	}
	all, _, err := p.counts(ctx, 1)
	if err != nil {
		return Result{}, err
	}
	c := chain{Port: p, mostOn: p.mostOn(all)}
	if !c.fits() {
		return Result{}, fmt.Errorf("%w: the chain of %d groups with %d sources on %d servers has over %d states",
			markov.ErrTooLarge, len(p.Groups), p.sources(), p.Servers, maxLinks/len(p.Groups))
	}
	c.list()
	c.link()
	return c.solve(ctx)
}

// mostOn is the number of sources on beyond which the states hold a negligible part of the losses.
func (p Port) mostOn(all count) int {
	const negligible = 1e-13
	excess := 0.0
	for n := all.last(); n > p.Servers; n-- {
		excess += all.at(n)
	}
	most := max(all.last(), p.Servers+1)
	for most > p.Servers+1 && all.at(most) < negligible*excess {
		most--
	}
	return most
}

// A chain's states lie in blocks, one for each vector of sources on. Those sources are independent,
// whatever is lost, so each block's probability is known.
type chain struct {
	Port
	mostOn int
	blocks []block
	states []state
	links  []link
	shares []float64
}

type block struct {
	on    []int32
	share float64
	end   int // of its states
}

type state struct {
	dumping []int32
	full    bool
	outRate float64
	end     int // of the links into it
}

type link struct {
	from int32
	rate float64
}

// fits counts the states, by busy and dumping sources, one group at a time.
func (c *chain) fits() bool {
	limit, mostDumping := float64(maxLinks/len(c.Groups)), c.mostOn-c.Servers
	if float64(c.Servers+1)*float64(mostDumping+1) > limit {
		return false
	}
	ways := make([][]float64, c.Servers+1)
	for busy := range ways {
		ways[busy] = make([]float64, mostDumping+1)
	}
	ways[0][0] = 1
	for _, g := range c.Groups {
		total := 0.0
		for busy, row := range slices.Backward(ways) {
			for dumping, before := range slices.Backward(row) {
				for b := 0; before > 0 && b <= min(g.Sources, c.Servers-busy); b++ {
					for d := range min(g.Sources-b, mostDumping-dumping) + 1 {
						if total += before; b+d > 0 {
							ways[busy+b][dumping+d] += before
						}
					}
				}
				if total > limit {
					return false
				}
			}
		}
	}
	return true
}

// vectors visits each vector up to bounds whose sum is from least to most, in lexical order.
func vectors(bounds []int32, least, most int, visit func(v []int32, sum int)) {
	v := make([]int32, len(bounds))
	var fill func(i, sum, room int)
	fill = func(i, sum, room int) {
		if i == len(v) {
			visit(slices.Clone(v), sum)
			return
		}
		room -= int(bounds[i])
		for n := max(0, least-sum-room); n <= min(int(bounds[i]), most-sum); n++ {
			v[i] = int32(n)
			fill(i+1, sum+n, room)
		}
	}
	room := 0
	for _, bound := range bounds {
		room += int(bound)
	}
	fill(0, 0, room)
}

func (c *chain) list() {
	sizes, counts := make([]int32, len(c.Groups)), make([]count, len(c.Groups))
	for i, g := range c.Groups {
		sizes[i], counts[i] = int32(g.Sources), binomial(g.Sources, g.perIdleSource())
	}
	vectors(sizes, 0, c.mostOn, func(on []int32, allOn int) {
		share, first := 1.0, len(c.states)
		for i, n := range on {
			share *= counts[i].at(int(n))
		}
		vectors(on, allOn-c.Servers, c.mostOn-c.Servers, func(dumping []int32, allDumping int) {
			c.states = append(c.states, state{dumping: dumping, full: allOn-allDumping == c.Servers})
		})
		c.blocks = append(c.blocks, block{on, share, len(c.states)})
		// The first guess has as few sources dumping as can be.
		for _, st := range c.states[first:] {
			guess := 0.0
			if st.full || slices.Max(st.dumping) == 0 {
				guess = share
			}
			c.shares = append(c.shares, guess)
		}
	})
}

func (c *chain) start(b int) int {
	if b == 0 {
		return 0
	}
	return c.blocks[b-1].end
}

// blockBeside finds the block with one source of a group more or fewer, or is -1.
func (c *chain) blockBeside(on []int32, group int, step int32) int {
	on = slices.Clone(on)
	on[group] += step
	if b, found := slices.BinarySearchFunc(c.blocks, on, func(b block, on []int32) int { return slices.Compare(b.on, on) }); found {
		return b
	}
	return -1
}

// link lists the transitions into each state.
func (c *chain) link() {
	wanted := make([]int32, len(c.Groups))
	fewer, more := make([]int, len(c.Groups)), make([]int, len(c.Groups))
	for b, here := range c.blocks {
		for i := range c.Groups {
			fewer[i], more[i] = c.blockBeside(here.on, i, -1), c.blockBeside(here.on, i, 1)
		}
		for s := c.start(b); s < here.end; s++ {
			st := &c.states[s]
			// from links the state of that block which has step more of the group dumping, if there is one.
			from := func(b, group int, step int32, rate float64) {
				copy(wanted, st.dumping)
				wanted[group] += step
				among := c.states[c.start(b):c.blocks[b].end]
				if k, found := slices.BinarySearchFunc(among, wanted, func(st state, d []int32) int { return slices.Compare(st.dumping, d) }); found {
					c.links = append(c.links, link{int32(c.start(b) + k), rate})
				}
			}
			for i, g := range c.Groups {
				on, dumping := float64(here.on[i]), float64(st.dumping[i])
				st.outRate += on
				if fewer[i] >= 0 {
					arrivals := (float64(g.Sources) - on + 1) * g.perIdleSource()
					if from(fewer[i], i, 0, arrivals); st.full {
						from(fewer[i], i, -1, arrivals)
					}
				}
				if more[i] >= 0 {
					st.outRate += (float64(g.Sources) - on) * g.perIdleSource()
					from(more[i], i, 0, on-dumping+1)
					from(more[i], i, 1, dumping+1)
				}
			}
			st.end = len(c.links)
		}
	}
}

// solve makes Gauss–Seidel sweeps, up and down in turn. They add only positive terms, and so keep
// the relative accuracy of rare losses. markov.Solve would fill in blocks of thousands of states.
func (c *chain) solve(ctx context.Context) (Result, error) {
	last := c.result()
	sweeps := min(maxSweeps, maxLinksSwept/len(c.links))
	for range sweeps {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		for b := range c.blocks {
			c.balance(b)
		}
		for b := range slices.Backward(c.blocks) {
			c.balance(b)
		}
		r := c.result()
		if slices.EqualFunc(r.Groups, last.Groups, func(a, b float64) bool { return math.Abs(a-b) <= chainTolerance*a+tiny }) {
			return r, nil
		}
		last = r
	}
	return Result{}, fmt.Errorf("%w: blocking is near %.3g after %d sweeps", markov.ErrNoConvergence, last.Call, sweeps)
}

// balance sets a block's states from their inflows, and scales them to its known probability.
func (c *chain) balance(b int) {
	first, at := c.start(b), 0
	if first > 0 {
		at = c.states[first-1].end
	}
	shares := c.shares[first:c.blocks[b].end]
	for s := range shares {
		st, inflow := &c.states[first+s], 0.0
		for _, l := range c.links[at:st.end] {
			inflow += c.shares[l.from] * l.rate
		}
		shares[s], at = inflow/st.outRate, st.end
	}
	markov.Normalize(shares)
	floats.Scale(c.blocks[b].share, shares)
}

func (c *chain) result() Result {
	groups, full := make([]float64, len(c.Groups)), 0.0
	for b, here := range c.blocks {
		fullHere := 0.0
		for s := c.start(b); s < here.end; s++ {
			if c.states[s].full {
				fullHere += c.shares[s]
			}
		}
		full += fullHere
		for i, g := range c.Groups {
			groups[i] += fullHere * (1 - float64(here.on[i])/float64(g.Sources)) / (1 - g.OnShare)
		}
	}
	return c.dumped(groups, full)
}
