package formats

import (
	"html"
	"slices"
	"strings"
	"unicode"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// gml reads the Graph Modelling Language of the Topology Zoo, networkx and yEd.
func (r *reader) gml() {
	document := &element{}
	p := gmlParser{reader: r, rest: r.file.Text, line: 1}
	p.list(document, 0)

	graph := r.onlyGraph(document)
	r.Format, r.Name = "GML", graph.text("label", "name", "network")
	r.Directed = graph.text("directed") == "1"
	nodes := slices.DeleteFunc(graph.all("node"), func(e *element) bool { return e.text("isgroup") == "1" }) // yEd's groups
	r.Revised = len(nodes) < len(graph.all("node"))
	r.shareCapacity(graph)
	r.graph(nodes, graph.all("edge"))
	r.noteUnused(graph)
}

type gmlParser struct {
	*reader
	rest string
	line int
}

// list reads keys and values into parent, up to its closing bracket.
func (p *gmlParser) list(parent *element, depth int) {
	for p.err == nil {
		name, line := p.next()
		switch {
		case name == "" && depth == 0, name == "]" && depth > 0:
			return
		case name == "":
			p.cutOff(parent.name, parent.line)
		case name[0] != '_' && !unicode.IsLetter([]rune(name)[0]):
			p.fail(line, "invalid GML: expected a key, found %s", text.Quote(name))
		default:
			p.value(p.add(parent, depth, name, line), depth)
		}
	}
}

func (p *gmlParser) value(e *element, depth int) {
	switch value, line := p.next(); {
	case value == "[":
		p.list(e, depth+1)
	case value == "]":
		p.fail(line, "invalid GML: %s has no value", text.Quote(e.name))
	case value == "":
		p.cutOff(e.name, e.line)
	case value[0] == '"':
		e.value = strings.TrimSpace(html.UnescapeString(value[1 : len(value)-1]))
	default:
		e.value = value
	}
}

// next returns a bracket, a word or a string in its quotes. At the end of the
// file, even within a string, it returns "".
func (p *gmlParser) next() (token string, line int) {
	for {
		p.take(len(p.rest) - len(strings.TrimLeftFunc(p.rest, unicode.IsSpace)))
		if !strings.HasPrefix(p.rest, "#") {
			break
		}
		comment, _, _ := strings.Cut(p.rest, "\n")
		p.take(len(comment))
	}
	line = p.line
	switch {
	case p.rest == "":
		return "", line
	case p.rest[0] == '[' || p.rest[0] == ']':
		return p.take(1), line
	case p.rest[0] == '"':
		inside, _, closed := strings.Cut(p.rest[1:], `"`)
		if !closed {
			return "", line
		}
		return p.take(len(inside) + 2), line
	}
	end := strings.IndexFunc(p.rest, func(r rune) bool { return unicode.IsSpace(r) || r == '[' || r == ']' || r == '"' })
	if end < 0 {
		end = len(p.rest)
	}
	return p.take(end), line
}

func (p *gmlParser) take(n int) string {
	taken := p.rest[:n]
	p.rest, p.line = p.rest[n:], p.line+strings.Count(taken, "\n")
	return taken
}
