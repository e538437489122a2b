package topology

import (
	"math"
	"slices"
)

// fillLengths completes the lengths that the file leaves out: from coordinates
// where it can, and otherwise with the mean of the rest.
func (b *builder) fillLengths() {
	onGlobe := !b.draft.Planar && !slices.ContainsFunc(b.Nodes, func(n Node) bool {
		return math.Abs(n.X) > 360 || math.Abs(n.Y) > 90
	})
	var derived, unknown int
	var totalKm float64
	for i := range b.Links {
		l := &b.Links[i]
		from, to := b.Nodes[l.A], b.Nodes[l.B]
		switch {
		case l.Measured:
		case onGlobe && from.Placed && to.Placed:
			l.Km, l.Measured = greatCircleKm(from, to), true
			derived++
		default:
			unknown++
		}
		totalKm += l.Km
	}
	if derived > 0 {
		b.Notes = notef(b.Notes, "the file gives no length for %s; used the great-circle distance, with coordinates as longitude and latitude", count(derived, "link"))
	}

	switch known := len(b.Links) - unknown; {
	case unknown == 0 || b.Format == builtinFormat:
	case known == 0:
		b.Notes = notef(b.Notes, "no link has a length, nor longitude and latitude at both ends, so routing and delay cannot go by length")
	default:
		mean := roundKm(totalKm / float64(known))
		for i, l := range b.Links {
			if !l.Measured {
				b.Links[i].Km = mean
			}
		}
		b.Notes = notef(b.Notes, "no length and missing coordinates for %s; the mean of the others, %g km, stands in", count(unknown, "link"), mean)
	}
}

// earthRadiusKm is the radius behind TopoHub's lengths. With it and roundKm, an
// SNDlib network gets the same lengths as its TopoHub copy.
const earthRadiusKm = 6372.8

// greatCircleKm is the haversine formula.
func greatCircleKm(a, b Node) float64 {
	const radian = math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radian/2), math.Sin((b.X-a.X)*radian/2)
	h := north*north + math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*east*east
	return roundKm(2 * earthRadiusKm * math.Asin(math.Sqrt(min(h, 1))))
}

// roundKm rounds to 10 m, which also hides last-bit differences between processors.
func roundKm(km float64) float64 { return math.Round(km*100) / 100 }
