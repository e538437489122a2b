package scenarios

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

func isFile(key *keys.Key, v results.Value) bool {
	return key.Kind == keys.Path && !slices.Contains(key.Words, v.Text) && !topology.IsBuiltin(v.Text)
}

// inputFiles keeps what a scenario has read. All points of a sweep thus see the
// same content, the one whose hash is recorded, even if a file changes meanwhile.
type inputFiles struct {
	mutex  sync.Mutex
	routed map[string]*routedNetwork
}

// routedNetwork is a topology with its demands routed.
type routedNetwork struct {
	name                    string // the value of the topology key
	network                 *topology.Network
	table                   *routes.Table
	pairScopes, fibreScopes []string
	hashes                  map[string]string
	notes                   []string
}

func (p *point) routed(ctx context.Context) (*routedNetwork, error) {
	identity := func() string { return p.params.Only([]string{"topology", "demands", "routing", "paths"}).String() }
	files, id := &p.scenario.files, identity()
	files.mutex.Lock()
	defer files.mutex.Unlock()
	if files.routed[id] == nil {
		r, err := p.readNetwork(ctx)
		if err != nil {
			return nil, err
		}
		if files.routed == nil {
			files.routed = map[string]*routedNetwork{}
		}
		files.routed[id] = r
	}
	r := files.routed[id]
	p.warnings, p.inputs = append(p.warnings, r.notes...), r.hashes
	if p.auto("demands") && r.network.Demands == nil {
		p.params = with(p.params, "demands", results.Value{Text: "uniform"})
		files.routed[identity()] = r
	}
	return r, nil
}

func (p *point) readNetwork(ctx context.Context) (*routedNetwork, error) {
	blame := func(err error, key string) error {
		if located := (*text.Error)(nil); errors.As(err, &located) && located.Line > 0 {
			return badInput(err)
		}
		return p.scenario.setting(key).fault(key + ": " + err.Error())
	}
	r := &routedNetwork{name: p.word("topology"), hashes: map[string]string{}}
	path := r.name
	if !topology.IsBuiltin(path) && p.scenario.folder != "" {
		path = within(p.scenario.folder, path)
	}
	var err error
	if r.network, err = topology.Load(path); err != nil {
		return nil, blame(err, "topology")
	}
	if r.notes = slices.Clone(r.network.Notes); r.network.SHA256 != "" {
		r.hashes[r.name] = r.network.SHA256
	}
	var demands []topology.Demand
	switch file := p.word("demands"); file {
	case "uniform":
	case keys.Auto:
		demands = r.network.Demands
	default:
		traffic, err := r.network.ReadDemands(within(p.scenario.folder, file))
		if err != nil {
			return nil, blame(err, "demands")
		}
		demands, r.hashes[file], r.notes = traffic.Demands, traffic.SHA256, append(r.notes, traffic.Notes...)
	}
	r.table, err = routes.New(ctx, r.network, demands, routes.Options{ByLength: p.word("routing") == "length", Paths: p.count("paths")})
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if err != nil {
		return nil, p.refuse(err.Error(), "topology", "routing", "paths")
	}
	r.notes = append(r.notes, r.table.Notes...)
	name := func(node int) string { return r.network.Nodes[node].Name }
	r.pairScopes = make([]string, len(r.table.Pairs))
	for i, pair := range r.table.Pairs {
		r.pairScopes[i] = "pair:" + name(pair.From) + ">" + name(pair.To)
	}
	for _, link := range r.network.Links {
		r.fibreScopes = append(r.fibreScopes, "link:"+name(link.A)+">"+name(link.B), "link:"+name(link.B)+">"+name(link.A))
	}
	return r, nil
}

// maps gives the nodes of every topology that was read.
func (f *inputFiles) maps() map[string]store.Map {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	maps := map[string]store.Map{}
	for _, r := range f.routed {
		maps[r.name] = make(store.Map, len(r.network.Nodes))
		for i, node := range r.network.Nodes {
			maps[r.name][i] = store.Place(node)
		}
	}
	return maps
}
