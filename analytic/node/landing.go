package node

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
)

// A landing counts, by zone, the busy wavelengths whose next converted packet
// would go to that zone.
type landing [zoneCount]float64

// An urn gives the chance that wavelengths of a zone, looked at in turn, are idle.
type urn struct {
	size, idle  float64
	independent bool // each is idle with probability idle/size, whatever was seen
}

func (u urn) nextIdle(seen, seenIdle int) float64 {
	if u.independent {
		return u.idle / u.size
	}
	if float64(seen) >= u.size {
		return 0
	}
	return clamp((u.idle - float64(seenIdle)) / (u.size - float64(seen)))
}

// urn returns a zone's urn. busy counts the zone's own busy wavelengths or, for
// the zone beyond, those of the other two.
func (w window) urn(z zone, busy int, around []surroundings) urn {
	if z == beyond {
		return urn{1, around[busy].beyondIdle, true}
	}
	return urn{size: float64(w.size[z]), idle: float64(w.size[z] - busy)}
}

// keptLandings saves the costliest step of a round. Only the wavelengths beyond can change it, and only a little.
type keptLandings struct {
	sums   [][]landing
	around []surroundings
}

func (k *keptLandings) update(ctx context.Context, w window, around []surroundings) (sums [][]landing, err error) {
	const noticeable = 0.002 // in the chance that a wavelength beyond is idle
	if !slices.EqualFunc(k.around, around, func(a, b surroundings) bool { return math.Abs(a.beyondIdle-b.beyondIdle) < noticeable }) {
		k.sums, err = w.landings(ctx, around)
		k.around = around
	}
	return k.sums, err
}

// landings returns the mean landing for each state of the window.
func (w window) landings(ctx context.Context, around []surroundings) ([][]landing, error) {
	sums := make([][]landing, w.size[inside]+1)
	for in := range sums {
		sums[in] = make([]landing, w.size[flank]+1)
	}
	for from, home := range w.zones {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		order := w.preference(from, 1)
		if !slices.ContainsFunc(order, func(z zone) bool { return z != beyond }) {
			continue
		}
		if w.Policy == Random {
			w.addRandom(sums, home, order, around)
			continue
		}
		// Breaking every tie to one side or to the other, at even odds, is the same
		// as breaking each at random.
		w.addOrdered(sums, home, order, around)
		w.addOrdered(sums, home, w.preference(from, -1), around)
	}
	return sums, nil
}

// preference lists the zones of the wavelengths in range, best first, with ties
// going to the given side.
func (w window) preference(from, side int) []zone {
	var order []zone
	m := w.Wavelengths
	for distance := 1; distance <= w.Degree/2; distance++ {
		for _, to := range [2]int{from + side*distance, from - side*distance} {
			if w.Range == Circular {
				to = (to + m) % m
			}
			if to >= 0 && to < m {
				order = append(order, w.zones[to])
			}
		}
	}
	if w.Policy == Far {
		slices.Reverse(order)
	}
	return order
}

// negligibleLanding is set against the packets for the idle wavelengths themselves, which count about 1 each.
const negligibleLanding = 1e-5

// addOrdered adds half the landing of one wavelength, whose packets take the
// first idle wavelength in order.
func (w window) addOrdered(sums [][]landing, home zone, order []zone, around []surroundings) {
	for in := range sums {
		for out := range sums[in] {
			urns := [zoneCount]urn{w.urn(inside, in, around), w.urn(flank, out, around), w.urn(beyond, in+out, around)}
			var seen [zoneCount]int
			allBusy := (1 - urns[home].nextIdle(0, 0)) / 2
			seen[home]++
			for _, z := range order {
				if allBusy < negligibleLanding {
					break
				}
				idle := urns[z].nextIdle(seen[z], 0)
				sums[in][out][z] += allBusy * idle
				allBusy *= 1 - idle
				seen[z]++
			}
		}
	}
}

// randomNodes makes the quadrature in addRandom exact up to degree 16.
const randomNodes = 8

// addRandom adds the landing of one wavelength whose packets take any idle
// wavelength in range. With X idle in a zone and T in all, the zone's chance is
// E[X/T] = ∫₀¹ E[X·t^(T−1)] dt, in which the zones' generating functions multiply.
func (w window) addRandom(sums [][]landing, home zone, inRange []zone, around []surroundings) {
	var nodes, weights [randomNodes]float64
	quad.Legendre{}.FixedLocations(nodes[:], weights[:], 0, 1)
	var count [zoneCount]int
	for _, z := range inRange {
		count[z]++
	}
	var functions [zoneCount][]generating
	for z, states := range [zoneCount]int{len(sums), len(sums[0]), len(around)} {
		for busy := range states {
			functions[z] = append(functions[z], w.urn(zone(z), busy, around).generating(count[z], zone(z) == home, nodes))
		}
	}
	for in := range sums {
		for out := range sums[in] {
			a, b, c := &functions[inside][in], &functions[flank][out], &functions[beyond][in+out]
			for k, weight := range weights {
				sums[in][out][inside] += weight * a.slope[k] * b.value[k] * c.value[k]
				sums[in][out][flank] += weight * a.value[k] * b.slope[k] * c.value[k]
			}
		}
	}
}

// generating holds E[t^X] and its derivative at the quadrature's nodes.
type generating struct{ value, slope [randomNodes]float64 }

// generating describes X, the idle ones among count wavelengths. For the
// packet's home zone it counts only the cases in which one more, its own, is busy.
func (u urn) generating(count int, home bool, nodes [randomNodes]float64) generating {
	chance := make([]float64, count+1) // by X
	chance[0] = 1
	seen := 0
	if home {
		chance[0], seen = 1-u.nextIdle(0, 0), 1
	}
	for drawn := range count {
		for x := drawn; x >= 0; x-- {
			idle := u.nextIdle(seen+drawn, x)
			chance[x+1] += chance[x] * idle
			chance[x] *= 1 - idle
		}
	}
	var g generating
	for k, t := range nodes {
		for _, p := range slices.Backward(chance) {
			g.slope[k] = g.slope[k]*t + g.value[k]
			g.value[k] = g.value[k]*t + p
		}
	}
	return g
}
