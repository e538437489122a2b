package formats

import (
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

var dotErrorLine = regexp.MustCompile(`line=(\d+)|^(\d+):\d+`)

// dot reads Graphviz's language.
func (r *reader) dot() {
	source := r.plainDOT()
	if r.err != nil {
		return
	}
	file, err := dot.ParseString(source)
	if err != nil {
		line := 1
		if match := dotErrorLine.FindStringSubmatch(err.Error()); match != nil {
			line, _ = strconv.Atoi(match[1] + match[2])
		}
		r.fail(min(max(line, 1), r.file.LastLine()), "invalid DOT; a name with a space or a sign needs quotes, and edges are -- in a graph and -> in a digraph")
		return
	}
	if len(file.Graphs) > 1 {
		r.fail(r.file.LastLine(), "the file has %d graphs; keep one to a file", len(file.Graphs))
	}
	graph := file.Graphs[0]
	d := dotReader{reader: r, root: &element{}, nodes: make(map[string]*element), rest: source, line: 1}
	d.statements(graph.Stmts, nil)
	r.Format, r.Name, r.Directed = "DOT", unquoteDOT(graph.ID), graph.Directed
	r.shareCapacity(d.root)
	r.graph(d.root.all("node"), d.root.all("edge"))
	r.noteUnused(d.root)
}

// dotReader turns statements into the nodes and edges that other formats list.
type dotReader struct {
	*reader
	root  *element
	nodes map[string]*element

	// The parser keeps no positions, so names are found again in the text.
	rest string
	line int
}

// statements returns the nodes that the statements name. Edges take the defaults.
func (d *dotReader) statements(list []ast.Stmt, defaults []*ast.Attr) (named []string) {
	for _, statement := range list {
		if d.err != nil {
			break
		}
		switch s := statement.(type) {
		case *ast.NodeStmt:
			id := d.node(s.Node)
			d.attributes(d.nodes[id], s.Attrs)
			named = append(named, id)
		case *ast.EdgeStmt:
			named = append(named, d.edges(s, defaults)...)
		case *ast.Subgraph:
			named = append(named, d.statements(s.Stmts, defaults)...)
		case *ast.Attr:
			d.attributes(d.root, []*ast.Attr{s})
		case *ast.AttrStmt:
			switch s.Kind {
			case ast.GraphKind:
				d.attributes(d.root, s.Attrs)
			case ast.EdgeKind:
				earlier := slices.DeleteFunc(slices.Clone(defaults), func(a *ast.Attr) bool {
					return slices.ContainsFunc(s.Attrs[:min(len(s.Attrs), maxListColumns)], func(later *ast.Attr) bool { return later.Key == a.Key })
				})
				defaults = slices.Concat(s.Attrs, earlier)
				defaults = defaults[:min(len(defaults), maxListColumns)]
			}
		}
	}
	return named
}

func (d *dotReader) edges(s *ast.EdgeStmt, defaults []*ast.Attr) (named []string) {
	from := d.vertex(s.From, defaults)
	named = slices.Clone(from)
	for step := s.To; step != nil; step = step.To {
		to := d.vertex(step.Vertex, defaults)
		for _, source := range from {
			for _, target := range to {
				if d.err != nil {
					return nil
				}
				edge := d.add(d.root, 0, "edge", d.line)
				d.add(edge, 1, "source", d.line).value = source
				d.add(edge, 1, "target", d.line).value = target
				d.attributes(edge, s.Attrs)
				d.attributes(edge, slices.DeleteFunc(slices.Clone(defaults), func(a *ast.Attr) bool { return edge.child(key(unquoteDOT(a.Key))) != nil }))
			}
		}
		from, named = to, append(named, to...)
	}
	return named
}

func (d *dotReader) vertex(v ast.Vertex, defaults []*ast.Attr) []string {
	switch v := v.(type) {
	case *ast.Node:
		return []string{d.node(v)}
	case *ast.Subgraph:
		return slices.Compact(slices.Sorted(slices.Values(d.statements(v.Stmts, defaults))))
	}
	return nil
}

func (d *dotReader) node(n *ast.Node) (id string) {
	if before, after, found := strings.Cut(d.rest, n.ID); found {
		d.rest, d.line = after, d.line+strings.Count(before+n.ID, "\n")
	}
	if id = unquoteDOT(n.ID); d.nodes[id] == nil {
		d.nodes[id] = d.add(d.root, 0, "node", d.line)
		d.add(d.nodes[id], 1, "id", d.line).value = id
	}
	return id
}

func (d *dotReader) attributes(e *element, attrs []*ast.Attr) {
	for _, a := range attrs {
		name, value := unquoteDOT(a.Key), unquoteDOT(a.Val)
		switch x, y, isPair := strings.Cut(strings.TrimSuffix(value, "!"), ","); {
		case name == "pos" && e.key == "node" && isPair && text.IsNumber(x) && text.IsNumber(strings.TrimSpace(y)):
			d.set(e, "x", x)
			d.set(e, "y", y)
		case name == "label" && e.key == "edge" && strings.HasPrefix(a.Val, "<"):
			if number, _ := cutUnit(value); text.IsNumber(number) {
				d.set(e, name, value).lifted = true
			} else {
				d.noteWords(value)
			}
		case name == "label" && (value == `\N` || strings.HasPrefix(a.Val, "<")): // the node's name, or HTML
		default:
			if number, _ := cutUnit(value); name == "label" && e.key == "edge" && !text.IsNumber(number) {
				d.noteWords(value)
			}
			d.set(e, name, value)
		}
	}
}

// set gives e an attribute. As in Graphviz, the last value holds.
func (d *dotReader) set(e *element, name, value string) *element {
	first := map[string]int{"node": 1, "edge": 2}[e.key] // after the id, or the ends
	for _, c := range e.children[first:min(len(e.children), maxListColumns)] {
		if c.name == name && len(c.children) == 0 {
			d.RevisedAgain = d.RevisedAgain || c.value != value && (e.key == "edge" && text.IsNumber(value) || slices.Contains([]string{"label", "x", "y"}, name) && e.key == "node")
			c.value, c.line = value, d.line
			return c
		}
	}
	c := d.add(e, 1, name, d.line)
	c.value = value
	return c
}

func (d *dotReader) noteWords(label string) {
	if strings.ContainsAny(label, "0123456789") {
		d.noteOnce("edge labels that hold more than a length were not read; give a length as km=120")
	}
}

var dotEscapes = strings.NewReplacer(`\"`, `"`, "\\\n", "", `\n`, " ")

func unquoteDOT(id string) string {
	if len(id) >= 2 && id[0] == '"' {
		id = dotEscapes.Replace(id[1 : len(id)-1])
	} else if len(id) >= 2 && id[0] == '<' {
		id = html.UnescapeString(id[1 : len(id)-1])
	}
	return strings.TrimSpace(id)
}
