// Package random provides reproducible random streams and the period shapes
// drawn from them. Numbers are made in blocks, so that the simulators pay for
// no interface call per event.
package random

import (
	"crypto/sha256"
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
)

// Generator names a source of random bits.
type Generator string

// The generators: two 128-bit PCGs with different multipliers and output functions.
const (
	PCG   Generator = "pcg"
	XSLRR Generator = "xsl-rr"
)

// Seed is a node in a tree of seeds: run, point, replication, stream. Children
// come from a cryptographic hash, so related labels give unrelated streams.
type Seed struct {
	generator Generator
	state     [sha256.Size]byte
}

// NewSeed returns the root seed for an identity.
func NewSeed(g Generator, identity string) Seed {
	return Seed{g, sha256.Sum256([]byte(identity))}
}

// Child derives the seed with the given label and index.
func (s Seed) Child(label string, index int) Seed {
	input := append(make([]byte, 0, 64), s.state[:]...)
	input = binary.LittleEndian.AppendUint64(input, uint64(index))
	return Seed{s.generator, sha256.Sum256(append(input, label...))}
}

// Stream opens the stream with the given label.
func (s Seed) Stream(label string) *Stream {
	state := s.Child(label, 0).state
	if s.generator == XSLRR {
		return &Stream{next: blockSize, fill: xslRR(state[:16])}
	}
	return &Stream{next: blockSize, fill: pcg(state[:])}
}

// Doubled opens a stream that makes two words of each that it draws, for a chain
// whose step costs little more than a draw. With [Again] of each, that is four
// words on a lattice of 2^64 points: far finer than any run could resolve.
func (s Seed) Doubled(label string) *Stream {
	stream := s.Stream(label)
	draw := stream.fill
	stream.fill = func(words []uint64) {
		drawn := words[len(words)/2:]
		draw(drawn)
		for i, word := range drawn {
			words[2*i], words[2*i+1] = word, Again(Again(word))
		}
	}
	return stream
}

// pcg takes turns between two generators, since one alone keeps the processor
// waiting for its multiplications.
func pcg(state []byte) func([]uint64) {
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(state[8*i:]) }
	even, odd := rand.NewPCG(word(0), word(1)), rand.NewPCG(word(2), word(3))
	return func(words []uint64) {
		a, b := *even, *odd
		for i := 0; i < len(words)-1; i += 2 {
			words[i] = a.Uint64()
			words[i+1] = b.Uint64()
		}
		*even, *odd = a, b
	}
}

const blockSize = 256

// Stream is a sequence of uniform 64-bit words. It is a [rand.Source].
type Stream struct {
	next  uint
	fill  func([]uint64)
	words [blockSize]uint64
}

// Uint64 returns the next word.
func (s *Stream) Uint64() uint64 {
	if s.next == blockSize {
		s.refill()
	}
	s.next++
	return s.words[uint8(s.next-1)]
}

//go:noinline
func (s *Stream) refill() {
	s.fill(s.words[:])
	s.next = 0
}

// Words returns between one and limit words, valid until the next call.
func (s *Stream) Words(limit int) []uint64 {
	if s.next == blockSize {
		s.refill()
	}
	from := s.next
	s.next = min(blockSize, from+uint(limit))
	return s.words[from:s.next]
}

// giveBack returns the last of the words that Words gave.
func (s *Stream) giveBack(words int) { s.next -= uint(words) }

// Float64 returns a uniform number in [0, 1).
func (s *Stream) Float64() float64 { return Unit(s.Uint64()) }

// Unit maps a word to [0, 1).
func Unit(word uint64) float64 { return float64(int64(word>>11)) * 0x1p-53 }

// Pick maps a word to [0, n). What it did not use of the word comes back as
// rest, which can decide something else.
func Pick(word uint64, n int) (index int, rest uint64) {
	high, low := bits.Mul64(word, uint64(n))
	return int(high), low
}

// spreader is a multiplier with good spectral figures in two to eight dimensions
// (Steele and Vigna, "Computationally easy, spectrally good multipliers").
const spreader = 0xf1357aea2e62a9c5

// Again makes a second uniform word from one that has decided a [Chance].
func Again(word uint64) uint64 { return word * spreader }

// Chance is a probability scaled by 2^63.
type Chance uint64

// NewChance converts a probability.
func NewChance(p float64) Chance { return Chance(p * 0x1p63) }

// Hit returns 1 with the probability c and otherwise 0, without a branch.
func (c Chance) Hit(word uint64) int { return int((word>>1 - uint64(c)) >> 63) }

// Mask is Hit as all ones or all zeros.
func (c Chance) Mask(word uint64) int { return int(int64(word>>1-uint64(c)) >> 63) }
