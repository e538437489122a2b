package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	exponentSize = 6.0
	longestWord  = 80.0
)

// tick is a labelled value. The exponent is raised after the text.
type tick struct {
	value          float64
	text, exponent string
}

func (t tick) width() float64 {
	return textWidth(t.text, textSize) + textWidth(t.exponent, exponentSize)
}

func (t tick) draw(p pen, at xy, align alignment) {
	at.x -= float64(align) * t.width()
	p.text(t.text, textSize, at, starting)
	p.text(t.exponent, exponentSize, xy{at.x + textWidth(t.text, textSize), at.y - 3}, starting)
}

// numberTicks writes all of the values plainly, or all as powers of ten.
func numberTicks(values []float64) []tick {
	powers := slices.ContainsFunc(values, func(v float64) bool { return v != 0 && math.Abs(v) < 0.00099 || math.Abs(v) >= 1e6 })
	minus := strings.NewReplacer("-", "−")
	ticks := make([]tick, len(values))
	for i, value := range values {
		rounded := strconv.FormatFloat(value, 'e', 9, 64)
		mantissa, exponent, _ := strings.Cut(rounded, "e")
		power, _ := strconv.Atoi(exponent)
		t := tick{value: value}
		switch mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), "."); {
		case value == 0:
			t.text = "0"
		case !powers || power == 0:
			plain, _ := strconv.ParseFloat(rounded, 64)
			t.text = strconv.FormatFloat(plain, 'f', -1, 64)
		case mantissa == "1" && !slices.ContainsFunc(values, isBetweenPowers):
			t.text, t.exponent = "10", strconv.Itoa(power)
		default:
			t.text, t.exponent = mantissa+"×10", strconv.Itoa(power)
		}
		ticks[i] = tick{value, minus.Replace(t.text), minus.Replace(t.exponent)}
	}
	return ticks
}

func isBetweenPowers(value float64) bool {
	return value != 0 && !strings.HasPrefix(strconv.FormatFloat(value, 'e', 9, 64), "1.000000000")
}

// ticks returns the finest round values whose labels, each needing some room, fit into a length.
func (r ruler) ticks(length float64, room func(tick) float64) []tick {
	fits := func(ticks []tick) bool {
		for i := 1; i < len(ticks); i++ {
			if length*(r.share(ticks[i].value)-r.share(ticks[i-1].value)) < (room(ticks[i])+room(ticks[i-1]))/2 {
				return false
			}
		}
		return true
	}
	var ticks []tick
	for _, values := range r.candidates() {
		if values = slices.DeleteFunc(values, func(v float64) bool { return !r.holds(v) }); len(values) < 2 && ticks != nil {
			continue
		}
		if len(values) > 0 {
			if ticks = numberTicks(values); len(ticks) > 1 && fits(ticks) {
				break
			}
		}
	}
	return ticks
}

// candidates lists sets of round values, from the best to the last resort.
func (r ruler) candidates() [][]float64 {
	sets, low, high := [][]float64{slices.Clone(r.Ticks)}, r.low, r.high
	switch {
	case r.Scale == SignedLog:
		if !r.holds(1000) {
			sets = append(sets, []float64{-100, -30, -10, 0, 10, 30, 100, 300})
		}
		for stride := 1; stride < 300; stride *= 2 {
			values := []float64{-100, -10, 0}
			if stride > 1 {
				values = []float64{-100, 0}
			}
			for power := stride; power < 300; power += stride {
				values = append(values, math.Pow10(power))
			}
			sets = append(sets, values)
		}
		return sets
	case r.Scale == Log && high-low > 0.8:
		if high-low < 2.2 {
			sets = append(sets, r.decades(1, 1, 2, 5), r.decades(1, 1, 3))
		}
		for _, stride := range []int{1, 2, 3, 5, 10, 20, 50, 100} {
			sets = append(sets, r.decades(stride, 1))
		}
		return sets
	case r.Scale == Log:
		low, high = math.Pow(10, low), math.Pow(10, high)
	}
	const mostTicks = 9
	unit := math.Pow(10, math.Floor(math.Log10((high-low)/mostTicks)))
	for _, multiple := range []float64{1, 2, 5, 10, 20, 50} {
		if step := unit * multiple; (high-low)/step <= mostTicks && (step >= 1 || !r.whole) {
			var values []float64
			for i := range mostTicks + 1 {
				values = append(values, (math.Ceil(low/step)+float64(i))*step)
			}
			sets = append(sets, values)
		}
	}
	return sets
}

// decades lists the multiples of every stride-th power of ten, over a log ruler's range.
func (r ruler) decades(stride int, multiples ...float64) []float64 {
	var values []float64
	for power := int(math.Floor(r.low)); power <= int(math.Ceil(r.high)); power++ {
		if power%stride == 0 {
			for _, multiple := range multiples {
				values = append(values, multiple*math.Pow10(power))
			}
		}
	}
	return values
}

// minorTicks are the unlabelled marks that show a scale to be logarithmic.
func (r ruler) minorTicks() []float64 {
	if r.Scale != Log || r.high-r.low > 9 || len(r.Ticks) > 0 {
		return nil
	}
	return slices.DeleteFunc(r.decades(1, 1, 2, 3, 4, 5, 6, 7, 8, 9), func(v float64) bool { return !r.holds(v) })
}

// wordTicks labels as many words as fit, and tells whether they must be slanted to do so.
func (r ruler) wordTicks(length float64) (ticks []tick, slanted bool) {
	slot := length / float64(len(r.Words))
	for i := 0; i < len(r.Words); i += int(math.Ceil(1.4 * lineHeight / slot)) {
		t := tick{value: float64(i), text: shorten(r.Words[i], textSize, max(longestWord, slot-4))}
		// A long word may borrow room from short neighbours, but not from beyond the axis.
		room := slot - 4
		if i > 0 {
			room = 2*(slot-4) - ticks[len(ticks)-1].width()
		}
		if i == len(r.Words)-1 {
			room = min(room, slot-4)
		}
		ticks, slanted = append(ticks, t), slanted || t.width() > room
	}
	return ticks, slanted
}
