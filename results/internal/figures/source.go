package figures

import (
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// Source is a campaign with at least one point, and what its folder knows besides.
type Source struct {
	*results.Campaign
	// Units gives the unit of each key that has one.
	Units map[string]string
	// Nodes holds those of each topology, by the value of the topology key.
	Nodes map[string][]chart.Node
}

// Figure is a drawing with the name of its files.
type Figure struct {
	Name, Caption string
	Drawing       chart.Drawing
}

type sample = samples.Sample

// author draws the figures of a source.
type author struct {
	Source
	// models names those to draw, in order.
	models []string
	names  samples.Names
	rivals rivals
}

// Lines that are drawn as models are, and are none.
const (
	offeredLine  = "offered"
	intendedLine = "intended"
)

func newAuthor(source Source) author {
	a := author{source, source.Models(), samples.NamesOf(source.Campaign), rivalsOf(source.Campaign)}
	if a.isSizing() {
		a.models = append(a.models, offeredLine, intendedLine)
	}
	return a
}

func (a author) samples(choose func(*results.Measure) bool) []sample {
	return samples.Of(a.Campaign, a.Points, choose)
}

func (a author) axisLabel(key string) string {
	unit := a.Units[key]
	if key == sizeKey {
		if unit = "slots"; a.Points[0].Params.Get("request_slots").Text == "auto" {
			unit = "Gb/s"
		}
	}
	if unit != "" {
		return words.Capital(words.Key(key)) + " (" + unit + ")"
	}
	return words.Capital(words.Key(key))
}

// intervals names them, with their confidence level if all points share one.
func (a author) intervals() string {
	levels := lists.Distinct(a.Points, func(p results.Point) float64 { return p.Params.Get("confidence").Number })
	if len(levels) != 1 || levels[0] == 0 {
		return ""
	}
	return words.Share(levels[0]) + " interval"
}
