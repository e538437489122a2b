package scenarios

import (
	"math"

	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/results"
)

// line is the values that dimensioning may give a key, in places from 0 to last
// along which blocking falls.
type line struct {
	last  int
	value func(place int) float64
	// The search begins at start, with this stride.
	start, stride int
	// held says in words what stays fixed, and follow gives the keys that must move for that.
	held   string
	follow func(value float64) results.Params
	// floor explains the blocking that is left at the last place.
	floor func(*sheet) string
}

const allOtherKeys = "all other keys"

// resourceLine runs from least to most in steps.
func resourceLine(current, least, most, step int) line {
	last := (most - least) / step
	return line{
		last: last, start: min(max((current-least)/step, 0), last), stride: 1, held: allOtherKeys,
		value: func(place int) float64 { return float64(least + place*step) },
	}
}

// loadLine runs down from most through the numbers with six significant digits.
func loadLine(current, most float64) line {
	const lowest, perDecade = 100_000, 900_000
	rank := func(x float64) int {
		decade := math.Floor(math.Log10(x))
		return int(decade+20)*perDecade + int(x/math.Pow(10, decade-5)) - lowest
	}
	top, bottom := rank(most), rank(1.000001*leastLoad)
	return line{
		last: top - bottom, start: min(max(top-rank(max(current, leastLoad)), 0), top-bottom), stride: lowest, held: allOtherKeys,
		value: func(place int) float64 {
			r := top - place
			return keys.Tidy(float64(lowest+r%perDecade) * math.Pow10(r/perDecade-25))
		},
	}
}

// firstMeeting returns the first place that meets the target, or last+1. It has
// then tried that place and the one before. It strides outwards from the start,
// since models cost more, or cannot be solved, far from where the user is.
func (l line) firstMeeting(meets func(place int) (bool, error)) (int, error) {
	missed, met := -1, l.last+1
	for place, stride := l.start, l.stride; met-missed > 1; stride *= 2 {
		ok, err := meets(place)
		if err != nil {
			return 0, err
		}
		if ok {
			met = place
		} else {
			missed = place
		}
		switch {
		case missed < 0:
			place = max(met-stride, 0)
		case met > l.last:
			place = min(missed+stride, l.last)
		default:
			place = (missed + met) / 2
		}
	}
	return met, nil
}

func numberParam(key string, number float64) results.Param {
	return results.Param{Key: key, Value: results.Value{Number: number}}
}

func autoParam(key string) results.Param {
	return results.Param{Key: key, Value: results.Value{Text: keys.Auto}}
}

// plainSearches dimension a load and the wavelengths of a system whose traffic
// does not depend on its resources.
func plainSearches(load *keys.Key) []search {
	return []search{
		{load.Name, func(p *point) (line, error) { return loadLine(p.number(load.Name), load.Max), nil }},
		{"wavelengths", func(p *point) (line, error) { return resourceLine(p.count("wavelengths"), 1, mostWavelengths, 1), nil }},
	}
}
