package validation

import (
	"cmp"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
	"github.com/lambdaloss/lambdaloss/sim"
)

var (
	draw        = flag.Bool("draw", false, "draw the accuracy grids and simulate their truths afresh")
	gridSeed    = flag.Uint64("seed", 1, "the seed of -draw; the published grids have 1")
	firstDecade = flag.Int("from", 0, "leave this many of the lowest decades, which take longest, out of -draw")
	truthFolder = flag.String("truths", "testdata", "the folder that holds the grids' truths")
)

// A grid is a family of cases, from which points are drawn at random.
type grid struct {
	name      string
	perDecade int
	// inLowest, if set, takes the place of perDecade in the lowest decade, whose truths cost most.
	inLowest int
	// draw picks a case, all but its load.
	draw func(r dice) setting
	// effort holds the keys that end a truth's simulation.
	effort string
	// solvable says that an exact model may give the truth, and maySplit that splitting may.
	solvable, maySplit bool
	// model must solve every point, with a mean error of at most bound.
	model string
	bound float64
}

// A setting gives the arguments of `lambdaloss run` for a load from low to high,
// over which blocking rises.
type setting struct {
	at        func(load float64) string
	low, high float64
}

var grids = slices.Concat(switchGrids, meshGrids)

type dice struct{ *rand.Rand }

func (r dice) between(low, high float64) float64 { return low + (high-low)*r.Float64() }

func (r dice) logBetween(low, high float64) float64 { return low * math.Pow(high/low, r.Float64()) }

// count is a whole number from low to high, even on a logarithmic scale.
func (r dice) count(low, high int) int { return int(r.logBetween(float64(low), float64(high+1))) }

func oneOf[T any](r dice, choices ...T) T { return choices[r.IntN(len(choices))] }

const decades = 5

var decadeEdges = [decades + 1]float64{1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 0.3}

// decadeOf is -1 below the first decade, and decades above the last.
func decadeOf(blocking float64) int {
	above, onEdge := slices.BinarySearch(decadeEdges[:], blocking)
	if onEdge {
		return above
	}
	return above - 1
}

// A truth is the overall blocking at a point, with its 95% half-width, which is 0 if it is exact.
type truth struct {
	arguments           string
	blocking, halfWidth float64
}

// drawTruths fills each decade in turn. A case is dropped only if no load brings it there.
func (g grid) drawTruths(t *testing.T) {
	var truths []truth
	for decade := decades - 1; decade >= *firstDecade; decade-- {
		r := dice{rand.New(rand.NewPCG(*gridSeed, uint64(decade)))}
		wanted := g.perDecade
		if decade == 0 {
			wanted = cmp.Or(g.inLowest, wanted)
		}
		for found, tries := 0, 0; found < wanted; tries++ {
			if tries > 20*g.perDecade {
				t.Fatalf("too few cases reach a blocking of %g", decadeEdges[decade])
			}
			arguments, ok := g.draw(r).aim(t, r.logBetween(decadeEdges[decade], decadeEdges[decade+1]))
			if !ok {
				continue
			}
			if at := g.findTruth(t, arguments); decadeOf(at.blocking) == decade {
				truths, found = append(truths, at), found+1
				g.writeTruths(t, truths) // an interrupted run keeps what it has
			}
		}
	}
}

// aim finds a load whose blocking is near the target, by false position on logarithmic
// scales. It asks no model, so the cases where one is far off stay in the grid.
func (s setting) aim(t *testing.T, target float64) (string, bool) {
	low, high := math.Log(s.low), math.Log(s.high)
	lowGap, highGap := -20.0, math.Log(0.5/target) // guesses, which keep the first tries on the cheap side
	for range 10 {
		x := low + (high-low)*min(max(lowGap/(lowGap-highGap), 0.1), 0.9)
		pilot := simulate(t, fmt.Sprintf("%s seed=2 precision=0.4 max_arrivals=%.0f", s.at(math.Exp(x)), 2e5+100/target), false)
		switch gap := math.Log(max(pilot.Estimate/target, 0.002)); {
		case math.Abs(gap) < 0.7 && decadeOf(pilot.Estimate) == decadeOf(target):
			return s.at(math.Exp(x)), true
		case gap < 0:
			low, lowGap = x, gap
		default:
			high, highGap, lowGap = x, gap, min(lowGap*0.7, -0.1)
		}
	}
	return "", false
}

// simulate gives overall blocking without waiting for the models.
func simulate(t *testing.T, arguments string, maySplit bool) sim.Interval {
	engines := []string{""}
	if !maySplit {
		engines = []string{" engine=jump", " engine=calendar"}
	}
	for {
		c, err := must[*scenarios.Scenario](t)(load(t, arguments+engines[0]).WithModels("none")).Run(t.Context(), scenarios.Options{})
		if engines = engines[1:]; err == nil || len(engines) == 0 {
			return sim.Interval(*must[*results.Campaign](t)(c, err).Points[0].Measures[0].Simulated)
		}
	}
}

func must[T any](t *testing.T) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func (g grid) findTruth(t *testing.T, arguments string) truth {
	if g.solvable {
		if m := solve(t, arguments).Measure("blocking", "all").Models[0]; m.Kind == results.Exact {
			return truth{arguments, m.Value, 0}
		}
	}
	s := simulate(t, arguments+" "+g.effort, g.maySplit)
	return truth{arguments, s.Estimate, (s.High - s.Low) / 2}
}

func (g grid) file() string { return filepath.Join(*truthFolder, "grid-"+g.name+".csv") }

func (g grid) writeTruths(t *testing.T, truths []truth) {
	var text strings.Builder
	fmt.Fprintf(&text, "# Drawn with seed %d and simulated with %s; see docs/accuracy.md.\n", *gridSeed, g.effort)
	rows := [][]string{{"run", "blocking", "half_width"}}
	for _, at := range truths {
		rows = append(rows, []string{at.arguments, fmt.Sprintf("%.6g", at.blocking), fmt.Sprintf("%.2g", at.halfWidth)})
	}
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(g.file(), []byte(text.String()), 0o644); err != nil {
		t.Fatal(err)
	}
}

func (g grid) readTruths(t *testing.T) (truths []truth) {
	for _, row := range readRows(t, g.file()) {
		blocking, blockingErr := strconv.ParseFloat(row[1], 64)
		halfWidth, widthErr := strconv.ParseFloat(row[2], 64)
		if err := errors.Join(blockingErr, widthErr); err != nil {
			t.Fatal(err)
		}
		truths = append(truths, truth{row[0], blocking, halfWidth})
	}
	return truths
}

// readRows returns the rows of a CSV file after its header.
func readRows(t *testing.T, path string) [][]string {
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comment = '#'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%s has %d rows: %v", path, len(rows), err)
	}
	return rows[1:]
}
