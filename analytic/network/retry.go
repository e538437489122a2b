package network

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A retry soon after a failure meets the same busy fibres. Two things remember the failure. The load is
// slow: it is followed as the idle wavelengths of the route's tightest fibre, a birth-death chain on which
// the chance of an empty list depends. Which wavelengths are idle changes faster: an empty list stays
// empty for an exponential time, and is then drawn afresh. docs/systems/network.md has the details.

// hop is a fibre of a route.
type hop struct {
	idle    []float64 // the distribution of its idle wavelengths
	hold    float64   // the mean time of a reservation
	through float64   // the mean lightpaths that it shares with the hop before
}

// retrier follows a request through its attempts. Its vectors go by the idle wavelengths of the tightest fibre.
type retrier struct {
	retries int
	wait    float64 // the mean before a retry

	empty, leaves []float64 // the chance that the list is empty, and the rate at which an empty one is drawn afresh
	up, down      []float64 // the chain's rates
	// The requests that have failed so far, and those of them whose list has stayed empty.
	failed, stuck []float64
	never, pivots []float64
}

func newRetrier(n Network, states int) *retrier {
	vector := func() []float64 { return make([]float64, states) }
	return &retrier{n.Retries, n.RetryDelay / n.HoldingMean, vector(), vector(), vector(), vector(), vector(), vector(), vector(), vector()}
}

// follow takes the blocking of a route's first attempts, and its round trip. It returns the blocking after the
// last attempt, and the Poisson attempts per request that would get past PROBE as often as all of its own do.
func (r *retrier) follow(route []hop, first Blocking, trip float64) (last Blocking, attempts float64) {
	if first.Forward >= 1 {
		return first, 1
	}
	tightest, power, churn := describe(route)
	r.findEmpty(tightest.idle, power, first.Forward)
	r.findRates(tightest, churn, r.wait+trip)
	collides, passes := first.Backward/(1-first.Forward), 0.0
	copy(r.failed, tightest.idle)
	clear(r.stuck)
	for attempt := 0; ; attempt++ {
		last = Blocking{}
		for j, all := range r.failed {
			passed := max(0, all-r.stuck[j]) * (1 - r.empty[j])
			r.stuck[j] += max(0, all-r.stuck[j]) * r.empty[j]
			r.failed[j] = r.stuck[j] + passed*collides
			last.Forward, last.Backward, passes = last.Forward+r.stuck[j], last.Backward+passed*collides, passes+passed
		}
		if attempt == r.retries {
			return last, passes / (1 - first.Forward)
		}
		for _, time := range [...]float64{r.wait, trip / 2, trip / 2} { // two exponential stages stand for the fixed trip
			r.pass(r.failed, r.never, time)
			r.pass(r.stuck, r.leaves, time)
		}
	}
}

// describe finds the fibre whose idle wavelengths swing most for their number. The mean list is taken to go as a
// power of those, which gives it the swings of all the fibres. churn is the rate at which a listed wavelength is taken.
func describe(route []hop) (tightest hop, power, churn float64) {
	var largest, variance, earlier, busyBefore float64
	for i, h := range route {
		all, idle := float64(len(h.idle)-1), mean(h.idle)+vanishing
		busy, deviation := max(all-idle, vanishing), 0.0
		for j, p := range h.idle {
			deviation += p * (float64(j) - idle) * (float64(j) - idle)
		}
		if deviation = math.Sqrt(deviation); i == 0 || deviation/idle > largest {
			tightest, largest = h, deviation/idle
		}
		// A lightpath through two hops strikes its wavelength off once, so each has half of that back.
		slope := 1 / idle
		for _, turn := range route[i:min(i+2, len(route))] {
			slope -= min(1, turn.through/busy) / max(all-turn.through, idle) / 2
		}
		swing := slope * deviation
		earlier *= min(1, h.through/math.Sqrt(busy*busyBefore+vanishing))
		variance, earlier, busyBefore = variance+swing*(swing+2*earlier), earlier+swing, busy
		churn += max(0, busy-h.through) / idle / h.hold
	}
	return tightest, max(1, math.Sqrt(variance)/(largest+vanishing)), churn
}

// findEmpty sets the chance of an empty list at j idle wavelengths to exp(−c·jᵖ), with the c that gives the route's blocking.
// It leaves the exponents, which are the mean lengths of a Poisson list, in leaves.
func (r *retrier) findEmpty(idle []float64, power, blocked float64) {
	const mostRounds, tolerance = 50, 1e-6
	lengths, wanted, c := r.leaves, blocked-idle[0], 0.0
	for j := range lengths {
		lengths[j], r.empty[j] = math.Pow(float64(j), power), 1
	}
	if !(wanted > tolerance*blocked) { // only a full fibre blocks
		clear(r.empty)
		r.empty[0] = min(1, ratio(blocked, idle[0], 1))
		floats.Scale(1/vanishing, lengths)
		return
	}
	for range mostRounds { // Newton's method on a logarithm, which is convex, so c only rises
		var sum, slope float64
		for j := 1; j < len(idle); j++ {
			sum, slope = sum+idle[j]*r.empty[j], slope+idle[j]*r.empty[j]*lengths[j]
		}
		if sum <= wanted*(1+tolerance) {
			break
		}
		c += math.Log(sum/wanted) * sum / slope
		for j, length := range lengths {
			r.empty[j] = math.Exp(-c * length)
		}
	}
	floats.Scale(c, lengths)
}

// findRates gives the chain the fibre's distribution. A list whose Poisson mean is y remembers being empty as long as n
// wavelengths all stay as they are, where n is Poisson too, and at least 1. One rate has about that chance over the wait.
func (r *retrier) findRates(h hop, churn, wait float64) {
	all := len(h.idle) - 1
	for j, y := range r.leaves {
		if r.up[j] = float64(all-j) / h.hold; j > 0 {
			r.down[j] = r.up[j-1] * (h.idle[j-1] + vanishing) / (h.idle[j] + vanishing)
		}
		n := 1.0
		if y > 1e-9 {
			n = y / -math.Expm1(-y)
		}
		variance := n * (1 - n*math.Exp(-y))
		r.leaves[j] = churn * max(1, n-variance*churn*wait/(1+n*churn*wait))
	}
}

// pass lets an exponential time go by for requests that are spread over the states, and that leave at some rates.
// It solves a tridiagonal system without a subtraction, so that small shares keep their digits.
func (r *retrier) pass(requests, leaves []float64, time float64) {
	if time == 0 {
		return
	}
	lost := 0.0 // the share of those that step down which do not come back
	for j := range requests {
		out := 1 + time*(leaves[j]+r.down[j]*lost)
		if r.pivots[j] = 1 / (out + time*r.up[j]); j > 0 {
			requests[j] += requests[j-1] * time * r.up[j-1]
		}
		requests[j], lost = requests[j]*r.pivots[j], out*r.pivots[j]
	}
	for j := len(requests) - 2; j >= 0; j-- {
		requests[j] += requests[j+1] * time * r.down[j+1] * r.pivots[j]
	}
}

// retry gives each pair its blocking after all attempts, and the rate of those.
func (m *refined) retry(old, updated flows) {
	var route []hop
	for pair, last := range m.whole {
		route = route[:0]
		for id, through := last, 0.0; id != none; id = m.segments[id].parent {
			s := m.segments[id]
			if route = append(route, hop{m.idle.at(s.fibre), old.fibres.hold(s.fibre), through}); s.turn != none {
				through = m.through[s.turn]
			}
		}
		blocking, attempts := m.retrier.follow(route, m.result.Pairs[pair], m.trips[last])
		m.result.Pairs[pair], updated.attempts[pair] = blocking, attempts*m.offered(pair)
	}
}
