package network

import "github.com/lambdaloss/lambdaloss/sim/internal/engine"

// outcome is how a request ends. The first three are found on the way forward,
// and of those the latest that any path gave counts.
type outcome uint8

const (
	outOfReach outcome = iota
	noCapacity
	fragmented
	backwardBlocked
	refused
	connected
	outcomes
)

// A pair counts all that is found on the way forward as fragmented.
const pairOutcomes = int(outcomes - fragmented)

// The tallies are the outcomes, then these, each pair's outcomes, each band's
// lost and connected requests, each fibre's busy share of the time, and each modulation's connections.
const (
	lostBandwidth = int(outcomes) + iota
	carriedBandwidth
	setupTime
	totalTime
	steeredLosses // all of them, for splitting to learn from
	triedPaths
	carriedHops
	carriedKm
	carriedSlots
	busyShare // of all fibres together
	firstPair
)

func (m *mesh) firstBand() int       { return firstPair + pairOutcomes*len(m.Routes.Pairs) }
func (m *mesh) firstFibre() int      { return m.firstBand() + 2*len(m.bands) }
func (m *mesh) firstModulation() int { return m.firstFibre() + m.Routes.Fibres }
func (m *mesh) tallies() int         { return m.firstModulation() + len(m.modulations) }

// counts is what has happened since the last Drain.
type counts struct {
	causes [outcomes]int // of the losses
	byPair [][pairOutcomes]int
	byPath []pathCounts
	// carried counts the connections by their entry in the mesh's widths, and lost the losses by size.
	carried, lost []int
	// tries counts the paths of the rounds before a retry. Those of a request's last follow from how it ended.
	tries int
	setup float64
	// busyTime sums, by fibre, the slots times the moments of releases, less those
	// of reservations, so that nothing is integrated event by event.
	time     float64
	busyTime []float64
}

type pathCounts struct {
	carried int
	// heldTime is busyTime by path, which spares instant set-up a loop over the fibres.
	heldTime float64
}

func newCounts(m *mesh) counts {
	pairs := len(m.Routes.Pairs)
	return counts{
		byPair: make([][pairOutcomes]int, pairs), byPath: make([]pathCounts, m.firstPath[pairs]),
		carried: make([]int, len(m.widths)), lost: make([]int, len(m.sizeValues)), busyTime: make([]float64, m.Routes.Fibres),
	}
}

// carry counts n connections, which may be none to spare a branch.
func (c *counts) carry(path, widthEntry int32, n int) {
	c.byPath[path].carried += n
	c.carried[widthEntry] += n
}

func (c *counts) lose(r request, cause outcome) {
	c.causes[cause]++
	c.byPair[r.pair][max(cause, fragmented)-fragmented]++
	c.lost[r.size]++
}

// drainPaths tallies what follows from the paths' counts, and hands those to their pairs and fibres.
func (c *counts) drainPaths(m *mesh, scratch *path, tally []float64) {
	for pair := range c.byPair {
		for _, lost := range c.byPair[pair][:connected-fragmented] {
			c.tries += lost * int(m.firstPath[pair+1]-m.firstPath[pair])
		}
		for id := m.firstPath[pair]; id < m.firstPath[pair+1]; id++ {
			counted := c.byPath[id]
			if counted == (pathCounts{}) {
				continue
			}
			c.byPair[pair][connected-fragmented] += counted.carried
			c.tries += counted.carried * int(id-m.firstPath[pair]+1)
			for _, fibre := range m.path(id, scratch).fibres {
				c.busyTime[fibre] += counted.heldTime
				tally[carriedHops] += float64(counted.carried)
				tally[carriedKm] += float64(counted.carried) * m.Routes.Link(int(fibre)).Km
			}
		}
	}
	clear(c.byPath)
}

func (c *counts) drain(m *mesh, tally []float64) {
	for size, band := range m.bandOf {
		carried := 0
		for entry := size; entry < len(c.carried); entry += len(m.sizeValues) {
			if n := c.carried[entry]; n > 0 {
				carried += n
				tally[carriedSlots] += float64(n * int(m.widths[entry]))
				if len(m.modulations) > 0 {
					tally[m.firstModulation()+m.modulationOf[entry]] += float64(n)
				}
			}
		}
		c.causes[connected] += carried
		for i, n := range [...]int{c.lost[size], carried} {
			tally[m.firstBand()+2*band+i] += float64(n)
			tally[lostBandwidth+i] += float64(n) * m.sizeValues[size] / m.largestSize
		}
	}
	for cause, n := range c.causes {
		tally[cause] += float64(n)
		tally[steeredLosses] += float64(n * engine.Flag(outcome(cause) != connected))
	}
	for pair, ended := range c.byPair {
		for i, n := range ended {
			tally[firstPair+pairOutcomes*pair+i] += float64(n)
		}
	}
	allBusyTime, allSlots := 0.0, 0
	for fibre, busyTime := range c.busyTime {
		slots := m.capacity(fibre)
		tally[m.firstFibre()+fibre] += busyTime / float64(slots)
		allBusyTime, allSlots = allBusyTime+busyTime, allSlots+slots
	}
	tally[busyShare] += allBusyTime / float64(allSlots)
	tally[triedPaths] += float64(c.tries)
	tally[setupTime] += c.setup
	tally[totalTime] += c.time
	clear(c.byPair)
	clear(c.carried)
	clear(c.lost)
	clear(c.busyTime)
	c.causes, c.tries, c.setup, c.time = [outcomes]int{}, 0, 0, 0
}
