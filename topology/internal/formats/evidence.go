package formats

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// trial is the graph that two columns would give, taken as the ends of links.
type trial struct {
	rows, nodes, loops, parts int
	shared                    bool // a fair share of one column's values occur in the other
}

func try(rows []text.Row, source, target int) trial {
	from, to := down(rows, source), down(rows, target)
	t := trial{rows: len(rows)}
	leader := make(map[string]string) // a union-find, since a graph of each trial would cost far more
	find := func(id string) string {
		if _, known := leader[id]; !known {
			leader[id] = id
			t.parts++
		}
		for leader[id] != id {
			id, leader[id] = leader[id], leader[leader[id]]
		}
		return id
	}
	for i := range rows {
		if a, b := find(from[i]), find(to[i]); a != b {
			leader[a] = b
			t.parts--
		} else if from[i] == to[i] {
			t.loops++
		}
	}
	t.nodes = len(leader)
	sources, targets := len(setOf(from)), len(setOf(to))
	t.shared = min(sources, targets) > 1 && 3*(sources+targets-t.nodes) >= min(sources, targets)
	return t
}

func (t trial) isNetwork() bool { return t.shared && t.loops == 0 && t.parts == 1 }

// scattered reports whether hardly any two links meet.
func (t trial) scattered() bool { return t.rows >= 3 && t.parts >= 3 && 2*t.parts > t.rows }

func joinUp(rows []text.Row, source, target int) bool { return try(rows, source, target).shared }

// findEnds decides which two columns hold the nodes where no header says. They
// are the first two, unless the values show otherwise.
func (r *tableReader) findEnds(l *list) error {
	first := 0
	if name := l.header.Cell(0); l.header.Line > 0 && l.width > 2 && (name == "" || key(name) == "unnamed0") {
		first = 1
	}
	l.source, l.target = first, first+1
	if len(l.rows) < 3 || r.layout.shape() == List {
		return nil
	}
	usual := try(l.rows, first, first+1)
	var others []int
	for c := first + 1; c < min(l.width-1, first+8); c++ {
		if try(l.rows, c, c+1).isNetwork() {
			others = append(others, c)
		}
	}
	if len(others) == 0 {
		if usual.scattered() {
			return r.table.Errorf(l.rows[0].Line, "read as links, these %d rows would fall into %d separate parts, so they seem to be nodes or other data; if they are links, say which columns join them, as in %s",
				usual.rows, usual.parts, r.say("source:1+target:2"))
		}
		return nil
	}

	other, ids := others[0], down(l.rows, first)
	mayBeIndex := countsUp(ids) || distinct(ids) && !usual.shared
	namesFollow := slices.ContainsFunc(down(l.rows, first+2), isName)
	switch {
	case len(others) == 1 && (mayBeIndex && !usual.isNetwork() || namesFollow && !usual.shared):
		l.source, l.target, r.Revised = other, other+1, true
		r.note("columns %d and %d were read as the ends of the links, since only they form a network", other+1, other+2)
	case mayBeIndex && (l.width > first+3 || usual.nodes > try(l.rows, other, other+1).nodes), !usual.shared && usual.rows > 3:
		return r.table.Errorf(l.rows[0].Line, "column %d may number the links or name their sources; add a header such as \"id source target km\", or say %s or %s",
			first+1, r.say("source:%d+target:%d", other+1, other+2), r.say("source:%d+target:%d", first+1, first+2))
	}
	return nil
}
