package chart

import (
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/vg"
)

const (
	textSize   = 8.0
	smallSize  = 6.5
	lineHeight = 10.0
	// longestText bounds the work of measuring a name.
	longestText = 200
)

var fonts = sync.OnceValue(func() *font.Cache { return font.NewCache(liberation.Collection()) })

func face(size float64) font.Face {
	return fonts().Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, vg.Length(size))
}

// printable replaces what XML forbids, or what would not stay on one line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}

// textWidth allows a full square for each character that the font lacks, as a browser's substitute needs.
func textWidth(text string, size float64) float64 {
	f, width := face(size), 0.0
	var buffer sfnt.Buffer
	for _, r := range printable(text) {
		if glyph, _ := f.Face.GlyphIndex(&buffer, r); glyph == 0 {
			width += size
		} else {
			width += advance(f, &buffer, glyph)
		}
	}
	return width
}

// designSize makes sfnt answer in the font's own units, with no rounding.
func designSize(f font.Face) (size fixed.Int26_6, pointsPerUnit float64) {
	return fixed.Int26_6(f.Face.UnitsPerEm()), float64(f.Font.Size) / float64(f.Face.UnitsPerEm())
}

func advance(f font.Face, buffer *sfnt.Buffer, glyph sfnt.GlyphIndex) float64 {
	size, scale := designSize(f)
	units, _ := f.Face.GlyphAdvance(buffer, glyph, size, 0) // the embedded font is sound
	return float64(units) * scale
}

// shorten cuts the middle out of a text that is too wide, since file names differ at either end.
func shorten(text string, size, room float64) string {
	runes := []rune(text)
	for keep := min(len(runes), longestText); keep > 1; keep-- {
		if keep < len(runes) {
			text = string(runes[:keep/2]) + "…" + string(runes[len(runes)-(keep+1)/2:])
		}
		if textWidth(text, size) <= room {
			break
		}
	}
	return text
}

// outlinedText draws text as shapes, which stay sharp when turned.
type outlinedText struct{ vg.Canvas }

func (c outlinedText) FillString(f font.Face, origin vg.Point, text string) {
	var buffer sfnt.Buffer
	var path vg.Path
	var last vg.Point
	size, scale := designSize(f)
	place := func(p fixed.Point26_6) vg.Point {
		return origin.Add(vg.Point{X: vg.Length(p.X), Y: vg.Length(-p.Y)}.Scale(vg.Length(scale)))
	}
	for _, r := range text {
		glyph, _ := f.Face.GlyphIndex(&buffer, r) // the font's empty box stands for what it lacks
		segments, _ := f.Face.LoadGlyph(&buffer, glyph, size, nil)
		for _, s := range segments {
			to := place(s.Args[0])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(to)
			case sfnt.SegmentOpQuadTo: // raised to a cubic, the only curve that PDF has
				control := to.Scale(2)
				to = place(s.Args[1])
				path.CubeTo(last.Add(control).Scale(1.0/3), to.Add(control).Scale(1.0/3), to)
			default:
				path.Line(to)
			}
			last = to
		}
		origin.X += vg.Length(advance(f, &buffer, glyph))
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}

// pdfText writes searchable text where vgpdf's one code page allows, and shapes elsewhere.
type pdfText struct{ vg.Canvas }

func (c pdfText) FillString(f font.Face, origin vg.Point, text string) {
	if encoded, err := charmap.Windows1252.NewEncoder().String(text); err == nil {
		c.Canvas.FillString(f, origin, encoded)
	} else {
		outlinedText(c).FillString(f, origin, text)
	}
}
