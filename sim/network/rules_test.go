package network

import (
	"testing"

	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// Two slots are asked for from 1 to 2. The busy slots (#) are
//
//	slot    0 1 2 3 4 5 6 7 8 9 . . . . . . 16
//	1>2     . . . . . # . . . # . . . . # . .   (the last run only where the band has 17 slots)
//	2>3     # # . # # . . . . . . . # # . . .
//	3>4     . # . . # . . # . . . . # # . . .
//	use     1 2 0 1 2 1 0 1 0 1 0 0 2 2 1 0 0
func TestEachAssignmentOnPaper(t *testing.T) {
	lightpaths := []lightpath{
		{1, 2, 1, 0, 5}, {1, 2, 1, 0, 9}, {1, 2, 1, 0, 14},
		{2, 3, 1, 0, 0}, {2, 4, 1, 0, 1}, {2, 3, 1, 0, 3}, {2, 4, 1, 0, 4}, {3, 4, 1, 0, 7}, {2, 4, 2, 0, 12},
		{from: 1, to: 2, width: 2},
	}
	for _, test := range []struct {
		rule        Assignment
		slots, want int
	}{
		{FirstFit, 17, 0}, {LastFit, 17, 15}, {LastFit, 15, 12},
		{BestFit, 17, 15}, {BestFit, 15, 6}, {ExactFit, 17, 15}, {ExactFit, 15, 0},
		{MostUsed, 17, 12}, {LeastUsed, 17, 10},
	} {
		c := Config{Routes: routed(t, "line:4", routes.Options{}), Wavelengths: test.slots, Assignment: test.rule}
		if _, got := afterPlacing(t, c, inSlots(1, 2), lightpaths...); got != carried(0, test.want, 2) {
			t.Errorf("rule %d in %d slots: got %+v, want start %d", test.rule, test.slots, got, test.want)
		}
	}
}

func TestRandomAssignmentIsUniformOverTheStartsThatFit(t *testing.T) {
	const draws, fiveDeviations = 3000, 130 // of a count with a chance of a third
	// Slot 2 is busy for good, so two slots fit at 0, 3 and 4. The others leave at once.
	arrivals := []Arrival{{Holding: 1, Size: 1}}
	for range draws {
		arrivals = append(arrivals, Arrival{Size: 2})
	}
	s := newTestStepper(t, Config{Routes: routed(t, "line:2", routes.Options{}), Wavelengths: 6, Assignment: Random}, inSlots(1, 2))
	s.Replay(listed(arrivals))
	_, _ = s.Next()
	_, _ = s.Place(0, 2)
	_, decisions := decideAll(t, s, draws)
	counts := map[int]int{}
	for _, d := range decisions {
		counts[d.Start]++
	}
	for _, start := range []int{0, 3, 4} {
		if len(counts) != 3 || max(counts[start]-draws/3, draws/3-counts[start]) > fiveDeviations {
			t.Fatalf("the starts were taken %v times", counts)
		}
	}
}

// On a ring of three, 1>2 has the direct path and the way round by 3. Each has six wavelengths.
func TestEachPathChoiceOnPaper(t *testing.T) {
	direct := func(start, width int) lightpath { return lightpath{1, 2, width, 0, start} }
	for name, test := range map[string]struct {
		choice      PathChoice
		reserve     int
		before      []lightpath
		path, start int
	}{
		"in order takes the first with room": {InOrder, 0, []lightpath{direct(0, 5)}, 0, 5},
		"in order goes on":                   {InOrder, 0, []lightpath{direct(0, 6)}, 1, 0},
		"a reserve is kept":                  {InOrder, 2, []lightpath{direct(0, 6), {1, 3, 3, 0, 0}}, 1, 3},
		"a reserve spares the first path":    {InOrder, 2, []lightpath{direct(0, 5)}, 0, 5},
		"least loaded":                       {LeastLoaded, 0, []lightpath{direct(4, 2), {1, 3, 1, 0, 0}}, 1, 1},
		// Each fibre of the way round has 4 idle, but only 2 are idle on both.
		"least loaded counts what is idle all along": {LeastLoaded, 0, []lightpath{direct(0, 3), {1, 3, 2, 0, 0}, {3, 2, 2, 0, 2}}, 0, 3},
		"least loaded in a tie":                      {LeastLoaded, 0, []lightpath{direct(0, 1), {1, 3, 1, 0, 5}}, 0, 1},
		"lowest slot":                                {LowestSlot, 0, []lightpath{direct(0, 1), {1, 3, 5, 0, 1}}, 1, 0},
		"lowest slot in a tie":                       {LowestSlot, 0, []lightpath{direct(1, 5)}, 0, 0},
		"highest slot":                               {HighestSlot, 0, []lightpath{{3, 2, 2, 0, 0}}, 1, 2},
	} {
		c := Config{Routes: routed(t, "ring:3", routes.Options{Paths: 2}), Wavelengths: 6, Assignment: FirstFit, PathChoice: test.choice, Reserve: test.reserve}
		if _, got := afterPlacing(t, c, inSlots(1), append(test.before, lightpath{from: 1, to: 2, width: 1})...); got != carried(test.path, test.start, 1) {
			t.Errorf("%s: got %+v, want path %d and start %d", name, got, test.path, test.start)
		}
	}
	c := Config{Routes: routed(t, "ring:3", routes.Options{Paths: 2}), Wavelengths: 6, Assignment: FirstFit, Reserve: 2}
	if _, got := afterPlacing(t, c, inSlots(1), direct(0, 6), lightpath{1, 3, 4, 0, 0}, lightpath{from: 1, to: 2, width: 1}); got.Outcome != "no_capacity" {
		t.Errorf("with only the reserve idle: got %+v", got)
	}
}
