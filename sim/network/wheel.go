package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// wheelRounds reaches beyond nearly all holding times, unless they are a hundred link delays or more.
const wheelRounds = 256

// wheel is a timing wheel (Varghese and Lauck): the messages of the coming rounds, each round's in no order.
type wheel struct {
	rounds [wheelRounds][]message
	now    uint8
}

func (w *wheel) add(roundsAhead int64, e message) {
	list := &w.rounds[w.now+uint8(roundsAhead)]
	*list = append(*list, e)
}

// turn moves on to the next round, and appends its messages in order.
func (w *wheel) turn(sorted []message) []message {
	const mostRanked = 48 // beyond which comparing all with all takes longer than a sort's wrong guesses
	w.now++
	list, start := w.rounds[w.now], len(sorted)
	sorted, w.rounds[w.now] = append(sorted, list...), list[:0]
	if len(list) > mostRanked {
		slices.Sort(sorted[start:])
		return sorted
	}
	for _, e := range list {
		rank := start
		for _, other := range list {
			rank += engine.Flag(other < e)
		}
		sorted[rank] = e
	}
	return sorted
}

// A framed list has these before its first message and after its last. No flight has the number 0.
const startOfList, endOfList = message(0), ^message(0)

// merge makes one framed list of two that are sorted, in the memory of another. It works
// from both ends at once, since each choice must wait for the one before.
func merge(merged, a, b []message) []message {
	length := len(a) + len(b) - 2
	merged = slices.Grow(merged[:0], length)[:length]
	merged[0], merged[length-1] = startOfList, endOfList
	// The places in b follow from those in a, and from how many are merged.
	for low, high, i, j := 1, length-2, 1, len(a)-2; low <= high; low, high = low+1, high-1 {
		x, y := a[i], b[low+1-i]
		merged[low], i = min(x, y), i+engine.Flag(x < y)
		x, y = a[j], b[high-j]
		merged[high], j = max(x, y), j-engine.Flag(x >= y)
	}
	return merged
}
