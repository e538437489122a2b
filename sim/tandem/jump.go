package tandem

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// chain lists the bursts, and the streams by the kind of gap that they are in.
type chain struct {
	path
	bursts []burst
	// locals lists the links with a local stream, the first inShort of them in a short gap.
	locals       []int16
	inShort      int
	crossPhase   int
	cross, local gaps
}

func newChain(c Config, seed random.Seed) *chain {
	s := &chain{path: newPath(c), cross: c.Cross.gaps(), local: c.Local.gaps()}
	start := seed.Stream("start")
	s.crossPhase = s.cross.startsLong.Hit(start.Uint64())
	for link := 1; link < c.Links; link++ {
		s.locals = append(s.locals, int16(link))
		s.setPhase(link-1, s.local.startsLong.Hit(start.Uint64()))
	}
	return s
}

// setPhase moves the ith local stream to the part of the list for its new gap.
func (c *chain) setPhase(i, phase int) {
	c.inShort -= engine.Flag(i < c.inShort)
	c.locals[i], c.locals[c.inShort] = c.locals[c.inShort], c.locals[i]
	c.inShort += engine.Flag(phase == short)
}

func (c *chain) Step(words []uint64) (arrivals int) {
	for _, word := range words {
		// The rates laid end to end: bursts, cross, local streams in short gaps and in long ones.
		ends := float64(len(c.bursts))
		toCross := ends + c.cross.rate[c.crossPhase]
		toShort := toCross + float64(c.inShort)*c.local.rate[short]
		point := random.Unit(word) * (toShort + float64(len(c.locals)-c.inShort)*c.local.rate[long])
		if point < ends {
			if b := &c.bursts[int(point)]; !c.finish(b) {
				*b = c.bursts[len(c.bursts)-1]
				c.bursts = c.bursts[:len(c.bursts)-1]
			}
			continue
		}
		arrivals++
		b := burst{cross: point < toCross}
		if b.cross {
			c.crossPhase = c.cross.isLong.Hit(random.Again(word))
		} else {
			wasLong := engine.Flag(point >= toShort)
			i, rest := random.Pick(random.Again(word), c.inShort+wasLong*(len(c.locals)-2*c.inShort))
			i += wasLong * c.inShort
			b.first = c.locals[i]
			c.setPhase(i, c.local.isLong.Hit(rest))
		}
		if c.offer(&b) {
			c.bursts = append(c.bursts, b)
		}
	}
	return arrivals
}
