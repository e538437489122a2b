package chart

import (
	"math"
	"slices"
)

// Plot is panels that share their axes and a legend.
type Plot struct {
	X, Y Axis
	// Strip is the y axis of the panels' strips.
	Strip  Axis
	Legend []Entry
	Panels []Panel
	// Wide gives one or two panels the width of the page each.
	Wide bool
	// Width and Height, if set, are the size in points. A plot grows past a height that is too small for it.
	Width, Height float64
}

// Narrow returns the plot at a column's width, with one panel to a row.
func (plot Plot) Narrow() Drawing {
	plot.Width, plot.Height = columnWidth, 0
	return plot
}

// Panel is a set of series, with a strip below for those of percentages, if any.
type Panel struct {
	// Title is in parts, between which a line may break.
	Title         []string
	Series, Strip []Series
	// X, if set, replaces the plot's x axis, and is fitted to this panel alone. It has no words.
	X *Axis
}

const (
	tickLength  = 3.0
	stripHeight = 62.0
	stripGap    = 5.0
	slant       = math.Pi / 5
	// A panel is no smaller than this.
	leastPanelWidth, leastPanelHeight = 110.0, 55.0
)

// rulers fits the axes to all of the panels.
func (plot Plot) rulers() (x, y, errors ruler) {
	var xs, ys, percentages []float64
	spare := 0.06
	for _, panel := range plot.Panels {
		for _, s := range panel.Series {
			switch s.Form { // arrows and crosses need room of their own
			case UpperBounds:
				spare = max(spare, 0.09)
			case Unreachable:
				spare = max(spare, 0.12+0.06*float64(s.Place))
			}
			for _, q := range s.Points {
				if xs = append(xs, q.X); s.Form != Unreachable {
					ys = append(ys, q.Y, q.Low, q.High)
				}
			}
		}
		for _, s := range panel.Strip {
			for _, q := range s.Points {
				percentages = append(percentages, q.Low, q.High)
			}
		}
	}
	return plot.X.fit(xs, 0.05), plot.Y.fit(ys, spare), plot.Strip.fit(percentages, 0.1)
}

// scaffold is what all the panels of a plot have in common.
type scaffold struct {
	x, y, errors                ruler
	xTicks, yTicks, errorsTicks []tick
	slanted                     bool
	// These are the heights of a panel's parts, from the top down.
	heading, main, strip, footing float64
}

func (plot Plot) layout() (float64, float64, func(pen)) {
	width, columns := pageWidth, min(max(len(plot.Panels), 1), 3)
	if plot.Wide && columns == 2 {
		columns = 1
	} else if plot.Wide && columns == 3 || len(plot.Panels) == 4 {
		columns = 2
	}
	if plot.Width > 0 {
		width, columns = plot.Width, min(columns, max(int(plot.Width/(leastPanelWidth+2*panelGap)), 1))
	} else if columns == 1 && !plot.Wide {
		width = columnWidth
	}
	height, draw := plot.arrange(width, columns, 165-20*float64(columns))
	// The axes' labels, and so the room for the legend, depend a little on the panels' height.
	for main, round := 165-20*float64(columns), 0; plot.Height > 0 && round < 3; round++ {
		main = max(main+(plot.Height-height)/math.Ceil(float64(len(plot.Panels))/float64(columns)), leastPanelHeight)
		height, draw = plot.arrange(width, columns, main)
	}
	return width, height, draw
}

// arrange lays the panels out in columns, each with a main part of some height.
func (plot Plot) arrange(width float64, columns int, main float64) (height float64, draw func(pen)) {
	s := scaffold{main: main, footing: 29}
	s.x, s.y, s.errors = plot.rulers()
	s.yTicks = s.y.ticks(s.main, func(tick) float64 { return 1.3 * lineHeight })
	if slices.ContainsFunc(plot.Panels, func(p Panel) bool { return len(p.Strip) > 0 }) {
		s.strip, s.errorsTicks = stripGap+stripHeight, s.errors.ticks(stripHeight, func(tick) float64 { return 0.75 * lineHeight })
	}
	left := margin + lineHeight + 6 + widest(slices.Concat(s.yTicks, s.errorsTicks))
	panelWidth := (width-left-2*margin+panelGap)/float64(columns) - panelGap
	if len(s.x.Words) == 0 {
		s.xTicks = s.x.ticks(panelWidth, xTickRoom)
	} else if s.xTicks, s.slanted = s.x.wordTicks(panelWidth); s.slanted {
		s.footing += widest(s.xTicks) * math.Sin(slant)
		shift := max(0, s.xTicks[0].width()*math.Cos(slant)-left)
		left, panelWidth = left+shift, panelWidth-shift/float64(columns)
	}
	if s.x.Label == "" {
		s.footing -= lineHeight
	}
	if s.x.Mark.Name != "" {
		s.footing += smallSize
	}
	titles := make([][]string, len(plot.Panels))
	for i, panel := range plot.Panels {
		titles[i] = panel.Title
	}
	lines, most := headings(titles, panelWidth)
	s.heading = 6 + lineHeight*float64(most)
	top, drawLegend := layoutLegend(plot.Legend, left, width-margin)
	rowHeight, rows := s.heading+s.main+s.strip+s.footing, (len(plot.Panels)+columns-1)/columns

	return top + float64(rows)*rowHeight + margin, func(p pen) {
		drawLegend(p)
		for i, panel := range plot.Panels {
			x, y := left+float64(i%columns)*(panelWidth+panelGap), top+float64(i/columns)*rowHeight+s.heading
			b := box{x, y, x + panelWidth, y + s.main}
			p.heading(lines[i], b)
			own := s
			if panel.X != nil {
				own.x, _, _ = Plot{X: *panel.X, Panels: []Panel{panel}}.rulers()
				own.xTicks = own.x.ticks(panelWidth, xTickRoom)
			}
			own.drawPanel(p, panel, b, i%columns == 0)
		}
	}
}

func xTickRoom(t tick) float64 { return t.width() + 7 }

func widest(ticks []tick) float64 {
	width := 0.0
	for _, t := range ticks {
		width = max(width, t.width())
	}
	return width
}

func (s scaffold) drawPanel(p pen, panel Panel, b box, first bool) {
	f := frame{b, s.x, s.y}
	if mark := s.x.Mark; mark.Name != "" {
		x := f.at(mark.Value, 0).x
		p.stroke(faintGrey, 0.4, dashes[2], line(xy{x, b.top}, xy{x, b.bottom}), line(xy{x, b.bottom + min(stripGap, s.strip)}, xy{x, b.bottom + s.strip}))
	}
	s.drawFrame(p, f, s.yTicks, panel.Series, first)
	if s.strip > 0 {
		f = frame{box{b.left, b.bottom + stripGap, b.right, b.bottom + s.strip}, s.x, s.errors}
		s.drawFrame(p, f, s.errorsTicks, panel.Strip, first)
	}
	for _, t := range s.xTicks {
		if at := (xy{f.at(t.value, 0).x, f.bottom + 8}); s.slanted {
			p.turned(at, slant, func(p pen) { t.draw(p, xy{3, 0}, ending) })
		} else {
			t.draw(p, at, centred)
		}
	}
	if mark := s.x.Mark; mark.Name != "" {
		half := textWidth(mark.Name, smallSize) / 2
		p.text(mark.Name, smallSize, xy{min(max(f.at(mark.Value, 0).x, b.left+half), b.right-half), f.bottom + 16}, centred)
	}
	p.text(shorten(s.x.Label, textSize, b.right-b.left+panelGap), textSize, xy{(b.left + b.right) / 2, f.bottom + s.footing - 8}, centred)
}

func (s scaffold) drawFrame(p pen, f frame, yTicks []tick, series []Series, labelled bool) {
	var grid, marks []trace
	across := func(y, length float64) trace {
		return line(xy{f.left, f.at(0, y).y}, xy{f.left + length, f.at(0, y).y})
	}
	up := func(x, length float64) trace {
		return line(xy{f.at(x, 0).x, f.bottom}, xy{f.at(x, 0).x, f.bottom - length})
	}
	for _, t := range yTicks {
		grid, marks = append(grid, across(t.value, f.right-f.left)), append(marks, across(t.value, tickLength))
		if labelled {
			t.draw(p, xy{f.left - 3, f.at(0, t.value).y}, ending)
		}
	}
	for _, t := range s.xTicks {
		marks = append(marks, up(t.value, tickLength))
	}
	for _, y := range f.y.minorTicks() {
		marks = append(marks, across(y, tickLength/2))
	}
	for _, x := range f.x.minorTicks() {
		marks = append(marks, up(x, tickLength/2))
	}
	if labelled {
		p.upright(shorten(f.y.Label, textSize, f.bottom-f.top+2*stripGap), xy{margin + lineHeight/2, (f.top + f.bottom) / 2})
	}
	p.stroke(gridGrey, 0.4, nil, grid...)
	for form := Band; form <= Unreachable; form++ {
		if form == Line && f.y.Zero {
			p.stroke(faintGrey, 0.4, nil, across(0, f.right-f.left))
		}
		for _, one := range series {
			if one.Form == form {
				one.draw(p, f)
			}
		}
	}
	p.stroke(black, thinWidth, nil, append(marks, polygon(f.corners()...))...)
}
