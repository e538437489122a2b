package topology

import (
	"embed"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

//go:embed networks/*.csv
var published embed.FS

// IsBuiltin reports whether [Load] takes name for a built-in network and not
// for a path. That includes malformed names such as ring:x, which Load refuses.
// A file called nsfnet22, cost239, usnet or jpn48 hides the built-in network.
func IsBuiltin(name string) bool {
	family, _, sized := splitBuiltin(name)
	if sized {
		return family == "ring" || family == "line" || family == "torus"
	}
	if _, err := published.ReadFile(publishedPath(family)); err == nil {
		info, err := os.Stat(name)
		return err != nil || info.IsDir()
	}
	return family == "nsfnet"
}

func publishedPath(name string) string { return "networks/" + name + ".csv" }

func readPublished(name string) (*formats.Draft, error) {
	raw, err := published.ReadFile(publishedPath(name))
	if err != nil {
		return nil, err
	}
	draft, err := formats.Parse(text.File{Name: name, Text: string(raw)}, formats.Layout{})
	if err != nil {
		return nil, err
	}
	draft.Name, draft.Format = name, builtinFormat
	return draft, nil
}

func splitBuiltin(name string) (family, size string, sized bool) {
	family, size, sized = strings.Cut(name, ":")
	return text.Fold(family), strings.ToLower(size), sized
}

func builtin(name string) (*formats.Draft, error) {
	family, size, _ := splitBuiltin(name)
	switch family {
	case "ring":
		if n, ok := nodeCount(size, 3); ok {
			return ring(n), nil
		}
		return nil, fmt.Errorf("%s: a ring takes from 3 up to the limit of %d nodes, as in ring:8", name, formats.MaxNodes)
	case "line":
		if n, ok := nodeCount(size, 2); ok {
			return line(n), nil
		}
		return nil, fmt.Errorf("%s: a line takes from 2 up to the limit of %d nodes, as in line:3", name, formats.MaxNodes)
	case "torus":
		r, c, _ := strings.Cut(strings.ReplaceAll(size, "×", "x"), "x")
		rows, rowsOK := nodeCount(r, 2)
		columns, columnsOK := nodeCount(c, 2)
		if rowsOK && columnsOK && rows*columns <= formats.MaxNodes {
			return torus(rows, columns), nil
		}
		return nil, fmt.Errorf("%s: a torus takes 2 or more rows and columns, as in torus:4x4, up to the limit of %d nodes", name, formats.MaxNodes)
	case "nsfnet":
		return nsfnet(), nil
	}
	return readPublished(family)
}

func nodeCount(s string, least float64) (int, bool) {
	n, err := text.Number(s)
	if err != nil || n != math.Trunc(n) || n < least || n > formats.MaxNodes {
		return 0, false
	}
	return int(n), true
}

// lattice is a generated network whose nodes are named 1, 2, ...
type lattice struct{ formats.Draft }

func newLattice(name string) *lattice {
	return &lattice{formats.Draft{Name: name, Format: builtinFormat, Planar: true}}
}

const builtinFormat = "built-in"

func (l *lattice) place(x, y float64) {
	l.Nodes = append(l.Nodes, formats.Node{ID: strconv.Itoa(len(l.Nodes) + 1), X: x, Y: y, Placed: true})
}

func (l *lattice) join(a, b int) {
	l.Links = append(l.Links, formats.Link{From: strconv.Itoa(a + 1), To: strconv.Itoa(b + 1)})
}

// joinCycle links n nodes, step apart, in a cycle. A cycle of two is one link.
func (l *lattice) joinCycle(first, step, n int) {
	for i := 1; i < n; i++ {
		l.join(first+(i-1)*step, first+i*step)
	}
	if n > 2 {
		l.join(first+(n-1)*step, first)
	}
}

func ring(n int) *formats.Draft {
	l := newLattice(fmt.Sprintf("ring:%d", n))
	for i := range n {
		l.place(math.Sincos(2 * math.Pi * float64(i) / float64(n)))
	}
	l.joinCycle(0, 1, n)
	return &l.Draft
}

func line(n int) *formats.Draft {
	l := newLattice(fmt.Sprintf("line:%d", n))
	for i := range n {
		l.place(float64(i), 0)
		if i > 0 {
			l.join(i-1, i)
		}
	}
	return &l.Draft
}

func torus(rows, columns int) *formats.Draft {
	l := newLattice(fmt.Sprintf("torus:%dx%d", rows, columns))
	for r := range rows {
		for c := range columns {
			l.place(float64(c), float64(rows-1-r))
		}
		l.joinCycle(r*columns, 1, columns)
	}
	for c := range columns {
		l.joinCycle(c, columns, rows)
	}
	return &l.Draft
}
