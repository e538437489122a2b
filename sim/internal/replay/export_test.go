package replay

import "github.com/lambdaloss/lambdaloss/sim/internal/random"

func (t *Table) States() int { return len(t.exits) }

// Words returns a source of whole words for the steps that a player with this seed
// takes. Where the player reads no place in the slice, any must do.
func (t *Table) Words(seed random.Seed) func() uint64 {
	p, anyPlace := t.Play(seed), seed.Stream("any")
	return func() uint64 {
		if p.used == len(p.drawn) {
			p.draw()
		}
		slice, place := p.drawn[p.used], anyPlace.Uint64()
		p.used++
		if p.bySlice[int(slice)*t.States()+int(p.state)] == shared {
			place = p.traffic.Uint64()
		}
		p.state = p.exits[p.state].take(wordIn(slice, place)).to()
		return wordIn(slice, place)
	}
}
