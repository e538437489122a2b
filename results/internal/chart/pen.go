package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// xy is a position in points, from the top left.
type xy struct{ x, y float64 }

type box struct{ left, top, right, bottom float64 }

func (b box) corners() []xy {
	return []xy{{b.left, b.top}, {b.right, b.top}, {b.right, b.bottom}, {b.left, b.bottom}}
}

func (b box) overlaps(other box) bool {
	return b.left < other.right && other.left < b.right && b.top < other.bottom && other.top < b.bottom
}

// trace is a run of straight lines.
type trace struct {
	points []xy
	closed bool
}

func line(points ...xy) trace    { return trace{points, false} }
func polygon(points ...xy) trace { return trace{points, true} }

// pen draws on a canvas with y running down, as a page is laid out.
type pen struct {
	canvas vg.Canvas
	height float64
}

// point rounds to a tenth of a point, which no eye can tell and which halves an SVG file.
func (p pen) point(at xy) vg.Point {
	return vg.Point{X: vg.Length(math.Round(10*at.x) / 10), Y: vg.Length(math.Round(10*(p.height-at.y)) / 10)}
}

func (p pen) path(traces []trace) vg.Path {
	var path vg.Path
	for _, t := range traces {
		if len(t.points) < 2 {
			continue
		}
		path.Move(p.point(t.points[0]))
		for _, at := range t.points[1:] {
			path.Line(p.point(at))
		}
		if t.closed {
			path.Close()
		}
	}
	return path
}

func (p pen) stroke(c color.Color, width float64, dashes []vg.Length, traces ...trace) {
	if path := p.path(traces); len(path) > 0 {
		p.canvas.SetColor(c)
		p.canvas.SetLineWidth(vg.Length(width))
		p.canvas.SetLineDash(dashes, 0)
		p.canvas.Stroke(path)
	}
}

func (p pen) fill(c color.Color, traces ...trace) {
	if path := p.path(traces); len(path) > 0 {
		p.canvas.SetColor(c)
		p.canvas.Fill(path)
	}
}

// alignment is the share of a text's width that lies before its position.
type alignment float64

const (
	starting alignment = 0
	centred  alignment = 0.5
	ending   alignment = 1
)

// text writes a line whose capitals are centred on at.y.
func (p pen) text(text string, size float64, at xy, align alignment) {
	const halfCapital = 0.35
	if text != "" {
		p.canvas.SetColor(black)
		p.canvas.FillString(face(size), p.point(xy{at.x - float64(align)*textWidth(text, size), at.y + halfCapital*size}), printable(text))
	}
}

// turned runs draw with the origin moved to at, and turned anticlockwise.
func (p pen) turned(at xy, radians float64, draw func(pen)) {
	p.canvas.Push()
	p.canvas.Translate(p.point(at))
	p.canvas.Rotate(radians)
	draw(pen{p.canvas, 0})
	p.canvas.Pop()
}

func (p pen) upright(text string, at xy) {
	p.turned(at, math.Pi/2, func(p pen) { p.text(text, textSize, xy{}, centred) })
}
