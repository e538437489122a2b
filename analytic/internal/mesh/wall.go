package mesh

import "math"

// A wall is the end of a fibre's slots. A swing of the load runs on past it, while a real fibre stops there.
type wall struct {
	full     float64 // the chance that the fibre is full, as the swings give it
	excess   float64 // what that has too much
	variance float64 // of its swing
	luck     point
}

// findWalls takes a fibre to be full no more often than Erlang's system that carries as much, and as peaked a load.
func (m *scattering) findWalls() {
	for f := range m.walls {
		w, size := &m.walls[f], m.size(f)
		alone := risk{room: -size * math.Log(max(1-m.idle[f]/size, 1e-16)), positions: size, swing: m.swingOf([]int32{int32(f)}, nil, 1)}
		threshold, _, _ := alone.solve(&w.luck)
		peakedness := 1 + m.surplus[f]/(m.squares[f]+tiny)
		w.full, w.variance = math.Erfc(threshold/math.Sqrt2)/2, alone.variance
		w.excess = max(0, w.full-blockingAt(size/peakedness, (size-m.idle[f])/peakedness))
	}
}

// belowWall is the share of a path's blocking that is left without the excess of its fullest fibre.
// The path's swing, of a given variance, runs past that wall only as far as it is that fibre's.
func (m *scattering) belowWall(path int, blocked, variance float64) float64 {
	var fullest wall
	for _, f := range m.Paths[path] {
		if m.walls[f].full > fullest.full {
			fullest = m.walls[f]
		}
	}
	return 1 - share(fullest.variance, variance)*share(fullest.excess, max(fullest.full, blocked))
}

// blockingAt is that of Erlang's system when it carries a given load. It interpolates between whole numbers of servers.
func blockingAt(servers, carried float64) (blocking float64) {
	const mostRounds, tolerance = 40, 1e-4
	whole := int(servers)
	for round, offered := 0, carried; round < mostRounds; round++ { // Newton's method: carried load is concave, so offered only rises
		lost, _ := Erlang(whole, offered)
		blocking = lost * math.Pow(offered/(float64(whole+1)+offered*lost), servers-float64(whole))
		now := offered * (1 - blocking)
		step := (carried - now) / max(1-blocking*(1+servers-now), 1e-9)
		if offered += step; !(step > tolerance*offered) {
			break
		}
	}
	return blocking
}
