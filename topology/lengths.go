package topology

import (
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// fillLengths completes the lengths that the file leaves out: from coordinates
// where it can, and otherwise with the mean of the rest.
func (b *builder) fillLengths() {
	if b.Format == builtinFormat {
		return // generated positions are only for drawing
	}
	b.forgetPlaceholderPositions()
	b.lengthsFromPositions()

	known, totalKm := 0, 0.0
	for _, l := range b.Links {
		if l.Measured {
			known++
			totalKm += l.Km
		}
	}
	switch unknown := len(b.Links) - known; {
	case known == 0:
		b.Notes = notef(b.Notes, "no link has a length or coordinates at both ends, so routing and delay cannot go by length")
	case unknown > 0:
		mean := roundKm(totalKm / float64(known))
		for i, l := range b.Links {
			if !l.Measured {
				b.Links[i].Km = mean
			}
		}
		b.Notes = notef(b.Notes, "no length and missing coordinates for %s; the mean of the others, %g km, stands in", text.Count(unknown, "link"), mean)
	}
}

// forgetPlaceholderPositions handles tools that write 0, 0 for every node.
func (b *builder) forgetPlaceholderPositions() {
	if !slices.ContainsFunc(b.Nodes, func(n Node) bool { return n.X != 0 || n.Y != 0 }) {
		for i := range b.Nodes {
			b.Nodes[i].Placed = false
		}
	}
}

func (b *builder) lengthsFromPositions() {
	distance, method := greatCircleKm, "the great-circle distance, with coordinates as longitude and latitude"
	if b.draft.Planar || slices.ContainsFunc(b.Nodes, func(n Node) bool { return math.Abs(n.X) > 180 || math.Abs(n.Y) > 90 }) {
		distance, method = straightKm, "the straight-line distance, with one unit as 1 km, since the coordinates are not longitude and latitude"
	}
	derived := 0
	for i, l := range b.Links {
		from, to := b.Nodes[l.A], b.Nodes[l.B]
		if km := distance(from, to); !l.Measured && from.Placed && to.Placed && km <= formats.MaxKm {
			b.Links[i].Km, b.Links[i].Measured = km, true
			derived++
		}
	}
	if derived > 0 {
		b.Notes = notef(b.Notes, "the file gives no length for %s; used %s", text.Count(derived, "link"), method)
	}
}

func straightKm(a, b Node) float64 { return roundKm(math.Hypot(b.X-a.X, b.Y-a.Y)) }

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
