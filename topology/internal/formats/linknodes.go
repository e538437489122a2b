package formats

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// nodesFromLinks lists the nodes in order of appearance, or of number if all are numbers.
// Names that differ only in how they were typed, and not in what they say, are one node.
func (d *Draft) nodesFromLinks(f text.File) error {
	meant, byTyping, byLook := make(map[string]string), make(map[string]string), make(map[string]string)
	for i, link := range d.Links {
		for _, id := range [2]string{link.From, link.To} {
			if meant[id] != "" {
				continue
			}
			if meant[id] = byTyping[Retyped(id)]; meant[id] != "" {
				d.note("%s and %s (line %d) were read as one node; they differ only in the width of characters, or in invisible ones", text.Quote(meant[id]), text.Quote(id), link.Line)
				d.RevisedAgain = true
				continue
			}
			if len(d.Nodes) == MaxNodes {
				return f.Errorf(link.Line, TooManyNodes, MaxNodes)
			}
			if other, ok := byLook[look(id)]; ok {
				d.note("%s and %s (line %d) were read as different nodes", text.Quote(other), text.Quote(id), link.Line)
			}
			meant[id], byTyping[Retyped(id)], byLook[look(id)] = id, id, id
			d.Nodes = append(d.Nodes, Node{ID: id, Line: link.Line})
		}
		d.Links[i].From, d.Links[i].To = meant[link.From], meant[link.To]
	}
	d.sortNumberedNodes()
	return nil
}

// Retyped returns a name without full-width letters, invisible marks and odd spaces.
func Retyped(name string) string {
	visible := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, width.Fold.String(name))
	return norm.NFC.String(strings.Join(strings.Fields(visible), " "))
}

// latin has the Cyrillic and Greek letters and the dashes that look like Latin's.
var latin = func() *strings.Replacer {
	var pairs []string
	for _, pair := range strings.Fields("аa вb еe кk мm нh оo рp сc тt уy хx αa βb εe ζz ηh ιi κk μm νn οo ρp τt χx –- —- ‐-") {
		_, size := utf8.DecodeRuneInString(pair)
		pairs = append(pairs, pair[:size], pair[size:])
	}
	return strings.NewReplacer(pairs...)
}()

// look is the same for names that are easily taken for each other.
func look(name string) string {
	unaccented := strings.Map(func(r rune) rune {
		if r >= '\u0300' && r <= '\u036f' {
			return -1
		}
		return r
	}, norm.NFKD.String(Retyped(name)))
	return text.Fold(strings.TrimRight(latin.Replace(strings.ToLower(unaccented)), ".,;:"))
}

func (d *Draft) sortNumberedNodes() {
	if _, numbered := d.highestNumber(); numbered {
		slices.SortStableFunc(d.Nodes, func(a, b Node) int {
			x, _ := whole(a.ID)
			y, _ := whole(b.ID)
			return cmp.Compare(x, y)
		})
	}
}

// highestNumber returns the largest node id, if every id is a whole number.
func (d *Draft) highestNumber() (highest int, numbered bool) {
	for _, node := range d.Nodes {
		n, ok := whole(node.ID)
		if !ok {
			return 0, false
		}
		highest = max(highest, n)
	}
	return highest, true
}

// recursIn reports whether a later row has name in one of two columns.
func (r *tableReader) recursIn(name string, row, source, target int) bool {
	return isName(name) && names(r.table.Rows[row+1:], name, source, target)
}

// recursBelow reports whether a later row has name in one of its first two cells.
func (r *tableReader) recursBelow(name string, row int) bool {
	return names(r.table.Rows[row+1:], name, 0, 1)
}

// recurs looks above too, or the last link of A-B, B-C, C-D, D-A would pass for a header.
func (r *tableReader) recurs(name string, row int) bool {
	return r.recursBelow(name, row) || names(r.table.Rows[:row], name, 0, 1)
}

func names(rows []text.Row, name string, source, target int) bool {
	return name != "" && slices.ContainsFunc(rows, func(row text.Row) bool { return row.Cell(source) == name || row.Cell(target) == name })
}
