package verdict

import (
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

func TestNoRivalIsTheBestWhileAnotherLoadIsOnlyBracketed(t *testing.T) {
	c := &results.Campaign{Sweep: []string{"alternative"}}
	for _, name := range []string{"A", "B"} {
		c.Points = append(c.Points, results.Point{
			Params: results.Params{{Key: "alternative", Value: results.Value{Text: name}}},
			Sizing: &results.Sizing{For: "erlangs", Target: 0.1, Answer: new(5.0), SettledBy: results.BySimulation, Range: &results.Range{Low: 4, High: 6}},
		})
	}
	c.Rankings = []results.Ranking{{Key: "alternative", For: "erlangs", Target: 0.1, Alternatives: []results.Alternative{{Value: results.Value{Text: "A"}, Rank: 1}}}}
	if found := Of(c).Findings; found[0] != "The best known is A." || strings.Contains(strings.Join(found, " "), "the answer is") {
		t.Errorf("the findings are %q", found)
	}
	c.Points[1].Answer = nil // an unreachable target is no rival
	if found := Of(c).Findings[0]; found != "The best is A." {
		t.Errorf("the finding is %q", found)
	}
}
