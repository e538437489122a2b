package formats

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// readLinkTable reads a topology from a table of any shape. Where the layout
// does not give the shape, the content must show it.
func readLinkTable(f text.File, layout Layout) (*Draft, error) {
	if f.LastLine() > maxLinkLines {
		return nil, f.Errorf(maxLinkLines+1, "a list of links has a limit of %d lines, for %d nodes and %d links", maxLinkLines, MaxNodes, MaxLinks)
	}
	if repetita.MatchString(f.Text) { // its weights are for routing
		layout.Length = cmp.Or(layout.Length, None)
	}
	r, err := newTableReader(f, topologyRole, layout, nil)
	if err != nil {
		return nil, err
	}
	if err := r.network(); err != nil {
		return nil, err
	}
	r.noteSettings(settingsIn(r.table.Comments), r.role)
	for _, node := range r.Nodes {
		if err := cmp.Or(text.Spoilt(node.ID), text.Spoilt(node.Label)); err != nil {
			return nil, f.Errorf(node.Line, "%v", err)
		}
	}
	return r.finish(), nil
}

var repetita = regexp.MustCompile(`^\s*NODES \d+\s+label x y\b`)

func (r *tableReader) network() error {
	shape := r.layout.shape()
	if shape == "" || shape == Matrix {
		if m, found := r.findMatrix(); found {
			return r.linkMatrix(m)
		}
	}
	if shape == "" || shape == Neighbours {
		if found, err := r.neighbourLists(); found || err != nil {
			return err
		}
	}
	return r.linkList()
}

func (r *tableReader) linkList() error {
	r.Format = "CSV links"
	if r.table.Sheets() != nil {
		r.Format = "workbook of links"
	} else if r.table.Delimiter == ' ' {
		r.Format = "edge list"
	}
	r.unwrapDIMACS()
	r.dropPunctuation()
	nodes, err := r.takeNodeTable()
	if err != nil {
		return err
	}
	r.dropLaterSections()
	l, found := r.findHeader(r.recurs, joinUp)
	if found {
		// A header in other words used to pass for a title, or else for a link.
		row := len(r.table.Rows) - len(l.rows) - 1
		r.Revised = r.Revised || l.keyed.Line == 0 && !r.isTitle(row, usualWidth(r.table.Rows))
		err = r.links(l)
	} else {
		err = r.edgeList()
	}
	if err == nil && nodes != nil {
		r.Revised = r.Revised || l.keyed.Line == 0
		r.adoptNodes(nodes)
	}
	return err
}

// unwrapDIMACS leaves the counts of "p sp 5 12" and the links of "a 1 2 120" or "e 1 2".
func (r *tableReader) unwrapDIMACS() {
	rows := slices.DeleteFunc(slices.Clone(r.table.Rows), func(row text.Row) bool { return row.Cell(0) == "c" })
	if len(rows) < 2 || rows[0].Cell(0) != "p" || len(rows[0].Cells) != 4 || !isName(rows[0].Cells[1]) ||
		!all(rows[1:], func(row text.Row) bool { return len(row.Cells) > 2 && (row.Cells[0] == "a" || row.Cells[0] == "e") }) {
		return
	}
	rows[0].Cells = rows[0].Cells[1:]
	for i := range rows {
		rows[i].Cells = rows[i].Cells[1:]
	}
	r.table.Rows, r.Format, r.Revised = rows, "DIMACS", true
}

var (
	connector = wholly(`<?-+>?|[–—→↔]`)
	rule      = wholly(`:?[-=]{3,}:?`)
)

// dropPunctuation leaves the values of "A -- B 5", "(A, B) 5" and "A B: 5", and drops the rule under a header.
func (r *tableReader) dropPunctuation() {
	rows := slices.DeleteFunc(r.table.Rows, func(row text.Row) bool {
		isRule := len(row.Cells) > 1 && all(row.Cells, rule.MatchString) && len(r.table.Rows) > 1 && row.Line != r.table.Rows[0].Line
		r.Revised = r.Revised || isRule
		return isRule
	})
	r.table.Rows = rows
	body := rows[len(rows)/2:] // below any title
	connected := all(body, func(row text.Row) bool { return connector.MatchString(row.Cell(1)) && row.Cell(2) != "" })
	bracketed := all(body, func(row text.Row) bool {
		return strings.HasPrefix(row.Cell(0), "(") && !strings.Contains(row.Cell(0), ")") || strings.HasSuffix(row.Cell(1), ":") && text.IsNumber(row.Cell(2))
	})
	r.Revised = r.Revised || connected || bracketed
	for i, row := range rows {
		if connected && connector.MatchString(row.Cell(1)) {
			rows[i].Cells = slices.Delete(row.Cells, 1, 2)
		}
		for j := 0; bracketed && j < len(rows[i].Cells); j++ {
			rows[i].Cells[j] = strings.Trim(rows[i].Cells[j], "():")
		}
	}
}
