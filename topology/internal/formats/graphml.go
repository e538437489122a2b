package formats

import (
	"cmp"
	"slices"
)

// graphML reads the GraphML of the Topology Zoo, networkx, Gephi and yEd.
func (r *reader) graphML(root *element) {
	names := make(map[string]string) // of attributes, by key id
	var defaults []*element
	for _, declared := range root.all("key") {
		name := cmp.Or(declared.text("attrname"), declared.text("id"))
		names[declared.text("id")] = name
		if fallback := declared.field("default"); fallback != nil && declared.text("for") != "node" && declared.text("for") != "graph" && len(defaults) < maxListColumns {
			fallback.name, fallback.key = name, key(name)
			defaults = append(defaults, fallback)
		}
	}
	nameData := func(e *element) {
		for _, data := range e.all("data") {
			data.name = cmp.Or(names[data.text("key")], data.text("key"))
			data.key = key(data.name)
			adoptDrawing(e, data)
		}
	}

	graph := r.onlyGraph(root)
	nameData(graph)
	r.unit = graph.field(unitKeys...)
	nodes, edges := r.ungroup(graph)
	for _, e := range slices.Concat(nodes, edges) {
		nameData(e)
	}
	for _, fallback := range defaults {
		keys := []string{fallback.key}
		if slices.Contains(lengthKeys, fallback.key) {
			keys = lengthKeys
		} else if fallback.key == weightKeys[0] && nodeID(fallback.value) == "1" && !anyHas(edges, keys...) {
			continue // an unweighted graph
		}
		for _, edge := range edges {
			edge.inherit(fallback, keys...)
		}
	}
	r.Format, r.Name = "GraphML", graph.text("label", "name", "network")
	r.Directed = graph.text("edgedefault") == "directed"
	r.shareCapacity(graph)
	r.graph(nodes, edges)
	r.noteUnused(graph)
}

// ungroup returns the nodes and edges of a graph and of the groups within it. A
// group is not itself a node.
func (r *reader) ungroup(graph *element) (nodes, edges []*element) {
	if hyperedges := graph.all("hyperedge"); len(hyperedges) > 0 {
		r.fail(hyperedges[0].line, "a hyperedge cannot be read; give an edge for each link")
	}
	edges = graph.all("edge")
	for _, node := range graph.all("node") {
		if nested := node.child("graph"); len(nested.items()) > 0 {
			within, between := r.ungroup(nested)
			nodes, edges = append(nodes, within...), append(edges, between...)
		} else {
			nodes = append(nodes, node)
		}
	}
	return nodes, edges
}

// adoptDrawing lifts a node's label and position out of the shape in which yEd keeps them.
func adoptDrawing(node, data *element) {
	for _, shape := range data.children {
		if label := shape.field("nodelabel"); label != nil {
			node.children = append(node.children, &element{key: "label", value: label.value})
		}
		node.children = append(node.children, shape.all("geometry")...)
	}
}
