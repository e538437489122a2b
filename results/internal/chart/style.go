package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// Style picks a colour, a dash and a marker by number. Zero is black, solid and round.
// Series that differ in colour should differ in one of the others too, for greyscale.
// Negative markers are crosses.
type Style struct{ Colour, Dash, Marker int }

// Colours is how many there are besides black.
const Colours = 6

var (
	black     = color.Gray{}
	white     = color.Gray{Y: 255}
	gridGrey  = color.Gray{Y: 232}
	bandGrey  = color.Gray{Y: 214}
	faintGrey = color.Gray{Y: 110}

	// Okabe and Ito's colours for colour-blind readers, without the yellow, which is too pale for lines.
	colours = [Colours]color.RGBA{
		{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
	}
	dashes = [][]vg.Length{nil, {4.5, 2}, {1.2, 1.6}, {6, 1.8, 1.2, 1.8}, {9, 3}, {4, 1.5, 1.2, 1.5, 1.2, 1.5}}
	// Markers are regular polygons, scaled to look equally large.
	markers = []struct {
		sides       int
		turn, scale float64
	}{{12, 0, 1}, {4, 0.125, 1.25}, {3, 0, 1.4}, {4, 0, 1.3}, {3, 0.25, 1.4}, {3, 0.75, 1.4}}
)

func (s Style) colour() color.Color {
	if s.Colour == 0 {
		return black
	}
	return colours[(s.Colour-1)%Colours]
}

func (s Style) dash() []vg.Length { return dashes[s.Dash%len(dashes)] }

func (s Style) marker(at xy, radius float64) trace {
	if s.Marker < 0 {
		sin, cos := math.Sincos(math.Pi / 4 * float64(s.Marker))
		x, y := 1.6*radius*cos, 1.6*radius*sin
		return line(xy{at.x - x, at.y - y}, xy{at.x + x, at.y + y}, at, xy{at.x - y, at.y + x}, xy{at.x + y, at.y - x})
	}
	m := markers[s.Marker%len(markers)]
	corners := make([]xy, m.sides)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (m.turn + float64(i)/float64(m.sides)))
		corners[i] = xy{at.x + m.scale*radius*sin, at.y - m.scale*radius*cos}
	}
	return polygon(corners...)
}

// shade maps 0 to 1 onto yellow, green, blue and violet, which darken steadily.
func shade(share float64) color.Color {
	stops := [][3]float64{{240, 215, 40}, {94, 201, 98}, {33, 145, 140}, {59, 82, 139}, {68, 1, 84}}
	place := min(max(share, 0), 1) * float64(len(stops)-1)
	i := min(int(place), len(stops)-2)
	mix := func(k int) uint8 { return uint8(stops[i][k] + (place-float64(i))*(stops[i+1][k]-stops[i][k])) }
	return color.RGBA{mix(0), mix(1), mix(2), 255}
}
