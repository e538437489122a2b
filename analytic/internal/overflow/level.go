package overflow

import "gonum.org/v1/gonum/floats"

// A level is the distribution of busy servers for one number of dumping sources.
// A level is entered from below only with all servers busy, and from above as
// the level above is distributed. So each follows from the one above in linear
// time, where markov.Solve would take quadratic time and memory.
type level struct {
	System
	busy []float64
	stay []float64 // mean time in a state once the states below it are removed
	ends float64
}

func newLevel(s System) *level {
	l := &level{s, make([]float64, s.Servers+1), make([]float64, s.Servers), 1}
	l.busy[s.Servers] = 1 // above the top level, a blocked arrival changes nothing
	return l
}

// descend replaces the level above by the one with the given number of dumping
// sources, and returns the means within it.
func (l *level) descend(dumping int) Means {
	idle := func(busy int) float64 { return float64(l.Sources - dumping - busy) }
	up, down := idle(l.Servers)*l.PerIdleSource*l.DumpShare*l.endsFull(), float64(dumping)/l.DumpTime
	retries := l.retries()
	down *= 1 + retries

	// Remove the states from the empty one up, without subtraction. leave is the
	// rate out of the level, and returning the rate in from the full state.
	leave, returning := down, 0.0
	for i := range l.stay {
		arrivals := idle(i) * l.PerIdleSource
		l.stay[i] = 1 / (arrivals + leave)
		returning += up * l.busy[i]
		l.busy[i] = returning
		returning *= arrivals * l.stay[i]
		leave = down + float64(i+1)*leave*l.stay[i]
	}

	// Restore them from the full one down, rescaling before a weight overflows.
	// Only the last level, 0, can need that, so busy need not be rescaled too.
	full, weight, total, idleOpen := 1.0, 1.0, 1.0, 0.0
	l.busy[l.Servers] = 1
	for i := l.Servers - 1; i >= 0; i-- {
		weight = (weight*float64(i+1) + full*l.busy[i]) * l.stay[i]
		if weight < 0x1p-1000 {
			weight = 0 // subnormal arithmetic is slow
		}
		l.busy[i] = weight
		total += weight
		idleOpen += weight * idle(i)
		if total > 0x1p500 {
			full, weight, idleOpen, total = full/total, weight/total, idleOpen/total, 1
		}
	}
	floats.Scale(1/total, l.busy)
	means := Means{Full: full / total, IdleFull: full / total * idle(l.Servers), IdleOpen: idleOpen / total, dumping: float64(dumping)}
	if retries != 0 {
		open := floats.Sum(l.busy[:l.Servers])
		means.IdleOpen += open * retries * means.dumping / (l.DumpTime * l.PerIdleSource)
		l.ends = open*(1+retries) + means.Full*l.endsFull()
		l.busy[l.Servers] *= l.endsFull()
		for i := l.Servers; i > 0; i-- {
			l.busy[i] += retries * l.busy[i-1]
		}
		floats.Scale(1/l.ends, l.busy)
	}
	return means
}
