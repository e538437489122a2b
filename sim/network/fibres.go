package network

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// fibres is the state of the wavelengths and the counts, which every engine drives.
type fibres struct {
	*Config
	pairs     random.Alias
	decisions *random.Stream
	request   sim.Assignment

	words int
	all   bitset.Set
	idle  bitset.Set // words to a fibre
	usage []int      // by wavelength

	ended [][outcomes]int // by pair
	setup float64
	// time runs from the last Drain. busyTime sums, by fibre, the times of releases
	// less those of reservations, so that nothing is integrated event by event.
	time     float64
	busyTime []float64
}

func newFibres(c *Config, pairs random.Alias, seed random.Seed) fibres {
	f := fibres{
		Config: c, pairs: pairs, decisions: seed.Stream("decisions"), words: bitset.Words(c.Wavelengths), all: bitset.Full(c.Wavelengths),
		usage: make([]int, c.Wavelengths), ended: make([][outcomes]int, len(c.Routes.Pairs)), busyTime: make([]float64, c.Routes.Fibres),
	}
	for range c.Routes.Fibres {
		f.idle = append(f.idle, f.all...)
	}
	f.request = sim.Assignment{Usage: f.usage, Rand: rand.New(f.decisions)}
	return f
}

func (f *fibres) idleOn(fibre int32) bitset.Set { return f.idle[int(fibre)*f.words:][:f.words] }

func (f *fibres) reserve(fibre int32, wavelength int) {
	f.idle.Remove(int(fibre)*f.words*64 + wavelength)
	f.usage[wavelength]++
	f.busyTime[fibre] -= f.time
}

func (f *fibres) release(fibre int32, wavelength int) {
	f.idle.Add(int(fibre)*f.words*64 + wavelength)
	f.usage[wavelength]--
	f.busyTime[fibre] += f.time
}

// probe narrows the candidates to what a fibre allows. With conversion, any idle
// wavelength keeps them all.
func (f *fibres) probe(candidates bitset.Set, fibre int32) {
	if idle := f.idleOn(fibre); !f.Conversion {
		candidates.Intersect(idle)
	} else if idle.Count() == 0 {
		clear(candidates)
	}
}

// assign chooses among the candidates, or returns -1 if there are none.
func (f *fibres) assign(candidates bitset.Set, pair, hops int) int {
	switch {
	case f.Conversion || f.Plugin == nil && f.Assignment == FirstFit:
		return candidates.Nth(0)
	case f.Plugin == nil && f.Assignment == Random:
		rank, _ := random.Pick(f.decisions.Uint64(), candidates.Count())
		return candidates.Nth(rank)
	}
	r := &f.request
	if r.Candidates = candidates.Append(r.Candidates[:0]); len(r.Candidates) == 0 {
		return -1
	}
	if f.Plugin != nil {
		r.Source, r.Destination, r.Hops = f.Routes.Pairs[pair].From, f.Routes.Pairs[pair].To, hops
		defer engine.Guard("the policy")
		chosen := f.Plugin.Assign(r)
		if !slices.Contains(r.Candidates, chosen) {
			engine.Fail(fmt.Errorf("the policy chose wavelength %d, which is not among the candidates %v", chosen, r.Candidates))
		}
		return chosen
	}
	best, sign := r.Candidates[0], 1
	if f.Assignment == LeastUsed {
		sign = -1
	}
	for _, w := range r.Candidates {
		if sign*f.usage[w] > sign*f.usage[best] {
			best = w
		}
	}
	return best
}

// assignBit is assign for a simple network, with the wavelengths as bits.
func (f *fibres) assignBit(candidates uint64) uint64 {
	if f.Assignment == FirstFit {
		return candidates & -candidates
	}
	return f.randomBit(candidates)
}

func (f *fibres) randomBit(candidates uint64) uint64 {
	rank, _ := random.Pick(f.decisions.Uint64(), bits.OnesCount64(candidates))
	return 1 << bitset.NthOfWord(candidates, rank)
}

// obtainable is the wavelength that a reservation for the chosen one gets on a
// fibre, or -1 if it is refused.
func (f *fibres) obtainable(fibre int32, chosen int) int {
	idle := f.idleOn(fibre)
	if f.Conversion {
		return idle.Nth(0)
	}
	return chosen | (idle.Bit(chosen) - 1)
}

func (f *fibres) Drain(tally []float64) {
	for pair, ended := range f.ended {
		for outcome, n := range ended {
			tally[outcome] += float64(n)
			tally[firstPair+outcomes*pair+outcome] += float64(n)
		}
	}
	for fibre, busyTime := range f.busyTime {
		held := f.Wavelengths - f.idleOn(int32(fibre)).Count()
		tally[f.firstFibre()+fibre] += busyTime + float64(held)*f.time
	}
	tally[setupTime] += f.setup
	tally[wavelengthTime] += f.time * float64(f.Wavelengths)
	clear(f.ended)
	clear(f.busyTime)
	f.setup, f.time = 0, 0
}

// lightpath is a route with the wavelength held on each of its fibres. Its
// slices are reused from call to call.
type lightpath struct {
	route []int32
	held  []int16
}

func (l *lightpath) follow(c *Config, pair, path int) {
	l.route = c.Routes.Append(l.route[:0], pair, path)
	if len(l.held) < len(l.route) {
		l.held = make([]int16, cap(l.route))
	}
}
