// Package elastic estimates the blocking of requests for adjacent slots on a
// flexible grid, with instant set-up and each pair's paths tried in order.
//
// docs/systems/elastic-models.md derives the models.
package elastic

import (
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// Network is a routed topology and the traffic offered to it.
type Network struct {
	Routes *routes.Table
	// Slots is the number on every fibre, unless LinkCounts is set and the
	// topology gives the link a number of its own.
	Slots      int
	LinkCounts bool
	Erlangs    float64 // total request rate times the mean holding time
	Requests   flexgrid.Requests
	Assignment Assignment
	// Unlimited has a model solved however long that takes. The limit on its memory stays.
	Unlimited bool
}

// ErrTooSlow reports a model that would take over about ten seconds, which Unlimited allows.
// It is an ErrTooLarge of package analytic too.
var ErrTooSlow = mesh.ErrTooSlow

// Assignment is the rule that picks a request's first slot.
type Assignment int

// The rules, of which the zero value is FirstFit.
const (
	FirstFit Assignment = iota // the lowest start that fits
	LastFit                    // the highest
	BestFit                    // the low end of the smallest idle run that fits
	ExactFit                   // the lowest idle run of just that width, else first fit
	Random                     // any start that fits, all alike
)

// Result is a model's solution. Blocking is a share of the requests.
type Result struct {
	Blocking          float64
	BandwidthBlocking float64   // with each request weighted by its size
	Pairs             []float64 // blocking, in the order of Routes.Pairs
	Sizes             []float64 // blocking, in the order of Requests.Sizes
	Utilization       []float64 // mean share of slots held, guards included, per fibre
}

func (n Network) check() error {
	if err := mesh.Check(n.Routes, "slots", n.Slots, n.Erlangs); err != nil {
		return err
	}
	if n.Assignment < FirstFit || n.Assignment > Random {
		return fmt.Errorf("unknown assignment %d", n.Assignment)
	}
	if err := n.Requests.Check(); err != nil {
		return err
	}
	const nanosecondsPerWidth, bytesPerHop = 20, 4
	paths := 0.0
	for pair := range n.Routes.Pairs {
		paths += float64(n.Routes.Paths(pair))
	}
	return n.admit(paths*float64(len(n.Requests.Sizes))*nanosecondsPerWidth, paths*float64(n.Routes.Longest)*bytesPerHop)
}

func (n Network) admit(nanoseconds, bytes float64) error {
	return mesh.Cost{Nanoseconds: nanoseconds, Bytes: bytes}.Admit(n.Unlimited)
}

// demand is a network's requests, in classes. A pair's sizes fall in one class
// if they are equally wide on each of its paths.
type demand struct {
	Network
	mesh.Traffic
	shares  []float64 // per size
	classOf [][]int32 // by pair, then size
}

func newDemand(n Network, slots []int) *demand {
	d := &demand{Network: n, Traffic: mesh.Traffic{Slots: slots, Unlimited: n.Unlimited}}
	for _, size := range n.Requests.Sizes {
		d.shares = append(d.shares, size.Weight)
	}
	markov.Normalize(d.shares)
	for pair, p := range n.Routes.Pairs {
		km, row := make([]float64, n.Routes.Paths(pair)), make([]int, n.Routes.Paths(pair))
		for path := range km {
			km[path] = n.Routes.Km(pair, path)
		}
		var widths [][]int
		var erlangs []float64
		classes := make([]int32, len(d.shares))
		for i, size := range n.Requests.Sizes {
			for path := range row {
				row[path] = n.Requests.Width(size.Value, km[path])
			}
			class := slices.IndexFunc(widths, func(other []int) bool { return slices.Equal(other, row) })
			if class < 0 {
				class, widths, erlangs = len(widths), append(widths, slices.Clone(row)), append(erlangs, 0)
			}
			erlangs[class] += n.Erlangs * p.Weight * d.shares[i]
			classes[i] = int32(len(d.Classes) + class)
		}
		d.classOf = append(d.classOf, classes)
		d.AddPair(n.Routes, pair, erlangs, widths)
	}
	return d
}

func (d *demand) result(s mesh.Solution) Result {
	r := Result{Pairs: make([]float64, len(d.classOf)), Sizes: make([]float64, len(d.shares)), Utilization: s.Utilization}
	for pair, classes := range d.classOf {
		for size, class := range classes {
			r.Pairs[pair] = min(1, r.Pairs[pair]+d.shares[size]*s.Blocking[class])
			r.Sizes[size] = min(1, r.Sizes[size]+d.Routes.Pairs[pair].Weight*s.Blocking[class])
		}
	}
	var lost, offered float64
	for size, share := range d.shares {
		r.Blocking = min(1, r.Blocking+share*r.Sizes[size])
		offered += share * d.Requests.Sizes[size].Value
		lost += share * d.Requests.Sizes[size].Value * r.Sizes[size]
	}
	r.BandwidthBlocking = lost / offered
	return r
}
