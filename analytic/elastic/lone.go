package elastic

import (
	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// solveLone puts the exact values into s for each lone fibre that is Erlang's system: its requests are all
// as wide, and stay in whole channels, since they are one slot wide or the policy keeps them aligned.
func (d *demand) solveLone(s mesh.Solution, aligned bool) {
	const mixed = -1
	lone, counts := mesh.Lone(d.Routes, routes.MaxPaths), mesh.Counts(d.Routes, d.Network.Slots, d.LinkCounts)
	widths, erlangs, classes := make([]int, len(lone)), make([]float64, len(lone)), make([][]int, len(lone))
	for c, class := range d.Classes {
		for _, i := range class.Streams {
			if f, width := d.Paths[d.Streams[i].Path][0], d.Streams[i].Width; lone[f] {
				if widths[f] != 0 && widths[f] != width {
					width = mixed
				}
				widths[f], erlangs[f], classes[f] = width, erlangs[f]+class.Erlangs, append(classes[f], c)
			}
		}
	}
	for f, width := range widths {
		if width == 1 || width > 1 && aligned {
			parallel := max(d.Routes.Link(f).Fibres, 1)
			lost, carried := mesh.Erlang(counts[f]/width*parallel, erlangs[f])
			s.Utilization[f] = min(1, erlangs[f]*carried*float64(width)/float64(counts[f]*parallel))
			for _, c := range classes[f] {
				s.Blocking[c] = lost
			}
		}
	}
}
