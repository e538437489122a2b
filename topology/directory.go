package topology

import (
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// directory finds the nodes that a demand file refers to.
type directory struct {
	order  []string
	names  map[string]int
	folded map[string][]int
	ids    map[string]int
}

func newDirectory(n *Network) *directory {
	d := &directory{names: make(map[string]int), folded: make(map[string][]int)}
	for i, node := range n.Nodes {
		d.names[node.Name] = i
		d.folded[text.Fold(node.Name)] = append(d.folded[text.Fold(node.Name)], i)
		d.order = append(d.order, node.Name)
	}
	// A caller may have built or edited the network.
	if len(n.listed) == len(n.Nodes) {
		d.ids = n.ids
		for position, i := range n.listed {
			d.order[position] = n.Nodes[i].Name
		}
	}
	return d
}

// byName also accepts other letter case, spaces for hyphens and 3.0 for 3,
// where only one node fits.
func (d *directory) byName(name string) (int, bool) {
	name = scopeSafe(printable(name))
	if i, ok := d.names[name]; ok {
		return i, true
	}
	if matches := d.folded[text.Fold(name)]; len(matches) == 1 {
		return matches[0], true
	}
	x, err := text.Number(name)
	i, ok := d.names[strconv.FormatFloat(x, 'f', -1, 64)]
	return i, ok && err == nil
}

func (d *directory) has(name string) bool {
	_, named := d.byName(name)
	_, isID := d.ids[name]
	return named || isID
}

// resolve maps every reference in the records to a node. A file goes by names
// throughout or by ids throughout, since one node's id can be another's name.
func (d *directory) resolve(file text.File, records []formats.Demand) (index map[string]int, notes []string, err error) {
	index = make(map[string]int)
	allIDs := true
	for _, record := range records {
		for _, name := range [2]string{record.From, record.To} {
			if _, seen := index[name]; seen {
				continue
			}
			i, named := d.byName(name)
			_, isID := d.ids[name]
			index[name] = i
			if !named && (err == nil || !isID) {
				err = file.Errorf(record.Line, "unknown node %s%s", text.Quote(name), d.suggestion(name))
			}
			if allIDs = allIDs && isID; err != nil && !allIDs {
				return nil, nil, err
			}
		}
	}
	if err != nil {
		return d.ids, []string{"the demands refer to nodes by their ids in the topology file, not by name"}, nil
	}
	return index, nil, nil
}

func (d *directory) suggestion(name string) string {
	const longest = 100 // bounds the cost of comparing
	nearest, least := "", 1+utf8.RuneCountInString(name)/3
	for _, candidate := range d.order {
		if len(name) > longest || len(candidate) > longest {
			continue
		}
		if distance := levenshtein.ComputeDistance(text.Fold(name), text.Fold(candidate)); distance < least {
			nearest, least = candidate, distance
		}
	}
	if nearest == "" {
		return "; the topology has " + some(d.order)
	}
	return fmt.Sprintf("; did you mean %q?", nearest)
}
