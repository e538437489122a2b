package tandem

import "github.com/lambdaloss/lambdaloss/analytic/internal/stream"

// A source is a stream with its place in the phases.
type source struct {
	stream.IPP
	offMask int // its bit in a phase, set while it is off; 0 if it never is
}

// numberPhases gives each bursty source its bit and returns the number of phases.
func numberPhases(sources []source) int {
	phases := 1
	for i := range sources {
		if sources[i].OnToOff > 0 {
			sources[i].offMask = phases
			phases *= 2
		}
	}
	return phases
}

func (s source) isOff(phase int) bool { return phase&s.offMask != 0 }

// rate is the source's arrival rate in a phase.
func (s source) rate(phase int) float64 {
	if s.isOff(phase) {
		return 0
	}
	return s.Rate
}

// switching is the rate at which the source leaves its state in a phase.
func (s source) switching(phase int) float64 {
	if s.isOff(phase) {
		return s.OffToOn
	}
	return s.OnToOff
}

// sojourns returns the matrix of the mean time spent in phase j, after entering
// in phase i, before the occupancy changes, which it does at rate exit[phase].
// The matrix is stored by columns. It overwrites exit, and rates, which is
// scratch of the same size so that successive matrices lie together in memory.
//
// This is a matrix inverse, but by pivots that are sums of rates: an LU
// factorization would subtract, and lose the exits when switching is fast.
func sojourns(sources []source, exit, rates []float64) []float64 {
	n := len(exit)
	times := make([]float64, n*n)
	clear(rates)
	for phase := range n {
		times[phase*n+phase] = 1
		for _, s := range sources {
			rates[phase*n+(phase^s.offMask)] = s.switching(phase)
		}
	}
	for k := range n {
		pivot := exit[k]
		for _, rate := range rates[k*n+k+1 : (k+1)*n] {
			pivot += rate
		}
		exit[k] /= pivot
		for j := range n {
			rates[k*n+j] /= pivot
			times[j*n+k] /= pivot
		}
		for i := range n {
			via := rates[i*n+k]
			if i == k || via == 0 {
				continue
			}
			exit[i] += via * exit[k]
			for j := k + 1; j < n; j++ {
				rates[i*n+j] += via * rates[k*n+j]
			}
			for j := 0; j <= k; j++ {
				times[j*n+i] += via * times[j*n+k]
			}
		}
	}
	return times
}
