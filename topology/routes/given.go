package routes

import (
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// ends are the first and last node of a path.
type ends struct{ from, to int }

// readPathFile returns the first k paths of each pair that the file serves. A
// pair that it lists in the other direction only takes those paths backwards.
func (t *Table) readPathFile(g *graph, file string, k int) (map[ends][][]int32, error) {
	list, err := t.Network.ReadPaths(file)
	if err != nil {
		return nil, err
	}
	t.SHA256, t.Revision, t.Notes = list.SHA256, list.Revision, append(t.Notes, list.Notes...)
	listed := make(map[ends][][]int32)
	for _, nodes := range list.Paths {
		e := ends{nodes[0], nodes[len(nodes)-1]}
		listed[e] = append(listed[e], g.fibresAlong(nodes))
	}

	given := make(map[ends][][]int32)
	var reversed, overruled, lacking []ends
	most := 0
	for _, pair := range t.Pairs {
		e, _ := t.searched(pair)
		paths, back := listed[e], backwards(listed[ends{e.to, e.from}])
		switch {
		case paths == nil && back == nil:
			lacking = append(lacking, ends{pair.From, pair.To})
			continue
		case paths == nil:
			if paths = back; !t.bothWays {
				reversed = append(reversed, e)
			}
		case t.bothWays && back != nil && given[e] == nil && !slices.EqualFunc(paths, back, slices.Equal):
			overruled = append(overruled, ends{e.to, e.from})
		}
		given[e], most = paths[:min(len(paths), k)], max(most, len(paths))
	}
	t.notePairs(reversed, "%s lists only the other direction for %s; those paths are taken backwards", file)
	t.notePairs(overruled, "a link is held both ways, so the paths that %s lists for %s give way to those of the other direction", file)
	t.notePairs(lacking, "%s has no path for %s; the shortest paths stand in", file)
	if most > k {
		t.Notes = append(t.Notes, fmt.Sprintf("%s lists up to %d paths for a pair; with paths=%d, the rest are not used", file, most, k))
	}
	return given, nil
}

func (t *Table) notePairs(pairs []ends, format, file string) {
	if len(pairs) > 0 {
		from, to := t.Network.Nodes[pairs[0].from], t.Network.Nodes[pairs[0].to]
		which := fmt.Sprintf("%s (first %s>%s)", text.Count(len(pairs), "pair"), from.Name, to.Name)
		t.Notes = append(t.Notes, fmt.Sprintf(format, file, which))
	}
}

// backwards returns each path from its last node to its first.
func backwards(paths [][]int32) [][]int32 {
	var turned [][]int32
	for _, path := range paths {
		back := make([]int32, len(path))
		for i, fibre := range path {
			back[len(path)-1-i] = fibre ^ 1
		}
		turned = append(turned, back)
	}
	return turned
}
