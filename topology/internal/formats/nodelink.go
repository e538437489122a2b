package formats

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// nodeLink reads the JSON of networkx's node_link_data and adjacency_data, and
// TopoHub's demands in it. The graph's root is the file's top, or lies within it.
func (r *reader) nodeLink(root, top *element) {
	nodes := cmp.Or(root.child(nodeListKeys...), &element{})
	links := root.find(linkListKeys, func(e *element) bool { return len(e.children) > 0 }).items()
	graph := root.child("graph")
	r.Format, r.Name = "node-link JSON", graph.text("name", "label")
	r.Directed = root.text("directed") == "true"
	r.unit = cmp.Or(graph.field(unitKeys...), root.field(unitKeys...))
	r.shareCapacity(graph, root)
	for _, outer := range slices.Backward(top.around(root)) {
		r.unit = cmp.Or(r.unit, outer.field(unitKeys...))
		r.shareCapacity(outer)
	}

	for i, node := range nodes.children {
		r.identify(node, i)
	}
	if adjacency := root.child("adjacency"); links == nil && adjacency != nil {
		r.Format, links = "adjacency JSON", r.adjacentLinks(nodes.children, adjacency)
	}
	for _, link := range links {
		r.nameParts(link)
		link.lift(sourceKeys, targetKeys, lengthKeys, unitKeys, wavelengthKeys, fibreKeys, coreKeys, modeKeys, weightKeys[:1])
		joinTuples(link, "source", "target")
		link.splitEnds()
		link.unwrapLength()
	}
	r.graph(nodes.children, links)
	if len(nodes.children) == 0 {
		r.nodesOfLinks()
	}
	r.resolvePositions()
	r.jsonDemands(cmp.Or(graph.child("demands"), root.child("demands")).markRead())
}

var (
	nodeListKeys = []string{"nodes", "vertices", "nodelist"}
	linkListKeys = []string{"links", "edges", "arcs", "linklist", "edgelist"}
)

// identify gives a node its id. It may be a bare id, or go by its name, its key or its position.
func (r *reader) identify(node *element, position int) {
	if joinTuples(node, "id"); node.field("id") != nil {
		return
	}
	earlier := cmp.Or(node.value, node.text("name"), strconv.Itoa(position))
	if node.child("data").field("id") != nil { // Cytoscape
		node.lift([]string{"id"}, []string{"name", "label"}, longitudeKeys, latitudeKeys)
	}
	id := cmp.Or(node.text("id"), node.value, node.text("name"), node.name, node.text("nodeid", "key"), earlier)
	r.RevisedAgain = r.RevisedAgain || id != earlier
	node.children = append(node.children, &element{key: "id", value: id})
}

// attributeKeys name the objects in which a record may keep its attributes.
var attributeKeys = []string{"data", "attributes", "attrs", "attr", "properties", "params", "parameters", "metadata", "physical", "fibre", "fiber"}

// lift gives a record the members that it lacks but that an object of attributes within it has.
func (e *element) lift(wanted ...[]string) {
	for _, inner := range e.children {
		if !slices.Contains(attributeKeys, inner.key) {
			continue
		}
		for _, keys := range wanted {
			if found := inner.child(keys...); found != nil && e.child(keys...) == nil {
				found.lifted, e.children = true, append(e.children, found)
			}
		}
	}
}

// splitEnds reads a link's "nodes": [source, target].
func (e *element) splitEnds() {
	if ends := e.child("nodes", "ends", "endpoints").items(); len(ends) == 2 && !isLinkRecord(e) {
		ends[0].key, ends[1].key = "source", "target"
		e.children = append(e.children, ends...)
	}
}

// unwrapLength reads a link's "length": {"value": 80, "unit": "km"}.
func (e *element) unwrapLength() {
	if length := e.child(lengthKeys...); length.field("value") != nil {
		length.value, length.lifted = length.text("value"), true
	}
}

// nameParts reads [source, target], which a length or an object of attributes may follow.
func (r *reader) nameParts(link *element) {
	if !link.isList() {
		return
	}
	if len(link.children) > 3 {
		r.fail(link.line, "this list has %d values and no names for them; give a source, a target and one number, or an object", len(link.children))
		return
	}
	for i, part := range link.children {
		part.name = []string{"source", "target", weightKeys[0]}[i]
		if part.key = part.name; i == 2 {
			link.children = append(link.children, part.children...)
		}
	}
}

// nodesOfLinks lists the nodes of a file that has only links.
func (r *reader) nodesOfLinks() {
	if err := r.nodesFromLinks(r.file); r.err == nil {
		r.err = err
	}
}

// adjacentLinks makes a link of each neighbour in each node's list.
func (r *reader) adjacentLinks(nodes []*element, adjacency *element) (links []*element) {
	if len(adjacency.children) != len(nodes) {
		r.fail(adjacency.line, `"adjacency" has %d lists for %d nodes`, len(adjacency.children), len(nodes))
		return nil
	}
	for i, neighbours := range adjacency.children {
		for _, link := range neighbours.children {
			joinTuples(link, "id")
			ends := []*element{{key: "source", value: nodes[i].text("id")}, {key: "target", value: cmp.Or(link.value, link.text("id"))}}
			link.children = append(ends, link.children...)
			links = append(links, link)
		}
	}
	return links
}

// joinTuples turns an id such as [0, 1], which grid graphs have, into "0-1".
func joinTuples(e *element, keys ...string) {
	for _, k := range keys {
		if tuple := e.child(k); len(tuple.items()) > 0 {
			var parts []string
			for _, part := range tuple.children {
				parts = append(parts, part.value)
			}
			tuple.value = strings.Join(parts, "-")
		}
	}
}

// resolvePositions handles networkx 1 and D3, whose links give positions in the
// list of nodes where later files give ids.
func (r *reader) resolvePositions() {
	isID, idAt := make(map[string]bool), make(map[string]string)
	for i, node := range r.Nodes {
		isID[node.ID], idAt[strconv.Itoa(i)] = true, node.ID
	}
	byID := !slices.ContainsFunc(r.Links, func(l Link) bool { return !isID[l.From] || !isID[l.To] })
	byPosition := !slices.ContainsFunc(r.Links, func(l Link) bool { return idAt[l.From] == "" || idAt[l.To] == "" })
	if byID || !byPosition {
		return
	}
	for i, l := range r.Links {
		r.Links[i].From, r.Links[i].To = idAt[l.From], idAt[l.To]
	}
	r.note("the links do not use the nodes' ids; their ends were read as positions in the list of nodes, from 0")
}
