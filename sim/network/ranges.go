package network

import (
	"math"
	"sync"
)

// overPaths is an engine.Measure's Range for a sum over the fibres of a connection's path.
func (m *mesh) overPaths(of func(fibre int32) float64) func() (least, most float64) {
	return sync.OnceValues(func() (least, most float64) {
		least = math.Inf(1)
		var scratch path
		for id := range m.firstPath[len(m.Routes.Pairs)] {
			sum := 0.0
			for _, fibre := range m.path(id, &scratch).fibres {
				sum += of(fibre)
			}
			least, most = min(least, sum), max(most, sum)
		}
		return min(least, most), most
	})
}

func (m *mesh) attemptsRange() (least, most float64) {
	return 1, float64(m.mostPaths() * (m.Retries + 1))
}

func (m *mesh) setupRange() (least, most float64) {
	least, most = m.overPaths(func(fibre int32) float64 { return 2 * m.delay(int(fibre)) })()
	if _, attempts := m.attemptsRange(); attempts > 1 {
		most = max(most, m.longestSetup())
	}
	return least, most
}

func (m *mesh) widthRange() (least, most float64) {
	least = math.Inf(1)
	var scratch path
	for id := range m.firstPath[len(m.Routes.Pairs)] {
		p := m.path(id, &scratch)
		for size := range m.requests.Sizes {
			if width := m.width(p, int32(size)); width > 0 && width <= m.band {
				least, most = min(least, float64(width)), max(most, float64(width))
			}
		}
	}
	return min(least, most), most
}
