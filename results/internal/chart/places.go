package chart

import (
	"math"
	"slices"
)

// places gives every node a position, with y running down, within a box of width at most 1 at the origin.
func (m Map) places() []xy {
	places := make([]xy, len(m.Nodes))
	var fixed []xy
	for i, node := range m.Nodes {
		if node.Placed {
			places[i] = xy{node.X, -node.Y}
			fixed = append(fixed, places[i])
		}
	}
	guessed := m.guessed()
	m.relax(places, func(i int) bool { return guessed[i] }, extent(fixed))

	all := extent(places)
	size := max(all.right-all.left, all.bottom-all.top, 1e-300)
	for i, at := range places {
		places[i] = xy{(at.x - all.left) / size, (at.y - all.top) / size}
	}
	return places
}

// guessed tells for each node whether its position is ours. Positions that all coincide are as good as none.
func (m Map) guessed() []bool {
	first := slices.IndexFunc(m.Nodes, func(n Node) bool { return n.Placed })
	apart := slices.ContainsFunc(m.Nodes, func(n Node) bool { return n.Placed && (n.X != m.Nodes[first].X || n.Y != m.Nodes[first].Y) })
	guessed := make([]bool, len(m.Nodes))
	for i, node := range m.Nodes {
		guessed[i] = !node.Placed || !apart
	}
	return guessed
}

func extent(places []xy) box {
	var b box
	for i, at := range places {
		if i == 0 {
			b = box{at.x, at.y, at.x, at.y}
		}
		b = box{min(b.left, at.x), min(b.top, at.y), max(b.right, at.x), max(b.bottom, at.y)}
	}
	return b
}

// relax moves the free nodes until distances on the map follow those in hops, by stress
// majorization. gonum's layouts cannot hold some nodes fixed.
func (m Map) relax(places []xy, free func(int) bool, known box) {
	hops, moving, longest := make([][]float64, len(places)), 0, 1.0
	neighbours := make([][]int, len(places))
	for _, arc := range m.Arcs {
		neighbours[arc.From], neighbours[arc.To] = append(neighbours[arc.From], arc.To), append(neighbours[arc.To], arc.From)
	}
	for i := range places {
		if free(i) {
			hops[i], moving = hopsFrom(i, neighbours), moving+1
			longest = max(longest, slices.Max(hops[i]))
		}
	}
	hop := math.Hypot(known.right-known.left, known.bottom-known.top) / (longest + 1)
	if hop == 0 {
		hop = 1
	}
	for i := range places {
		if sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(places))); free(i) {
			places[i] = xy{(known.left+known.right)/2 + hop*cos, (known.top+known.bottom)/2 + hop*sin}
		}
	}
	const mostRounds, mostWork = 300, 20_000_000
	for range min(mostRounds, mostWork/(moving*len(places)+1)) {
		for i := range places {
			var sum xy
			weights := 0.0
			for k, count := range hops[i] {
				if k == i {
					continue
				}
				if count == 0 { // another component
					count = longest + 1
				}
				dx, dy := places[i].x-places[k].x, places[i].y-places[k].y
				stretch, weight := count*hop/(math.Sqrt(dx*dx+dy*dy)+1e-9*hop), 1/(count*count)
				sum, weights = xy{sum.x + weight*(places[k].x+stretch*dx), sum.y + weight*(places[k].y+stretch*dy)}, weights+weight
			}
			if weights > 0 {
				places[i] = xy{sum.x / weights, sum.y / weights}
			}
		}
	}
}

// hopsFrom is zero for the start, and for the nodes that it cannot reach.
func hopsFrom(start int, neighbours [][]int) []float64 {
	hops := make([]float64, len(neighbours))
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, next := range neighbours[queue[0]] {
			if hops[next] == 0 && next != start {
				hops[next], queue = hops[queue[0]]+1, append(queue, next)
			}
		}
	}
	return hops
}
