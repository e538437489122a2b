package remote

import (
	"encoding/binary"
	"math/bits"
)

// bitWriter packs runs of bits with no gap between them. Bit i of a row is bit i%8 of its byte i/8.
type bitWriter struct {
	words []uint64
	at    int
}

// begin starts a row of that many bits, all zero.
func (w *bitWriter) begin(length int) {
	// The spare word takes the empty overflow of the last.
	w.words, w.at = append(w.words[:0], make([]uint64, wordsFor(length)+1)...), 0
}

// set writes a run of that length, in which only one bit is set.
func (w *bitWriter) set(bit, length int) {
	w.words[(w.at+bit)/64] |= 1 << ((w.at + bit) % 64)
	w.at += length
}

// run writes that many bits of some words, whose other bits must be zero.
func (w *bitWriter) run(words []uint64, length int) {
	into, shift := w.words[w.at/64:], uint(w.at%64)
	for i, word := range words[:wordsFor(length)] {
		into[i] |= word << shift
		into[i+1] |= word >> (64 - shift)
	}
	w.at += length
}

func wordsFor(length int) int { return (length + 63) / 64 }
func bytesFor(length int) int { return (length + 7) / 8 }

// putBits fills some bytes from words.
func putBits(into []byte, words []uint64) {
	whole := len(into) / 8
	for i, word := range words[:whole] {
		binary.LittleEndian.PutUint64(into[8*i:], word)
	}
	for i := 8 * whole; i < len(into); i++ {
		into[i] = byte(words[whole] >> (8 * (i % 8)))
	}
}

func count(words []uint64) (n int) {
	for _, word := range words {
		n += bits.OnesCount64(word)
	}
	return n
}

// lowest is the first bit that is set, or -1.
func lowest(words []uint64) int {
	for i, word := range words {
		if word != 0 {
			return 64*i + bits.TrailingZeros64(word)
		}
	}
	return -1
}
