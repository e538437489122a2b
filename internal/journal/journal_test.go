package journal

import (
	"errors"
	"maps"
	"slices"
	"sync"
	"testing"
)

var errStopped = errors.New("stopped")

// sum adds up 1 to 5 in one step, and stops after some additions.
func sum(j *Journal, additions int) (int, error) {
	return Step(j, "sum", func(part *Journal) (int, error) {
		work, _ := Load[struct{ Last, Total int }](part, "work")
		Keep(part, "work", &work, new(sync.Mutex))
		for ; work.Last < 5; additions-- {
			if additions == 0 {
				return 0, errStopped
			}
			work.Last++
			work.Total += work.Last
		}
		return work.Total, nil
	})
}

func TestAStoppedStepGoesOnAndAFinishedOneIsNotRepeated(t *testing.T) {
	var saved Entries
	for _, c := range []struct {
		additions, want int
		err             error
		entry           string
	}{{3, 0, errStopped, "/sum/work"}, {2, 15, nil, "/sum"}, {0, 15, nil, "/sum"}} {
		j := New(saved, nil)
		got, err := sum(j, c.additions)
		saved = j.Entries()
		if paths := slices.Collect(maps.Keys(saved)); got != c.want || !errors.Is(err, c.err) || !slices.Equal(paths, []string{c.entry}) {
			t.Fatalf("%d additions give %d and %v, and keep %q", c.additions, got, err, paths)
		}
	}
}

func TestAFinishedStepLeavesTheWorkOfOthers(t *testing.T) {
	j := New(nil, nil)
	Keep(j.Within("sum 2"), "work", new(7), new(sync.Mutex))
	if _, err := sum(j, 5); err != nil {
		t.Fatal(err)
	}
	if got, _ := Load[int](j.Within("sum 2"), "work"); got != 7 {
		t.Errorf("got %d", got)
	}
}

func TestTheEntriesOfOtherShardsAreReadAndNotSavedAgain(t *testing.T) {
	j := New(Entries{"/both": encode(new(1))}, Entries{"/both": encode(new(2)), "/theirs": encode(new(3))})
	both, _ := Load[int](j, "both")
	theirs, _ := Load[int](j, "theirs")
	if both != 1 || theirs != 3 || len(j.Entries()) != 1 {
		t.Errorf("read %d and %d, and saves %d entries", both, theirs, len(j.Entries()))
	}
}

func TestWithoutASoundEntryTheStepIsComputed(t *testing.T) {
	for name, j := range map[string]*Journal{
		"no journal": nil, "a zero one": {}, "a damaged entry": New(Entries{"/sum": {1, 2, 3}}, nil), "another type": New(Entries{"/sum": encode(new("text"))}, nil),
	} {
		if got, err := sum(j, 5); got != 15 || err != nil {
			t.Errorf("%s: %d and %v", name, got, err)
		}
	}
}
