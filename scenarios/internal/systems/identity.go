package systems

import (
	"maps"
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim"
)

// counted lists the keys, with their values, that tell the point from others.
func (p *Point) counted(values results.Params, include func(*keys.Key) bool) results.Params {
	var params results.Params
	for i, k := range p.setup.Keys {
		if include(k) && (!k.Added || values[i].Value != k.Usual()) {
			params = append(params, values[i])
		}
	}
	return params
}

// Identity lists all that the point's results depend on: its keys and its files' contents.
func (p *Point) Identity() []string {
	identity := []string{p.counted(p.Params, func(*keys.Key) bool { return true }).String()}
	if p.setup.Alternatives != nil { // its streams depend on which keys its rivals set
		identity = append(identity, p.Plan("").Label)
	}
	for _, file := range slices.Sorted(maps.Keys(p.Inputs)) {
		identity = append(identity, p.Inputs[file])
	}
	return append(identity, p.revisions...)
}

// typedForFiles is a binding with files that say what keys could. The seed follows
// from those keys, so that a file and its content typed out give the same digits.
type typedForFiles interface{ inPlaceOfFiles() results.Params }

// Plan says how to simulate the point. Its streams follow from the seed and the
// system's keys, but for the one being compared and those of any alternative. Files play
// no part in them, so one network gives one result under any name or format.
func (p *Point) Plan(compared string) sim.Plan {
	values := p.Params
	if p.setup.Alternatives != nil { // what is filled in may follow from their keys
		values = p.Given
	}
	seeding := p.counted(values, func(k *keys.Key) bool {
		return k.Kind != keys.Path && !k.Unseeded && k.Name != compared && !slices.Contains(k.Rivals, compared) && !slices.Contains(RunKeys, k) && !p.setup.Alternatives.Set(k)
	})
	var typed results.Params
	if b, ok := p.binding.(typedForFiles); ok {
		typed = b.inPlaceOfFiles()
	}
	for i, param := range seeding {
		k, _ := keys.Find(p.setup.Keys, param.Key)                                                       // the point has no others
		if prefix, name := k.File(param.Value); name != "" || k.Kind == keys.Policy && p.remote != nil { // a function is seeded as a script is
			seeding[i].Value.Text = prefix + "file"
		}
		if at := slices.IndexFunc(typed, func(other results.Param) bool { return other.Key == k.Name }); at >= 0 {
			seeding[i] = typed[at]
		}
	}
	return sim.Plan{
		Seed: p.run.seed.get(), Label: "system=" + p.System.Name + " " + seeding.String(), SecondGenerator: p.run.secondGenerator.get(),
		Pool: p.turns(), Engine: p.run.engine.get(), Confidence: p.run.confidence.get(),
		Arrivals: p.run.arrivals.get(), Precision: p.run.precision.get(), MaxArrivals: p.run.maxArrivals.get(),
		Notify: func(warning string) { p.setup.print("warning: " + warning) },
	}
}
