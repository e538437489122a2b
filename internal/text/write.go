package text

import (
	"fmt"
	"strconv"
	"strings"
)

// Count returns "1 link" or "2 links".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

var plainExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// Float is [strconv.FormatFloat] with the exponent as people type it: 1e7, not 1e+07.
func Float(x float64, format byte, precision int) string {
	return plainExponent.Replace(strconv.FormatFloat(x, format, precision, 64))
}
