package chart

import "fmt"

// Sizes in points. A lone panel fills one column of a journal, and several fill the page's width.
const (
	columnWidth = 252.0
	pageWidth   = 504.0
	margin      = 4.0
	panelGap    = 14.0
)

// headings letters the panels and breaks their titles into lines, of which it returns the most.
func headings(titles [][]string, room float64) (lines [][]string, most int) {
	lines = make([][]string, len(titles))
	for i, parts := range titles {
		if len(titles) > 1 && len(parts) > 0 {
			parts = append([]string{fmt.Sprintf("(%c) %s", 'a'+rune(i), parts[0])}, parts[1:]...)
		}
		lines[i] = flow(parts, ", ", room, len(parts))
		most = max(most, len(lines[i]))
	}
	return lines, most
}

// heading writes lines that end just above a box.
func (p pen) heading(lines []string, b box) {
	for i, text := range lines {
		p.text(text, textSize, xy{b.left, b.top + 3 - lineHeight*float64(len(lines)-i)}, starting)
	}
}
