package clocks

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Ages fall in eight bins to the octave.
const (
	ageBins, binShift = 256, 52 - 3
	youngest          = 0x1p-20 // in means
)

// Lasting says by how much a period's age raises its chance of outlasting the near
// future, times a weight. It only steers splitting, so it need not be accurate.
type Lasting struct {
	perMean  float64
	byAge    [ageBins]float64
	variance float64 // over the periods under way
}

// NewLasting looks ahead for an exponential time of mean horizon. It returns nil where ages say nothing.
func NewLasting(shape random.Shape, mean, horizon, weight float64) *Lasting {
	const points = 8
	if shape.Memoryless() || weight == 0 || !(horizon/mean > 0) {
		return nil
	}
	l := &Lasting{perMean: 1 / mean}
	var total, first, second float64
	for bin := range l.byAge {
		age := math.Float64frombits(math.Float64bits(youngest) + uint64(bin)<<binShift)
		survival := shape.Survival(age)
		for i := 0; i < points && survival > 1e-200; i++ {
			l.byAge[bin] += weight * shape.Survival(age-horizon/mean*math.Log((float64(i)+0.5)/points)) / survival / points
		}
		share := survival * math.Ldexp(1, bin/8)
		total, first, second = total+share, first+share*l.byAge[bin], second+share*l.byAge[bin]*l.byAge[bin]
	}
	for bin := range l.byAge {
		l.byAge[bin] -= first / total
	}
	l.variance = max(second/total-first/total*first/total, 0)
	return l
}

func (l *Lasting) at(age float64) float64 {
	bin := (int64(math.Float64bits(age*l.perMean)) - int64(math.Float64bits(youngest))) >> binShift
	return l.byAge[uint8(min(max(bin, 0), ageBins-1))]
}

// Variance is that which some such periods add to the outlook.
func (l *Lasting) Variance(periods float64) float64 {
	if l == nil {
		return 0
	}
	return periods * l.variance
}

// Axis cuts an outlook into bins, as one coordinate of a cell.
type Axis struct {
	engine.Axis
	width float64
}

// NewAxis spans some standard deviations to either side, in at most that many bins.
func NewAxis(variance float64, bins int) Axis {
	// A bin is no narrower than a fraction of a server, which hardly changes the prospects.
	const deviations, narrowest = 4, 0.4
	span := 2 * deviations * math.Sqrt(variance)
	bins = min(bins, int(span/narrowest)+1)
	return Axis{engine.NewAxis(bins-1, bins), max(span/float64(bins), narrowest)}
}

// Extend appends this coordinate to a cell number.
func (a Axis) Extend(cell int, c *Clocks) int {
	if a.Bins == 1 {
		return cell
	}
	return a.Axis.Extend(cell, max(int(c.Outlook()/a.width+float64(a.Bins)/2), 0))
}
