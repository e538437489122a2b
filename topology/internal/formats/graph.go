package formats

import "slices"

// graph reads the nodes and edges of GML, GraphML and JSON, which name their
// attributes alike.
func (r *reader) graph(nodes, edges []*element) {
	r.Planar = !slices.ContainsFunc(nodes, func(e *element) bool {
		x, _ := globalPosition(e)
		return x != nil
	})
	junctions := 0
	for _, e := range nodes {
		node := Node{ID: r.required(e, "id").value, Label: e.text("name", "label"), Line: e.line}
		x, y := globalPosition(e)
		if r.Planar {
			x, y = planarPosition(e)
		}
		r.place(&node, x, y)
		r.Nodes = append(r.Nodes, node)
		if e.text("hyperedge") == "1" {
			junctions++
		}
	}
	if junctions > 0 {
		r.note("hyperedge junctions count as ordinary nodes, with traffic of their own: %d of %d nodes", junctions, len(nodes))
	}

	// A weight can be anything, so it stands for a length only as a last resort.
	keys := lengthKeys
	has := func(keys ...string) bool {
		return slices.ContainsFunc(edges, func(e *element) bool { return e.field(keys...) != nil })
	}
	if r.Planar && !has(lengthKeys...) && has("weight") {
		keys = []string{"weight"}
		r.note(weightAsLength)
	}
	for _, e := range edges {
		r.link(e, sourceKeys, targetKeys, keys)
	}
}

const weightAsLength = "weights were read as lengths in km, since no length is given"

func (r *reader) link(e *element, source, target, length []string) {
	link := Link{From: r.required(e, source...).value, To: r.required(e, target...).value, Line: e.line}
	if given := e.field(length...); given != nil && !isMissing(given.value) {
		link.Km, link.Measured = r.number(given)*kmPerUnit(given.key), true
	}
	if err := link.setCapacity(e.text(wavelengthKeys...), e.text(fibreKeys...)); err != nil {
		r.fail(e.line, "%v", err)
	}
	r.Links = append(r.Links, link)
}

func (r *reader) demand(e *element, source, target, value []string) {
	r.Demands = append(r.Demands, Demand{
		From:  r.required(e, source...).value,
		To:    r.required(e, target...).value,
		Value: r.number(r.required(e, value...)),
		Line:  e.line,
	})
}

func globalPosition(node *element) (longitude, latitude *element) {
	if pos := node.child("pos").items(); len(pos) == 2 && pos[0].name == "" {
		return pos[0], pos[1]
	}
	if pos := node.all("pos"); len(pos) == 2 { // a list, in GML
		return pos[0], pos[1]
	}
	return node.field("longitude", "lon", "lng", "long"), node.field("latitude", "lat")
}

func planarPosition(node *element) (x, y *element) {
	if drawing := node.child("graphics", "geometry"); drawing != nil && node.field("x") == nil {
		node = drawing
	}
	return node.field("x"), node.field("y")
}

// onlyGraph returns the one graph under parent.
func (r *reader) onlyGraph(parent *element) *element {
	graphs := parent.all("graph")
	switch {
	case len(graphs) == 0:
		r.fail(r.file.LastLine(), "the file has no graph")
		return &element{}
	case len(graphs) > 1:
		r.fail(graphs[1].line, "a second graph starts here; keep one to a file")
	}
	return graphs[0]
}
