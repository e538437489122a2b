//go:build !linux

package memory

import "math"

func available() float64 { return math.Inf(1) }
