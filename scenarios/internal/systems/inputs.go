package systems

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/memory"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// inputKeys say where a network and its demands come from.
type inputKeys struct{ topology, topologyAs, demands, demandsAs, nodeWeights file }

func declareInputs(f *form, usual string) inputKeys {
	layout := func(name, terms string) file {
		return f.file(keys.Key{
			Name: name + "_as", Words: []string{keys.Auto}, Default: keys.Auto, Added: true, Terms: terms,
			Help: "what the " + name + " file is and which of its columns to use, in terms joined by +",
		})
	}
	return inputKeys{
		topology: f.file(keys.Key{
			Name: "topology", Words: []string{"nsfnet"}, Default: usual, Help: "nsfnet, nsfnet22, cost239, usnet, jpn48, ring:N, line:N, torus:RxC or a file",
		}),
		topologyAs: layout("topology", "terms such as source:4+target:5+km:6 or matrix+no_link:999"),
		demands: f.file(keys.Key{
			Name: "demands", Words: []string{uniform, gravity, keys.Auto}, Default: keys.Auto,
			Help: "weights of the pairs; gravity multiplies their nodes' weights; auto is the topology file's own, else uniform",
		}),
		demandsAs: layout("demands", "terms such as source:2+target:3+value:Gbps or matrix"),
		nodeWeights: f.file(keys.Key{
			Name: "node_weights", Words: []string{byDegree}, Default: byDegree, Added: true, Help: "each node's weight under demands=gravity",
		}),
	}
}

func (k inputKeys) files(p *Point) NetworkFiles {
	name := func(key file) string { return cmp.Or(p.setup.Copies[key.get()], key.get()) }
	return NetworkFiles{p.setup.Folder, name(k.topology), k.topologyAs.get(), name(k.demands), k.demandsAs.get(), name(k.nodeWeights)}
}

// routingKeys say which paths a pair has.
type routingKeys struct {
	byLength, shorterTies choice[bool]
	paths                 count
	pathFile              file
	bothWays              choice[bool]
	usualPaths            int
}

type routingDefaults struct{ routing, ties, paths string }

func declareRouting(f *form, usual routingDefaults) routingKeys {
	usualPaths, _ := strconv.Atoi(usual.paths)
	return routingKeys{
		usualPaths: usualPaths,
		byLength:   choose(f, keys.Key{Name: "routing", Words: []string{"hops", "length"}, Default: usual.routing, Yields: usual.routing == "length", Help: "what makes a route short"}, false, true),
		shorterTies: choose(f, keys.Key{
			Name: "ties", Words: []string{"names", "shorter"}, Default: usual.ties, Added: true,
			Help: "among equally short paths the node names decide, or first the other of hops and length",
		}, false, true),
		paths: f.count(keys.Key{
			Name: "paths", Min: 1, Max: routes.MaxPaths, Words: []string{keys.Auto}, Default: keys.Auto,
			Help: "shortest paths that a pair may use; auto is " + usual.paths + ", or all of a path_file's",
		}),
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
		o.PathFile = p.setup.Locate(k.pathFile.get())
	} else if k.paths.auto() {
		o.Paths = k.usualPaths
	}
	return o
}

type routedName struct {
	NetworkFiles
	routes.Options
}

// routedNetwork is a topology with its demands routed.
type routedNetwork struct {
	name                    string // the value of the topology key
	table                   *routes.Table
	pairScopes, fibreScopes []string
	hashes                  map[string]string
	notes                   []string
	revisions               []string // of the readings that an earlier version did not share
	mostPaths               int      // that a pair has, or may have
	// linkCounts says that some link has its own number of wavelengths, and parallel that some has several fibres.
	linkCounts, parallel bool
	lacksLengths         bool // so it goes by hops, in place of a default of routing=length
}

func (p *Point) routed(ctx context.Context, inputs inputKeys, routing routingKeys) (*routedNetwork, error) {
	name := func() routedName { return routedName{inputs.files(p), routing.options(p)} }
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
	p.noteFiles(r.notes)
	maps.Copy(p.Inputs, r.hashes)
	p.revisions = r.revisions
	if inputs.demands.auto() && r.table.Network.Demands == nil {
		*inputs.demands.value = results.Value{Text: uniform}
	}
	if r.lacksLengths {
		*routing.byLength.value = results.Value{Text: "hops"}
	}
	routing.paths.set(float64(r.mostPaths))
	files.routed[name()] = r // as the point's keys now stand
	return r, nil
}

// record keeps what the point's results depend on, of a file that was read. A
// point that was stored under another reading of the file thus has another ID.
func (r *routedNetwork) record(key file, sha256 string, revision int) {
	if sha256 != "" {
		r.hashes[key.get()] = sha256
	}
	if revision > 0 {
		r.revisions = append(r.revisions, key.Name+" revision "+strconv.Itoa(revision))
	}
}

func (p *Point) readNetwork(ctx context.Context, k inputKeys, routing routingKeys) (*routedNetwork, error) {
	files, options := k.files(p), routing.options(p)
	network, traffic, err := files.Read()
	if fault, ok := errors.AsType[*keyError](err); ok {
		return nil, p.blameKey(fault.key, fault.err)
	}
	if err := checkRoom(network, traffic.Demands, memory.Available()); err != nil {
		return nil, p.refuse(err.Error(), k.topology)
	}
	r := &routedNetwork{name: k.topology.get(), hashes: map[string]string{}, notes: slices.Concat(network.Notes, traffic.Notes), mostPaths: options.Paths}
	r.record(k.topology, network.SHA256, network.Revision)
	if files.byGravity() {
		r.record(k.nodeWeights, traffic.SHA256, traffic.Revision)
	} else {
		r.record(k.demands, traffic.SHA256, traffic.Revision)
	}
	if options.ByLength && p.given(routing.byLength).Key == nil && !slices.ContainsFunc(network.Links, func(l topology.Link) bool { return l.Measured }) {
		options.ByLength, r.lacksLengths = false, true
		r.notes = append(r.notes, "the topology has no lengths, so routes go by hops")
	}
	if r.table, err = routes.New(ctx, network, traffic.Demands, options); err == nil {
		err = checkHops(r.table)
	}
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case errors.As(err, new(*text.Error)):
		return nil, p.blame(routing.pathFile, err)
	case err != nil:
		return nil, p.refuse(err.Error(), k.topology, routing.byLength, routing.paths)
	}
	for _, link := range network.Links {
		r.linkCounts, r.parallel = r.linkCounts || link.Wavelengths > 0, r.parallel || link.Fibres > 1
	}
	if r.parallel { // the first release dropped that column
		r.revisions = append(r.revisions, "parallel fibres")
	}
	r.record(routing.pathFile, r.table.SHA256, r.table.Revision)
	r.notes = append(r.notes, r.table.Notes...)
	name := func(node int) string { return network.Nodes[node].Name }
	r.pairScopes = make([]string, len(r.table.Pairs))
	for i, pair := range r.table.Pairs {
		r.pairScopes[i] = "pair:" + name(pair.From) + ">" + name(pair.To)
		r.mostPaths = max(r.mostPaths, r.table.Paths(i))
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
