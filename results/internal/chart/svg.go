package chart

import (
	"bytes"
	"fmt"
	"html"
	"regexp"
	"strconv"
)

var svgText = regexp.MustCompile(`\s+style="font-family:[^"]*font-size:([\d.]+)px[^"]*">([^<]*)</text>`)

// portable names substitutes for the font, and fixes each text's length, so that
// the layout holds whichever font the reader has. vgsvg can do neither.
func portable(svg []byte) []byte {
	svg = svgText.ReplaceAllFunc(svg, func(element []byte) []byte {
		parts := svgText.FindSubmatch(element)
		size, _ := strconv.ParseFloat(string(parts[1]), 64)
		return fmt.Appendf(nil, ` font-size="%s" textLength="%.1f" lengthAdjust="spacingAndGlyphs">%s</text>`,
			parts[1], textWidth(html.UnescapeString(string(parts[2])), size), parts[2])
	})
	return bytes.Replace(svg, []byte("<svg "), []byte(`<svg font-family="Liberation Sans, Arial, Helvetica, sans-serif" `), 1)
}
