package results

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/layout"
)

// differenceTable has a row per alternative, with its difference from the first.
func (c page) differenceTable() string {
	type alternative struct {
		*Point
		difference *Difference
	}
	// The differences follow the order of the points that have one.
	rows, left := make([]alternative, len(c.Points)), c.Differences
	for i := range c.Points {
		rows[i].Point = &c.Points[i]
		if len(left) > 0 && slices.Equal(left[0].Params, c.Points[i].Params) {
			rows[i].difference, left = &left[0], left[1:]
		}
	}
	first := c.Differences[0]
	keys := append(slices.DeleteFunc(slices.Clone(c.Sweep), func(key string) bool { return key == first.Key }), first.Key)
	table := layout.Table{Lead: append(sweptColumns(keys, rows, func(r alternative) Params { return r.Params }),
		column("blocking", rows, func(r alternative) string { return r.Measures[0].Simulated.String() }),
		column("difference from "+first.A.String(), rows, func(r alternative) string {
			if r.difference == nil {
				return ""
			}
			return r.difference.String()
		}),
		column("relative", rows, func(r alternative) string {
			switch d := r.difference; {
			case d == nil, d.Significant && d.Relative == nil:
				return ""
			case !d.Significant:
				return "~"
			default:
				return layout.PlusMinus(100*d.Relative.Estimate, 50*(d.Relative.High-d.Relative.Low)) + "%"
			}
		}),
	)}
	return c.Fit(table) + "\nThe differences are paired, and their intervals hold all together.\n~ is not significant. CSV and JSON also have the models.\n"
}

// sizingTable has a row per question of dimensioning.
func (c page) sizingTable() string {
	var notes []string
	for _, p := range c.Points {
		notes = appendNew(notes, "Held fixed: "+p.Held+".")
		if p.Answer == nil {
			notes = appendNew(notes, "Out of reach, with the floor shown: "+p.Cause+".")
		}
	}
	table := layout.Table{Lead: append(sweptColumns(c.Sweep, c.Points, func(p Point) Params { return p.Given }),
		column("target", c.Points, func(p Point) string { return Value{Number: p.Target}.String() }),
		column(c.Points[0].For, c.Points, func(p Point) string {
			if p.Answer == nil {
				return "unreachable"
			}
			return Value{Number: *p.Answer}.String()
		}),
	)}
	add := func(heading string, cell func(Point) string) {
		if c := column(heading, c.Points, cell); slices.Max(c.Cells) != "" {
			table.Groups = append(table.Groups, layout.Group{c})
		}
	}
	add("blocking", func(p Point) string { return layout.Number(p.Blocking, 4) })
	add("one step short", func(p Point) string {
		if p.Short == nil {
			return ""
		}
		return layout.Number(p.Short.Blocking, 4) + " at " + Value{Number: p.Short.Value}.String()
	})
	add("model", func(p Point) string { return p.Model })
	for _, metric := range []string{"intended_load", "offered_load"} {
		add(metric, func(p Point) string {
			if m := p.Measure(metric, "all"); m != nil && len(m.Models) > 0 {
				return layout.Number(m.Models[0].Value, 4)
			}
			return ""
		})
	}
	add("simulated", func(p Point) string {
		if m := p.Measures[0]; m.Simulated != nil {
			return m.Simulated.String() + " (" + p.Engine + ")"
		}
		return ""
	})
	add("against target", func(p Point) string { return p.Verified })
	text := c.Fit(table) + "\n"
	for _, note := range notes {
		text += c.Wrap(note, "  ") + "\n"
	}
	return text
}
