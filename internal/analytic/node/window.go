package node

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/lambdaloss/lambdaloss/internal/analytic/markov"
)

// A zone is a part of the band, as seen from one wavelength.
type zone int

const (
	inside zone = iota // the wavelength and its conversion range
	flank              // the others from which a packet can be converted to the inside
	beyond
	zoneCount
)

// A window is a chain on the busy wavelengths inside (level) and in the flank
// (phase). Within a zone they are taken to lie at random.
type window struct {
	Switch
	weight float64 // the share of the band's wavelengths that this one stands for
	zones  []zone  // by wavelength
	size   [zoneCount]int
}

// newWindows returns a window for each distinct place in the band, or none if
// busy wavelengths cannot cluster.
func newWindows(s Switch) []window {
	m, reach := s.Wavelengths, s.Degree/2
	if s.Converters == 0 || s.neighbours(0) == 0 || s.neighbours(0) == m-1 {
		return nil
	}
	if s.Range == Circular {
		return []window{newWindow(s, 0, 1)}
	}
	// The band is symmetric, and alike wherever the flank is clear of its edges.
	middle := min((m-1)/2, 2*reach+1)
	var windows []window
	for centre := range middle {
		windows = append(windows, newWindow(s, centre, 2/float64(m)))
	}
	return append(windows, newWindow(s, middle, float64(m-2*middle)/float64(m)))
}

func newWindow(s Switch, centre int, weight float64) window {
	w := window{Switch: s, weight: weight, zones: make([]zone, s.Wavelengths)}
	reach := s.Degree / 2
	for at := range w.zones {
		distance := max(at-centre, centre-at)
		if s.Range == Circular {
			distance = min(distance, s.Wavelengths-distance)
		}
		switch {
		case distance > 2*reach:
			w.zones[at] = beyond
		case distance > reach:
			w.zones[at] = flank
		}
		w.size[w.zones[at]]++
	}
	return w
}

func checkWindows(windows []window) error {
	const landingWork, longestScan = 30, 1e9
	work := 0.0
	for _, w := range windows {
		in, out := float64(w.size[inside]+1), float64(w.size[flank]+1)
		work += usualRounds * in * out * landingWork * (in + out + float64(w.Degree)) * min(in, longestScan)
	}
	if work > markov.MaxWork {
		return fmt.Errorf("%w: conversion ranges of degree %d need %.2g operations; the limit is %.2g",
			markov.ErrTooLarge, windows[0].Degree, work, markov.MaxWork)
	}
	return nil
}

// solveWindows sets the fibre's clustering so that it loses as many packets to
// a full range as the windows do.
func solveWindows(ctx context.Context, f *fibre, windows []window) error {
	r := f.result()
	if len(windows) == 0 || r.RangeFull == 0 {
		return nil
	}
	rangeFull := 0.0
	for _, w := range windows {
		lost, err := w.rangeFull(ctx, f, r.FibreFull)
		if err != nil {
			return err
		}
		rangeFull += w.weight * lost
	}
	f.clustering *= rangeFull / r.RangeFull
	return nil
}

// surroundings are means over the fibre's states, given how many wavelengths are
// busy inside and in the flank together.
type surroundings struct {
	beyondIdle float64 // chance that a wavelength beyond is idle
	// Rates of arrivals on one idle wavelength, on one busy wavelength, and on one
	// busy wavelength while a converter is free.
	onIdle, onBusy, convertible float64
}

func (w window) surroundings(f *fibre) []surroundings {
	near, far := w.size[inside]+w.size[flank], w.size[beyond]
	all := make([]surroundings, near+1)
	shares := make([]float64, far+1)
	for busyNear := range all {
		for busyFar := range shares {
			busy := busyNear + busyFar
			shares[busyFar] = max(f.states[busy].logWeight, -math.MaxFloat64) +
				combin.LogGeneralizedBinomial(float64(far), float64(busyFar)) -
				combin.LogGeneralizedBinomial(float64(w.Wavelengths), float64(busy))
		}
		fromLogs(shares)
		s := &all[busyNear]
		var someIdle, someBusy, convertible float64
		for busyFar, share := range shares {
			busy := busyNear + busyFar
			st := &f.states[busy]
			s.beyondIdle += share * ratio(float64(far-busyFar), float64(far))
			if busy > 0 {
				someBusy += share
				s.onBusy += share * st.arrivals * st.collides() / float64(busy)
			}
			if busy < w.Wavelengths {
				someIdle += share
				s.onIdle += share * st.arrivals * (1 - st.collides()) / float64(w.Wavelengths-busy)
				convertible += share * (1 - st.poolEmpty)
			}
		}
		s.onIdle, s.onBusy = ratio(s.onIdle, someIdle), ratio(s.onBusy, someBusy)
		s.convertible = s.onBusy * ratio(convertible, someIdle)
	}
	return all
}

// rangeFull returns the share of arrivals on the window's wavelength that find
// the inside full but not the fibre.
func (w window) rangeFull(ctx context.Context, f *fibre, fibreFull float64) (float64, error) {
	around := w.surroundings(f)
	landings, err := w.landings(ctx, around)
	if err != nil {
		return 0, err
	}
	shares, err := markov.Solve(ctx, markov.Chain{
		Levels: w.size[inside] + 1,
		Phases: func(int) int { return w.size[flank] + 1 },
		Transitions: func(in, out int, add func(int, int, float64)) {
			s, landing := around[in+out], landings[in][out]
			add(in+1, out, s.onIdle*float64(w.size[inside]-in)+s.convertible*landing[inside])
			add(in, out+1, s.onIdle*float64(w.size[flank]-out)+s.convertible*landing[flank])
			add(in-1, out, float64(in))
			add(in, out-1, float64(out))
		},
	})
	if err != nil {
		return 0, err
	}
	lost := 0.0
	for out, share := range shares[w.size[inside]] {
		flow := share * around[w.size[inside]+out].onBusy / w.Load
		switch {
		case out < w.size[flank]:
			lost += flow
		case w.size[beyond] > 0:
			lost += max(0, flow-fibreFull)
		}
	}
	return lost, nil
}
