package text

import "strconv"

// Tidy drops the rounding noise of a computed value, so that 0.1 + 0.2 is 0.3.
func Tidy(x float64) float64 {
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 11, 64), 64)
	return tidy
}
