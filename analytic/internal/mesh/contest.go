package mesh

import "math"

// contest shares one slot among the paths that want to start a request there. One slot of a mesh is a loss
// network in which each fibre has a single server. Its fixed point is solved with turns as well as fibres,
// so that rivals which share two fibres in a row count once.
//
// The unknowns are, by step, the odds of a request that starts on the fibre entered and does not hold the one left.
type contest struct {
	// By step: the next value of the odds, the chance that the fibre entered is idle if the
	// one left is, the odds that only the fibre entered is held from below, and the load that takes the step.
	next, open, held, flow []float64
	// By branch: the chance that its other fibres are idle if the last is, and the
	// load of the paths that begin with it, thinned by their later fibres.
	before, after []float64
}

func newContest(t *tree) *contest {
	c := &contest{}
	allocate(2*t.places, &c.next, &c.open, &c.held, &c.flow)
	allocate(len(t.branches), &c.before, &c.after)
	return c
}

// settle takes the load that each branch offers to an idle slot, and the chance in each place that the slot
// is held from below. It updates the odds, and writes by branch the chance that a request finds the slot idle.
func (c *contest) settle(t *tree, keen, straddled, odds, idle []float64) {
	const swiftRounds, mostRounds = 8, 200
	const tolerance = 3e-3 // later sweeps start from these odds, and refine them
	for step := 2 * t.fibres; step < len(c.held); step++ {
		f := t.entered(step)
		c.held[step] = max(0, straddled[f]-straddled[step/2]) / max(1-straddled[f], 1e-12)
	}
	for round := range mostRounds {
		c.weigh(t, odds)
		c.gather(t, keen)
		worst := 0.0
		for i, next := range c.next {
			ratio := (1 + odds[i]) / (1 + next)
			if gap := math.Abs(ratio - 1); gap > worst {
				worst = gap
			}
			if quarter := math.Sqrt(math.Sqrt(ratio)); round < swiftRounds { // steps on a logarithmic scale
				odds[i] = (1+next)*quarter - 1
			} else { // long paths under heavy load overshoot
				odds[i] = (1+odds[i])/quarter - 1
			}
		}
		if worst < tolerance {
			break
		}
	}
	// Each fibre of a path gives its own answer. The least of them overfills none.
	own := c.flow
	for step := range own {
		f := t.entered(step)
		own[step] = max(0, 1-straddled[f]) / (1 + c.next[2*f])
	}
	idle[0] = 1
	for i, b := range t.branches[1:] {
		least, here := idle[b.parent]*c.open[b.step], c.before[i+1]*own[b.step]
		if here < least {
			least = here
		}
		idle[i+1] = least
	}
}

func (c *contest) weigh(t *tree, odds []float64) {
	for step := range 2 * t.fibres {
		c.open[step] = 1
	}
	for step := 2 * t.fibres; step < len(c.open); step++ {
		c.open[step] = 1 / (1 + odds[step] + (1+odds[2*t.entered(step)])*c.held[step])
	}
}

func (c *contest) gather(t *tree, keen []float64) {
	open, flow, before, after := c.open, c.flow, c.before, c.after
	before[0] = 1
	for i, b := range t.branches[1:] {
		before[i+1] = before[b.parent] * open[b.step^1]
	}
	clear(flow)
	copy(after, keen[:len(t.branches)])
	for i := len(t.branches) - 1; i > 0; i-- {
		b, load := t.branches[i], after[i]
		after[b.parent] += load * open[b.step]
		flow[b.step] += load * before[b.parent]
	}
	clear(c.next[:2*t.fibres])
	for step, load := range flow {
		c.next[2*t.entered(step)] += load * open[step^1]
	}
	for step := 2 * t.fibres; step < len(flow); step++ {
		c.next[step] = max(0, c.next[2*t.entered(step)]-(flow[step]+flow[step^1])*open[step^1])
	}
}
