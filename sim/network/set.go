package network

import (
	"math/bits"
	"sync"
	"unsafe"

	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// set has a bit for each slot. The engines are compiled for each length, so that
// a narrow band pays for no loop over words. Go unrolls none, not even of one turn,
// so the busiest loops take the first word apart.
type set interface {
	[1]uint64 | [2]uint64 | [6]uint64 | [16]uint64 | [64]uint64
}

func count[S set](s *S) int {
	n := bits.OnesCount64((*s)[0])
	for w := 1; w < len(*s); w++ {
		n += bits.OnesCount64((*s)[w])
	}
	return n
}

func has[S set](s *S, slot int) bool { return (*s)[uint(slot)/64]>>(uint(slot)%64)&1 == 1 }

func put[S set](s *S, slot int, member bool) {
	w, bit := uint(slot)/64, uint(slot)%64
	(*s)[w] = (*s)[w]&^(1<<bit) | uint64(engine.Flag(member))<<bit
}

func intersect[S set](s, other *S) {
	for w := range len(*s) {
		(*s)[w] &= (*other)[w]
	}
}

func unite[S set](s, other *S) {
	for w := range len(*s) {
		(*s)[w] |= (*other)[w]
	}
}

func toggle[S set](s, other *S) {
	for w := range len(*s) {
		(*s)[w] ^= (*other)[w]
	}
}

func contains[S set](s, other *S) bool {
	missing := uint64(0)
	for w := range len(*s) {
		missing |= (*other)[w] &^ (*s)[w]
	}
	return missing == 0
}

func isEmpty[S set](s *S) bool {
	members := uint64(0)
	for w := range len(*s) {
		members |= (*s)[w]
	}
	return members == 0
}

// wordsOf shows a set, and its later changes, to code that is not compiled for each length.
// Go cannot slice an array whose length is a type's parameter.
func wordsOf[S set](s *S) bitset.Set { return unsafe.Slice(&(*s)[0], len(*s)) }

// nowhere is the start of a request that does not fit.
const nowhere = -1

// lowest returns the first member, or nowhere. It looks at every word, which is
// faster than a branch that cannot be predicted.
func lowest[S set](s *S) int {
	slot := nowhere
	for w := len(*s) - 1; w >= 0; w-- {
		if here := 64*w + bits.TrailingZeros64((*s)[w]); (*s)[w] != 0 {
			slot = here
		}
	}
	return slot
}

func highest[S set](s *S) int {
	slot := nowhere
	for w := range len(*s) {
		if here := 64*w + bits.Len64((*s)[w]) - 1; (*s)[w] != 0 {
			slot = here
		}
	}
	return slot
}

// pick returns the member that a random word chooses, or nowhere.
func pick[S set](s *S, word uint64) int {
	members := count(s)
	if members == 0 {
		return nowhere
	}
	rank, _ := random.Pick(word, members)
	w := 0
	for ; w < len(*s)-1 && rank >= bits.OnesCount64((*s)[w]); w++ {
		rank -= bits.OnesCount64((*s)[w])
	}
	return 64*w + bitset.NthOfWord((*s)[w], rank)
}

func appendMembers[S set](members []int, s *S) []int {
	for w := range len(*s) {
		for word := (*s)[w]; word != 0; word &= word - 1 {
			members = append(members, 64*w+bits.TrailingZeros64(word))
		}
	}
	return members
}

// erode keeps the members that have another at a distance above them, of under 64.
func erode[S set](s *S, distance uint) {
	above := uint64(0)
	for w := len(*s) - 1; w >= 0; w-- {
		word := (*s)[w]
		(*s)[w], above = word&(word>>(distance%64)|above<<1<<(^distance%64)), word
	}
}

// erodeTwo is erode for two words.
func erodeTwo(low, high, distance uint64) (uint64, uint64) {
	return low & (low>>(distance%64) | high<<1<<(^distance%64)), high & (high >> (distance % 64))
}

// keepStarts keeps the members at which a run of the given width begins. It takes
// the steps that the widest request would, so that their number can be predicted.
func keepStarts[S set](s *S, width, widest int) {
	if last := len(*s) - 1; last == 1 { // two words stay in registers
		low, high := (*s)[0], (*s)[last]
		for run := 1; run < widest; run += min(run, 63) {
			low, high = erodeTwo(low, high, uint64(max(min(run, 63, width-run), 0)))
		}
		(*s)[0], (*s)[last] = low, high
		return
	}
	for run := 1; run < widest; run += min(run, 63) {
		erode(s, uint(max(min(run, 63, width-run), 0)))
	}
}

// runEnds returns the members that lack a neighbour below, and those that lack one above.
func runEnds[S set](s *S) (low, high S) {
	high = *s
	erode(&high, 1)
	below := uint64(0)
	for w := range len(*s) {
		word := (*s)[w]
		low[w], high[w], below = word&^(word<<1|below), word&^high[w], word>>63
	}
	return low, high
}

// atLeast lengthens a slice with zeros.
func atLeast[T any](s []T, length int) []T { return append(s, make([]T, max(length-len(s), 0))...) }

// grid is a mesh with the sets that all replicas share.
type grid[S set] struct {
	*mesh
	below []S // the slots under each number
	// plain returns nil where the Markov chain has no fast path.
	plain func() *plainMesh
}

func newGrid[S set](m *mesh) *grid[S] {
	g := &grid[S]{m, make([]S, m.band+1), sync.OnceValue(m.layOutPlain)}
	for slot := range m.band {
		g.below[slot+1] = g.below[slot]
		put(&g.below[slot+1], slot, true)
	}
	return g
}

// run is the set of width slots from a start on.
func (g *grid[S]) run(start, width int) (run S) {
	under, upTo := &g.below[start], &g.below[start+width]
	for w := range len(run) {
		run[w] = (*upTo)[w] &^ (*under)[w]
	}
	return run
}
