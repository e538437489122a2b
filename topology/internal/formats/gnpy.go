package formats

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

var equipmentPrefix = regexp.MustCompile(`(?i)^(roadm|trx)[ _-]+`)

// gnpy reads a GNPy network. Its ROADMs are the nodes, or its transceivers if it
// has none, and a chain of fibres and amplifiers between two of them is a link.
func (r *reader) gnpy(root *element) {
	r.Format, r.Name, r.Directed = "GNPy JSON", root.text("networkname"), true
	elements := root.child("elements").items()
	nodeType := "transceiver"
	if slices.ContainsFunc(elements, func(e *element) bool { return key(e.text("type")) == "roadm" }) {
		nodeType = "roadm"
	}
	byUID := make(map[string]*element)
	for _, e := range elements {
		uid := r.required(e, "uid").value
		if byUID[uid] != nil {
			r.fail(e.line, "element %s is defined twice", text.Quote(uid))
		}
		if byUID[uid] = e; key(e.text("type")) == nodeType {
			node := Node{ID: uid, Label: equipmentPrefix.ReplaceAllString(uid, ""), Line: e.line}
			location := e.child("metadata").child("location")
			r.place(&node, location.field(longitudeKeys...), location.field(latitudeKeys...))
			r.Nodes = append(r.Nodes, node)
		}
	}
	next := make(map[*element][]*element)
	for _, c := range root.child("connections").items() {
		from, to := r.required(c, "fromnode").value, r.required(c, "tonode").value
		for _, uid := range [2]string{from, to} {
			if byUID[uid] == nil {
				r.fail(c.line, "this connection refers to the unknown element %s", text.Quote(uid))
			}
		}
		next[byUID[from]] = append(next[byUID[from]], byUID[to])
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

type gnpyChains struct {
	*reader
	next     map[*element][]*element
	nodeType string
	passed   map[*element]bool
}

// follow adds up the fibres from an element on, as far as the next node.
func (c gnpyChains) follow(link Link, e *element) {
	for kind := key(e.text("type")); kind != c.nodeType; kind = key(e.text("type")) {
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
