package layout

import (
	"math"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// Below this, numbers are written with an exponent.
const smallestPlain = 1e-4

// Number writes a value to the given significant digits.
func Number(x float64, digits int) string {
	switch size := math.Abs(x); {
	case x == 0:
		return "0"
	case size < smallestPlain || size >= 1e6:
		return text.Float(x, 'e', digits-1)
	}
	return strconv.FormatFloat(x, 'f', max(0, digits-1-magnitude(x, digits)), 64)
}

// AtMost is like Number, but rounds up, so that an upper limit stays one.
func AtMost(x float64, digits int) string { return Number(roundUp(x, digits), digits) }

// AtLeast is like Number, but rounds down.
func AtLeast(x float64, digits int) string { return Number(-roundUp(-x, digits), digits) }

func roundUp(x float64, digits int) float64 {
	const noise = 1e-9 // so that 0.3, which a float holds as a little more, stays 0.3
	unit := math.Pow10(magnitude(x, 17) + 1 - digits)
	if x == 0 || unit == 0 {
		return x
	}
	return math.Ceil(x/unit-noise) * unit
}

// magnitude is the power of ten of a value's first digit, after rounding to some digits.
func magnitude(x float64, digits int) int {
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return power
}

// PlusMinus writes a half-width to two digits, and the estimate to the same place.
func PlusMinus(estimate, halfWidth float64) string {
	size := max(math.Abs(estimate), halfWidth)
	if halfWidth <= 1e-9*size {
		return Number(estimate, 4)
	}
	power := 0
	if size < smallestPlain {
		power = magnitude(size, 6)
	}
	write := func(x float64) string {
		return strconv.FormatFloat(x/math.Pow10(power), 'f', max(0, power+1-magnitude(halfWidth, 2)), 64)
	}
	if power == 0 {
		return write(estimate) + " ± " + write(halfWidth)
	}
	return "(" + write(estimate) + " ± " + write(halfWidth) + ")e" + strconv.Itoa(power)
}

// Percent writes a share as a signed percentage, or as a factor once it is large.
func Percent(share float64) string {
	switch {
	case share >= 9.995:
		return "×" + Number(1+share, 2)
	case math.Abs(share) < 0.0005:
		return "0.0%"
	}
	decimals, sign := 1, ""
	if math.Abs(share) >= 0.0995 {
		decimals = 0
	}
	if share > 0 {
		sign = "+"
	}
	return sign + strconv.FormatFloat(100*share, 'f', decimals, 64) + "%"
}

// FinePercent is like Percent, but never rounds a share away.
func FinePercent(share float64) string {
	if share == 0 || math.Abs(share) >= 0.0005 {
		return Percent(share)
	}
	if share > 0 {
		return "+" + Number(100*share, 1) + "%"
	}
	return Number(100*share, 1) + "%"
}

// PercentPlusMinus writes a share and its half-width as a signed percentage.
func PercentPlusMinus(share, halfWidth float64) string {
	if share > 0 {
		return "+" + PlusMinus(100*share, 100*halfWidth) + "%"
	}
	return PlusMinus(100*share, 100*halfWidth) + "%"
}

// Within writes an estimate and its limits to the second digit of the half-width. The limits are rounded outwards.
func Within(estimate, low, high float64) (middle, lower, upper string) {
	const mostDigits = 7
	place := magnitude((high-low)/2, 2)
	digits := func(x float64) int { return min(max(magnitude(x, 17)-place+2, 2), mostDigits) }
	return Number(estimate, digits(estimate)), AtLeast(low, digits(low)), AtMost(high, digits(high))
}

// ExactPercent writes a share that has no error as a signed percentage.
func ExactPercent(share float64) string {
	if share > 0 {
		return "+" + Number(100*share, 4) + "%"
	}
	return Number(100*share, 4) + "%"
}

// Known writes an estimate to the first digit of its half-width, and with two to five digits.
func Known(estimate, halfWidth float64) string {
	if halfWidth <= 0 {
		return Number(estimate, 4)
	}
	return Number(estimate, min(max(magnitude(estimate, 17)-magnitude(halfWidth, 1)+1, 2), 5))
}
