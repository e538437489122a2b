package results

import (
	"cmp"
	"fmt"
)

// Sizing is the answer to a dimensioning question.
type Sizing struct {
	For    string  `json:"for"`
	Target float64 `json:"target"`
	// Metric and Scope name the measure that the target limits. Empty, they mean "blocking" and "all".
	Metric string `json:"metric,omitempty"`
	Scope  string `json:"scope,omitempty"`
	// Answer is the smallest resource or largest load that meets the target, or nil if none does.
	// It is only a guess if the sizing [Sizing.IsOpen].
	Answer    *float64 `json:"answer"`
	SettledBy Basis    `json:"settled_by"`
	// Range is where the true answer lies, if a simulation could not narrow it to one value.
	// A supported load always has one.
	Range *Range `json:"range,omitempty"`
	// Model gave the answer, or the start of the search by simulation.
	Model string `json:"model"`
	// Assumes is as in a [Model].
	Assumes Assumptions `json:"assumes,omitempty"`
	// Blocking is the limited measure at the answer, by what settled it. Without an answer it is the floor, and Cause explains it.
	Blocking float64 `json:"blocking"`
	Cause    string  `json:"cause,omitempty"`
	// Short is the next value that misses the target, if there is one.
	Short *Step `json:"short,omitempty"`
	// Verified says whether a simulation of the answer "meets" or "misses" the
	// target, or is "undecided". It is empty without a simulation.
	Verified string `json:"verified,omitempty"`
	// Held says what stayed fixed during the search.
	Held string `json:"held"`
	// Given holds the swept keys as they were set, before the search changed any.
	Given Params `json:"given"`
}

// Limited returns the metric and scope that the target limits.
func (s *Sizing) Limited() (metric, scope string) {
	return cmp.Or(s.Metric, "blocking"), cmp.Or(s.Scope, "all")
}

// IsOpen reports whether the simulation showed no value to meet the target, and could
// not rule all of them out. There may then be no true answer; if there is, the range holds it.
func (s *Sizing) IsOpen() bool {
	return s.SettledBy == BySimulation && s.Answer != nil && s.Verified == string(Undecided)
}

// Range is the values of a key from Low to High, both included.
type Range struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Step is a value of a key with the blocking there.
type Step struct {
	Value     float64   `json:"value"`
	Blocking  float64   `json:"blocking"`
	Simulated *Interval `json:"simulated,omitempty"`
}

// Basis says what settled an answer. In JSON it is "model" or "simulation".
type Basis int

// The bases. A record that names none was settled by a model.
const (
	ByModel Basis = iota
	BySimulation
)

// String returns "model" or "simulation".
func (b Basis) String() string {
	if b == BySimulation {
		return "simulation"
	}
	return "model"
}

// MarshalText writes what String returns.
func (b Basis) MarshalText() ([]byte, error) { return []byte(b.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (b *Basis) UnmarshalText(text []byte) error {
	for _, *b = range []Basis{BySimulation, ByModel} {
		if b.String() == string(text) {
			return nil
		}
	}
	return fmt.Errorf("an answer is settled by model or simulation, not %q", text)
}
