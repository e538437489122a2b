package tandem

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A probe is one pattern of departures from a link, such as a surge followed by
// a lull, seen from both ends.
type probe struct {
	past   []float64 // the link's distribution after the pattern
	cross  []float64 // in it, the rate of cross departures, by the state that they leave behind
	future []float64 // by state, the relative likelihood that the pattern follows, in reverse
}

// A pace advances probes by implicit Euler steps of length 1/rate.
type pace struct {
	rate        float64
	all, tagged resolvent
}

// others is the link as the rest of the traffic has it while a tagged burst is there.
func (l link) others() link { return link{l.process, l.wavelengths - 1} }

// crossAdmitted is the rate at which cross bursts join each state of others.
func (l link) crossAdmitted(row []float64) []float64 {
	entry := l.others().newVector()
	for busy := range l.wavelengths {
		addRowTimes(l.at(entry, busy), l.at(row, busy), l.cross)
	}
	return entry
}

func (l link) newPace(rate float64) (pace, error) {
	all, err := l.resolvent(rate)
	if err != nil {
		return pace{}, err
	}
	tagged, err := l.others().resolvent(rate + 1) // the tagged burst leaves at rate 1
	return pace{rate, all, tagged}, err
}

// step lengthens a pattern, favouring the paths with more departures. At a
// strength of 1 the surplus is about what would fill the next link.
func (p pace) step(from, steady probe, strength float64) probe {
	l := p.all.link
	tilt := func(x, departed []float64, departures float64) []float64 {
		w, surplus, favour := float64(l.wavelengths), 0.0, 0.0
		if departures > 0 {
			surplus = min(strength*max(w-departures, 2*math.Sqrt(w)), p.rate)
			favour = surplus / departures
		}
		floats.Scale(favour, departed)
		floats.AddScaled(departed, p.rate-surplus, x)
		return departed
	}
	after, before := l.afterDeparture(from.past), l.beforeDeparture(from.future)
	departures := floats.Dot(after, steady.future)
	past := p.all.ofRow(tilt(from.past, after, departures))
	cross := tilt(from.cross, l.others().afterDeparture(from.cross), departures)
	floats.Add(cross, l.crossAdmitted(past))
	return probe{past, p.tagged.ofRow(cross), p.all.ofColumn(tilt(from.future, before, floats.Dot(steady.past, before)))}
}

// probes returns the empty pattern and then surges of several strengths, lengths
// and ages. Only the space that they span matters.
func (l link) probes(pi []float64) ([]probe, error) {
	stay, err := l.others().resolvent(1)
	if err != nil {
		return nil, err
	}
	fast, err := l.newPace(2 * max(3, math.Sqrt(float64(l.wavelengths))))
	if err != nil {
		return nil, err
	}
	slow, err := l.newPace(1)
	if err != nil {
		return nil, err
	}
	steady := probe{pi, stay.ofRow(l.crossAdmitted(pi)), l.ones()}
	probes := []probe{steady}
	extend := func(from probe, p pace, strength float64, steps int) probe {
		for range steps {
			from = p.step(from, steady, strength)
			probes = append(probes, from)
		}
		return from
	}
	for _, strength := range []float64{1, 1.0 / 3} {
		surge := steady
		for range 3 {
			surge = extend(surge, fast, strength, 4)
			extend(extend(surge, fast, 0, 1), slow, 0, 2)
		}
	}
	swell := extend(steady, slow, 0.15, 5)
	extend(swell, fast, 0.5, 3)
	extend(swell, slow, 0, 3)
	return probes, nil
}
