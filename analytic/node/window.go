package node

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// A zone is a part of the band, as seen from one wavelength.
type zone int

const (
	inside zone = iota // the wavelength and its conversion range
	flank              // the others from which packets are converted to the inside
	beyond
	zoneCount
)

// A window is a chain on the busy wavelengths inside (level) and in the flank
// (phase). Within a zone they are taken to lie at random.
type window struct {
	*fibre
	weight float64 // the share of the band's wavelengths that this one stands for
	zones  []zone  // by wavelength
	size   [zoneCount]int
	off    []float64 // by busy wavelengths inside; see offWhenFull
	landed *keptLandings
}

// windows holds a window for each distinct place in the band.
type windows []window

// newWindows returns none if the busy wavelengths cannot cluster, or if it cannot matter.
func newWindows(f *fibre) (windows, error) {
	m := f.Wavelengths
	if f.Converters == 0 || f.neighbours(0) == 0 || f.neighbours(0) == m-1 {
		return nil, nil
	}
	// A circular band is alike everywhere. Any other is symmetric, and alike
	// wherever the flank is clear of its edges.
	middle := 0
	if f.Range == Noncircular {
		middle = min((m-1)/2, f.Degree+1)
	}
	// Losses change ever more slowly away from an edge, so the places in between
	// are interpolated, by the trapezoid rule.
	var all windows
	carried := 0.0
	for centre := 0; centre < middle; {
		gap := min(1+centre/4, middle-centre)
		all = append(all, newWindow(f, centre, (carried+float64(gap+1))/float64(m)))
		carried = float64(gap - 1)
		centre += gap
	}
	all = append(all, newWindow(f, middle, (carried+float64(m-2*middle))/float64(m)))

	const stepWork = 10 // looking at one wavelength, in multiply-adds
	work := 0.0
	for _, w := range all {
		in, out := float64(w.size[inside]+1), float64(w.size[flank]+1)
		senders := min(in+out+float64(f.Degree), float64(m))
		work += in * out * senders * in * stepWork
	}
	return all, checkWork(fmt.Sprintf("conversion ranges of degree %d", f.Degree), work)
}

func newWindow(f *fibre, centre int, weight float64) window {
	w := window{fibre: f, weight: weight, zones: make([]zone, f.Wavelengths), landed: new(keptLandings)}
	reach, flankWidth := f.Degree/2, f.Degree/2
	if f.Policy == Near { // next to no packets come from further off, and the nearer wavelengths would be lost among those
		flankWidth = min(reach, reach/2+1)
	}
	for at := range w.zones {
		distance := max(at-centre, centre-at)
		if f.Range == Circular {
			distance = min(distance, f.Wavelengths-distance)
		}
		switch {
		case distance > reach+flankWidth:
			w.zones[at] = beyond
		case distance > reach:
			w.zones[at] = flank
		}
		w.size[w.zones[at]]++
	}
	w.off = slices.Repeat([]float64{1 - f.Load}, w.size[inside]+1)
	return w
}

// update sets the fibre's clustering so that it loses as many packets to a full
// range as the windows do.
func (ws windows) update(ctx context.Context) error {
	if len(ws) == 0 {
		return nil
	}
	f := ws[0].fibre
	r, rangeFull := f.result(), 0.0
	for _, w := range ws {
		lost, err := w.rangeFull(ctx, r.FibreFull)
		if err != nil {
			return err
		}
		rangeFull += w.weight * lost
	}
	if min(rangeFull, r.RangeFull) > tiny {
		f.clustering *= math.Exp(f.search.step(math.Log(rangeFull / r.RangeFull)))
	}
	return nil
}

// A search closes a gap in steps. An overloaded fibre loses about as much whatever its
// clustering, so the steps grow while the gap is slow to close.
type search struct{ gap, gain float64 }

func (s *search) step(gap float64) float64 {
	const mostGain = 32
	if left := ratio(gap, s.gap); left > 0.5 {
		s.gain = min(2*s.gain, mostGain)
	} else if left <= 0 {
		s.gain = max(1, s.gain/2)
	}
	s.gap = gap
	return math.Copysign(max(math.Abs(gap), min(math.Abs(gap)*s.gain, 1)), gap)
}

// surroundings are means over the fibre's states, given how many wavelengths are
// busy inside and in the flank together.
type surroundings struct {
	beyondIdle    float64 // chance that a wavelength beyond is idle
	converterFree float64
}

func (w window) surroundings() []surroundings {
	near, far := w.size[inside]+w.size[flank], w.size[beyond]
	all := make([]surroundings, near+1)
	shares := make([]float64, far+1)
	for busyNear := range all {
		for busyFar := range shares {
			busy := busyNear + busyFar
			shares[busyFar] = max(w.states[busy].logWeight, -math.MaxFloat64) +
				combin.LogGeneralizedBinomial(float64(far), float64(busyFar)) -
				combin.LogGeneralizedBinomial(float64(w.Wavelengths), float64(busy))
		}
		markov.FromLogs(shares)
		for busyFar, share := range shares {
			all[busyNear].beyondIdle += share * ratio(float64(far-busyFar), float64(far))
			all[busyNear].converterFree += share * (1 - w.states[busyNear+busyFar].poolEmpty)
		}
	}
	return all
}

// perWavelength returns the arrival rates on one idle and on one busy wavelength
// where the given share of the wavelengths is busy.
func (f *fibre) perWavelength(density float64) (onIdle, onBusy float64) {
	at := density * float64(f.Wavelengths)
	below := min(int(at), f.Wavelengths-1)
	for i, weight := range [2]float64{float64(below+1) - at, at - float64(below)} {
		busy := min(below+i, f.Wavelengths-1)
		st := &f.states[busy]
		onIdle += weight * st.arrivals * (1 - st.collides()) / float64(f.Wavelengths-busy)
		busy = max(below+i, 1)
		st = &f.states[busy]
		onBusy += weight * st.arrivals * st.collides() / float64(busy)
	}
	return onIdle, onBusy
}

// arrivalsIn returns perWavelength for one zone. Input channels belong to
// wavelengths, so a busy zone has used up its own; but if packets draw their
// wavelengths afresh, all zones share them.
func (w window) arrivalsIn(z zone, in, out int, around []surroundings) (onIdle, onBusy float64) {
	if w.UniformWavelength {
		busyBeyond := (1 - around[in+out].beyondIdle) * float64(w.size[beyond])
		return w.perWavelength(clamp((float64(in+out) + busyBeyond) / float64(w.Wavelengths)))
	}
	busy := [...]int{inside: in, flank: out}[z]
	return w.perWavelength(ratio(float64(busy), float64(w.size[z])))
}

// rangeFull returns the share of arrivals on the window's wavelength that find
// the inside full but not the fibre.
func (w window) rangeFull(ctx context.Context, fibreFull float64) (float64, error) {
	around := w.surroundings()
	landings, err := w.landed.update(ctx, w, around)
	if err != nil {
		return 0, err
	}
	births := func(z zone, in, out int) float64 {
		onIdle, onBusy := w.arrivalsIn(z, in, out, around)
		busy := [...]int{inside: in, flank: out}[z]
		return onIdle*float64(w.size[z]-busy) + onBusy*around[in+out].converterFree*landings[in][out][z]
	}
	shares, err := markov.Solve(ctx, markov.Chain{
		Levels: w.size[inside] + 1,
		Phases: func(int) int { return w.size[flank] + 1 },
		Transitions: func(in, out int, add func(int, int, float64)) {
			add(in+1, out, births(inside, in, out))
			add(in, out+1, births(flank, in, out))
			add(in-1, out, float64(in))
			add(in, out-1, float64(out))
		},
	})
	if err != nil {
		return 0, err
	}
	off, err := w.offWhenFull(ctx, shares, births, around)
	if err != nil {
		return 0, err
	}
	lost := 0.0
	for out, share := range shares[w.size[inside]] {
		flow := share * off / (1 - w.Load)
		if w.UniformWavelength {
			_, onBusy := w.arrivalsIn(inside, w.size[inside], out, around)
			flow = share * onBusy / w.offered()
		}
		switch {
		case out < w.size[flank]:
			lost += flow
		case w.size[beyond] > 0:
			lost += max(0, flow-fibreFull)
		}
	}
	return lost, nil
}
