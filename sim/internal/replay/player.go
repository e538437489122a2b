package replay

import (
	"encoding/binary"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Player is one replica of a recorded chain.
type Player struct {
	*Table
	state uint
	made  [][8]int // by state and rank, since the last Drain

	traffic *random.Stream
	drawn   [2048]byte // the slices of the next steps
	used    int
}

// Play starts a replica in state 0.
func (t *Table) Play(seed random.Seed) *Player {
	p := &Player{Table: t, made: make([][8]int, len(t.exits)), traffic: seed.Stream("slices")}
	p.draw()
	return p
}

func (p *Player) draw() {
	const inEveryByte = 0x0101010101010101
	for rest := p.drawn[:]; len(rest) > 0; {
		for _, word := range p.traffic.Words(len(rest) / 8) {
			binary.LittleEndian.PutUint64(rest, word&((slices-1)*inEveryByte))
			rest = rest[8:]
		}
	}
	p.used = 0
}

// Advance simulates exactly that many arrivals.
func (p *Player) Advance(arrivals int) {
	for arrivals > 0 { // a step has at most one arrival, so this never overshoots
		if p.used == len(p.drawn) {
			p.draw()
		}
		steps := min(arrivals, len(p.drawn)-p.used)
		arrivals -= p.step(p.drawn[p.used:][:steps])
		p.used += steps
	}
}

func (p *Player) step(drawn []byte) (arrivals int) {
	state, bySlice, made := p.state, p.bySlice, p.made
	for _, slice := range drawn {
		m := bySlice[uint(slice)*uint(len(made))+state]
		if m == shared {
			m = p.exits[state].take(wordIn(slice, p.traffic.Uint64()))
		}
		made[state][m.rank()]++
		state = m.to()
		arrivals += m.arrivals()
	}
	p.state = state
	return arrivals
}

// Drain adds to the tallies what was counted since the last call.
func (p *Player) Drain(tally []float64) {
	for state := range p.made {
		for rank, times := range &p.made[state] {
			if times > 0 {
				floats.AddScaled(tally, float64(times), p.tallies[state][rank])
			}
		}
	}
	clear(p.made)
}
