package network

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A retry soon after a failure meets the same busy fibres. Two things remember the failure. The load is
// slow: it is followed as the idle wavelengths of the route's tightest fibre, a birth-death chain on which
// the chance of an empty list depends. Which wavelengths are idle changes faster: an empty list stays
// empty for an exponential time, and is then drawn afresh. docs/systems/network.md has the details.

// hop is a fibre of a route.
type hop struct {
	idle    []float64 // the distribution of its idle wavelengths
	rate    []float64 // of its reservations in each of those states, for the next round
	hold    float64   // the mean time of a reservation
	through float64   // the mean lightpaths that it shares with the hop before
}

// retrier follows a request through its attempts. Its vectors go by the idle wavelengths of the tightest fibre.
type retrier struct {
	retries int
	wait    float64 // the mean before a retry

	room          []float64 // the idle wavelengths of a typical fibre, over their mean
	empty, leaves []float64 // the chance that the list is empty, and the rate at which an empty one is drawn afresh
	up, down      []float64 // the chain's rates
	// The requests that have failed so far, and those of them whose list has stayed empty.
	failed, stuck []float64
	passes        []float64 // the attempts that get past PROBE
	never         []float64 // rates of zero
	pivots        []float64
}

func newRetrier(n Network, states int) *retrier {
	r := &retrier{retries: n.Retries, wait: n.RetryDelay / n.HoldingMean}
	for _, vector := range []*[]float64{&r.room, &r.empty, &r.leaves, &r.up, &r.down, &r.failed, &r.stuck, &r.passes, &r.never, &r.pivots} {
		*vector = make([]float64, states)
	}
	return r
}

// follow takes the blocking of a route's first attempts, its round trip and its requests' rate. It returns the blocking after the
// last attempt, and the Poisson attempts per request that would get past PROBE as often as all of its own do.
func (r *retrier) follow(route []hop, first Blocking, trip, offered float64) (last Blocking, attempts float64) {
	if first.Forward >= 1 {
		return first, 1
	}
	tightest, swing := describe(route)
	usual := mean(tightest.idle) + vanishing
	for j := range r.room {
		r.room[j] = max(0, 1+swing.gain/swing.power*(float64(j)/usual-1))
	}
	r.findEmpty(tightest.idle, swing.power, first.Forward)
	r.findRates(tightest, swing.churn, r.wait+trip)
	collides := first.Backward / (1 - first.Forward)
	clear(r.passes)
	copy(r.failed, tightest.idle)
	clear(r.stuck)
	for attempt := 0; ; attempt++ {
		last = Blocking{}
		for j, all := range r.failed {
			passed := max(0, all-r.stuck[j]) * (1 - r.empty[j])
			r.stuck[j] += max(0, all-r.stuck[j]) * r.empty[j]
			r.failed[j] = r.stuck[j] + passed*collides
			last.Forward, last.Backward, r.passes[j] = last.Forward+r.stuck[j], last.Backward+passed*collides, r.passes[j]+passed
		}
		if attempt == r.retries {
			r.crowd(tightest, offered*(1-collides))
			return last, floats.Sum(r.passes) / (1 - first.Forward)
		}
		for _, time := range [...]float64{r.wait, trip / 2, trip / 2} { // two exponential stages stand for the fixed trip
			r.pass(r.failed, r.never, time)
			r.pass(r.stuck, r.leaves, time)
		}
	}
}

// crowd moves some of a fibre's reservations to the states in which the retries come, which are the fuller ones.
func (r *retrier) crowd(h hop, offered float64) {
	var all, first float64
	for j := 1; j < len(h.idle); j++ {
		all, first = all+r.passes[j], first+h.idle[j]*(1-r.empty[j])
	}
	for j := 1; j < len(h.idle); j++ {
		poisson := ratio(all, first, 1) * (1 - r.empty[j])
		h.rate[j] = max(h.rate[j]+offered*((r.passes[j]+poisson*vanishing)/(h.idle[j]+vanishing)-poisson), h.rate[j]/2)
	}
}

// A swing is how a route's list follows the load of all its fibres, when that is measured on the tightest.
type swing struct {
	gain  float64 // the deviation of the list's mean, over that of the fibre's idle wavelengths, both relative
	power float64 // the number of fibres that share the swing, and so the power of room that the list's mean goes as
	churn float64 // the rate at which a listed wavelength is taken, at the mean load
}

// describe finds the fibre whose idle wavelengths swing most for their number.
func describe(route []hop) (tightest hop, s swing) {
	// By hop: the relative deviation of its idle wavelengths, what that moves the list's by, its
	// correlation with the hop before, and the covariance of its standardized load with the list's.
	type part struct{ own, effect, link, covariance float64 }
	parts := make([]part, len(route))
	var largest, busyBefore, earlier float64
	for i, h := range route {
		all, idle := float64(len(h.idle)-1), mean(h.idle)+vanishing
		busy, deviation := max(all-idle, vanishing), math.Sqrt(variance(h.idle))
		if i == 0 || deviation/idle > largest {
			tightest, largest = h, deviation/idle
		}
		// A lightpath through two hops strikes its wavelength off once, so each has half of that back.
		slope := 1 / idle
		for _, turn := range route[i:min(i+2, len(route))] {
			slope -= min(1, turn.through/busy) / max(all-turn.through, idle) / 2
		}
		link := min(1, h.through/math.Sqrt(busy*busyBefore+vanishing))
		earlier, busyBefore = earlier*link+slope*deviation, busy
		parts[i] = part{deviation / idle, slope * deviation, link, earlier}
		s.churn += max(0, busy-h.through) / idle / h.hold
	}
	var later, total, bend float64
	for _, p := range slices.Backward(parts) {
		covariance := p.covariance + later
		total, bend = total+p.effect*covariance, bend+p.effect*p.own*covariance*covariance
		later = (later + p.effect) * p.link
	}
	s.gain = max(1, ratio(math.Sqrt(total), largest, 1))
	s.power = max(s.gain, ratio(total*total, bend, 1))
	return tightest, s
}

// findEmpty sets the chance of an empty list to exp(−c·roomᵖ), with the c that gives the route's blocking.
// It leaves the exponents in leaves.
func (r *retrier) findEmpty(idle []float64, power, blocked float64) {
	const mostRounds, tolerance = 50, 1e-6
	lengths, full, c := r.leaves, 0.0, 0.0
	for j, room := range r.room {
		if lengths[j], r.empty[j] = math.Pow(room, power), 1; room < tolerance {
			lengths[j], full = 0, full+idle[j]
		}
	}
	wanted := blocked - full
	if !(wanted > tolerance*blocked) { // only a full fibre blocks
		clear(r.empty)
		r.empty[0] = min(1, ratio(blocked, idle[0], 1))
		floats.Scale(1/vanishing, lengths)
		return
	}
	for range mostRounds { // Newton's method on a logarithm, which is convex, so c only rises
		var sum, slope float64
		for j, length := range lengths {
			if length > 0 {
				sum, slope = sum+idle[j]*r.empty[j], slope+idle[j]*r.empty[j]*length
			}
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

// findRates gives the chain the fibre's distribution. An empty list is drawn afresh once any of n wavelengths has changed,
// where n is distributed as the length of a list that is not empty. One rate has about that chance over the wait.
func (r *retrier) findRates(h hop, churn, wait float64) {
	const longest = 50 // an exponent at which no list stays empty
	all := float64(len(h.idle) - 1)
	for j, exponent := range r.leaves {
		if r.up[j] = (all - float64(j)) / h.hold; j > 0 {
			r.down[j] = r.up[j-1] * (h.idle[j-1] + vanishing) / (h.idle[j] + vanishing)
		}
		exponent = max(exponent, 1e-9)
		listed := -math.Expm1(-min(exponent/all, longest)) // the chance of each wavelength
		n := all * listed / -math.Expm1(-exponent)
		spread := max(0, n*(1-listed+all*listed-n))
		// Fuller fibres share the same traffic among fewer wavelengths.
		rate := churn / (r.room[j] + 1e-9) * math.Exp(min(exponent/all, longest))
		r.leaves[j] = rate * max(1, n-spread*rate*wait/(1+n*rate*wait))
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
			if route = append(route, hop{m.idle.at(s.fibre), updated.rate.at(s.fibre), old.fibres.hold(s.fibre), through}); s.turn != none {
				through = m.through[s.turn]
			}
		}
		blocking, attempts := m.retrier.follow(route, m.result.Pairs[pair], m.trips[last], m.offered(pair))
		m.result.Pairs[pair], updated.attempts[pair] = blocking, attempts*m.offered(pair)
	}
}
