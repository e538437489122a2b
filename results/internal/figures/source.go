package figures

import (
	"fmt"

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
}

// Lines that are drawn as models are, and are none.
const (
	simulatedLine = "settled by simulation"
	offeredLine   = "offered"
	intendedLine  = "intended"
)

func newAuthor(source Source) author {
	models := source.Models()
	if source.Points[0].Sizing != nil {
		models = append(models, simulatedLine, offeredLine, intendedLine)
	}
	return author{source, models}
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

// simulationLabel names the simulation, with its confidence level if all points share one.
func (a author) simulationLabel() string {
	levels := lists.Distinct(a.Points, func(p results.Point) float64 { return p.Params.Get("confidence").Number })
	if len(levels) != 1 || levels[0] == 0 {
		return "Simulation"
	}
	return fmt.Sprintf("Simulation, %.6g%% interval", 100*levels[0])
}
