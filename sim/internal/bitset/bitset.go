// Package bitset holds sets of wavelengths as bits of words that the caller
// owns, so that all the fibres of a system lie in one slice.
package bitset

import "math/bits"

// Set has bit i%64 of word i/64 set for each member i.
type Set []uint64

// Words is the length of a set that can hold n members.
func Words(n int) int { return (n + 63) / 64 }

// Full returns the set of 0 to n-1.
func Full(n int) Set {
	s := make(Set, Words(n))
	for i := range n {
		s.Add(i)
	}
	return s
}

// Bit is 1 for a member and 0 otherwise.
func (s Set) Bit(i int) int { return int(s[uint(i)/64] >> (uint(i) % 64) & 1) }

// Add puts i in the set.
func (s Set) Add(i int) { s[uint(i)/64] |= 1 << (uint(i) % 64) }

// Remove takes i out of the set.
func (s Set) Remove(i int) { s[uint(i)/64] &^= 1 << (uint(i) % 64) }

// From is the 64 bits from i on, as a word. They may lie outside the set, and are then 0.
func (s Set) From(i int) (word uint64) {
	w, shift := uint(i>>6), uint(i)%64
	if w < uint(len(s)) {
		word = s[w] >> shift
	}
	if w++; w < uint(len(s)) {
		word |= s[w] << 1 << (63 - shift)
	}
	return word
}

// Count is the number of members.
func (s Set) Count() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// Rank is the number of members below i, for i up to the set's capacity.
func (s Set) Rank(i int) int {
	n := s[:uint(i)/64].Count()
	if part := uint(i) % 64; part > 0 {
		n += bits.OnesCount64(s[uint(i)/64] << (64 - part))
	}
	return n
}

// Nth returns the member with the given rank, or -1 if there are too few.
func (s Set) Nth(rank int) int {
	for i, word := range s {
		n := bits.OnesCount64(word)
		if rank < n {
			return 64*i + NthOfWord(word, rank)
		}
		rank -= n
	}
	return -1
}

// Append appends the members, in rising order.
func (s Set) Append(members []int) []int {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			members = append(members, 64*i+bits.TrailingZeros64(word))
		}
	}
	return members
}

// NthOfWord returns the position of the set bit with the given rank, or 64 if
// there are too few. It has no branch, since the rank is unpredictable: running
// counts per byte find the byte, and a table finds the bit.
func NthOfWord(word uint64, rank int) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	counts := word - word>>1&0x5555555555555555
	counts = counts&0x3333333333333333 + counts>>2&0x3333333333333333
	counts = (counts + counts>>4) & 0x0f0f0f0f0f0f0f0f * ones
	skipped := uint(bits.OnesCount64(((uint64(rank)*ones|tops)-counts)&tops)) * 8
	before := uint8(counts << 8 >> skipped)
	return int(skipped) + int(nthOfByte[uint8(word>>skipped)][(uint8(rank)-before)%8])
}

var nthOfByte = func() (table [256][8]uint8) {
	for value := range table {
		for rank, rest := 0, uint8(value); rest != 0; rank, rest = rank+1, rest&(rest-1) {
			table[value][rank] = uint8(bits.TrailingZeros8(rest))
		}
	}
	return table
}()
