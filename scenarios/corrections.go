package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
)

// correction is a fault that a release had, and which stored points show it.
type correction struct {
	system string
	// affects judges from the stored point alone, since a report has no input files.
	affects func(*results.Point) bool
	// onlyModels says that the simulation was right.
	onlyModels bool
	fault      string
}

// corrections are in the order in which they were made. A record counts those that its
// release knew, so a new one goes last.
var corrections = []correction{
	{system: "elastic", fault: "let a connection straddle parallel fibres, so its blocking is too low", affects: func(p *results.Point) bool {
		// Only parallel fibres kept the model refined from being tried.
		tried := slices.ContainsFunc(p.Warnings, func(w string) bool { return strings.HasPrefix(w, skipped("refined")) })
		single := p.Params.Get("request_slots").String() == "1" && p.Params.Get("guard_slots").Number == 0
		return p.Engine != "" && p.Measures[0].Model("refined") == nil && !tried && !single && (p.Sizing == nil || p.Model == "kaufman-roberts")
	}},
	{system: "network", onlyModels: true, fault: "did not give the models each link's own wavelengths", affects: func(p *results.Point) bool {
		return p.Params.Get("wavelengths").Text == keys.Auto
	}},
	{system: "network", fault: falseMean, affects: hasFalseMean},
	{system: "elastic", fault: falseMean, affects: hasFalseMean},
	{system: "hybrid", fault: falseMean, affects: hasFalseMean},
}

const falseMean = "gave a mean an interval that its few events could not support"

// hasFalseMean finds a mean that was bounded like a share, or a set-up delay that was taken for a constant though a request could be tried again.
func hasFalseMean(p *results.Point) bool {
	const rounding = 1e-9
	triesAgain := p.Params.Get("retries").Number > 0 && p.Params.Get("retry_delay").Number > 0
	return slices.ContainsFunc(p.Measures, func(m results.Measure) bool {
		i := m.Simulated
		if i == nil || !slices.Contains([]string{"setup_delay", "offered_load", "carried_load"}, m.Metric) {
			return false
		}
		if i.Bound {
			return i.Low == 0 && i.High == 1
		}
		// Another try also takes time wherever the first does.
		mayVary := triesAgain || i.Estimate > 0 && (p.Params.Get("retries").Number > 0 || p.Params.Get("paths").Number > 1)
		return mayVary && i.High-i.Low <= rounding*i.High
	})
}

// faultsOf lists the corrections that a stored point lacks.
func faultsOf(r *store.Record, p *results.Point) (faults []correction) {
	for _, c := range corrections[min(r.Corrections, len(corrections)):] {
		if c.system == p.System && c.affects(p) {
			faults = append(faults, c)
		}
	}
	return faults
}

// warnOfFaults marks the wrong points of a record, and reports whether it has some.
func warnOfFaults(r *store.Record) (wrong bool) {
	for i := range r.Points {
		for _, c := range faultsOf(r, &r.Points[i]) {
			wrong = true
			r.Points[i].Warnings = append(r.Points[i].Warnings, fmt.Sprintf("lambdaloss %s computed this point, and %s; resume computes it again", r.Version, c.fault))
		}
	}
	return wrong
}

// loadCorrected returns as much of a job's record as was right, and tells of the rest.
func loadCorrected(out store.Store, j job) (*store.Record, error) {
	r, err := out.Load(j.ID)
	if r == nil {
		return nil, err
	}
	var faults []correction
	for i := range r.Points {
		faults = append(faults, faultsOf(r, &r.Points[i])...)
	}
	if faults == nil {
		return r, nil
	}
	kept, err := out.KeepSuperseded(r)
	out.Notify(fmt.Sprintf("warning: %s: lambdaloss %s %s; that is computed again, and the old record is kept as %s", j.Label, r.Version, faults[0].fault, kept))
	if r.Points[0].Sizing != nil || slices.ContainsFunc(faults, func(c correction) bool { return !c.onlyModels }) {
		return nil, err
	}
	for i := range r.Points {
		r.Points[i].Doubtful = wasDoubtful(&r.Points[i])
		dropModels(&r.Points[i], func(string) bool { return true })
	}
	r.Unsolved, r.Named = slices.Clone(j.models), nil
	return r, err
}
