package bitset

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSetAgreesWithASortedList(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 200).Draw(t, "size")
		set, members := Full(size), []int{}
		for i := range size {
			if rapid.Bool().Draw(t, "member") {
				members = append(members, i)
			} else {
				set.Remove(i)
			}
		}
		if got := set.Append(nil); !slices.Equal(got, members) || set.Rank(size) != len(members) || set.Nth(len(members)) != -1 {
			t.Fatalf("members %v, want %v", got, members)
		}
		from, want := rapid.IntRange(-130, 330).Draw(t, "from"), uint64(0)
		for _, member := range members {
			want |= 1 << uint(member-from)
		}
		if got := set.From(from); got != want {
			t.Fatalf("from %d there is %x, want %x", from, got, want)
		}
		for rank, member := range members {
			if set.Nth(rank) != member || set.Rank(member) != rank || set.Bit(member) != 1 {
				t.Fatalf("member %d of rank %d: Nth %d, Rank %d", member, rank, set.Nth(rank), set.Rank(member))
			}
		}
	})
}

func TestNthOfAnEmptyWord(t *testing.T) {
	if got := NthOfWord(0, 0); got != 64 {
		t.Errorf("got %d, want 64", got)
	}
}
