package systems

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// IsFile reports whether a key's value names a file.
func IsFile(key *keys.Key, v results.Value) bool {
	return key.Kind == keys.Path && !slices.Contains(key.Words, v.Text) && !topology.IsBuiltin(v.Text)
}

// inputKeys say where a network and its demands come from.
type inputKeys struct{ topology, demands file }

func declareInputs(f *form, usual string) inputKeys {
	return inputKeys{
		topology: f.file(keys.Key{
			Name: "topology", Words: []string{"nsfnet"}, Default: usual, Help: "nsfnet, nsfnet22, cost239, usnet, jpn48, ring:N, line:N, torus:RxC or a file",
		}),
		demands: f.file(keys.Key{
			Name: "demands", Words: []string{"uniform", keys.Auto}, Default: keys.Auto,
			Help: "weights of the pairs; auto is the topology file's own, else uniform",
		}),
	}
}

func (k inputKeys) params() results.Params {
	return results.Params{k.topology.param(), k.demands.param()}
}

// routingKeys say which paths a pair has.
type routingKeys struct {
	byLength, shorterTies choice[bool]
	paths                 count
	pathFile              file
	bothWays              choice[bool]
}

type routingDefaults struct{ routing, ties, paths string }

func declareRouting(f *form, usual routingDefaults) routingKeys {
	return routingKeys{
		byLength: choose(f, keys.Key{Name: "routing", Words: []string{"hops", "length"}, Default: usual.routing, Help: "what makes a route short"}, false, true),
		shorterTies: choose(f, keys.Key{
			Name: "ties", Words: []string{"names", "shorter"}, Default: usual.ties, Added: true,
			Help: "among equally short paths the node names decide, or first the other of hops and length",
		}, false, true),
		paths: f.count(keys.Key{Name: "paths", Min: 1, Max: routes.MaxPaths, Default: usual.paths, Help: "shortest paths that a pair may use"}),
		pathFile: f.file(keys.Key{
			Name: "path_file", Words: []string{"none"}, Default: "none", Added: true, Help: "each pair's paths in order, in place of routing",
		}),
		bothWays: choose(f, keys.Key{
			Name: "duplex", Words: []string{"one_way", "both_ways"}, Default: "one_way", Added: true,
			Help: "a connection holds one direction of a link, or both",
		}, false, true),
	}
}

func (k routingKeys) options(p *Point) routes.Options {
	o := routes.Options{ByLength: k.byLength.get(), ShorterTies: k.shorterTies.get(), Paths: k.paths.get(), BothWays: k.bothWays.get()}
	if !k.pathFile.is("none") {
		o.PathFile = keys.Within(p.setup.Folder, k.pathFile.get())
	}
	return o
}

// inputFiles keeps what a scenario has read. All points of a sweep thus see the
// same content, the one whose hash is recorded, even if a file changes meanwhile.
type inputFiles struct {
	mutex  sync.Mutex
	routed map[routedName]*routedNetwork
}

type routedName struct {
	inputs string
	routes.Options
}

// routedNetwork is a topology with its demands routed.
type routedNetwork struct {
	name                    string // the value of the topology key
	table                   *routes.Table
	pairScopes, fibreScopes []string
	hashes                  map[string]string
	notes                   []string
}

func (p *Point) routed(ctx context.Context, inputs inputKeys, routing routingKeys) (*routedNetwork, error) {
	name := func() routedName { return routedName{inputs.params().String(), routing.options(p)} }
	files := &p.setup.files
	files.mutex.Lock()
	defer files.mutex.Unlock()
	r := files.routed[name()]
	if r == nil {
		var err error
		if r, err = p.readNetwork(ctx, inputs, routing); err != nil {
			return nil, err
		}
		if files.routed == nil {
			files.routed = map[routedName]*routedNetwork{}
		}
		files.routed[name()] = r
	}
	p.Warnings = append(p.Warnings, r.notes...)
	maps.Copy(p.Inputs, r.hashes)
	if inputs.demands.auto() && r.table.Network.Demands == nil {
		*inputs.demands.value = results.Value{Text: "uniform"}
		files.routed[name()] = r
	}
	return r, nil
}

// blame names the key of a file that could not be read, unless the error names a line of it.
func (p *Point) blame(key keyed, err error) error {
	if located := (*text.Error)(nil); errors.As(err, &located) && located.Line > 0 {
		return keys.BadInput(err)
	}
	return p.given(key).Fault(key.param().Key + ": " + err.Error())
}

func (p *Point) readNetwork(ctx context.Context, k inputKeys, routing routingKeys) (*routedNetwork, error) {
	r := &routedNetwork{name: k.topology.get(), hashes: map[string]string{}}
	path := r.name
	if !topology.IsBuiltin(path) && p.setup.Folder != "" {
		path = keys.Within(p.setup.Folder, path)
	}
	network, err := topology.Load(path)
	if err != nil {
		return nil, p.blame(k.topology, err)
	}
	if r.notes = slices.Clone(network.Notes); network.SHA256 != "" {
		r.hashes[r.name] = network.SHA256
	}
	var demands []topology.Demand
	switch file := k.demands.get(); file {
	case "uniform":
	case keys.Auto:
		demands = network.Demands
	default:
		traffic, err := network.ReadDemands(keys.Within(p.setup.Folder, file))
		if err != nil {
			return nil, p.blame(k.demands, err)
		}
		demands, r.hashes[file], r.notes = traffic.Demands, traffic.SHA256, append(r.notes, traffic.Notes...)
	}
	r.table, err = routes.New(ctx, network, demands, routing.options(p))
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case errors.As(err, new(*text.Error)):
		return nil, p.blame(routing.pathFile, err)
	case err != nil:
		return nil, p.refuse(err.Error(), k.topology, routing.byLength, routing.paths)
	case r.table.SHA256 != "":
		r.hashes[routing.pathFile.get()] = r.table.SHA256
	}
	r.notes = append(r.notes, r.table.Notes...)
	name := func(node int) string { return network.Nodes[node].Name }
	r.pairScopes = make([]string, len(r.table.Pairs))
	for i, pair := range r.table.Pairs {
		r.pairScopes[i] = "pair:" + name(pair.From) + ">" + name(pair.To)
	}
	for fibre := range r.table.Fibres {
		from, to := r.table.Ends(fibre)
		r.fibreScopes = append(r.fibreScopes, "link:"+name(from)+">"+name(to))
	}
	return r, nil
}

// Networks gives every topology that was read, by the value of its key.
func (s *Setup) Networks() map[string]*topology.Network {
	s.files.mutex.Lock()
	defer s.files.mutex.Unlock()
	networks := map[string]*topology.Network{}
	for _, r := range s.files.routed {
		networks[r.name] = r.table.Network
	}
	return networks
}
