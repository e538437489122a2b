package network

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// capacityLoss is the policy known as MSCL: minimum slot-continuity capacity loss. It takes
// the place that destroys the fewest starts, of every width, on the first paths of all pairs.
type capacityLoss struct {
	*overview
	*firstPaths
	rooms []startCounts // by first path

	// requests and tried count the requests and the paths tried, to mark what has been done for each.
	requests, tried int
	places          []lossyPlace
	listed          []int
	scratch         path
	fitting, common bitset.Set
}

// firstPaths are the paths whose starts are counted. All replications share them.
type firstPaths struct {
	fibres [][]int32
	over   [][]int32 // by fibre, the paths that use it
	// mostWidth is the most that any size takes on any of them.
	mostWidth int
}

// startCounts are the starts that a path has for all widths together. Taking a run destroys
// all but those that lie wholly below it or wholly above it. The counts are kept until the path's idle slots change.
type startCounts struct {
	idle bitset.Set
	// below and above have an entry for each boundary between slots, the band's edges included.
	below, above   []int32
	request, tried int
}

type lossyPlace struct{ start, loss int }

func (c *Config) checkCapacityLoss() error {
	const mostCounts = 1 << 24 // 130 MB in each replication
	nodes := len(c.Routes.Network.Nodes)
	switch counts := nodes * (nodes - 1) * max(largest(c, c.slots), 64); {
	case c.Conversion || len(c.ConvertersAt) > 0:
		return errors.New("capacity loss counts the starts that are common to a whole path, so it cannot honour converters; priced can")
	case largest(c, c.parallel) > 1:
		return errors.New("capacity loss counts the starts of one fibre on each link, and this topology has links of several; priced takes those")
	case counts > mostCounts:
		return fmt.Errorf("capacity loss follows every slot of every pair, and with this band %d nodes are too many; priced has no such limit", nodes)
	}
	return nil
}

func newFirstPaths(m *mesh) (*firstPaths, error) {
	// It is not worth cancelling: the number of nodes is limited.
	all, err := m.Routes.FirstOfAllPairs(context.Background())
	if err != nil {
		return nil, err
	}
	f := &firstPaths{over: make([][]int32, all.Fibres)}
	for pair, ends := range all.Pairs {
		// The way back would only double every loss.
		if m.bothWays() && ends.From > ends.To {
			continue
		}
		fibres, km := all.Append(nil, pair, 0), all.Km(pair, 0)
		for _, fibre := range fibres {
			f.over[fibre] = append(f.over[fibre], int32(len(f.fibres)))
		}
		f.fibres = append(f.fibres, fibres)
		for _, size := range m.requests.Sizes {
			f.mostWidth = max(f.mostWidth, m.requests.Width(size.Value, km))
		}
	}
	return f, nil
}

func (f *firstPaths) newPolicy(o *overview) policy {
	return &capacityLoss{overview: o, firstPaths: f, rooms: make([]startCounts, len(f.fibres)), fitting: o.newSet(), common: o.newSet()}
}

func (c *capacityLoss) place(r request) (path int32, start int) {
	c.requests++
	best := lossyPlace{nowhere, math.MaxInt}
	for id := c.firstPath[r.pair]; id < c.firstPath[r.pair+1]; id++ {
		p := c.path(id, &c.scratch)
		width := c.width(p, r.size)
		c.starts(c.fitting, p.route, width)
		for _, place := range c.placesUnder(best.loss, p.fibres, width) {
			if place.loss < best.loss {
				path, best = id, place
			}
		}
	}
	return path, best.start
}

// placesUnder returns the fitting starts on some fibres whose loss is under a limit, from the lowest up.
func (c *capacityLoss) placesUnder(limit int, fibres []int32, width int) []lossyPlace {
	places := c.places[:0]
	c.listed = c.fitting.Append(c.listed[:0])
	for _, start := range c.listed {
		places = append(places, lossyPlace{start: start})
	}
	c.places = places
	c.tried++
	for _, fibre := range fibres {
		if len(places) == 0 {
			break
		}
		for _, rival := range c.over[fibre] {
			room := &c.rooms[rival]
			if room.tried == c.tried {
				continue
			}
			if room.tried = c.tried; room.request != c.requests {
				c.update(room, c.fibres[rival])
			}
			all, below, above := room.above[0], room.below, room.above[width:]
			for i := range places {
				start := places[i].start
				places[i].loss += int(all - below[start] - above[start])
			}
		}
		kept := 0
		for _, place := range places {
			places[kept] = place
			kept += engine.Flag(place.loss < limit)
		}
		places = places[:kept]
	}
	return places
}

func (c *capacityLoss) update(room *startCounts, fibres []int32) {
	room.request = c.requests
	for w := range c.common {
		word := ^uint64(0)
		for _, fibre := range fibres {
			word &= c.idle[fibre][w]
		}
		c.common[w] = word
	}
	if slices.Equal(c.common, room.idle) {
		return
	}
	if room.idle = append(room.idle[:0], c.common...); room.below == nil {
		room.below, room.above = make([]int32, c.band+1), make([]int32, c.band+1)
	}
	// The nth idle slot in a row ends a run of each width up to n.
	var up, down, below, above int
	for low, high := 0, c.band-1; high >= 0; low, high = low+1, high-1 {
		up, down = (up+1)&-room.idle.Bit(low), (down+1)&-room.idle.Bit(high)
		below, above = below+min(up, c.mostWidth), above+min(down, c.mostWidth)
		room.below[low+1], room.above[high] = int32(below), int32(above)
	}
}
