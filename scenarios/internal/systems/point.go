package systems

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/remote"
	"github.com/lambdaloss/lambdaloss/sim"
)

// System joins a simulator to its models.
type System struct {
	Name, Title string
	// Keys are the system's own, without [RunKeys].
	Keys []*keys.Key
	// Outside says that only the program that registered it has it.
	Outside bool
	declare func(*form) binding
}

// binding is a system's keys at one point.
type binding interface {
	// build checks the keys against each other, fills in those left to auto, and
	// describes the point. It must be cheap: the work lies in what it returns.
	build(ctx context.Context, p *Point) (instance, error)
	// searches are the keys that can be dimensioned. The first is the load.
	searches() []search
}

// instance is a system at one point.
type instance struct {
	simulator func() (*sim.System, error)
	// models run from the best to the roughest, for the settings that each was made for.
	models []Model
	// usualCap is a few seconds' worth of arrivals. It is part of a job's ID.
	usualCap float64
}

func newSystem[B binding](name, title string, declare func(*form) B) *System {
	var blank form
	declare(&blank)
	return &System{Name: name, Title: title, Keys: blank.keys, declare: func(f *form) binding { return declare(f) }}
}

// Setup is a system with what the user gave, which all points of a sweep share.
// It is safe for concurrent use.
type Setup struct {
	System *System
	// Keys are the system's and [RunKeys], with the plug-ins' names among their words, and then those that the scenario declares.
	Keys []*keys.Key
	keys.Grid
	// Folder is what relative paths are relative to; empty for the working folder.
	Folder string
	// Copies gives, by the name of a file, another path from which to read it.
	Copies map[string]string

	plugins   []Plugin
	pythons   *pythons
	files     inputFiles
	solutions solutions
	// points and sources go through the grid once, since each point asks.
	points  func() float64
	sources func() keys.Sources
	printer atomic.Pointer[func(line string)]
}

// Point is one value for every key, checked and ready to compute.
type Point struct {
	System *System
	// Params has the keys that follow from others filled in, and Given has them as they came.
	Params, Given results.Params
	Warnings      []string
	// Inputs gives the hash of each file that was read.
	Inputs map[string]string
	// Models run from the best for this point to the roughest.
	Models []Model
	// Simulator may take time and memory, so it is called only to simulate.
	Simulator func() (*sim.System, error)
	// Mesh is nil but for network and elastic.
	Mesh *Mesh

	setup     *Setup
	binding   binding
	revisions []string // see [routedNetwork.record]
	run       runKeys
	// ownPolicy says that a policy is the user's, and scripted that it is a script.
	ownPolicy, scripted bool
	// remote is the policy if another process has it. Otherwise rivalsTurns is the pool of a rival that has one.
	remote      *remote.Policy
	rivalsTurns *pool.Pool
}

// Build resolves and checks a point. The params are those of [Setup.Keys], in their order.
func (s *Setup) Build(ctx context.Context, params results.Params) (*Point, error) {
	f := &form{keys: s.Keys, params: slices.Clone(params)}
	p := &Point{
		System: s.System, Params: f.params, Given: params, Warnings: []string{}, Inputs: map[string]string{},
		setup: s, binding: s.System.declare(f), run: declareRun(f),
	}
	built, err := p.binding.build(ctx, p)
	if err == nil {
		err = p.placeRemote()
	}
	if err != nil {
		return nil, err
	}
	if p.scripted {
		built.usualCap = min(built.usualCap, scriptCap)
	}
	if p.run.maxArrivals.auto() {
		p.run.maxArrivals.set(math.Round(built.usualCap))
	}
	p.Simulator, p.Models = built.simulator, ranked(built.models)
	for i := range p.Models {
		p.Models[i].point = p
	}
	return p, nil
}

// Warn adds a warning to the point's results.
func (p *Point) Warn(text string) {
	if !slices.Contains(p.Warnings, text) {
		p.Warnings = append(p.Warnings, text)
	}
}

// given returns what the user set for a key, or the zero setting.
func (p *Point) given(key keyed) keys.Setting {
	return p.setup.sources().Given(p.Params, key.param().Key)
}

// refuse blames the first of the keys that the user set.
func (p *Point) refuse(problem string, blamed ...keyed) error {
	var at keys.Origin
	params := make(results.Params, len(blamed))
	for i, key := range slices.Backward(blamed) {
		if params[i] = key.param(); p.given(key).Key != nil {
			at = p.given(key).Origin
		}
	}
	return at.Fault(params.String() + ": " + problem)
}

// CheckEngine refuses an engine that was asked for and does not apply.
func (p *Point) CheckEngine() error {
	if engine := p.run.engine.get(); engine != sim.Jump && engine != sim.Splitting {
		return nil
	}
	system, err := p.Simulator()
	if err == nil {
		err = p.Plan("").Check(system)
	}
	if err != nil {
		return p.refuse(err.Error(), p.run.engine)
	}
	return nil
}

// ShareCap gives all the points one max_arrivals, since one run has one cap: that
// of the first with a script, or else of the first. It has one pool, too.
func ShareCap(points []*Point) {
	shareTurns(points)
	shared := points[max(slices.IndexFunc(points, func(p *Point) bool { return p.scripted }), 0)].run.maxArrivals.float()
	for _, p := range points {
		p.run.maxArrivals.set(shared)
	}
}
