// Package mesh holds what the models of fixed-grid and flexible-grid networks
// share. A wavelength is a slot, and a lightpath a request of width one.
//
// Time is in mean holding times, which makes a rate and its erlangs one number.
package mesh

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// Traffic is a network with instant set-up, and the requests offered to it.
type Traffic struct {
	Slots   []int     // per fibre
	Paths   [][]int32 // the fibres of each
	Streams []Stream  // by path, then by width
	Classes []Class
	pairs   []pairRanges
	// Unlimited lifts the limit on a model's time.
	Unlimited bool
}

// pairRanges says which paths and classes are a pair's.
type pairRanges struct{ paths, classes [2]int }

// A Stream is the requests of one width that try one path.
type Stream struct{ Path, Width int }

// A Class is requests that try the same streams in the same order.
type Class struct {
	Erlangs float64
	Streams []int
}

// Solution is what a model finds for a Traffic.
type Solution struct {
	Blocking    []float64 // per class
	Utilization []float64 // per fibre
}

// FiniteAmount reports whether x is neither negative, infinite nor NaN.
func FiniteAmount(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

// Check reports the first thing wrong with the settings that all meshes have.
// unit names what count counts.
func Check(table *routes.Table, unit string, count int, erlangs float64) error {
	switch {
	case table == nil || len(table.Pairs) == 0:
		return errors.New("the network has no routes")
	case count < 1:
		return fmt.Errorf("%s is %d; it must be at least 1", unit, count)
	case !FiniteAmount(erlangs):
		return fmt.Errorf("erlangs is %g; it must be finite and not negative", erlangs)
	}
	return nil
}

// Counts gives each fibre's slots: count, or with ownCounts its link's own
// number where it has one.
func Counts(table *routes.Table, count int, ownCounts bool) []int {
	counts := slices.Repeat([]int{count}, table.Fibres)
	for f := range counts {
		if own := table.Link(f).Wavelengths; ownCounts && own > 0 {
			counts[f] = own
		}
	}
	return counts
}

// Pooled gives the slots of all the parallel fibres that each index stands for.
func Pooled(table *routes.Table, counts []int) []int {
	pooled := make([]int, len(counts))
	for f, count := range counts {
		parallel := max(table.Link(f).Fibres, 1)
		pooled[f] = min(count, math.MaxInt/parallel) * parallel
	}
	return pooled
}

// SingleFibres refuses links with parallel fibres, for a model that lacks them.
func SingleFibres(model string, table *routes.Table) error {
	for f := range table.Fibres {
		if link := table.Link(f); link.Fibres > 1 {
			return fmt.Errorf("%s takes one fibre each way, and the link from %s to %s has %d",
				model, table.Network.Nodes[link.A].Name, table.Network.Nodes[link.B].Name, link.Fibres)
		}
	}
	return nil
}

// AddPair adds a pair's paths, and a class for each row of widths, which has a
// width for each path, or 0 where the path is of no use.
func (t *Traffic) AddPair(table *routes.Table, pair int, erlangs []float64, widths [][]int) {
	first, firstPath := len(t.Classes), len(t.Paths)
	for _, load := range erlangs {
		t.Classes = append(t.Classes, Class{Erlangs: load})
	}
	for path := range widths[0] {
		fibres := table.Append(nil, pair, path)
		var distinct []int
		for _, row := range widths {
			if row[path] > 0 && row[path] <= t.band(fibres) {
				distinct = append(distinct, row[path])
			}
		}
		slices.Sort(distinct)
		distinct = slices.Compact(distinct)
		for i, row := range widths {
			if at, usable := slices.BinarySearch(distinct, row[path]); usable {
				t.Classes[first+i].Streams = append(t.Classes[first+i].Streams, len(t.Streams)+at)
			}
		}
		for _, width := range distinct {
			t.Streams = append(t.Streams, Stream{len(t.Paths), width})
		}
		if len(distinct) > 0 {
			t.Paths = append(t.Paths, fibres)
		}
	}
	t.pairs = append(t.pairs, pairRanges{[2]int{firstPath, len(t.Paths)}, [2]int{first, len(t.Classes)}})
}

// band is the number of slots that all the fibres have.
func (t *Traffic) band(fibres []int32) int {
	least := math.MaxInt
	for _, f := range fibres {
		least = min(least, t.Slots[f])
	}
	return least
}

// Utilization is the mean share of each fibre's slots that the streams hold,
// given the erlangs that each carries.
func (t *Traffic) Utilization(carried []float64) []float64 {
	shares := make([]float64, len(t.Slots))
	for i, s := range t.Streams {
		for _, f := range t.Paths[s.Path] {
			shares[f] = min(1, shares[f]+carried[i]*float64(s.Width)/float64(t.Slots[f]))
		}
	}
	return shares
}
