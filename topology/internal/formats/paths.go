package formats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// ParsePaths reads a line of node names for each path, or Flex Net Sim's routes.
func ParsePaths(f text.File, nodes Roster) (draft *Draft, err error) {
	if f, err = (Layout{}).narrow(f, pathsRole); err != nil {
		return nil, err
	}
	if strings.HasPrefix(afterComments(f.Text), "{") {
		draft, err = readStructured(f, pathsRole, Layout{}, (*reader).routes)
	} else {
		draft, err = readPathLines(f, nodes)
	}
	if err != nil {
		return nil, err
	}
	if len(draft.Paths) == 0 {
		return nil, f.Errorf(f.LastLine(), "the file ends without a path")
	}
	for _, path := range draft.Paths {
		if len(path.Nodes) < 2 {
			return nil, f.Errorf(path.Line, "a path needs two nodes or more, but this is %s", text.Quote(strings.Join(path.Nodes, " ")))
		}
	}
	return draft, nil
}

// routes reads {"routes": [{"src": 0, "dst": 2, "paths": [[0, 1, 2], ...]}, ...]}.
func (r *reader) routes() {
	top := r.jsonTree()
	root := r.only(top, "list of routes", func(e *element) bool { return e.child("routes") != nil })
	if root == nil {
		r.fail(max(top.line, 1), `this JSON has no "routes", each with "src", "dst" and "paths", as Flex Net Sim writes them`)
	}
	r.Numbered = true
	for _, route := range root.child("routes").items() {
		from, to := r.required(route, "src").value, r.required(route, "dst").value
		if from == to {
			continue
		}
		for _, listed := range route.child("paths").items() {
			path := Path{Line: listed.line}
			for _, node := range listed.children {
				path.Nodes = append(path.Nodes, node.value)
			}
			if len(path.Nodes) == 0 || path.Nodes[0] != from || path.Nodes[len(path.Nodes)-1] != to {
				r.fail(listed.line, "this path does not list the nodes from its src %s to its dst %s", text.Quote(from), text.Quote(to))
			}
			r.Paths = append(r.Paths, path)
		}
	}
}

var (
	arrow = regexp.MustCompile(`\s*(-*>|→)\s*`)
	dash  = regexp.MustCompile(`\s*-+\s*|\s+`)
)

func readPathLines(f text.File, nodes Roster) (*Draft, error) {
	// With arrows between them, names may have spaces and need no quotes.
	f.Text = arrowsToBars(f.Text)
	table, err := text.ReadTableOf(f, nodes.Has)
	if err != nil {
		return nil, err
	}
	r := tableReader{table: table}
	for i, row := range r.table.Rows {
		path := Path{Line: row.Line}
		for _, cell := range row.Filled() {
			path.Nodes = append(path.Nodes, namesIn(cell, nodes)...)
		}
		isTitle := len(r.Paths) == 0 && i < min(len(r.table.Rows)-1, maxTitleRows) && !slices.ContainsFunc(path.Nodes, nodes.Has)
		if isTitle {
			r.skip(row)
		} else {
			r.Paths = append(r.Paths, path)
		}
	}
	return r.finish(), nil
}

func arrowsToBars(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = arrow.ReplaceAllString(line, "|")
	}
	return strings.Join(lines, "\n")
}

// namesIn also takes the items of a Python list, and 1-2-3 for three nodes.
func namesIn(cell string, nodes Roster) []string {
	if nodes.Has(cell) {
		return []string{cell}
	}
	if cell = strings.Trim(cell, "[]()'-"); cell == "" {
		return nil
	}
	if parts := dash.Split(cell, -1); !nodes.Has(cell) && nodes.Has(parts[0]) {
		return parts
	}
	return []string{cell}
}
