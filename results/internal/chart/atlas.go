package chart

import (
	"cmp"
	"math"
	"slices"
)

// Atlas is maps of networks, which share a scale of colours.
type Atlas struct {
	Label string
	Maps  []Map
	// narrow keeps to a column's width.
	narrow bool
}

// Narrow returns the atlas at a column's width, with one map to a row.
func (a Atlas) Narrow() Drawing {
	a.narrow = true
	return a
}

// Map is a network with a value on each arc.
type Map struct {
	Title []string
	Nodes []Node
	Arcs  []Arc
}

// Node is a place on a map, with Y running up. One that is not Placed is put near its neighbours.
type Node struct {
	Name   string
	X, Y   float64
	Placed bool
}

// Arc leads from one node to another, by their indices. It is drawn on the half of the way that it starts on.
type Arc struct {
	From, To int
	Value    float64
}

const (
	shades      = 32
	scaleHeight = 42.0
	mapPadding  = 14.0
)

func (a Atlas) layout() (float64, float64, func(pen)) {
	titles, places, tallest := make([][]string, len(a.Maps)), make([][]xy, len(a.Maps)), 0.1
	var values []float64
	for i, m := range a.Maps {
		titles[i], places[i] = m.Title, m.places()
		tallest = max(tallest, min(extent(places[i]).bottom, 0.85))
		for _, arc := range m.Arcs {
			values = append(values, arc.Value)
		}
	}
	// Maps that are flat enough go one below the other, at the full width.
	width, columns := pageWidth, 1
	switch {
	case a.narrow:
		width = columnWidth
	case tallest*float64(len(a.Maps)) > 1.2:
		columns = 2
	case tallest > 0.6:
		width = 0.7 * pageWidth
	}
	mapWidth := (width-2*margin+panelGap)/float64(columns) - panelGap
	scale := Axis{Label: a.Label, Zero: true}.fit(values, 0)
	lines, most := headings(titles, mapWidth)
	heading, mapHeight := margin+lineHeight*float64(most), tallest*(mapWidth-2*mapPadding)+2*mapPadding
	bottom := float64((len(a.Maps)+columns-1)/columns) * (heading + mapHeight)

	height, guessed := bottom+scaleHeight, a.guessedNote()
	if guessed != "" {
		height += lineHeight
	}
	return width, height, func(p pen) {
		if guessed != "" {
			left := (width - textWidth(guessed, textSize)) / 2
			drawNodes(p, nil, []trace{guessedStyle.marker(xy{left - 6, height - lineHeight}, 2.8)})
			p.text(guessed, textSize, xy{left, height - lineHeight}, starting)
		}
		for i, m := range a.Maps {
			x, y := margin+float64(i%columns)*(mapWidth+panelGap), heading+float64(i/columns)*(heading+mapHeight)
			b := box{x, y, x + mapWidth, y + mapHeight}
			p.heading(lines[i], b)
			m.draw(p, b, fitInto(b, places[i]), scale)
		}
		drawScale(p, frame{box{width/2 - 90, bottom + 4, width/2 + 90, bottom + 11}, scale, ruler{high: 1}})
	}
}

var guessedStyle = Style{Marker: 3}

// guessedNote explains the mark of a node whose position is ours, if there is one.
func (a Atlas) guessedNote() string {
	for _, m := range a.Maps {
		if slices.Contains(m.guessed(), true) {
			return "Position not given; placed by distance in hops"
		}
	}
	return ""
}

func drawNodes(p pen, given, guessed []trace) {
	p.fill(white, given...)
	p.fill(faintGrey, guessed...)
	p.stroke(black, thinWidth, nil, slices.Concat(given, guessed)...)
}

// fitInto centres places that start at the origin in a box, as large as they fit.
func fitInto(b box, places []xy) []xy {
	size := extent(places)
	zoom := min((b.right-b.left-2*mapPadding)/max(size.right, 1e-9), (b.bottom-b.top-2*mapPadding)/max(size.bottom, 1e-9))
	fitted := make([]xy, len(places))
	for i, at := range places {
		fitted[i] = xy{(b.left+b.right)/2 + zoom*(at.x-size.right/2), (b.top+b.bottom)/2 + zoom*(at.y-size.bottom/2)}
	}
	return fitted
}

func (m Map) draw(p pen, b box, places []xy, scale ruler) {
	thickness := min(1, 7/math.Sqrt(float64(len(m.Arcs)+1))*min(1, (b.right-b.left)/columnWidth/1.3)+0.15)
	radius := 2.8 * thickness
	var byShade [shades][]trace
	for _, arc := range m.Arcs {
		if scale.shows(arc.Value) {
			k := min(int(scale.share(arc.Value)*shades), shades-1)
			byShade[k] = append(byShade[k], arc.firstHalf(places, radius))
		}
	}
	for k, traces := range byShade {
		share := (float64(k) + 0.5) / shades
		p.stroke(shade(share), thickness*(1.2+2.4*share), nil, traces...)
	}
	var given, guessed []trace
	taken := make([]box, len(places))
	for i, isGuessed := range m.guessed() {
		at := places[i]
		if taken[i] = (box{at.x - radius, at.y - radius, at.x + radius, at.y + radius}); isGuessed {
			guessed = append(guessed, guessedStyle.marker(at, radius))
		} else {
			given = append(given, Style{}.marker(at, radius))
		}
	}
	drawNodes(p, given, guessed)
	const mostNames = 80
	if len(m.Nodes) <= mostNames {
		m.drawNames(p, b, places, taken)
	}
}

// firstHalf is straight, unless the link would run through a node, as those that close a torus do. Then it bows.
func (arc Arc) firstHalf(places []xy, radius float64) trace {
	from, to := places[arc.From], places[arc.To]
	length := max(math.Hypot(to.x-from.x, to.y-from.y), 1e-9)
	unit := xy{(to.x - from.x) / length, (to.y - from.y) / length}
	steps, bow := 1, 0.0
	if slices.ContainsFunc(places, func(node xy) bool {
		along, aside := (node.x-from.x)*unit.x+(node.y-from.y)*unit.y, (node.y-from.y)*unit.x-(node.x-from.x)*unit.y
		return along > 2*radius && along < length-2*radius && math.Abs(aside) < radius/2
	}) {
		steps, bow = 8, math.Copysign(4*radius, float64(arc.To-arc.From))
	}
	points := make([]xy, steps+1)
	for i := range points {
		share := float64(i) / float64(steps)
		along, aside := share*length/2, bow*share*(2-share)
		points[i] = xy{from.x + along*unit.x + aside*unit.y, from.y + along*unit.y - aside*unit.x}
	}
	return line(points...)
}

// drawNames puts each name on the side of its node where it covers least of the links, and leaves out those without room.
func (m Map) drawNames(p pen, b box, places []xy, taken []box) {
	covered := func(label box) int {
		const probes = 24
		count := 0
		for _, arc := range m.Arcs {
			from, to := places[arc.From], places[arc.To]
			for k := range probes {
				share := float64(k) / (2 * probes)
				if x, y := from.x+share*(to.x-from.x), from.y+share*(to.y-from.y); label.overlaps(box{x - 1, y - 1, x + 1, y + 1}) {
					count++
				}
			}
		}
		return count
	}
	for i, node := range m.Nodes {
		name := shorten(node.Name, smallSize, 64)
		half := xy{textWidth(name, smallSize)/2 + 0.5, smallSize / 2}
		var free []box
		for _, side := range []xy{{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {0.85, -0.85}, {-0.85, -0.85}, {0.85, 0.85}, {-0.85, 0.85}} {
			x := min(max(places[i].x+side.x*(half.x+4), b.left+half.x), b.right-half.x)
			y := places[i].y + side.y*(half.y+4.5)
			if label := (box{x - half.x, y - half.y, x + half.x, y + half.y}); !slices.ContainsFunc(taken, label.overlaps) {
				free = append(free, label)
			}
		}
		if len(free) > 0 {
			label := slices.MinFunc(free, func(a, b box) int { return cmp.Compare(covered(a), covered(b)) })
			taken = append(taken, label)
			p.fill(white, polygon(label.corners()...))
			p.text(name, smallSize, xy{label.left + half.x, label.top + half.y}, centred)
		}
	}
}

func drawScale(p pen, f frame) {
	width := f.right - f.left
	for k := range shades { // each runs to the end, so that no seam shows
		p.fill(shade((float64(k)+0.5)/shades), polygon(box{f.left + width*float64(k)/shades, f.top, f.right, f.bottom}.corners()...))
	}
	marks := []trace{polygon(f.corners()...)}
	for _, t := range f.x.ticks(width, func(t tick) float64 { return t.width() + 10 }) {
		at := f.at(t.value, 0)
		marks = append(marks, line(at, xy{at.x, at.y + 2}))
		t.draw(p, xy{at.x, at.y + 9}, centred)
	}
	p.stroke(black, thinWidth, nil, marks...)
	p.text(f.x.Label, textSize, xy{f.left + width/2, f.bottom + 21}, centred)
}
