package text

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Number reads a finite decimal number such as 0.8, 1e7 or 10_000_000.
func Number(s string) (float64, error) {
	s = strings.ReplaceAll(strings.TrimSpace(s), "\u2212", "-") // the typographic minus
	switch {
	case s == "":
		return 0, errors.New("a number is missing")
	case !numeric(s):
		return 0, cmp.Or(Spoilt(s), fmt.Errorf("%s is not a number", Quote(s)))
	case strings.Contains(s, ","):
		return 0, fmt.Errorf("%s has a decimal comma or a thousands separator; write a decimal point, as in 0.8, and thousands as 10000 or 10_000", Quote(s))
	}
	x, err := strconv.ParseFloat(s, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("%s is too large a number", Quote(s))
	case err != nil:
		return 0, fmt.Errorf("%s is not a number", Quote(s))
	case x == 0:
		return 0, nil // never -0
	}
	return x, nil
}

// numeric keeps out the NaN, Inf and hexadecimal forms that ParseFloat accepts.
func numeric(s string) bool {
	return strings.Trim(s, "0123456789+-._,eE") == "" && strings.ContainsAny(s, "0123456789")
}

// Fold returns the form in which keys and headers are matched: trimmed, in
// lower case, and with '_' for each '-' and space.
func Fold(s string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == ' ' || r == '\u00a0' {
			return '_'
		}
		return r
	}, strings.ToLower(strings.TrimSpace(s)))
}
