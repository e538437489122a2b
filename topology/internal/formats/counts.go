package formats

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// holdsCounts reports whether a row of whole numbers gives counts, not a link.
func (r *tableReader) holdsCounts(row, width int) bool {
	numbers, below := wholeNumbers(r.table.Rows[row]), r.table.Rows[row+1:]
	if len(numbers) == 1 || len(r.table.Rows[row].Cells) < width {
		return true
	}
	// Where "14 21" could also be a link, the rows below decide.
	nodes, links := numbers[0], numbers[1]
	ids := make(map[int]bool)
	for _, link := range below {
		ends := wholeNumbers(text.Row{Cells: []string{link.Cell(0), link.Cell(1)}})
		if len(ends) == 0 {
			return true
		}
		for _, id := range ends {
			if ids[id] = true; id > nodes || len(ids) > nodes {
				return false
			}
		}
	}
	return len(below) > 0 && (links == len(below) || links > len(below) && links > nodes+1)
}

// countsAndMore reports whether a row as wide as the links, such as "14 21 16",
// begins with the exact numbers of the nodes and the links below it.
func countsAndMore(row text.Row, below []text.Row) bool {
	numbers := wholeNumbers(row)
	if len(numbers) < 3 || len(below) < 3 || numbers[1] != len(below) && numbers[1] != 2*len(below) && 2*numbers[1] != len(below) {
		return false
	}
	nodes := setOf(slices.Concat(down(below, 0), down(below, 1)))
	return numbers[0] == len(nodes) && !nodes[row.Cells[1]] && numbers[1] > numbers[0]
}

// checkCounts holds the list to the counts on top, which is how a cut-off one shows.
func (r *tableReader) checkCounts(counts []int, line int) error {
	nodes, links := len(r.Nodes), len(r.Links)
	switch {
	case len(counts) == 0:
		return nil
	case len(counts) == 1 && counts[0] != nodes && counts[0] != links:
		return r.table.Errorf(line, "the count %d fits neither the %d nodes nor the %d links below; is the file cut off?", counts[0], nodes, links)
	case len(counts) == 1:
		r.note("line %d was read as a count", line)
		return nil
	case counts[1] > links && (counts[1] != 2*links || counts[0] != nodes):
		return r.table.Errorf(r.table.LastLine(), "the file ends after %d of the %d links announced on line %d; is it cut off?", links, counts[1], line)
	case counts[0] < nodes:
		return r.table.Errorf(r.Nodes[counts[0]].Line, "the links have %d nodes, but the top of the file announces %d", nodes, counts[0])
	case counts[0] > MaxNodes:
		return r.table.Errorf(line, TooManyNodes, MaxNodes)
	case counts[1] != links:
		r.note("line %d announces %d links, but %d are listed; all were read", line, counts[1], links)
	default:
		r.note("the numbers on top were read as counts: %d nodes and %d links", counts[0], counts[1])
	}
	return r.addUnlinkedNodes(counts[0], line)
}

// addUnlinkedNodes adds the numbered nodes that the count includes and no link names.
func (r *tableReader) addUnlinkedNodes(total, line int) error {
	if total == len(r.Nodes) {
		return nil
	}
	first := 1
	if r.Nodes[0].ID == "0" {
		first = 0
	}
	if highest, numbered := r.highestNumber(); !numbered || highest >= first+total {
		return r.table.Errorf(line, "the top of the file announces %d nodes, but the links have %d", total, len(r.Nodes))
	}
	for n := first; n < first+total; n++ {
		id := strconv.Itoa(n)
		if !slices.ContainsFunc(r.Nodes, func(node Node) bool { return strings.TrimLeft(node.ID, "0") == strings.TrimLeft(id, "0") }) {
			r.Nodes = append(r.Nodes, Node{ID: id, Line: line})
		}
	}
	r.sortNumberedNodes()
	return nil
}
