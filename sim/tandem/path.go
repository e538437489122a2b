package tandem

import "github.com/lambdaloss/lambdaloss/sim/internal/engine"

// burst holds a wavelength on the links from first up to, but not including, end.
type burst struct {
	first, end int16
	cross      bool
}

type link struct{ busy, offered, lost, crossLost int }

// path is the state of the links, which the rules and the Markov chain both drive.
type path struct {
	Config
	links []link
}

func newPath(c Config) path { return path{c, make([]link, c.Links)} }

// offer lets a burst take the links that it can, and reports whether it got any.
func (p *path) offer(b *burst) bool {
	for b.end = b.first; int(b.end) < len(p.links); {
		l := &p.links[b.end]
		l.offered++
		if l.busy == p.Wavelengths {
			l.lost++
			l.crossLost += engine.Flag(b.cross)
			break
		}
		l.busy++
		b.end++
		if !p.Carried {
			return true
		}
	}
	return b.end > b.first
}

// finish ends a burst's holding time, and reports whether it goes on with another.
func (p *path) finish(b *burst) bool {
	for i := b.first; i < b.end; i++ {
		p.links[i].busy--
	}
	b.first = b.end
	return !p.Carried && p.offer(b)
}

func (p *path) Drain(tally []float64) {
	for i, l := range p.links {
		tally[p.crossLostAt(i)] += float64(l.crossLost)
		tally[p.lostAt(i)] += float64(l.lost)
		tally[p.offeredAt(i)] += float64(l.offered)
		p.links[i] = link{busy: l.busy}
	}
}

func (p *path) copyState(to *path) {
	if to.links == nil {
		to.links = make([]link, len(p.links))
	}
	for i := range p.links {
		to.links[i].busy = p.links[i].busy
	}
}
