package mesh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// alternates follows requests from one path to the next. A pair's paths fail together more often than
// by chance: they share fibres, their fibres share requests, and a full fibre sends its traffic to the
// others. So each path fails when a Gaussian variable passes a threshold, and those are correlated as
// the loads of the fibres that are to blame.
type alternates struct {
	*packing
	// reach is, by class, the share of its requests that try each stream, and then the share that is lost.
	reach [][]float64
	// correlation is that of the loads of two fibres, and spill the slots that one sends to the other.
	correlation, spill rows
	used               [][]int32 // per pair, the fibres of its paths
	// For the present pair: the correlation of its paths' variables, and what its failures so far tell of them.
	between, loadings rows
	failures          []failure
	byFibre           []float64
}

func newAlternates(m *packing) *alternates {
	a := &alternates{packing: m, correlation: newRows(m.fibres, m.fibres), spill: newRows(m.fibres, m.fibres)}
	for _, c := range m.Classes {
		a.reach = append(a.reach, make([]float64, len(c.Streams)+1))
	}
	most := 0
	for _, p := range m.pairs {
		used := slices.Concat(m.Paths[p.paths[0]:p.paths[1]]...)
		slices.Sort(used)
		a.used, most = append(a.used, slices.Clone(slices.Compact(used))), max(most, p.paths[1]-p.paths[0])
	}
	a.between, a.loadings = newRows(most, most), newRows(most, most)
	allocate(m.fibres, &a.byFibre)
	return a
}

// update gives the streams their next loads, and returns each class's blocking.
func (a *alternates) update() (blocking []float64) {
	for p := range a.Paths {
		floats.Scale(1/(floats.Sum(a.blame[p])+tiny), a.blame[p])
	}
	a.correlate()
	clear(a.offered)
	clear(a.spill.data)
	blocking = make([]float64, len(a.Classes))
	for pair, p := range a.pairs {
		a.relate(pair)
		for c := p.classes[0]; c < p.classes[1]; c++ {
			class, reach := a.Classes[c], a.reach[c]
			a.follow(pair, class.Streams, reach)
			for k, i := range class.Streams { // the load that, blocked as the stream is, would carry as much
				a.offered[i] += class.Erlangs * min(reach[k], (reach[k]-reach[k+1])/max(1-a.blocked[i], 1e-6))
				if k == 0 {
					a.offered[i] += class.Erlangs * (1 - min(1, (1-reach[1])/max(1-a.blocked[i], 1e-6)))
				}
			}
			blocking[c] = reach[len(class.Streams)]
		}
		a.addSpill(pair)
	}
	return blocking
}

func (a *alternates) correlate() {
	covariance := a.correlation
	clear(covariance.data)
	var lost, lostSquares, offeredSquares, deviation []float64
	allocate(a.fibres, &lost, &lostSquares, &offeredSquares, &deviation)
	for p := range a.Paths {
		var carried, slots, squares, offered float64
		for i := a.streams[p][0]; i < a.streams[p][1]; i++ {
			width := float64(a.Streams[i].Width)
			loses := a.offered[i] * a.blocked[i] * width
			carried, slots, squares, offered = carried+a.carried[i]*width*width, slots+loses, squares+loses*width, offered+a.offered[i]*width*width
		}
		for hop, f := range a.Paths[p] {
			row, blame := covariance.at(int(f)), a.blame[p][hop]
			for _, g := range a.Paths[p] {
				row[g] += carried
			}
			lost[f], lostSquares[f], offeredSquares[f] = lost[f]+blame*slots, lostSquares[f]+blame*squares, offeredSquares[f]+offered
		}
	}
	for f := range deviation {
		deviation[f] = math.Sqrt(covariance.at(f)[f]) + 1e-100
	}
	clear(a.surplus)
	for f := range a.fibres {
		if lost[f] < 1e-200 {
			continue
		}
		// The fibre is taken for a group of servers, each as wide as the requests that it loses.
		unit := lostSquares[f] / lost[f]
		peakedness, idle := riordan(offeredSquares[f]/unit/unit, lost[f]/unit)
		for g, slots := range a.spill.at(f) {
			if part := min(1, slots/lost[f]); g != f {
				together := part * (peakedness - 1) / (idle + 1e-9) * deviation[f] * deviation[f]
				covariance.at(f)[g] += together
				covariance.at(g)[f] += together
				a.surplus[g] += part * part * (peakedness - 1) * lostSquares[f]
			}
		}
	}
	for f := range a.fibres {
		for g, c := range covariance.at(f) {
			a.correlation.at(f)[g] = min(1, c/deviation[f]/deviation[g])
		}
	}
}

// addSpill charges what a pair's later paths carry to the earlier ones alike.
func (a *alternates) addSpill(pair int) {
	p, later := a.pairs[pair], a.byFibre
	charge := a.loadings.at(0)
	clear(charge)
	for c := p.classes[0]; c < p.classes[1]; c++ {
		for k, i := range a.Classes[c].Streams {
			if s := a.Streams[i]; k > 0 {
				charge[s.Path-p.paths[0]] += a.Classes[c].Erlangs * (a.reach[c][k] - a.reach[c][k+1]) * float64(s.Width) / float64(k)
			}
		}
	}
	for _, g := range a.used[pair] {
		later[g] = 0
	}
	for path := p.paths[1] - 1; path > p.paths[0]; path-- {
		for _, g := range a.Paths[path] {
			later[g] += charge[path-p.paths[0]]
		}
		for hop, f := range a.Paths[path-1] {
			row, blame := a.spill.at(int(f)), a.blame[path-1][hop]
			for _, g := range a.used[pair] {
				row[g] += blame * later[g]
			}
		}
	}
}

// relate finds the correlations of a pair's paths.
func (a *alternates) relate(pair int) {
	first, mixed, scale := a.pairs[pair].paths[0], a.byFibre, a.loadings.at(0)
	for x := range a.pairs[pair].paths[1] - first {
		for _, g := range a.used[pair] {
			mixed[g] = 0
		}
		for hop, f := range a.Paths[first+x] {
			row, blame := a.correlation.at(int(f)), a.blame[first+x][hop]
			for _, g := range a.used[pair] {
				mixed[g] += blame * row[g]
			}
		}
		row := a.between.at(x)[:x+1]
		for y := range row {
			sum, blame := 0.0, a.blame[first+y]
			for hop, g := range a.Paths[first+y] {
				sum += blame[hop] * mixed[g]
			}
			row[y] = sum
		}
		scale[x] = 1 / (math.Sqrt(row[x]) + 1e-100)
		for y := range row {
			row[y] *= scale[x] * scale[y]
		}
		a.addLuck(pair, x, row)
	}
}

// addLuck mixes the correlations of a path's load with the earlier ones' and those of their luck.
// Paths that meet share luck as far as a run that fits the one fits the other.
func (a *alternates) addLuck(pair, x int, row []float64) {
	first, own, total := a.pairs[pair].paths[0], a.byFibre, floats.Sum(a.costs[a.pairs[pair].paths[0]+x])
	for _, g := range a.used[pair] {
		own[g] = 0
	}
	for hop, f := range a.Paths[first+x] {
		own[f] = a.costs[first+x][hop]
	}
	for y := range row {
		shared, both, costs := 0.0, total, a.costs[first+y]
		for hop, g := range a.Paths[first+y] {
			if both += costs[hop]; own[g] > 0 {
				shared += min(costs[hop], own[g])
			}
		}
		mine, other := a.swung[first+x], a.swung[first+y]
		if row[y] *= math.Sqrt(mine * other); shared > 0 {
			row[y] += math.Sqrt((1-mine)*(1-other)) * math.Exp(shared-both/2)
		}
		row[y] = min(closest, row[y])
	}
}

const closest = 0.9999

// A failure is a path that a request has found full. Of a later path's covariance with it, gain
// makes that path's loading, whose square comes off its variance. The loading times push adds to its mean.
type failure struct {
	path       int
	gain, push float64
}

// follow conditions on one failure after the other, and takes the rest to stay Gaussian (Mendell and Elston, 1974).
func (a *alternates) follow(pair int, streams []int, reach []float64) {
	failures := a.failures[:0]
	reach[0] = 1
	for k, i := range streams {
		path := a.Streams[i].Path - a.pairs[pair].paths[0]
		loadings, between, mean, variance := a.loadings.at(len(failures)), a.between.at(path), 0.0, 1.0
		for j, f := range failures {
			covariance := between[f.path]
			for l, loading := range a.loadings.at(j)[:j] {
				covariance -= loading * loadings[l]
			}
			loadings[j] = covariance * f.gain
			mean, variance = mean+loadings[j]*f.push, variance-loadings[j]*loadings[j]
		}
		deviation := math.Sqrt(max(variance, 1-closest))
		threshold := (a.thresholds[i] - mean) / deviation
		fails := math.Erfc(threshold/math.Sqrt2) / 2
		if k == 0 {
			fails = a.blocked[i]
		}
		reach[k+1] = reach[k] * fails
		excess := math.Exp(-threshold*threshold/2) / (math.Sqrt2 * math.SqrtPi) / max(fails, 1e-300)
		// A failure that was all but certain tells nothing.
		if shrink := min(1, excess*(excess-threshold)); shrink > 1e-3 {
			failures = append(failures, failure{path, math.Sqrt(shrink) / deviation, excess / math.Sqrt(shrink)})
		}
	}
	a.failures = failures
}
