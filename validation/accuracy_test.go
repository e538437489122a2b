package validation

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// TestAccuracy scores every model on every grid, and logs the rows of
// docs/accuracy.md. It simulates nothing unless -draw is given.
func TestAccuracy(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	for _, g := range grids {
		t.Run(g.name, func(t *testing.T) {
			if *draw {
				g.drawTruths(t)
			}
			truths := g.readTruths(t)
			scores := scoreModels(t, truths)
			t.Log("\n" + scoreTable(truths, scores))
			if s := scores[g.model]; len(s) < len(truths) {
				t.Errorf("%s solves %d of %d points", g.model, len(s), len(truths))
			} else if mean := stat.Mean(sizes(fromSecondDecade(s)), nil); !(mean <= g.bound) {
				t.Errorf("the mean error of %s is %.1f%%, above %.1f%%", g.model, 100*mean, 100*g.bound)
			}
		})
	}
}

// A score is a model's relative error at one point.
type score struct {
	truth
	relative float64
}

// scoreModels scores the named models, or else all.
func scoreModels(t *testing.T, truths []truth, only ...string) map[string][]score {
	scores := map[string][]score{}
	for _, at := range truths {
		s := load(t, at.arguments)
		if only != nil {
			s = must[*scenarios.Scenario](t)(s.WithModels(only...))
		}
		c := must[*results.Campaign](t)(s.Model(t.Context(), scenarios.Options{}))
		for _, model := range c.Points[0].Measure("blocking", "all").Models {
			scores[model.Name] = append(scores[model.Name], score{at, model.Value/at.blocking - 1})
		}
	}
	return scores
}

// fromSecondDecade leaves out the lowest decade, where the noise of the truths would swamp a mean.
func fromSecondDecade(scores []score) []score {
	return slices.DeleteFunc(slices.Clone(scores), func(s score) bool { return decadeOf(s.blocking) == 0 })
}

func sizes(scores []score) (errors []float64) {
	for _, s := range scores {
		errors = append(errors, math.Abs(s.relative))
	}
	return errors
}

// scoreTable has a row per model, one for the truths' own half-widths, and each model's worst point.
func scoreTable(truths []truth, scores map[string][]score) string {
	var table, worst strings.Builder
	table.WriteString("| model | points |")
	for _, edge := range decadeEdges[:decades] {
		fmt.Fprintf(&table, " from %g |", edge)
	}
	table.WriteString(" mean from 1e-4 | worst from 1e-4 |\n")
	row := func(name string, scores []score) score {
		fmt.Fprintf(&table, "| %s | %d |", name, len(scores))
		for decade := range decades {
			within := slices.DeleteFunc(slices.Clone(scores), func(s score) bool { return decadeOf(s.blocking) != decade })
			if len(within) > 0 {
				fmt.Fprintf(&table, " %.1f%%", 100*stat.Mean(sizes(within), nil))
			}
			table.WriteString(" |")
		}
		if scores = fromSecondDecade(scores); len(scores) == 0 {
			table.WriteString("\n")
			return score{}
		}
		furthest := scores[floats.MaxIdx(sizes(scores))]
		fmt.Fprintf(&table, " %.1f%% | %+.1f%% |\n", 100*stat.Mean(sizes(scores), nil), 100*furthest.relative)
		return furthest
	}
	for _, name := range slices.Sorted(maps.Keys(scores)) {
		fmt.Fprintf(&worst, "%s is worst at %s\n", name, row("`"+name+"`", scores[name]).arguments)
	}
	var noise []score
	for _, at := range truths {
		noise = append(noise, score{at, at.halfWidth / at.blocking})
	}
	row("half-width of the truth", noise)
	return table.String() + worst.String()
}
