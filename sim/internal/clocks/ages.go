package clocks

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Ages fall in eight bins to the octave, by the exponent and the first three bits of their floats.
const (
	binsPerOctave, binShift = 8, 52 - 3
	ageBins                 = 32 * binsPerOctave
	youngest                = 0x1p-20 // in means, so that the oldest bin is at 4,096
)

// These weigh ages for the importance functions. They affect the speed of splitting and never its mean.
const (
	// Horizon is the near future, in holding times: about what a system takes to fill from half way.
	Horizon = 0.5
	// Holding is the weight of a period that holds what is scarce. If it lasts, one more server is busy.
	Holding = 1
	// Withholding is that of a period whose end brings an arrival. If it lasts, one server fewer is busy,
	// but only where that arrival would have stayed: exp(-Horizon) of them.
	Withholding = -0.6
)

// AgeScore says by how much a period's age raises its chance of outlasting the near
// future, times a weight. It is zero on average, and nil where ages say nothing.
type AgeScore struct {
	perMean  float64
	byAge    [ageBins]float64
	variance float64 // over the periods under way
}

// NewAgeScore looks ahead for an exponential time of mean horizon.
func NewAgeScore(shape random.Shape, mean, horizon, weight float64) *AgeScore {
	const (
		points = 8      // quantiles of that time, which are enough to steer by
		tiny   = 1e-200 // a survival that is still safe to divide by
	)
	if shape.Memoryless() || weight == 0 || !(horizon/mean > 0) {
		return nil
	}
	s := &AgeScore{perMean: 1 / mean}
	var total, first, second float64
	for bin := range s.byAge {
		age := math.Float64frombits(math.Float64bits(youngest) + uint64(bin)<<binShift)
		survival := shape.Survival(age)
		for i := 0; i < points && survival > tiny; i++ {
			s.byAge[bin] += weight * shape.Survival(age-horizon/mean*math.Log((float64(i)+0.5)/points)) / survival / points
		}
		share := survival * math.Ldexp(1, bin/binsPerOctave)
		total, first, second = total+share, first+share*s.byAge[bin], second+share*s.byAge[bin]*s.byAge[bin]
	}
	for bin := range s.byAge {
		s.byAge[bin] -= first / total
	}
	s.variance = max(second/total-first/total*first/total, 0)
	return s
}

// At is the score of a period of that age.
func (s *AgeScore) At(age float64) float64 {
	if s == nil {
		return 0
	}
	bin := (int64(math.Float64bits(age*s.perMean)) - int64(math.Float64bits(youngest))) >> binShift
	return s.byAge[uint8(min(max(bin, 0), ageBins-1))]
}

// Variance is that of the summed scores of some such periods.
func (s *AgeScore) Variance(periods float64) float64 {
	if s == nil {
		return 0
	}
	return periods * s.variance
}

// Axis cuts a sum of age scores into bins, as one coordinate of a cell.
type Axis struct {
	engine.Axis
	width float64
}

// NewAxis spans some standard deviations to either side, in at most that many bins.
func NewAxis(variance float64, bins int) Axis {
	// A bin is no narrower than a fraction of a server, which hardly changes a state's importance.
	const deviations, narrowest = 4, 0.4
	span := 2 * deviations * math.Sqrt(variance)
	bins = min(bins, int(span/narrowest)+1)
	return Axis{engine.NewAxis(bins-1, bins), max(span/float64(bins), narrowest)}
}

// Extend appends this coordinate to a cell number. It asks for the sum only if that has more than one bin.
func (a Axis) Extend(cell int, score func() float64) int {
	if a.Bins == 1 {
		return cell
	}
	return a.Axis.Extend(cell, max(int(score()/a.width+float64(a.Bins)/2), 0))
}
