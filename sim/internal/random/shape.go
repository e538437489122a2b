package random

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Family is a family of period distributions.
type Family uint8

// The families, with the meaning of their parameter.
const (
	Exponential Family = iota
	Deterministic
	Gamma            // shape
	Lognormal        // coefficient of variation
	Hyperexponential // squared coefficient of variation; balanced means
	Pareto           // tail index; type I
	Empirical        // none
)

// parameters gives the range over which each family's sampler is sound.
var parameters = map[Family]struct {
	name        string
	least, most float64
}{
	Gamma:            {"a gamma shape", 0.02, 1000},
	Lognormal:        {"a lognormal's coefficient of variation", 0.001, 100},
	Hyperexponential: {"a hyperexponential's SCV", 1, 10000},
	Pareto:           {"a Pareto shape", 1.05, 1000},
}

// Shape is a distribution with mean one.
type Shape struct {
	family    Family
	parameter float64
	measured  *measured
}

// Exp is the exponential shape.
var Exp Shape

// NewShape returns a member of a family.
func NewShape(family Family, parameter float64) Shape {
	return Shape{family: family, parameter: parameter}
}

// Check reports a parameter that is out of range.
func (s Shape) Check() error {
	if p, has := parameters[s.family]; has && !(s.parameter >= p.least && s.parameter <= p.most) {
		return fmt.Errorf("%s must be from %g to %g, not %g", p.name, p.least, p.most, s.parameter)
	}
	return nil
}

// Memoryless reports whether the shape is exponential, under any name.
func (s Shape) Memoryless() bool {
	return s == Exp || s == NewShape(Gamma, 1) || s == NewShape(Hyperexponential, 1)
}

// Fixed reports whether all periods are equally long.
func (s Shape) Fixed() bool { return s.family == Deterministic }

// Memory is the time constant, in means, with which periods under way die out.
// A tail heavier than exponential gets the constant of the exponential that
// leaves the same thousandth of them.
func (s Shape) Memory() float64 {
	const (
		thousandthInConstants = 6.9
		thousandthInSigmas    = 3.1
		longest               = 1000
	)
	memory := 1.0
	switch s.family {
	case Gamma:
		memory = 1 / s.parameter
	case Empirical:
		memory = s.measured.memory
	case Hyperexponential:
		memory = 0.5 / s.longPhaseShare()
	case Lognormal:
		law := s.lognormal()
		memory = math.Exp(-law.Mu+thousandthInSigmas*law.Sigma) / 2 / thousandthInConstants
	case Pareto:
		memory = s.pareto().Xm * math.Pow(1000/s.parameter, 1/(s.parameter-1)) / thousandthInConstants
	}
	return min(max(memory, 1), longest)
}

// longPhaseShare is the probability of the hyperexponential's long phase.
func (s Shape) longPhaseShare() float64 {
	return 1 / ((s.parameter + 1) * (1 + math.Sqrt((s.parameter-1)/(s.parameter+1))))
}

func (s Shape) lognormal() distuv.LogNormal {
	variance := math.Log1p(s.parameter * s.parameter)
	return distuv.LogNormal{Mu: -variance / 2, Sigma: math.Sqrt(variance)}
}

func (s Shape) pareto() distuv.Pareto {
	return distuv.Pareto{Xm: (s.parameter - 1) / s.parameter, Alpha: s.parameter}
}

// lengthBiased draws the period that covers a random instant.
func (s Shape) lengthBiased(source *Stream) float64 {
	twoPhases := func() float64 { r := rand.New(source); return r.ExpFloat64() + r.ExpFloat64() }
	switch s.family {
	case Deterministic:
		return 1
	case Empirical:
		return s.measured.values[s.measured.biased.Draw(source.Uint64())]
	case Gamma:
		return distuv.Gamma{Alpha: s.parameter + 1, Beta: s.parameter, Src: source}.Rand()
	case Lognormal:
		law := s.lognormal()
		return distuv.LogNormal{Mu: -law.Mu, Sigma: law.Sigma, Src: source}.Rand()
	case Pareto:
		return min(distuv.Pareto{Xm: s.pareto().Xm, Alpha: s.parameter - 1, Src: source}.Rand(), 1e100)
	case Hyperexponential:
		share := s.longPhaseShare()
		if source.Float64() < 0.5 {
			share = 1 - share
		}
		return twoPhases() * 0.5 / share
	}
	return twoPhases()
}

// Periods is a sequence of periods of one shape.
type Periods struct {
	next         uint
	shape        Shape
	mean         float64
	staggered    int
	spread       float64
	tail         float64  // see [Shape.tailFrom]
	exponentials *Periods // for the sampler of the tail
	strips       *strips
	source       *Stream
	block        [blockSize]float64
}

// Periods returns periods of this shape with the given mean.
func (s Shape) Periods(mean float64, source *Stream) *Periods {
	return &Periods{next: blockSize, shape: s, mean: mean, tail: s.tailFrom(), strips: stripsOf(s), source: source}
}

// Next returns the next period.
func (p *Periods) Next() float64 {
	if p.next == blockSize {
		p.refill()
	}
	p.next++
	return p.block[uint8(p.next-1)]
}

// Remainder returns what is left, at a random instant, of the period then under
// way. Sources that start from it start in their steady state.
func (p *Periods) Remainder() float64 {
	return p.mean * p.shape.lengthBiased(p.source) * p.source.Float64()
}

// Stagger lengthens the first n periods at random, for a system that starts empty.
// Where wavelengths are held for a nearly fixed time, calls would otherwise end in
// waves, which in overload outlast any warm-up. With n the arrivals during that
// time, each wavelength is staggered once; a smooth spread of the order of that
// time then evens the phases, and a remainder supplies the calls of a long tail.
func (p *Periods) Stagger(n, spread float64) *Periods {
	p.staggered, p.spread = int(math.Ceil(n)), spread
	return p
}

func (p *Periods) refill() {
	p.next = 0
	p.fill()
	for i := 0; i < blockSize && p.staggered > 0; i, p.staggered = i+1, p.staggered-1 {
		p.block[i] += p.Remainder() + p.spread*(p.source.Float64()+p.source.Float64()+p.source.Float64())
	}
}

func (p *Periods) fill() {
	if p.shape.family == Deterministic {
		for i := range p.block {
			p.block[i] = p.mean
		}
		return
	}
	if m := p.shape.measured; m != nil {
		for i := range p.block {
			p.block[i] = p.mean * m.values[m.plain.Draw(p.source.Uint64())]
		}
		return
	}
	p.strips.fill(p.block[:], p.mean, p.source)
	if p.shape.family == Hyperexponential {
		share := p.shape.longPhaseShare()
		long, phaseMean := NewChance(share), [2]float64{0.5 / (1 - share), 0.5 / share}
		for i := range p.block {
			p.block[i] *= phaseMean[long.Hit(p.source.Uint64())]
		}
	}
}
