package hybrid

import (
	"context"
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// maxChainWavelengths is far past what the solver accepts. It is checked first
// because a level's states are listed before the solver sees them.
const maxChainWavelengths = 1000

// Chain solves the paper's eqs. (1) and (2), which are exact for exponential
// periods, or those equations with pre-emption. Its cost grows as (sources − wavelengths) × wavelengths⁵.
func Chain(ctx context.Context, s Switch) (Result, error) {
	if err := s.check(); err != nil {
		return Result{}, err
	}
	if s.neverFreezes() {
		return Engset(ctx, s)
	}
	if s.Wavelengths > maxChainWavelengths {
		return Result{}, fmt.Errorf("%w: a chain for %d wavelengths; the limit is below %d", markov.ErrTooLarge, s.Wavelengths, maxChainWavelengths)
	}

	// Levels count frozen sources. Phases run from a full switch to an empty one,
	// which keeps the solver's work within a band.
	type occupancy struct{ bursts, circuits int }
	var phases []occupancy
	for busy := s.Wavelengths; busy >= 0; busy-- {
		for circuits := range busy + 1 {
			phases = append(phases, occupancy{busy - circuits, circuits})
		}
	}
	phase := func(bursts, circuits int) int {
		busy := bursts + circuits
		return len(phases) - (busy+1)*(busy+2)/2 + circuits
	}
	p, err := markov.Solve(ctx, markov.Chain{
		Levels: s.Sources - s.Wavelengths + 1,
		Phases: func(int) int { return len(phases) },
		FanIn:  3 * (s.Wavelengths + 1), // the band, and the full states of two levels
		Transitions: func(frozen, at int, add func(int, int, float64)) {
			bursts, circuits := phases[at].bursts, phases[at].circuits
			idle := float64(s.Sources - bursts - circuits - frozen)
			if bursts+circuits < s.Wavelengths {
				add(frozen, phase(bursts+1, circuits), idle*s.BurstLoad)
				add(frozen, phase(bursts, circuits+1), idle*s.CircuitLoad/s.DurationRatio)
			} else {
				add(frozen+1, at, idle*s.BurstLoad)
				if s.Preemptive && bursts > 0 {
					add(frozen+1, phase(bursts-1, circuits+1), idle*s.CircuitLoad/s.DurationRatio)
				}
			}
			add(frozen, phase(bursts-1, circuits), float64(bursts))
			add(frozen, phase(bursts, circuits-1), float64(circuits)/s.DurationRatio)
			add(frozen-1, at, float64(frozen))
		},
	})
	if err != nil {
		return Result{}, err
	}
	var idleFull, idleOpen, idleAllCircuits, idleSomeBursts, carried float64
	for frozen, level := range p {
		for at, share := range level {
			busy := phases[at].bursts + phases[at].circuits
			idle := share * float64(s.Sources-busy-frozen)
			carried += share * float64(busy)
			switch {
			case busy < s.Wavelengths:
				idleOpen += idle
			case phases[at].bursts > 0:
				idleFull, idleSomeBursts = idleFull+idle, idleSomeBursts+idle
			default:
				idleFull, idleAllCircuits = idleFull+idle, idleAllCircuits+idle
			}
		}
	}
	// An arrival at a full switch costs one loss, its own or a burst's, so pre-emption only moves losses between the classes.
	r := s.result(idleFull, idleOpen)
	if idle := idleFull + idleOpen; s.Preemptive {
		circuitsPerBurst := s.CircuitLoad / s.DurationRatio / s.BurstLoad
		r.Preempted = circuitsPerBurst * idleSomeBursts / idle
		r.BurstBlocking, r.CircuitBlocking, r.Carried = min(1, r.Blocking+r.Preempted), idleAllCircuits/idle, carried
	}
	return r, nil
}
