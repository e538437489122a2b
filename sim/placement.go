package sim

import (
	"math/rand/v2"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// PlacementPolicy decides on a request in the network and elastic systems, in
// place of the path choice, trunk reservation and assignment.
type PlacementPolicy interface {
	// Place returns an index into the request's paths and one of that path's
	// starts, or [Refuse] as the path. It is not asked if the request fits nowhere.
	Place(request *Request) (path, start int)
}

// Request is a connection to be placed. Wavelengths and slots count from zero.
type Request struct {
	Source, Target string
	// Size is in Gb/s, or in slots where requests are given in those. It is 1 on a fixed grid.
	Size float64
	// Paths are the pair's, in order. Under delay there is only the probed one, as
	// PROBE saw it, and after a refusal the source tries the next.
	Paths []Path
	// Parameter is the key policy_parameter, so that a threshold can be swept.
	Parameter  float64
	Parameters Parameters
	// Number counts the replication's requests from 0, warm-up included. A retry keeps it.
	Number int
	// Fibres are the network's, by their index.
	Fibres []Fibre
	// Network is nil under delay, where no node sees all of it.
	Network *Network
	// Rand is the stream for decisions, which is apart from the traffic's.
	Rand *rand.Rand
}

// Path is one way for a request. Its properties are worked out only when asked for.
type Path engine.Path

func (p Path) view() engine.PathView { return engine.Path(p).View() }

// Rank is the path's place among all those of its pair, from 0.
func (p Path) Rank() int { return p.view().Rank() }

// Nodes names the nodes, from the source on.
func (p Path) Nodes() []string { return p.view().Nodes() }

// Hops is the number of fibres.
func (p Path) Hops() int { return p.view().Hops() }

// Fibre is the index of the fibre at a hop, from 0; see [Network].
func (p Path) Fibre(hop int) int { return p.view().Fibre(hop) }

// Km is the length.
func (p Path) Km() float64 { return p.view().Km() }

// Width is the slots that the request takes here, guard included, or 0 if the path is out of reach.
func (p Path) Width() int { return p.view().Width() }

// Starts lists where the request fits, in rising order. With converters it is for
// the first segment, and empty if any segment is full; later ones take first fit.
func (p Path) Starts() []int { return p.view().Starts() }

// Fits reports whether a start is among [Path.Starts].
func (p Path) Fits(start int) bool { return p.view().Fits(start) }

// Idle counts the idle slots of the fibre at a hop, from 0.
func (p Path) Idle(hop int) int { return p.view().Idle(hop) }

// Free tells, for each slot that the fibre at a hop has, whether it is idle.
func (p Path) Free(hop int) []bool { return p.view().Free(hop) }

// StartBits is [Path.Starts] as packed bits: slot i is bit i%64 of word i/64. The
// words must not be changed, and may go on beyond the band, with zeros.
func (p Path) StartBits() []uint64 { return p.view().StartBits() }

// FreeBits is [Path.Free] as packed bits, in words as for [Path.StartBits].
func (p Path) FreeBits(hop int) []uint64 { return p.view().FreeBits(hop) }
