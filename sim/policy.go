package sim

import (
	"math"
	"math/rand/v2"
)

// Refuse is the choice of a policy that turns a request away. The request is lost,
// with the cause "refused".
const Refuse = math.MinInt

// Parameters are the values of the keys policy.NAME, by NAME.
type Parameters map[string]float64

// Stateful is a [ConversionPolicy] or a [PlacementPolicy] that remembers. Splitting cannot
// copy what it remembers, so rare losses are then out of reach.
type Stateful[Policy any] interface {
	// Fresh returns the policy that decides in one replication, warm-up included. That one
	// may keep state, and need not be safe for concurrent use.
	Fresh() Policy
}

// ConversionPolicy chooses the wavelength that a packet is converted to in the
// node system.
type ConversionPolicy interface {
	// Convert returns one of the request's candidates, or [Refuse].
	Convert(request *Conversion) int
}

// Conversion is a packet that found its wavelength busy, and could be converted.
// Wavelengths count from zero.
type Conversion struct {
	// Wavelength is the one that the packet came on.
	Wavelength int
	// Candidates are the idle wavelengths within range, in rising order. There is at least one.
	Candidates []int
	// Busy tells, for every wavelength, whether it is in use on the output fibre.
	Busy []bool
	// Rand is the stream for decisions, which is apart from the traffic's.
	Rand *rand.Rand
	// FreeConverters counts those in the packet's pool. There is at least one.
	FreeConverters int
	// Parameter is the key policy_parameter, so that a threshold can be swept.
	Parameter  float64
	Parameters Parameters
	// Number counts the replication's calls of the policy, from 0. Only a [Stateful] policy may rely on it.
	Number int
}

// AssignmentPolicy chooses the wavelength that a destination reserves in the
// network system, or the first slot in the elastic one. A [PlacementPolicy] can
// also choose the path, and refuse.
type AssignmentPolicy interface {
	// Assign returns one of the request's candidates.
	Assign(request *Assignment) int
}

// Assignment is a probe that has reached its destination. Wavelengths count from zero.
type Assignment struct {
	// Source and Destination are indices into the topology's nodes.
	Source, Destination int
	// Hops is the number of fibres on the path.
	Hops int
	// Candidates are the wavelengths that the probe found idle on all of them, in
	// rising order. There is at least one.
	Candidates []int
	// Usage counts, for every wavelength, the fibres of the network that hold it now.
	Usage []int
	// Rand is the stream for decisions, which is apart from the traffic's.
	Rand *rand.Rand
}
