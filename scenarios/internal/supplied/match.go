package supplied

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

// matcher finds the points of a row. It indexes them once for each set of keys that rows give.
type matcher struct {
	points  []results.Params
	indexes map[string]map[string][]int
}

func newMatcher(points []results.Params) *matcher {
	return &matcher{points, map[string]map[string][]int{}}
}

// of lists the places of a row's points. A key that the row lacks, or leaves to auto, may have any value.
func (m *matcher) of(row Row) []int {
	var names []string
	for _, p := range row.Params {
		if p.Value.Text != keys.Auto {
			names = append(names, p.Key)
		}
	}
	index, known := m.indexes[strings.Join(names, " ")]
	if !known {
		index = map[string][]int{}
		for i, params := range m.points {
			index[signature(params, names)] = append(index[signature(params, names)], i)
		}
		m.indexes[strings.Join(names, " ")] = index
	}
	found := index[signature(row.Params, names)]
	// Files of one name may lie in several folders.
	if exact := slices.DeleteFunc(slices.Clone(found), func(i int) bool {
		return slices.ContainsFunc(names, func(name string) bool { return !samePath(m.points[i].Get(name).Text, row.Params.Get(name).Text) })
	}); len(exact) > 0 {
		return exact
	}
	return found
}

// signature takes a number to nine digits and a file by its name, since the table and the scenario may lie apart.
func signature(params results.Params, names []string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		switch v := params.Get(name); {
		case v.Text != "":
			parts[i] = filepath.Base(v.Text)
		case v.Number == float64(int64(v.Number)):
			parts[i] = v.String()
		default:
			parts[i] = strconv.FormatFloat(v.Number, 'g', 9, 64)
		}
	}
	return strings.Join(parts, "\n")
}

func samePath(a, b string) bool {
	if a == b {
		return true
	}
	a, _ = filepath.Abs(a) // on failure both are empty, and the names have matched
	b, _ = filepath.Abs(b)
	return a == b
}

// Meets reports whether any row is of one of the points.
func (t *Table) Meets(points []results.Params) bool {
	m := newMatcher(points)
	return slices.ContainsFunc(t.Rows, func(row Row) bool { return len(m.of(row)) > 0 })
}
