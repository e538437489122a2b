package network

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// traffic is the streams that make the requests, where there is a calendar.
type traffic struct {
	sources                *random.Stream
	gaps, lengths, backoff *random.Periods
	longest                float64 // holding time
}

func newTraffic(m *mesh, seed random.Seed) traffic {
	least, most := slices.Min(m.delays), slices.Max(m.delays)
	shortest, longest := m.HoldingMean+2*least, m.HoldingMean+most*float64(m.Routes.Longest+1)
	return traffic{
		sources: seed.Stream("pairs"), gaps: random.Exp.Periods(m.HoldingMean/m.Erlangs, seed.Stream("gaps")),
		lengths: m.holding().Periods(m.HoldingMean, seed.Stream("lengths")).Stagger(m.Erlangs*shortest/m.HoldingMean, longest),
		backoff: random.Exp.Periods(m.RetryDelay, seed.Stream("retries")), longest: m.HoldingMean * cmp.Or(m.HoldingCutoff, math.Inf(1)),
	}
}

// length is drawn on arrival, so that every policy meets the same traffic.
func (t *traffic) length() float64 {
	const mostDraws = 10_000_000
	for range mostDraws {
		if length := t.lengths.Next(); length <= t.longest {
			return length
		}
	}
	engine.Fail(errors.New("next to no holding time is under the cutoff"))
	return 0
}
