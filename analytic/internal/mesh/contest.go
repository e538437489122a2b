package mesh

import (
	"math"
	"slices"
)

// contest shares one slot among the paths that want to start a request there. One slot of a mesh is a loss
// network in which each fibre has a single server. Its fixed point is solved with turns as well as fibres,
// so that rivals which share two fibres in a row count once.
type contest struct {
	*layout
	// next is the next value of the odds: by fibre, those of a request starting on it, and then by
	// step, those of one that starts on the fibre entered and does not hold the one left.
	next []float64
	// open is, by step, the chance that the fibre entered is idle if the one left is.
	open, after []float64
}

func newContest(l *layout) *contest {
	steps := 2 * len(l.ends)
	return &contest{l, make([]float64, l.fibres+steps), make([]float64, steps), make([]float64, l.fibres+1)}
}

// settle takes the load that each path offers to an idle slot, and the chance in each place that
// the slot is held from below. It updates the odds, and writes the chance that each path wins the slot.
func (c *contest) settle(paths []int, keen, straddled, odds, won []float64) {
	const tolerance, swiftRounds, mostRounds = 2e-4, 8, 200
	for round := range mostRounds {
		c.weigh(straddled, odds)
		c.gather(paths, keen)
		worst := 0.0
		for i, next := range c.next {
			worst = max(worst, math.Abs(next-odds[i])/(1+next))
			switch root := math.Sqrt((1 + odds[i]) / (1 + next)); { // steps on a logarithmic scale
			case round == 0 && odds[i] == 0:
				odds[i] = next
			case round < swiftRounds:
				odds[i] = (1+next)*math.Sqrt(root) - 1
			default: // long paths under heavy load overshoot
				odds[i] = (1+odds[i])/math.Sqrt(root) - 1
			}
		}
		if worst < tolerance {
			break
		}
	}
	for _, p := range paths {
		// Each fibre gives its own answer. The least of them overfills none.
		fibres, after, before := c.Paths[p], c.onwards(p, keen[p]), 1.0
		won[p] = after[0] * (1 - straddled[fibres[0]]) / (1 + c.next[fibres[0]])
		for i, step := range c.steps[p] {
			before *= c.open[step^1]
			won[p] = min(won[p], before*after[i+1]*(1-straddled[fibres[i+1]])/(1+c.next[fibres[i+1]]))
		}
		won[p] = max(0, won[p])
	}
}

func (c *contest) weigh(straddled, odds []float64) {
	for step := range int32(len(c.open)) {
		f := c.entered(step)
		c.open[step] = 1 / (1 + odds[c.fibres+int(step)] + (1+odds[f])*max(0, straddled[f]-straddled[c.turn(step)])/max(1-straddled[f], 1e-12))
	}
}

// onwards gives, by hop, a path's load thinned by the fibres after it. It is valid until the next call.
func (c *contest) onwards(p int, keen float64) []float64 {
	steps := c.steps[p]
	c.after[len(steps)] = keen
	for i, step := range slices.Backward(steps) {
		c.after[i] = c.after[i+1] * c.open[step]
	}
	return c.after
}

func (c *contest) gather(paths []int, keen []float64) {
	clear(c.next)
	through := c.next[c.fibres:]
	for _, p := range paths {
		fibres, after, before := c.Paths[p], c.onwards(p, keen[p]), 1.0
		c.next[fibres[0]] += after[0]
		for i, step := range c.steps[p] {
			through[step^1] += before * after[i]
			before *= c.open[step^1]
			through[step] += before * after[i+1]
			c.next[fibres[i+1]] += before * after[i+1]
		}
	}
	for step := range through {
		through[step] = max(0, c.next[c.entered(int32(step))]-through[step])
	}
}
