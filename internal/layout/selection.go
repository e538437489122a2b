package layout

import (
	"slices"
	"strings"
)

// OfTheRun reports whether a key says how to simulate. Headings leave those out.
func OfTheRun(key string) bool {
	return slices.Contains([]string{"seed", "confidence", "precision", "max_arrivals", "arrivals", "engine", "rng"}, key)
}

// OfNetworkPart reports whether a scope is one pair or fibre. There are too many of those to list.
func OfNetworkPart(scope string) bool { return strings.Contains(scope, ">") }
