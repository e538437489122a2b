package node

import (
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// convert chooses an idle wavelength within range of a busy one, or returns -1.
// A plug-in may also refuse.
// Every built-in policy takes one word and numbers its ties from the low end of
// the range, so policies that face the same choice choose alike.
func (f *fabric) convert(idle bitset.Set, from int) int {
	switch {
	case f.Plugin != nil:
		return f.askPlugin(idle, from)
	case f.Policy == Far:
		return f.scan(idle, from, f.farthest, -1)
	case f.Policy == Near:
		return f.scan(idle, from, 1, 1)
	}
	word := f.decisions.Uint64()
	first, n := f.inRange(idle, from)
	if n == 0 {
		return -1
	}
	k, _ := random.Pick(word, n)
	return nthAround(idle, first+k)
}

// scan tries the distances in turn, and takes the first with an idle wavelength.
func (f *fabric) scan(idle bitset.Set, from, distance, step int) int {
	preferAbove, wraps := int(f.decisions.Uint64()>>63), engine.Flag(f.Range == Circular)
	for range f.farthest {
		under, over := engine.Flag(from < distance), engine.Flag(from+distance >= f.Wavelengths)
		below, above := from-distance+under*f.Wavelengths, from+distance-over*f.Wavelengths
		belowIdle, aboveIdle := idle.Bit(below)&^(under&^wraps), idle.Bit(above)&^(over&^wraps)
		if belowIdle|aboveIdle != 0 {
			return below + (above-below)*(aboveIdle&^(belowIdle&^preferAbove))
		}
		distance += step
	}
	return -1
}

// inRange finds the idle wavelengths within range: n of them, from the one of
// rank first upwards, around the circle if need be.
func (f *fabric) inRange(idle bitset.Set, from int) (first, n int) {
	low, end := from-f.farthest, from+f.farthest+1
	if f.Range != Circular {
		first = idle.Rank(max(low, 0))
		return first, idle.Rank(min(end, f.Wavelengths)) - first
	}
	end = min(end, low+f.Wavelengths)
	under, over := engine.Flag(low < 0), engine.Flag(end > f.Wavelengths)
	first = idle.Rank(low + under*f.Wavelengths)
	return first, idle.Rank(end-over*f.Wavelengths) - first + (under|over)*idle.Count()
}

func nthAround(idle bitset.Set, rank int) int {
	count := idle.Count()
	return idle.Nth(rank - count*engine.Flag(rank >= count))
}

func (f *fabric) askPlugin(idle bitset.Set, from int) int {
	first, n := f.inRange(idle, from)
	if n == 0 {
		return -1
	}
	r := &f.request
	r.Wavelength, r.Candidates = from, r.Candidates[:0]
	for k := range n {
		r.Candidates = append(r.Candidates, nthAround(idle, first+k))
	}
	slices.Sort(r.Candidates)
	for w := range r.Busy {
		r.Busy[w] = idle.Bit(w) == 0
	}
	defer engine.Guard("the policy")
	chosen := f.Plugin.Convert(r)
	r.Number++
	if chosen != sim.Refuse && !slices.Contains(r.Candidates, chosen) {
		engine.Fail(fmt.Errorf("the policy chose wavelength %d, which is not among the candidates %v", chosen, r.Candidates))
	}
	return chosen
}
