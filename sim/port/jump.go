package port

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/lanes"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// chain is a port with exponential periods. It only counts the sources of each kind,
// and leaves what they do to the rules.
type chain struct {
	servers
	kinds []population
}

// population is the sources of one group in one activity.
type population struct {
	sources int
	rate    float64 // at which each ends its period
	upTo    float64 // the rates laid end to end, to the end of these
}

// usualBusy is where a chain starts.
func (g Group) usualBusy(idle int) int { return min(int(float64(g.Sources)*g.OnShare), idle) }

func newChain(p *port) *chain {
	c := &chain{servers: newServers(p)}
	for _, g := range p.groups {
		busy := g.usualBusy(c.idle)
		c.idle -= busy
		c.kinds = append(c.kinds, []population{
			off: {sources: g.Sources - busy, rate: 1 / g.offMean()}, dumping: {rate: 1}, served: {sources: busy, rate: 1},
		}...)
	}
	c.addRates()
	return c
}

func (c *chain) addRates() {
	total := 0.0
	for k := range c.kinds {
		p := &c.kinds[k]
		total += float64(p.sources) * p.rate
		p.upTo = total
	}
}

// Step has no branch on a random outcome: half of those would be mispredicted.
func (c *chain) Step(words []uint64) int {
	before, kinds := c.arrived, c.kinds
	for _, word := range words {
		total := kinds[len(kinds)-1].upTo
		c.pass(1 / total)
		point, ending := random.Unit(word)*total, uint(0)
		for k := range len(kinds) - 1 {
			ending += uint(engine.Flag(kinds[k].upTo <= point))
		}
		group := int(ending / activities)
		kinds[ending].sources--
		kinds[kind(group, c.after(group, int(ending%activities)))].sources++
		c.addRates()
	}
	return c.arrived - before
}

// lanes runs sources that are all alike as a switch of bursts, which freeze a blocked source, or of circuits, which do not.
func (p *port) lanes(seeds []random.Seed) engine.Group {
	all := p.groups[0]
	s := lanes.Switch{Sources: all.Sources, Servers: p.Servers, Request: 1 / all.offMean(), BurstEnd: 1}
	if p.Cleared {
		s.CircuitRequest, s.Circuits = s.Request, all.usualBusy(p.Servers)
	} else {
		s.Bursts = all.usualBusy(p.Servers)
	}
	n := newCounts(p)
	return lanes.New(s, seeds, func(l lanes.Counts, tally []float64) {
		n.count(0, l.Bursts+l.Circuits, l.LostBursts+l.LostCircuits)
		n.time, n.timeFull = l.Time, l.TimeFull
		n.Drain(tally)
	})
}
