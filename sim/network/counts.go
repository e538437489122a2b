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
// lost and connected requests, and each fibre's busy share of the time.
const (
	lostBandwidth = int(outcomes) + iota
	carriedBandwidth
	setupTime
	totalTime
	steeredLosses // all of them, for splitting to learn from
	firstPair
)

func (m *mesh) firstBand() int  { return firstPair + pairOutcomes*len(m.Routes.Pairs) }
func (m *mesh) firstFibre() int { return m.firstBand() + 2*len(m.bands) }
func (m *mesh) tallies() int    { return m.firstFibre() + m.Routes.Fibres }

// counts is what has happened since the last Drain.
type counts struct {
	causes [outcomes]int // of the losses
	byPair [][pairOutcomes]int
	bySize [][2]int // lost and connected
	setup  float64
	// busyTime sums, by fibre, the slots times the moments of releases, less those
	// of reservations, so that nothing is integrated event by event.
	time     float64
	busyTime []float64
}

func newCounts(m *mesh) counts {
	return counts{byPair: make([][pairOutcomes]int, len(m.Routes.Pairs)), bySize: make([][2]int, len(m.sizes)), busyTime: make([]float64, m.Routes.Fibres)}
}

// connect counts n connections, which may be none to spare a branch.
func (c *counts) connect(r request, n int) {
	c.byPair[r.pair][connected-fragmented] += n
	c.bySize[r.size][1] += n
}

func (c *counts) lose(r request, cause outcome) {
	c.causes[cause]++
	c.byPair[r.pair][max(cause, fragmented)-fragmented]++
	c.bySize[r.size][0]++
}

func (c *counts) drain(m *mesh, tally []float64) {
	for size, ended := range c.bySize {
		c.causes[connected] += ended[1]
		for i, n := range ended {
			tally[m.firstBand()+2*m.bandOf[size]+i] += float64(n)
			tally[lostBandwidth+i] += float64(n) * m.requests.Sizes[size].Value / m.largestSize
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
	for fibre, busyTime := range c.busyTime {
		tally[m.firstFibre()+fibre] += busyTime / float64(m.slots(fibre)*m.parallel(fibre))
	}
	tally[setupTime] += c.setup
	tally[totalTime] += c.time
	clear(c.byPair)
	clear(c.bySize)
	clear(c.busyTime)
	c.causes, c.setup, c.time = [outcomes]int{}, 0, 0
}
