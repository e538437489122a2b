package tandem

import (
	"errors"
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Stream is an interrupted Poisson process.
type Stream struct {
	Load       float64 // erlangs; the other fields are not read if it is zero
	SCV        float64 // of the gaps between arrivals; 1 is Poisson
	OnFraction float64 // r, below one unless the stream is Poisson
}

func (s Stream) check(name string) error {
	if s.Load == 0 {
		return nil
	}
	err := errors.Join(engine.Load(name+".Load", s.Load, 1e5), engine.Within(name+".SCV", s.SCV, 1, 1e4))
	if s.SCV > 1 {
		err = errors.Join(err, engine.Within(name+".OnFraction", s.OnFraction, 1e-4, math.Nextafter(1, 0)))
	}
	return err
}

func (s Stream) bursty() bool { return s.Load > 0 && s.SCV > 1 }

// rates is the paper's eq. (2) for a load of one: λon, ψ and φ.
func (s Stream) rates() (peak, turnOn, turnOff float64) {
	peak, turnOn = 1/s.OnFraction, 2*(1-s.OnFraction)/(s.SCV-1)
	return peak, turnOn, turnOn * (peak - 1)
}

// periods gives a bursty stream's rate while on, and the means of its periods.
func (s Stream) periods() (rate, onMean, offMean float64) {
	peak, turnOn, turnOff := s.rates()
	return s.Load * peak, 1 / (s.Load * turnOff), 1 / (s.Load * turnOn)
}

// A gap is drawn from one of two exponentials.
const (
	short = iota
	long
)

// gaps is a stream as a renewal process. The gaps of an interrupted Poisson
// process are exactly hyperexponential (Kuczura), so no event need be spent on
// its switching, however fast that is.
type gaps struct {
	rate [2]float64
	// A new gap is long with one chance, and the gap under way at a random instant with another.
	isLong, startsLong random.Chance
}

func (s Stream) gaps() gaps {
	if !s.bursty() {
		return gaps{rate: [2]float64{s.Load, s.Load}}
	}
	peak, turnOn, turnOff := s.rates()
	spread := math.Sqrt((peak-turnOn)*(peak-turnOn) + turnOff*(turnOff+2*peak+2*turnOn))
	fast := (peak + turnOff + turnOn + spread) / 2
	slow := peak * turnOn / fast
	longShare := min(max((fast-peak)/spread, 0), 1)
	return gaps{[2]float64{short: s.Load * fast, long: s.Load * slow}, random.NewChance(longShare), random.NewChance(min(longShare/slow, 1))}
}

// memory is the time over which the stream's burstiness bears on the links: a long gap, or a long period.
func (s Stream) memory(on, off random.Shape) float64 {
	const sparse = 0.01 // erlangs while on, below which its bursts hardly ever meet
	if !s.bursty() || s.Load/s.OnFraction < sparse {
		return 0
	}
	longGap := 1 / s.gaps().rate[long]
	if on.Memoryless() && off.Memoryless() {
		return longGap
	}
	_, onMean, offMean := s.periods()
	return max(longGap, onMean*on.Memory(), offMean*off.Memory())
}
