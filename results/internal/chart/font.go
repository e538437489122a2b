package chart

import (
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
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

// flow joins as many parts on each line as fit, and shortens a line that is still too long.
func flow(parts []string, separator string, room float64, mostLines int) (lines []string) {
	for _, part := range parts {
		if last := len(lines) - 1; last >= 0 && (len(lines) == mostLines || textWidth(lines[last]+separator+part, textSize) <= room) {
			lines[last] += separator + part
		} else {
			lines = append(lines, part)
		}
	}
	for i, line := range lines {
		lines[i] = shorten(line, textSize, room)
	}
	return lines
}
