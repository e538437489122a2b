package formats

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// nodeLink reads the JSON of networkx's node_link_data and adjacency_data, and
// TopoHub's demands in it.
func (r *reader) nodeLink(root *element) {
	nodes := root.child("nodes")
	links := root.find([]string{"links", "edges"}, func(e *element) bool { return len(e.children) > 0 }).items()
	graph := root.child("graph")
	r.Format, r.Name = "node-link JSON", graph.text("name", "label")
	r.Directed = root.text("directed") == "true"
	r.unit = cmp.Or(graph.field(unitKeys...), root.field(unitKeys...))

	for i, node := range nodes.children {
		joinTuples(node, "id")
		if node.field("id") == nil {
			// A node may be a bare id, or go by its name or its position.
			id := cmp.Or(node.value, node.text("name"), strconv.Itoa(i))
			node.children = append(node.children, &element{key: "id", value: id})
		}
	}
	if adjacency := root.child("adjacency"); links == nil && adjacency != nil {
		r.Format, links = "adjacency JSON", r.adjacentLinks(nodes.children, adjacency)
	}
	for _, link := range links {
		joinTuples(link, "source", "target")
	}
	r.graph(nodes.children, links)
	r.resolvePositions()
	r.jsonDemands(cmp.Or(graph.child("demands"), root.child("demands")))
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

// jsonDemands reads {"from": {"to": value}} or a list of records.
func (r *reader) jsonDemands(demands *element) {
	for _, from := range demands.items() {
		if from.name == "" {
			r.demand(from, sourceKeys, targetKeys, demandKeys)
			continue
		}
		if from.value != "" {
			r.fail(from.line, `demands must have the form {"source": {"target": value}}`)
		}
		for _, to := range from.children {
			r.Demands = append(r.Demands, Demand{From: from.name, To: to.name, Value: r.number(to), Line: to.line})
		}
	}
}
