package random

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	stripBits  = 11
	stripCount = 1 << stripBits
)

// unimodal is a continuous law with one peak.
type unimodal interface {
	Prob(x float64) float64
	Quantile(p float64) float64
	Mode() float64
}

// strips samples a law exactly, from one word and one multiplication in about
// 99 draws of 100. It is here because gonum's gamma sampler costs more than all
// the rest of an event.
//
// The density is cut into strips of equal probability. A draw picks a strip.
// Most of a strip is the rectangle under its lowest point, which is uniform; the
// cap above that is sampled by rejection. A steep strip, such as the tail, has
// no rectangle and is sampled by inversion.
type strips struct {
	law        unimodal
	rectangles [stripCount]rectangle
	caps       [stripCount]stripCap
}

type rectangle struct {
	share         float64 // of its strip's probability
	left, stretch float64 // stretch is width / share
}

type stripCap struct{ width, floor, ceiling float64 }

var stripCache = struct {
	sync.Mutex
	tables map[Shape]*strips
}{tables: map[Shape]*strips{}}

func stripsOf(s Shape) *strips {
	const cacheLimit = 64 // a sweep over shapes must not grow without bound
	if s.family == Hyperexponential || s.family == Deterministic || s.family == Empirical {
		s = Exp
	}
	stripCache.Lock()
	defer stripCache.Unlock()
	if stripCache.tables[s] == nil {
		if len(stripCache.tables) == cacheLimit {
			clear(stripCache.tables)
		}
		stripCache.tables[s] = newStrips(s.law())
	}
	return stripCache.tables[s]
}

func (s Shape) law() unimodal {
	switch s.family {
	case Gamma:
		return gamma{distuv.Gamma{Alpha: s.parameter, Beta: s.parameter}}
	case Lognormal:
		return s.lognormal()
	case Pareto:
		return s.pareto()
	}
	return distuv.Exponential{Rate: 1}
}

// gamma mends gonum's quantile, whose error is absolute: small shapes put much of
// their mass below it.
type gamma struct{ distuv.Gamma }

func (g gamma) Quantile(p float64) float64 {
	x := math.Pow(p*math.Gamma(min(g.Alpha, 100)+1), 1/g.Alpha) / g.Beta // the series' first term
	if x*g.Beta > 0.1 {
		return g.Gamma.Quantile(p)
	}
	for step := 1.0; step > 1e-9 && x*g.Beta > 1e-17; { // Newton's method on log-log axes
		below := g.CDF(x)
		step = math.Log(p/below) * below / (x * g.Prob(x))
		x *= math.Exp(step)
	}
	return x
}

func newStrips(law unimodal) *strips {
	s := &strips{law: law}
	left := law.Quantile(1.0 / stripCount)
	for i := 1; i < stripCount-1; i++ {
		right := law.Quantile(float64(i+1) / stripCount)
		floor := min(law.Prob(left), law.Prob(right))
		ceiling := law.Prob(min(max(law.Mode(), left), right))
		if share := floor * (right - left) * stripCount; share > 0.5 {
			s.rectangles[i] = rectangle{share, left, (right - left) / share}
			s.caps[i] = stripCap{right - left, floor, ceiling}
		}
		left = right
	}
	return s
}

func (s *strips) fill(periods []float64, mean float64, source *Stream) {
	for len(periods) > 0 {
		words := source.Words(len(periods))
		done := s.fillRectangles(periods, mean, words)
		if done < len(words) {
			source.giveBack(len(words) - done - 1)
			periods[done] = mean * s.outsideRectangle(int(words[done]%stripCount), Unit(words[done]), source)
			done++
		}
		periods = periods[done:]
	}
}

// fillRectangles stops at the first word that falls outside one, and returns its place.
func (s *strips) fillRectangles(periods []float64, mean float64, words []uint64) int {
	periods = periods[:len(words)]
	for i, word := range words {
		r, u := &s.rectangles[word%stripCount], Unit(word)
		if u >= r.share {
			return i
		}
		periods[i] = mean * (r.left + u*r.stretch)
	}
	return len(words)
}

func (s *strips) outsideRectangle(strip int, u float64, source *Stream) float64 {
	c := s.caps[strip]
	if c.width == 0 {
		return s.law.Quantile(min((float64(strip)+u)/stripCount, math.Nextafter(1, 0)))
	}
	for {
		x := s.rectangles[strip].left + c.width*source.Float64()
		if c.floor+(c.ceiling-c.floor)*source.Float64() <= s.law.Prob(x) {
			return x
		}
	}
}
