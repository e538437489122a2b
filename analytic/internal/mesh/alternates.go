package mesh

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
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
}

type rows struct {
	data  []float64
	width int
}

func newRows(count, width int) rows { return rows{make([]float64, count*width), width} }

func (r rows) at(i int) []float64 { return r.data[i*r.width:][:r.width] }

func newAlternates(m *packing) *alternates {
	a := &alternates{packing: m, correlation: newRows(m.fibres, m.fibres), spill: newRows(m.fibres, m.fibres)}
	for _, c := range m.Classes {
		a.reach = append(a.reach, make([]float64, len(c.Streams)+1))
	}
	return a
}

// update moves the streams' loads, and returns each class's blocking.
func (a *alternates) update() (blocking []float64) {
	for _, blame := range a.blame {
		floats.Scale(1/(floats.Sum(blame)+1e-300), blame)
	}
	a.correlate()
	next := make([]float64, len(a.Streams))
	for c, class := range a.Classes {
		a.follow(class, a.reach[c])
		for k, i := range class.Streams { // the load that, blocked as the stream is, would carry as much
			next[i] += class.Erlangs * (a.reach[c][k] - a.reach[c][k+1]) / max(1-a.blocked[i], 1e-12)
		}
		blocking = append(blocking, a.reach[c][len(class.Streams)])
	}
	for i := range next {
		a.offered[i] += damping * (next[i] - a.offered[i])
	}
	return blocking
}

func (a *alternates) correlate() {
	covariance := a.correlation
	clear(covariance.data)
	lost, lostSquares, offeredSquares := make([]float64, a.fibres), make([]float64, a.fibres), make([]float64, a.fibres)
	for i, s := range a.Streams {
		width := float64(s.Width)
		for hop, f := range a.Paths[s.Path] {
			for _, g := range a.Paths[s.Path] {
				covariance.at(int(f))[g] += a.carried[i] * width * width
			}
			slots := a.offered[i] * a.blocked[i] * a.blame[i][hop] * width
			lost[f], lostSquares[f], offeredSquares[f] = lost[f]+slots, lostSquares[f]+slots*width, offeredSquares[f]+a.offered[i]*width*width
		}
	}
	deviation, surplus := make([]float64, a.fibres), make([]float64, a.fibres)
	for f := range deviation {
		deviation[f] = math.Sqrt(covariance.at(f)[f]) + 1e-100
	}
	a.findSpill()
	for f := range a.fibres {
		if lost[f] < 1e-200 {
			continue
		}
		// The fibre is taken for a group of servers, each as wide as the requests that it loses.
		unit := lostSquares[f] / lost[f]
		peakedness, idle := riordan(offeredSquares[f]/unit/unit, lost[f]/unit)
		for g, slots := range a.spill.at(f) {
			if part := slots / lost[f]; g != f {
				together := part * (peakedness - 1) / (idle + 1e-9) * deviation[f] * deviation[f]
				covariance.at(f)[g] += together
				covariance.at(g)[f] += together
				surplus[g] += part * part * (peakedness - 1) * lostSquares[f]
			}
		}
	}
	for f := range a.fibres {
		a.surplus[f] += damping * (surplus[f] - a.surplus[f])
		for g, c := range covariance.at(f) {
			a.correlation.at(f)[g] = min(1, c/deviation[f]/deviation[g])
		}
	}
}

// findSpill charges what a later path carries to the earlier ones alike.
func (a *alternates) findSpill() {
	clear(a.spill.data)
	for c, class := range a.Classes {
		for k := 1; k < len(class.Streams); k++ {
			taken, to := a.reach[c][k]-a.reach[c][k+1], a.Streams[class.Streams[k]]
			if taken < 1e-9 {
				continue
			}
			for _, i := range class.Streams[:k] {
				for hop, f := range a.Paths[a.Streams[i].Path] {
					slots, row := class.Erlangs*taken*float64(to.Width)*a.blame[i][hop]/float64(k), a.spill.at(int(f))
					for _, g := range a.Paths[to.Path] {
						row[g] += slots
					}
				}
			}
		}
	}
}

// overlap is the covariance of two streams' Gaussian variables.
func (a *alternates) overlap(i, j int) (sum float64) {
	for x, f := range a.Paths[a.Streams[i].Path] {
		row, inner := a.correlation.at(int(f)), 0.0
		for y, g := range a.Paths[a.Streams[j].Path] {
			inner += a.blame[j][y] * row[g]
		}
		sum += a.blame[i][x] * inner
	}
	return sum
}

// follow conditions on one failure after the other, and takes the rest to stay Gaussian (Mendell and Elston, 1974).
func (a *alternates) follow(class Class, reach []float64) {
	const closest = 0.9999
	n := len(class.Streams)
	if reach[0] = 1; n == 1 {
		reach[1] = a.blocked[class.Streams[0]]
		return
	}
	r, threshold, scale := newRows(n, n), make([]float64, n), make([]float64, n)
	for x, i := range class.Streams {
		threshold[x], scale[x] = -mathext.NormalQuantile(min(max(a.blocked[i], 1e-300), 1-1e-16)), math.Sqrt(a.overlap(i, i))+1e-100
		for y, j := range class.Streams[:x] {
			r.at(x)[y] = min(closest, a.overlap(i, j)/scale[x]/scale[y])
		}
	}
	for k, t := range threshold {
		fails := distuv.UnitNormal.CDF(-t)
		reach[k+1] = reach[k] * fails
		mean := distuv.UnitNormal.Prob(t) / max(fails, 1e-300)
		shrink := min(1, max(0, mean*(mean-t)))
		for x := k + 1; x < n; x++ {
			row := r.at(x)
			scale[x] = math.Sqrt(1 - row[k]*row[k]*shrink)
			threshold[x] = (threshold[x] - row[k]*mean) / scale[x]
			for y := k + 1; y < x; y++ {
				row[y] = max(-closest, min(closest, (row[y]-row[k]*r.at(y)[k]*shrink)/scale[x]/scale[y]))
			}
		}
	}
}
