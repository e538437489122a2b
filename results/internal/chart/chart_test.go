package chart

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg/recorder"
	"pgregory.net/rapid"
)

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		scale     Scale
		low, high float64
		want      string
	}{
		{Linear, 0.1, 0.5, "0.1 0.2 0.3 0.4 0.5"},
		{Linear, 1, 3, "1 2 3"},
		{Linear, -1e-4, 3e-4, "−1×10^−4 0 1×10^−4 2×10^−4 3×10^−4"},
		{Log, 0.01, 0.2, "0.01 0.02 0.05 0.1 0.2"},
		{Log, 1e-12, 1, "10^−12 10^−9 10^−6 10^−3 1"},
		{SignedLog, -20, 2000, "−10 0 10 100 1000"},
	} {
		var labels []string
		for _, tick := range (Axis{Scale: c.scale}).fit([]float64{c.low, c.high}, 0.01).ticks(100, func(tick) float64 { return 17 }) {
			labels = append(labels, strings.TrimSuffix(tick.text+"^"+tick.exponent, "^"))
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%g to %g: got %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

// wantOnThePage fails if any line or shape is outside the drawing, or at no number.
func wantOnThePage(t *rapid.T, d Drawing) {
	width, height, draw := d.layout()
	var canvas recorder.Canvas
	draw(pen{&canvas, height})
	for _, action := range canvas.Actions {
		if stroke, ok := action.(*recorder.Stroke); ok {
			for _, step := range stroke.Path {
				if x, y := float64(step.Pos.X), float64(step.Pos.Y); !(x >= 0 && x <= width && y >= 0 && y <= height) {
					t.Fatalf("(%g, %g) is outside %g × %g", x, y, width, height)
				}
			}
		}
	}
}

func TestAnyPlotStaysOnThePage(t *testing.T) {
	number := rapid.OneOf(rapid.Float64Range(-1e100, 1e100), rapid.SampledFrom([]float64{0, 1, 1 + 1e-12, 5e-324, 1e-300, math.Inf(1), math.NaN()}))
	series := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Series {
		s := Series{Form: Form(rapid.IntRange(0, int(Unreachable)).Draw(t, "form"))}
		for range rapid.IntRange(0, 3).Draw(t, "points") {
			s.Points = append(s.Points, Point{number.Draw(t, "x"), number.Draw(t, "y"), number.Draw(t, "low"), number.Draw(t, "high")})
		}
		return s
	}), 0, 3)
	axis := rapid.SampledFrom([]Axis{{}, {Scale: Log}, {Zero: true}, {Scale: Log, Low: new(1e-3)}, {Low: new(0.5), High: new(2.0)}, {Mark: Mark{"one", 1}}, {Words: []string{"a", strings.Repeat("long ", 99)}}})
	rapid.Check(t, func(t *rapid.T) {
		wantOnThePage(t, Plot{X: axis.Draw(t, "x"), Y: axis.Draw(t, "y"), Panels: []Panel{{Series: series.Draw(t, "series"), Strip: series.Draw(t, "errors")}}})
	})
}

func TestAnyMapStaysOnThePage(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var m Map
		coordinate := rapid.SampledFrom([]float64{0, 1, -180, 1e9})
		for i := range rapid.IntRange(1, 6).Draw(t, "nodes") {
			m.Nodes = append(m.Nodes, Node{"node", coordinate.Draw(t, "x"), coordinate.Draw(t, "y"), rapid.Bool().Draw(t, "placed")})
			if to := rapid.IntRange(0, i).Draw(t, "to"); to != i {
				m.Arcs = append(m.Arcs, Arc{i, to, rapid.Float64Range(0, 1).Draw(t, "value")})
			}
		}
		wantOnThePage(t, Atlas{Maps: []Map{m}})
	})
}

func TestUnplacedNodesLieNearTheirNeighbours(t *testing.T) {
	order := []int{0, 3, 5, 1, 4, 2}
	ring := Map{Nodes: make([]Node, len(order))}
	for i, node := range order {
		ring.Arcs = append(ring.Arcs, Arc{From: node, To: order[(i+1)%len(order)]})
	}
	places := ring.places()
	for _, arc := range ring.Arcs {
		if length := math.Hypot(places[arc.From].x-places[arc.To].x, places[arc.From].y-places[arc.To].y); math.Abs(length-0.5) > 0.05 {
			t.Errorf("a side of the hexagon is %.2f of its width", length)
		}
	}
}

func TestShadesDarkenSteadilyInGreyscale(t *testing.T) {
	grey := func(k int) uint8 { return color.GrayModel.Convert(shade(float64(k) / shades)).(color.Gray).Y }
	for k := range shades {
		if grey(k+1) >= grey(k) {
			t.Errorf("shade %d is no darker than the one before", k+1)
		}
	}
}

func TestSVGTextKeepsItsLengthInAnyFont(t *testing.T) {
	image, err := Render(Plot{Y: Axis{Label: "a\x00<b>"}, Panels: []Panel{{}}})
	svg := string(image.SVG)
	if err != nil || strings.Count(svg, "<text") != strings.Count(svg, "textLength") || !strings.Contains(svg, ">a &lt;b&gt;</text>") {
		t.Errorf("got the error %v and %s", err, svg)
	}
}

func TestALineLeavesTheAxisAtItsTrueSlope(t *testing.T) {
	got := box{0, 0, 100, 10}.clip([]xy{{0, 0}, {20, 20}, {40, 30}, {70, 0}})
	if len(got) != 2 || !slices.Equal(got[0].points, []xy{{0, 0}, {10, 10}}) || !slices.Equal(got[1].points, []xy{{60, 10}, {70, 0}}) {
		t.Errorf("got %v", got)
	}
}

func TestInventedPositionsAreMarked(t *testing.T) {
	for _, placed := range []bool{true, false} {
		svg, err := SVG(Atlas{Maps: []Map{{Nodes: []Node{{"a", 0, 0, true}, {"b", 1, 0, true}, {"c", 1, 1, placed}}, Arcs: []Arc{{0, 2, 1}, {1, 2, 1}}}}})
		if err != nil || strings.Contains(string(svg), "Position not given") == placed {
			t.Errorf("with all placed %t, got the error %v and %s", placed, err, svg)
		}
	}
}

func TestCharactersComeFromInstalledFonts(t *testing.T) {
	const inNoFont = '\U0002EBE0'
	image, err := Render(Plot{Y: Axis{Label: "東京" + string(inNoFont)}, Panels: []Panel{{}}})
	if err != nil || slices.Contains(image.Lacking, inNoFont) != (installedFont(inNoFont) == nil) {
		t.Fatalf("got the error %v, and %q lacking", err, image.Lacking)
	}
	if !slices.ContainsFunc(installedPaths(), func(path string) bool { return strings.Contains(path, "DroidSansFallback") }) {
		t.Skip("Droid Sans Fallback is not installed")
	}
	if slices.Contains(image.Lacking, '東') {
		t.Errorf("%q are lacking", image.Lacking)
	}
}

func TestALongLegendKeepsEveryValue(t *testing.T) {
	const label, room = "Fibres = 8, wavelengths = 16, degree = 6, policy = far, converter ratio = 0.5", 150
	lines := wrap(label, room)
	if strings.Join(lines, " ") != label || slices.ContainsFunc(lines, func(line string) bool { return textWidth(line, textSize) > room }) {
		t.Errorf("%q", lines)
	}
}

func TestWordsSlantOnlyWhereTheyWouldMeet(t *testing.T) {
	const long = "KSP-FF by hops" // wider than its quarter of the axis
	for words, want := range map[[4]string]bool{{"a", long, "b", "c"}: false, {"a", long, long, "c"}: true, {long, "a", "b", "c"}: true, {"a", "b", "c", long}: true} {
		if _, slanted := (ruler{Axis: Axis{Words: words[:]}}).wordTicks(200); slanted != want {
			t.Errorf("%q are slanted: %t", words, slanted)
		}
	}
}
