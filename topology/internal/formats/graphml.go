package formats

import (
	"cmp"
	"slices"
)

// graphML reads the GraphML of the Topology Zoo, networkx, Gephi and yEd.
func (r *reader) graphML(root *element) {
	names := make(map[string]string) // of attributes, by key id
	var defaultLength *element
	for _, declared := range root.all("key") {
		name := cmp.Or(declared.text("attrname"), declared.text("id"))
		names[declared.text("id")] = name
		if fallback := declared.field("default"); fallback != nil && declared.text("for") != "node" {
			fallback.name, fallback.key = name, key(name)
			if slices.Contains(lengthKeys, fallback.key) {
				defaultLength = fallback
			}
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
	nodes, edges := graph.all("node"), graph.all("edge")
	if hyperedges := graph.all("hyperedge"); len(hyperedges) > 0 {
		r.fail(hyperedges[0].line, "a hyperedge cannot be read; give an edge for each link")
	}
	nameData(graph)
	for _, node := range nodes {
		if nested := node.child("graph"); len(nested.items()) > 0 {
			r.fail(nested.line, "a graph within a node cannot be read; ungroup the nodes")
		}
		nameData(node)
	}
	for _, edge := range edges {
		nameData(edge)
		if defaultLength != nil && edge.field(lengthKeys...) == nil {
			edge.children = append(edge.children, defaultLength)
		}
	}
	r.Format, r.Name = "GraphML", graph.text("label", "name", "network")
	r.Directed = graph.text("edgedefault") == "directed"
	r.graph(nodes, edges)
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
