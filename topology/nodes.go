package topology

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

func (b *builder) addNodes() error {
	records := b.draft.Nodes
	if len(records) > formats.MaxNodes {
		return b.file.Errorf(records[formats.MaxNodes].Line, formats.TooManyNodes, formats.MaxNodes)
	}
	names := b.nodeNames()
	sorted := slices.Sorted(slices.Values(names))
	b.Nodes = make([]Node, len(records))
	b.ids = make(map[string]int, len(records))
	for i, record := range records {
		if printable(record.ID) == "" {
			return b.file.Errorf(record.Line, "this node has no id")
		}
		if _, taken := b.ids[record.ID]; taken {
			return b.file.Errorf(record.Line, "node %s is defined twice", text.Quote(record.ID))
		}
		index, _ := slices.BinarySearch(sorted, names[i])
		b.Nodes[index] = Node{Name: names[i], X: record.X, Y: record.Y, Placed: record.Placed}
		b.ids[record.ID] = index
		b.listed = append(b.listed, index)
	}
	for alias, id := range b.draft.Aliases {
		b.ids[alias] = b.ids[id]
	}
	return nil
}

// nodeNames gives each record a unique name: its label, else its id, and
// label#id where a label is shared.
func (b *builder) nodeNames() []string {
	records := b.draft.Nodes
	names := make([]string, len(records))
	uses := make(map[string]int)
	var escaped, shared []string
	for i, record := range records {
		label := cmp.Or(printable(record.Label), printable(record.ID))
		if names[i] = scopeSafe(label); names[i] != label {
			escaped = append(escaped, names[i])
		}
		uses[names[i]]++
	}
	for i, record := range records {
		if uses[names[i]] < 2 {
			continue
		}
		name := names[i] + "#" + scopeSafe(printable(record.ID))
		for uses[name] > 0 {
			name += "#"
		}
		names[i], uses[name] = name, 1
		shared = append(shared, name)
	}
	if len(escaped) > 0 {
		b.Notes = notef(b.Notes, "'>' separates the nodes of a pair, so it became '_' in %s (%s)", text.Count(len(escaped), "name"), some(escaped))
	}
	if len(shared) > 0 {
		b.Notes = notef(b.Notes, "%d nodes have duplicate labels and were named label#id (%s)", len(shared), some(shared))
	}
	return names
}

// printable puts s on one line with single spaces. It normalises again because
// XML and JSON escapes are resolved after decoding.
func printable(s string) string {
	words := strings.FieldsFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	return norm.NFC.String(strings.Join(words, " "))
}

func scopeSafe(name string) string { return strings.ReplaceAll(name, ">", "_") }

// ends returns the nodes that a link or demand record refers to.
func (b *builder) ends(kind, from, to string, line int) (int, int, error) {
	for _, id := range [2]string{from, to} {
		if _, ok := b.ids[id]; !ok {
			return 0, 0, b.file.Errorf(line, "this %s refers to the unknown node %s", kind, text.Quote(id))
		}
	}
	return b.ids[from], b.ids[to], nil
}
