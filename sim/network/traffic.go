package network

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// request is what arrives.
type request struct {
	pair, size int32
	// number counts the requests of a replication, from 0.
	number int
}

// attempt is a request on its way through its paths and retries.
type attempt struct {
	request
	// length is the holding time. It is drawn on arrival, so that every policy meets the same traffic.
	length float64
	// waited is the time that retries and signalling have taken.
	waited  float64
	retries int16
	cause   outcome // of this round's failures so far
}

// The kinds of period.
const (
	gap = iota // between requests
	holding
	backoff
)

// traffic is the streams that make the requests, where there is no Markov chain.
type traffic struct {
	sources *random.Stream
	periods []timers.Kind
}

func newTraffic(m *mesh, seed random.Seed) traffic {
	most := largest(&m.Config, m.delay)
	least := most
	for fibre := range m.Routes.Fibres {
		least = min(least, m.delay(fibre))
	}
	shortest, longest := m.HoldingMean+2*least, m.HoldingMean+most*float64(m.Routes.Longest+1)
	lengths := m.holding().Periods(m.HoldingMean, seed.Stream("lengths")).Stagger(m.Erlangs*shortest/m.HoldingMean, longest)
	return traffic{seed.Stream("pairs"), []timers.Kind{
		gap:     {Periods: random.Exp.Periods(m.HoldingMean/m.Erlangs, seed.Stream("gaps"))},
		holding: {Periods: lengths, Longest: m.HoldingMean * m.HoldingCutoff},
		backoff: {Periods: random.Exp.Periods(m.RetryDelay, seed.Stream("retries"))},
	}}
}

// draw makes the next request, whose pair the word decides.
func (s *spectrum[S]) draw(word uint64) request { return s.requestFor(int32(s.pairs.Draw(word))) }

func (s *spectrum[S]) requestFor(pair int32) request {
	r := request{pair: pair, number: s.arrived}
	if s.arrived++; len(s.sizes) > 1 {
		r.size = int32(s.sizes.Draw(s.sizeDraws.Uint64()))
	}
	return r
}

// retry is the rule for a request that has failed on all its paths. It reports
// whether the request tries them again after a backoff, and else counts it as lost.
func (s *spectrum[S]) retry(a *attempt, cause outcome) bool {
	if int(a.retries) == s.Retries {
		s.lose(a.request, cause)
		return false
	}
	s.tries += int(s.firstPath[a.pair+1] - s.firstPath[a.pair])
	a.retries++
	a.cause = outOfReach
	return true
}
