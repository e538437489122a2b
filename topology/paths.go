package topology

import (
	"fmt"
	"io"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// PathList is the content of a path file.
type PathList struct {
	Paths  [][]int  // in the file's order; each is loop-free, and lists indices into Nodes
	SHA256 string   // of the file
	Notes  []string // what was dropped or assumed

	Revision int // as for a [Network]
}

// ReadPaths reads paths over the links of n. The file has a line of node names
// for each path, or is the routes JSON of Flex Net Sim.
func (n *Network) ReadPaths(path string) (PathList, error) {
	file, err := text.ReadAny(path, formats.MaxFileSize)
	if err != nil {
		return PathList{}, err
	}
	return n.parsePaths(file)
}

// ReadPathsFrom is like [Network.ReadPaths], for the content of a file. Errors call it by the name.
func (n *Network) ReadPathsFrom(r io.Reader, name string) (PathList, error) {
	file, err := text.ReadAnyFrom(r, name, formats.MaxFileSize)
	if err != nil {
		return PathList{}, err
	}
	return n.parsePaths(file)
}

func (n *Network) parsePaths(file text.File) (PathList, error) {
	nodes := newDirectory(n)
	draft, err := formats.ParsePaths(file, nodes.roster())
	if err != nil {
		return PathList{}, err
	}
	index, notes, err := nodes.resolve(file, draft)
	if err != nil {
		return PathList{}, err
	}
	linked := make(map[[2]int]bool)
	for _, l := range n.Links {
		linked[[2]int{l.A, l.B}], linked[[2]int{l.B, l.A}] = true, true
	}
	list := PathList{SHA256: file.SHA256, Revision: revision(draft), Notes: slices.Concat(draft.Notes, notes)}
	seen := make(map[string]bool)
	for _, record := range draft.Paths {
		var path []int
		for i, name := range record.Nodes {
			node := index[name]
			if slices.Contains(path, node) {
				return PathList{}, file.Errorf(record.Line, "this path visits %s twice", text.Quote(name))
			}
			if i > 0 && !linked[[2]int{path[i-1], node}] {
				return PathList{}, file.Errorf(record.Line, "%s has no link between %s and %s", n.Name, text.Quote(n.Nodes[path[i-1]].Name), text.Quote(n.Nodes[node].Name))
			}
			path = append(path, node)
		}
		if id := fmt.Sprint(path); !seen[id] {
			list.Paths, seen[id] = append(list.Paths, path), true
		}
	}
	if repeats := len(draft.Paths) - len(list.Paths); repeats > 0 {
		list.Notes = notef(list.Notes, "dropped %s that the file had listed before", text.Count(repeats, "path"))
	}
	return list, nil
}
