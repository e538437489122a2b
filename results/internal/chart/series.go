package chart

import "slices"

// Form is how a series is drawn.
type Form int

// The forms, from the bottom layer up.
const (
	// Band shades from Low to High.
	Band Form = iota
	// Line joins the points. Between words, where nothing lies, it is a level at each.
	Line
	// Markers have error bars from Low to High.
	Markers
	// UpperBounds are arrows that point down from Y.
	UpperBounds
	// Unreachable points are crosses along the top edge. Their Y is ignored.
	Unreachable
)

// Point is a value with its limits.
type Point struct{ X, Y, Low, High float64 }

// Exactly is a point without uncertainty.
func Exactly(x, y float64) Point { return Point{x, y, y, y} }

// Series is points in order of X, drawn alike.
type Series struct {
	Form   Form
	Style  Style
	Points []Point
	// Place is which of several series that stand side by side at a word this is.
	Place, Places int
	// Dense shrinks the marks. Marked puts small ones on a line.
	Dense, Marked bool
}

const (
	lineWidth    = 1.0
	thinWidth    = 0.6
	markerRadius = 2.1
)

func (s Series) draw(p pen, f frame) {
	points := slices.DeleteFunc(slices.Clone(s.Points), func(q Point) bool {
		return !f.x.shows(q.X) || s.Form != Unreachable && !f.y.shows(q.Y)
	})
	reach := 7.0
	if len(f.x.Words) > 0 {
		slot := 0.8 / float64(max(s.Places, 1))
		reach = min(0.45*slot*(f.right-f.left)/float64(len(f.x.Words)), 30)
		for i := range points {
			points[i].X += slot*(float64(s.Place)+0.5) - 0.4
		}
	}
	if s.Form >= Markers {
		s.drawMarks(p, f, points)
		return
	}
	// A run is a list of points to join. A lone point is widened, or it would not show.
	runs := [][]Point{points}
	if len(f.x.Words) > 0 {
		runs = slices.Collect(slices.Chunk(points, 1))
	}
	edge := func(run []Point, y func(Point) float64) []xy {
		var path []xy
		for _, q := range run {
			at := f.beyond(q.X, y(q))
			if s.Form == Band {
				at = f.at(q.X, y(q))
			}
			path = append(path, at)
		}
		if len(path) == 1 {
			return []xy{{max(path[0].x-reach, f.left), path[0].y}, {min(path[0].x+reach, f.right), path[0].y}}
		}
		return path
	}
	var traces []trace
	for _, run := range runs {
		if s.Form == Band {
			back := edge(run, func(q Point) float64 { return q.Low })
			slices.Reverse(back)
			traces = append(traces, polygon(append(edge(run, func(q Point) float64 { return q.High }), back...)...))
		} else {
			traces = append(traces, f.clip(edge(run, func(q Point) float64 { return q.Y }))...)
		}
	}
	if s.Form == Band {
		p.fill(bandGrey, traces...)
	} else {
		p.stroke(s.Style.colour(), lineWidth, s.Style.dash(), traces...)
	}
	if s.Marked && !s.Dense {
		var marks []trace
		for _, q := range points {
			marks = append(marks, s.Style.marker(f.at(q.X, q.Y), 0.6*markerRadius))
		}
		p.fill(s.Style.colour(), marks...)
	}
}

func (s Series) drawMarks(p pen, f frame, points []Point) {
	radius, capReach := markerRadius, 2.2
	if s.Dense {
		radius, capReach = 0.8, 0
	}
	var shapes, strokes []trace
	level := func(at xy, reach float64) {
		if reach > 0 {
			strokes = append(strokes, line(xy{at.x - reach, at.y}, xy{at.x + reach, at.y}))
		}
	}
	for _, q := range points {
		if s.Form != Unreachable && !f.y.holds(q.Y) {
			continue
		}
		at := f.at(q.X, q.Y)
		switch s.Form {
		case UpperBounds:
			tip := xy{at.x, at.y + 3.6*radius}
			level(at, 1.3*radius)
			strokes = append(strokes, line(at, tip))
			shapes = append(shapes, polygon(tip, xy{tip.x - radius, tip.y - 1.8*radius}, xy{tip.x + radius, tip.y - 1.8*radius}))
		case Unreachable:
			y, r := f.top+5+5*float64(s.Place), markerRadius
			strokes = append(strokes, line(xy{at.x - r, y - r}, xy{at.x + r, y + r}), line(xy{at.x - r, y + r}, xy{at.x + r, y - r}))
		default:
			shapes = append(shapes, s.Style.marker(at, radius))
			if low, high := f.at(q.X, q.Low), f.at(q.X, q.High); low.y-high.y > 2*radius {
				strokes = append(strokes, line(low, high))
				level(low, capReach)
				level(high, capReach)
			}
		}
	}
	// Coloured markers are hollow, so that series which coincide all show.
	if s.Form == Markers && (s.Style.Colour != 0 || s.Style.Marker < 0) {
		strokes, shapes = append(strokes, shapes...), nil
	}
	p.stroke(s.Style.colour(), 0.8, nil, strokes...)
	p.fill(s.Style.colour(), shapes...)
}
