package chart

import (
	"fmt"
	"slices"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// outlinedText draws text as shapes, which stay sharp when turned and may come from any font.
type outlinedText struct {
	vg.Canvas
	lacking *[]rune
}

func (c outlinedText) FillString(f font.Face, origin vg.Point, text string) {
	var path vg.Path
	for _, r := range text {
		room := vg.Length(textWidth(string(r), float64(f.Font.Size)))
		if has(f.Face, r) {
			path = appendGlyph(path, f, r, origin)
		} else if substitute := installedFont(r); substitute != nil {
			path = appendGlyph(path, font.Face{Font: f.Font, Face: substitute}, r, origin)
		} else {
			if path = appendCodePoint(path, f, r, origin); !slices.Contains(*c.lacking, r) {
				*c.lacking = append(*c.lacking, r)
			}
		}
		origin.X += room
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}

// appendCodePoint fills a character's square with its number, in two rows, so that names can still be told apart.
func appendCodePoint(path vg.Path, f font.Face, r rune, origin vg.Point) vg.Path {
	digits, size := fmt.Sprintf("%04X", r), f.Font.Size
	perRow := (len(digits) + 1) / 2
	f.Font.Size = 1.2 * size / vg.Length(perRow)
	for i, digit := range digits {
		place := vg.Point{X: 0.4 * size * vg.Length(i%perRow) * 2 / vg.Length(perRow), Y: size * (0.42 - 0.52*vg.Length(i/perRow))}
		path = appendGlyph(path, f, digit, origin.Add(place))
	}
	return path
}

func appendGlyph(path vg.Path, f font.Face, r rune, origin vg.Point) vg.Path {
	var buffer sfnt.Buffer
	var last vg.Point
	size, scale := designSize(f)
	place := func(p fixed.Point26_6) vg.Point {
		return origin.Add(vg.Point{X: vg.Length(p.X), Y: vg.Length(-p.Y)}.Scale(vg.Length(scale)))
	}
	glyph, _ := f.Face.GlyphIndex(&buffer, r) // has said that both succeed
	segments, _ := f.Face.LoadGlyph(&buffer, glyph, size, nil)
	for _, s := range segments {
		to := place(s.Args[0])
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(to)
		case sfnt.SegmentOpLineTo:
			path.Line(to)
		case sfnt.SegmentOpQuadTo: // raised to a cubic, the only curve that PDF has
			control := to.Scale(2)
			to = place(s.Args[1])
			path.CubeTo(last.Add(control).Scale(1.0/3), to.Add(control).Scale(1.0/3), to)
		case sfnt.SegmentOpCubeTo:
			to = place(s.Args[2])
			path.CubeTo(place(s.Args[0]), place(s.Args[1]), to)
		}
		last = to
	}
	return path
}

// pdfText writes searchable text where vgpdf's one code page allows, and shapes elsewhere.
type pdfText struct{ outlinedText }

func (c pdfText) FillString(f font.Face, origin vg.Point, text string) {
	if encoded, err := charmap.Windows1252.NewEncoder().String(text); err == nil {
		c.Canvas.FillString(f, origin, encoded)
	} else {
		c.outlinedText.FillString(f, origin, text)
	}
}
