package formats

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

var equipmentPrefix = regexp.MustCompile(`(?i)^(roadm|trx)[ _-]+`)

// equipment returns an element's type, which YANG may put after its module's name.
func equipment(e *element) string { return localKey(e.text("type")) }

// gnpy reads a GNPy network. Its ROADMs are the nodes, or its transceivers if it
// has none, and a chain of fibres and amplifiers between two of them is a link.
func (r *reader) gnpy(root *element) {
	r.Format, r.Name, r.Directed = "GNPy JSON", root.text("networkname"), true
	elements := root.child("elements").items()
	nodeType := "transceiver"
	if slices.ContainsFunc(elements, func(e *element) bool { return equipment(e) == "roadm" }) {
		nodeType = "roadm"
	}
	byUID := make(map[string]*element)
	for _, e := range elements {
		uid := r.required(e, "uid").value
		if byUID[uid] != nil {
			r.fail(e.line, "element %s is defined twice", text.Quote(uid))
		}
		if byUID[uid] = e; equipment(e) == nodeType {
			node := Node{ID: uid, Label: equipmentPrefix.ReplaceAllString(uid, ""), Line: e.line}
			location := e.child("metadata").child("location")
			r.place(&node, location.field(longitudeKeys...), location.field(latitudeKeys...))
			r.Nodes = append(r.Nodes, node)
		}
	}
	next := make(map[*element][]*element)
	r.Aliases = make(map[string]string) // service requests run between transceivers
	for _, c := range root.child("connections").items() {
		from, to := r.required(c, "fromnode").value, r.required(c, "tonode").value
		for _, uid := range [2]string{from, to} {
			if byUID[uid] == nil {
				r.fail(c.line, "this connection refers to the unknown element %s", text.Quote(uid))
			}
		}
		next[byUID[from]] = append(next[byUID[from]], byUID[to])
		for _, ends := range [2][2]string{{from, to}, {to, from}} {
			if r.err == nil && equipment(byUID[ends[0]]) == "transceiver" && equipment(byUID[ends[1]]) == "roadm" {
				r.Aliases[ends[0]] = ends[1]
			}
		}
	}
	chains := gnpyChains{reader: r, next: next, nodeType: nodeType, passed: make(map[*element]bool)}
	for _, node := range r.Nodes {
		for _, first := range next[byUID[node.ID]] {
			if r.err == nil {
				chains.follow(Link{From: node.ID, Line: first.line}, first)
			}
		}
	}
}

// dropEquipmentPrefixes lets "trx Alder" mean the node Alder of a network in any format.
func (d *Draft) dropEquipmentPrefixes(nodes Roster) {
	if all(d.Demands, func(demand Demand) bool { return nodes.Has(demand.From) && nodes.Has(demand.To) }) {
		return
	}
	for i, demand := range d.Demands {
		d.Demands[i].From, d.Demands[i].To = equipmentPrefix.ReplaceAllString(demand.From, ""), equipmentPrefix.ReplaceAllString(demand.To, "")
	}
}

type gnpyChains struct {
	*reader
	next     map[*element][]*element
	nodeType string
	passed   map[*element]bool
}

// follow adds up the fibres from an element on, as far as the next node.
func (c gnpyChains) follow(link Link, e *element) {
	for kind := equipment(e); kind != c.nodeType; kind = equipment(e) {
		if kind == "transceiver" {
			return // where a ROADM adds and drops
		}
		if len(c.next[e]) != 1 || c.passed[e] {
			c.fail(e.line, "element %s must have one connection in and one out, to be part of a link", text.Quote(e.text("uid")))
			return
		}
		c.passed[e] = true
		params := cmp.Or(e.child("params"), e)
		if length := params.field("length"); length != nil && c.layout.Length != None {
			link.Km, link.Measured = link.Km+c.km(length, params), true
		}
		e = c.next[e][0]
	}
	link.To = e.text("uid")
	c.Links = append(c.Links, link)
}
