package remote

import (
	"testing"

	"pgregory.net/rapid"
)

func TestRunsArePackedWithoutGaps(t *testing.T) {
	var w bitWriter // as in use, it has written other rows before
	rapid.Check(t, func(t *rapid.T) {
		runs := rapid.SliceOfN(rapid.SliceOfN(rapid.Bool(), 1, 200), 1, 6).Draw(t, "runs")
		var want []bool
		for _, run := range runs {
			want = append(want, run...)
		}
		w.begin(len(want))
		for _, run := range runs {
			words := make([]uint64, wordsFor(len(run)))
			for i, set := range run {
				if set {
					words[i/64] |= 1 << (i % 64)
				}
			}
			w.run(words, len(run))
		}
		packed := make([]byte, bytesFor(len(want)))
		putBits(packed, w.words)
		for i := range 8 * len(packed) {
			if got := has(packed, i); got != (i < len(want) && want[i]) {
				t.Fatalf("bit %d of %d is %v", i, len(want), got)
			}
		}
	})
}

func has(set []byte, member int) bool { return set[member/8]>>(member%8)&1 == 1 }
