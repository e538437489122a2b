package formats

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// graph reads the nodes and edges of the formats that name their attributes alike.
func (r *reader) graph(nodes, edges []*element) {
	if r.role.is(demandsRole) { // then it does not matter how the links were read
		defer func(notes []string, revised bool) { r.Notes, r.RevisedAgain = notes, revised }(r.Notes, r.RevisedAgain)
	}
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
	keys := r.lengthKeys(nodes, edges)
	for _, e := range edges {
		r.link(e, sourceKeys, targetKeys, keys)
	}
	r.records = append(r.records, edges...)
}

const weightAsLength = "weights were read as lengths in km, since no length is given"

func anyHas(items []*element, keys ...string) bool {
	return slices.ContainsFunc(items, func(e *element) bool { return e.field(keys...) != nil })
}

// lengthKeys returns the attributes that hold the edges' lengths. A weight can be
// anything, so it stands for a length only as a last resort.
func (r *reader) lengthKeys(nodes, edges []*element) []string {
	if r.layout.Length != "" || anyHas(edges, lengthKeys...) {
		return lengthKeys
	}
	numbers := numericAttributes(edges)
	if named := slices.IndexFunc(numbers, isLengthName); named >= 0 {
		r.Revised = true
		return []string{key(numbers[named])}
	}
	weight := slices.IndexFunc(weightKeys, func(k string) bool { return anyHas(edges, k) })
	if !r.Planar && !anyHas(nodes, longitudeKeys...) && r.isDrawing(weight >= 0) {
		r.Planar, r.Revised = true, true
	}
	placed := slices.ContainsFunc(r.Nodes, func(n Node) bool { return n.Placed })
	switch {
	case r.Planar && weight == 0:
		r.note(weightAsLength)
		return weightKeys[:1]
	case !placed && weight > 0 && slices.ContainsFunc(numbers, func(name string) bool { return key(name) == weightKeys[weight] }):
		r.note("%s was read as the length in km, since no length is given", text.Quote(weightKeys[weight]))
		r.Revised = true
		return weightKeys[weight : weight+1]
	case r.Format == "DOT" && slices.Contains(numbers, "label"):
		r.note("the edges' labels were read as lengths in km, since no length is given")
		return []string{"label"}
	case len(numbers) > 0 && (!placed || weight >= 0):
		r.note("the links' %s was not read; to take the lengths from an attribute, say %s", quoteAll(numbers), topologyRole.say("km:NAME"))
	}
	return lengthKeys
}

// isDrawing tells whether "pos" holds a layout and not degrees. networkx lays
// nodes out within 1 of the origin. Where weights offer lengths, it is enough
// that the positions are whole numbers, off the globe, or reach near 0° 0°.
func (r *reader) isDrawing(weighted bool) bool {
	placed := slices.DeleteFunc(slices.Clone(r.Nodes), func(n Node) bool { return !n.Placed })
	within := func(reach float64) func(Node) bool {
		return func(n Node) bool { return max(math.Abs(n.X), math.Abs(n.Y)) <= reach }
	}
	if !weighted {
		return all(placed, within(1.001)) && !all(placed, within(0))
	}
	return all(placed, func(n Node) bool { return n.X == math.Trunc(n.X) && n.Y == math.Trunc(n.Y) }) ||
		slices.ContainsFunc(placed, func(n Node) bool { return within(5)(n) || math.Abs(n.X) > 180 || math.Abs(n.Y) > 90 })
}

// numericAttributes returns the names of the edges' numbers that have no use so far.
func numericAttributes(edges []*element) []string {
	used := slices.Concat(sourceKeys, targetKeys, wavelengthKeys, fibreKeys, coreKeys, modeKeys, []string{"id", "key"})
	var found []string
	inWords := make(map[string]bool)
	for _, e := range edges {
		for _, c := range e.children {
			if number, _ := cutUnit(c.value); c.name == "" || isMissing(number) || slices.Contains(used, c.key) {
				continue
			} else if !text.IsNumber(number) {
				inWords[c.name] = true
			} else if len(found) < maxListColumns && !slices.Contains(found, c.name) {
				found = append(found, c.name)
			}
		}
	}
	return slices.DeleteFunc(found, func(name string) bool { return inWords[name] })
}

// attribute returns the field that the user names, or else one that has a usual key.
func (r *reader) attribute(e *element, given string, keys []string) *element {
	switch given {
	case "":
		return e.field(keys...).markRead()
	case None:
		return nil
	}
	field := e.field(key(given))
	r.seen[given] = r.seen[given] || field != nil
	return field.markRead()
}

func (r *reader) end(e *element, given string, keys []string) string {
	if field := r.attribute(e, given, keys); field != nil {
		return field.value
	}
	r.fail(e.line, "this entry has no %s", cmp.Or(given, keys[0]))
	return ""
}

func (r *reader) link(e *element, source, target, length []string) {
	link := Link{From: r.end(e, r.layout.Source, source), To: r.end(e, r.layout.Target, target), Line: e.line}
	if given := r.attribute(e, r.layout.Length, length); given != nil && !isMissing(given.value) {
		link.Km, link.Measured = r.km(given, e), true
		r.Revised = r.Revised || given.inherited && given.key == weightKeys[0]
		r.RevisedAgain = r.RevisedAgain || given.lifted
	}
	r.capacity(&link, e)
	r.Links = append(r.Links, link)
}

// km reads a length in the unit that it, its owner, the whole graph or its name gives.
func (r *reader) km(length, owner *element) float64 {
	number, unit := cutUnit(length.value)
	byName, _ := lengthUnit(length.key)
	stated := cmp.Or(length.field(unitKeys...), owner.field(unitKeys...), r.unit).markRead()
	switch {
	case unit > 0:
	case r.layout.Unit != "":
		unit = KmPer(r.layout.Unit)
	case stated != nil && KmPer(stated.value) > 0 && !strings.Contains(length.key, "km"):
		unit = KmPer(stated.value)
		r.Revised = r.Revised || unit != byName
	case stated != nil && KmPer(stated.value) == 0 && !strings.HasPrefix(stated.key, "unit"):
		r.fail(stated.line, "the unit of length %s is not known; use km, m or miles", text.Quote(stated.value))
	default:
		if unit = byName; stated != nil && KmPer(stated.value) == 0 && key(stated.value) != "" && byName == 1 && !strings.Contains(length.key, "km") {
			r.noteOnce("the unit " + text.Quote(stated.value) + " is not km, m or miles, so lengths were read as km")
		}
	}
	return unit * r.number(&element{name: length.name, value: number, line: length.line})
}

func (r *reader) demand(e *element, source, target, value []string) {
	amount := r.attribute(e, r.layout.Value, value)
	if amount == nil {
		amount = r.required(e, cmp.Or(key(r.layout.Value), value[0]))
	}
	r.Demands = append(r.Demands, Demand{From: r.required(e, source...).value, To: r.required(e, target...).value, Value: r.number(amount), Line: e.line})
}

func globalPosition(node *element) (longitude, latitude *element) {
	if pos := node.child("pos").items(); len(pos) == 2 && pos[0].name == "" {
		return pos[0], pos[1]
	}
	if pos := node.all("pos"); len(pos) == 2 { // a list, in GML
		return pos[0], pos[1]
	}
	return node.field(longitudeKeys...), node.field(latitudeKeys...)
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
	r.unit = graphs[0].field(unitKeys...)
	return graphs[0]
}
