// Package replay runs a Markov chain with few states from a record of its moves.
// The chain's own step makes the record, so the two cannot part ways. A replayed
// step is one look-up, and takes one random byte where the chain takes a word.
package replay

import (
	"math"
	"math/bits"
)

// Chain is a Markov chain whose whole state is an S. Each state has at most six
// next states. The words that lead to one of them form one range, and all count the same.
type Chain[S comparable] interface {
	Step(words []uint64) (arrivals int)
	Drain(tally []float64)
	State() *S
}

// move has twelve bits for the next state, three for its rank among the moves of
// its own state, and one that marks an arrival. A step waits for the processor's
// cache more than for anything else, so the table must be small.
type move uint16

const (
	// MostStates is the most that a chain may have.
	MostStates = 1 << 12
	mostMoves  = 6
	// shared stands for a slice that holds several moves.
	shared move = math.MaxUint16
)

func (m move) to() uint      { return uint(m) >> 4 }
func (m move) rank() uint    { return uint(m) >> 1 & 7 }
func (m move) arrivals() int { return int(m) & 1 }

// The words are cut into slices by their top bits.
const (
	sliceBits = 6
	slices    = 1 << sliceBits
)

// wordIn is the word at a place within a slice.
func wordIn(slice byte, place uint64) uint64 {
	return uint64(slice)<<(64-sliceBits) | place>>sliceBits
}

// exits are the moves out of one state, in the order of their words.
type exits struct {
	last  [mostMoves]uint64 // the highest word that makes each
	moves [mostMoves]move
}

// take has no branch, as it serves the slices whose move cannot be predicted.
func (e *exits) take(word uint64) move {
	rank := uint64(0)
	for _, last := range &e.last {
		_, passed := bits.Sub64(last, word, 0)
		rank += passed
	}
	return e.moves[rank]
}

// Table is the record of a chain, which any number of players may share.
type Table struct {
	exits   []exits
	tallies [][mostMoves][]float64 // what each move counts
	// bySlice has the moves by slice and then by state, which keeps the state's
	// part in the address down to one addition.
	bySlice []move
}

// Record explores a chain from its present state, which becomes state 0.
func Record[S comparable](chain Chain[S], tallies int) *Table {
	t := &Table{}
	states, indexes := []S{*chain.State()}, map[S]int{*chain.State(): 0}
	word, unused := make([]uint64, 1), make([]float64, tallies)
	for from := 0; from < len(states); from++ {
		step := func(w uint64) (to S, arrivals int) {
			*chain.State(), word[0] = states[from], w
			arrivals = chain.Step(word)
			return *chain.State(), arrivals
		}
		var e exits
		var counted [mostMoves][]float64
		for rank := range mostMoves {
			e.last[rank] = math.MaxUint64
		}
		for rank, first := 0, uint64(0); rank == 0 || first != 0; rank, first = rank+1, e.last[rank]+1 {
			chain.Drain(unused)
			to, arrivals := step(first)
			counted[rank] = make([]float64, tallies)
			chain.Drain(counted[rank])
			if _, known := indexes[to]; !known {
				indexes[to], states = len(states), append(states, to)
			}
			e.moves[rank] = move(indexes[to]<<4 | rank<<1 | arrivals)
			e.last[rank] = lastWord(first, func(w uint64) bool {
				next, _ := step(w)
				return next == to
			})
		}
		t.exits, t.tallies = append(t.exits, e), append(t.tallies, counted)
	}
	t.slice()
	return t
}

// lastWord finds the end of the range of words that starts at first.
func lastWord(first uint64, inRange func(uint64) bool) uint64 {
	last := uint64(math.MaxUint64)
	if inRange(last) {
		return last
	}
	for first+1 < last {
		if middle := first + (last-first)/2; inRange(middle) {
			first = middle
		} else {
			last = middle
		}
	}
	return first
}

func (t *Table) slice() {
	t.bySlice = make([]move, 0, slices*len(t.exits))
	for slice := range byte(slices) {
		for state := range t.exits {
			e := &t.exits[state]
			m := e.take(wordIn(slice, 0))
			if e.last[m.rank()] < wordIn(slice, math.MaxUint64) {
				m = shared
			}
			t.bySlice = append(t.bySlice, m)
		}
	}
}
