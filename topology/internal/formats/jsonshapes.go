package formats

import (
	"cmp"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// json finds a network or its traffic by its shape, however deep it lies.
func (r *reader) json() {
	top := r.jsonTree()
	if r.err != nil {
		return
	}
	found := r.jsonNetwork(top)
	if len(r.Demands) == 0 && (found == nil || r.role.is(demandsRole)) {
		found = cmp.Or(r.jsonTraffic(top), found)
	}
	if r.err == nil && (found == nil || r.role.is(demandsRole) && len(r.Demands) == 0) {
		found = cmp.Or(r.jsonMatrix(top), found)
	}
	switch {
	case found != nil:
		r.noteUnused(top, besides(top, found)...)
	case r.role.is(demandsRole):
		r.fail(top.line, `this JSON has no demands; give a list of records with "source", "target" and "value", or {"source": {"target": value}}`)
	default:
		r.fail(top.line, `this JSON is not a node-link graph, which has "nodes" and one of "links", "edges" and "adjacency", nor a GNPy network, `+
			`a list or matrix of links, or an object of each node's neighbours; write its links as rows of source, target and km, and give that file`)
	}
}

// jsonNetwork reads the network, and returns the element that holds it, or nil.
func (r *reader) jsonNetwork(top *element) *element {
	if root := r.only(top, "network", func(e *element) bool { return isGNPy(e) || isNodeLink(e) }); root != nil {
		if isGNPy(root) {
			r.gnpy(root)
		} else {
			r.nodeLink(root, top)
		}
		return root
	}
	if r.role.is(demandsRole) {
		return nil
	}
	if root := r.only(top, "network", func(e *element) bool { return e.child(linkListKeys...).isList() && !isSquare(e.child(linkListKeys...)) }); root != nil {
		r.nodeLink(root, top)
		return root
	}
	if root := r.only(top, "network", isKeyedByNode); root != nil && !trafficName.MatchString(localKey(root.name)) {
		r.keyedByNode(root)
		return root
	}
	if top.isList() && all(top.children, isLinkRecord) && !top.has(isOffer) {
		r.nodeLink(&element{children: []*element{{key: linkListKeys[0], children: top.children}}}, nil)
		return top
	}
	return nil
}

func isGNPy(e *element) bool { return e.child("elements") != nil && e.child("connections") != nil }

func isNodeLink(e *element) bool {
	return e.child(nodeListKeys...) != nil && (e.child("adjacency") != nil && !isSquare(e.child("adjacency")) || e.child(linkListKeys...) != nil) &&
		cmp.Or(e.child(linkListKeys...), &element{}).value == "" // not counts of them
}

func isLinkRecord(e *element) bool {
	return e.field(sourceKeys...) != nil && e.field(targetKeys...) != nil
}

// neighbours returns the list or the object of a node's neighbours.
func neighbours(node *element) *element {
	return cmp.Or(node.child("connectednodes", "neighbours", "neighbors", "adjacent", "adjacency", "adj", "connections", "links", "edges"), node)
}

func neighbourID(e *element) string {
	return cmp.Or(e.name, e.value, e.text("id", "node", "name"), e.text(targetKeys...))
}

// isKeyedByNode recognises an object with a member for each node, whose neighbours are mostly members too.
func isKeyedByNode(e *element) bool {
	if len(e.children) < 2 || e.isList() {
		return false
	}
	members := make(map[string]bool)
	for _, node := range e.children {
		if members[node.name] = true; node.value != "" {
			return false
		}
	}
	known, named := 0, 0
	for _, node := range e.children {
		for _, neighbour := range neighbours(node).children {
			if named++; members[neighbourID(neighbour)] {
				known++
			}
		}
	}
	return 2*known > named
}

// keyedByNode reads {"A": ["B"]}, {"A": {"B": 140}} and {"A": {"neighbours": ["B"]}}.
func (r *reader) keyedByNode(root *element) {
	r.Format = "adjacency JSON"
	var nodes, links []*element
	for _, e := range root.children {
		node := &element{line: e.line, children: []*element{{key: "id", value: e.name}}}
		if neighbours(e) != e {
			node.children = append(node.children, e.children...)
		}
		nodes = append(nodes, node)
		for _, neighbour := range neighbours(e).children {
			link := &element{line: neighbour.line, children: []*element{{key: "source", value: e.name}, {key: "target", value: neighbourID(neighbour)}}}
			if link.children = append(link.children, neighbour.children...); neighbour.name != "" && neighbour.value != "" {
				if isGap(neighbour.value) { // the cell of a matrix
					continue
				}
				link.children = append(link.children, &element{name: weightKeys[0], key: weightKeys[0], value: neighbour.value, line: neighbour.line})
			}
			links = append(links, link)
		}
	}
	r.graph(nodes, links)
	r.placeByUnit(nodes)
}

// placeByUnit takes a "position" only in a unit that the user gives, since such files often have metres.
func (r *reader) placeByUnit(nodes []*element) {
	for i, node := range nodes {
		position := node.child("position").items()
		switch {
		case len(position) != 2 || r.Nodes[i].Placed || all(r.Links, func(l Link) bool { return l.Measured }):
		case r.layout.Unit == "":
			r.noteOnce("the nodes' positions have no unit, so they give no lengths; say " + r.role.say("unit:m") + " or unit:km")
		default:
			n := &r.Nodes[i]
			r.place(n, position[0], position[1])
			n.X, n.Y = n.X*KmPer(r.layout.Unit), n.Y*KmPer(r.layout.Unit)
		}
	}
}

// describesFile are the members that say nothing of the network.
var describesFile = slices.Concat(nodeListKeys, linkListKeys, unitKeys,
	[]string{"", "adjacency", "elements", "connections", "graph", "name", "alias", "id", "label", "version", "description", "comment", "date", "networkname"})

// besides returns the unread members with numbers that stand in found or around it.
func besides(e, found *element) (others []*element) {
	if e == found && (e.isList() || e.read || isKeyedByNode(e)) {
		return nil
	}
	for _, c := range e.children {
		switch {
		case c.has(func(inner *element) bool { return inner == found }):
			others = append(others, besides(c, found)...)
		case !c.read && !slices.Contains(describesFile, c.key) && c.has(func(inner *element) bool { return text.IsNumber(inner.value) }):
			others = append(others, c)
		}
	}
	return others
}
