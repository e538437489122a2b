package topology

import (
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// directory finds the nodes that a demand or path file refers to.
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
		d.folded[folded(node.Name)] = append(d.folded[folded(node.Name)], i)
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

func folded(name string) string { return text.Fold(formats.Retyped(name)) }

// byName also accepts other letter case and width, spaces for hyphens and 3.0 for 3,
// where only one node fits.
func (d *directory) byName(name string) (int, bool) {
	name = scopeSafe(printable(name))
	if i, ok := d.names[name]; ok {
		return i, true
	}
	if matches := d.folded[folded(name)]; len(matches) == 1 {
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

func (d *directory) roster() formats.Roster { return formats.Roster{Order: d.order, Has: d.has} }

func (d *directory) byID(id string) (int, bool) {
	i, ok := d.ids[id]
	return i, ok
}

func (d *directory) byPosition(number string) (int, bool) {
	position, err := strconv.Atoi(number)
	if err != nil || position < 0 || position >= len(d.order) {
		return 0, false
	}
	return d.names[d.order[position]], true
}

// naming is one way in which a file may refer to nodes.
type naming struct {
	find func(string) (int, bool)
	note string
}

// resolve maps every reference in the draft to a node. A file goes by one naming
// throughout, since one node's id can be another's name.
func (d *directory) resolve(file text.File, draft *formats.Draft) (index map[string]int, notes []string, err error) {
	namings := []naming{{find: d.byName}, {d.byID, "the file refers to nodes by their ids in the topology file, not by name"}}
	if draft.Numbered && refersTo(draft, "0") { // or it may count from 1
		namings = append(namings, naming{d.byPosition, "the file's nodes were matched to the topology's by position, from 0: " + some(d.order)})
	}
	furthest := -1 // the naming that fits the most references is the one that was meant
	for _, way := range namings {
		index, unknown, line := way.index(draft)
		if line == 0 {
			if way.note != "" {
				notes = []string{way.note}
			}
			return index, notes, nil
		}
		if _, named := d.byName(unknown); !named && len(index) > furthest {
			furthest, err = len(index), file.Errorf(line, "%v", d.unknown(unknown))
		}
	}
	return nil, nil, err
}

func refersTo(draft *formats.Draft, name string) bool {
	for other := range draft.References {
		if other == name {
			return true
		}
	}
	return false
}

// index looks up the draft's references, as far as the first that is unknown.
func (n naming) index(draft *formats.Draft) (index map[string]int, unknown string, unknownLine int) {
	index = make(map[string]int)
	for name, line := range draft.References {
		if _, seen := index[name]; seen {
			continue
		}
		i, found := n.find(name)
		if !found {
			return index, name, max(line, 1)
		}
		index[name] = i
	}
	return index, "", 0
}

// Find returns the index of the node with the name. It accepts other letter
// case, and spaces for hyphens, where only one node fits.
func (n *Network) Find(name string) (int, error) {
	nodes := newDirectory(n)
	if i, found := nodes.byName(name); found {
		return i, nil
	}
	return 0, nodes.unknown(name)
}

func (d *directory) unknown(name string) error {
	if err := text.Spoilt(name); err != nil {
		return err
	}
	return fmt.Errorf("unknown node %s%s", text.Quote(name), d.suggestion(name))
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
