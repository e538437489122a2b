package chart

import "strings"

// Entry explains the series of one form and style.
type Entry struct {
	Label string
	Style Style
	Form  Form
	// Joined puts a line through a marker, and Bare leaves the label to stand alone.
	Joined, Bare bool
}

const (
	entryGap  = 9.0
	legendRow = 12.0
)

// layoutLegend flows the entries into rows above the panels, where they can hide nothing.
func layoutLegend(entries []Entry, left, right float64) (height float64, draw func(pen)) {
	if len(entries) == 0 {
		return 0, func(pen) {}
	}
	places, labels, at := make([]xy, len(entries)), make([][]string, len(entries)), xy{left, margin + legendRow/2}
	for i, e := range entries {
		labels[i] = wrap(e.Label, right-left-e.sampleWidth()-3)
		width := e.sampleWidth() + 3 + textWidth(labels[i][0], textSize)
		if len(labels[i]) > 1 {
			width = right - left
		}
		if at.x > left && at.x+width > right {
			at = xy{left, at.y + legendRow}
		}
		places[i] = at
		at = xy{at.x + width + entryGap, at.y + lineHeight*float64(len(labels[i])-1)}
	}
	return at.y + legendRow/2, func(p pen) {
		unit := ruler{high: 1}
		for i, e := range entries {
			f := frame{box{places[i].x, places[i].y - 5, places[i].x + e.sampleWidth(), places[i].y + 5}, unit, unit}
			if e.Joined {
				Series{Form: Line, Style: e.Style, Points: samplePoints(Line)}.draw(p, f)
			}
			if !e.Bare {
				Series{Form: e.Form, Style: e.Style, Points: samplePoints(e.Form)}.draw(p, f)
			}
			for k, line := range labels[i] {
				p.text(line, textSize, xy{f.right + 3, places[i].y + lineHeight*float64(k)}, starting)
			}
		}
	}
}

// wrap breaks a label at spaces, into a few lines at most.
func wrap(label string, room float64) []string {
	const mostLines = 3
	return flow(strings.Split(label, " "), " ", room, mostLines)
}

func (e Entry) sampleWidth() float64 {
	switch {
	case e.Bare:
		return 0
	case e.Joined:
		return 14
	case e.Form >= Markers:
		return 7
	}
	return 20
}

func samplePoints(form Form) []Point {
	switch {
	case form == UpperBounds:
		return []Point{Exactly(0.5, 0.9)}
	case form >= Markers:
		return []Point{Exactly(0.5, 0.5)}
	}
	return []Point{{0, 0.5, 0.2, 0.8}, {1, 0.5, 0.2, 0.8}}
}
