package scenarios

import (
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

// printed is a campaign's table and warnings, on one line.
func printed(t *testing.T, c *results.Campaign) string {
	t.Helper()
	var out strings.Builder
	if err := c.WriteTable(&out); err != nil {
		t.Fatal(err)
	}
	for _, p := range c.Points {
		out.WriteString(" " + strings.Join(p.Warnings, " "))
	}
	return strings.Join(strings.Fields(out.String()), " ")
}

func TestSentencesHoldInAwkwardCases(t *testing.T) {
	loads := func(s *Scenario, target float64) *results.Campaign {
		return must(t)(s.CompareLoads(t.Context(), Goal{Targets: []float64{target}}, Options{}))
	}
	sized := func(s *Scenario, goal Goal) *results.Campaign {
		return must(t)(s.Dimension(t.Context(), goal, Options{}))
	}
	const groups = "port source_groups=4:8+28:1"
	for name, c := range map[string]struct {
		campaign    *results.Campaign
		want, never string
	}{
		"a search that gave up": {
			loads(unmodelled(t, "network topology=ring:4 link_delay=0 wavelengths=4,5 arrivals=2e4 engine=jump"), 1e-6), "4 below ", "near each one's",
		},
		"exact loads": {loads(load(t, "port wavelengths=4,8,16"), 1e-2), "1, the best", "estimates"},
		"equal loads": {loads(load(t, "network topology=line:2 link_delay=0 assignment=random,first_fit"), 1e-2), "equal to the best", "cannot tell"},
		"no first load": {
			loads(unmodelled(t, "elastic modulations=4:625+2:2500,1:inf slots=40 paths=1 precision=0.3"), 1e-2), "no load to gain over", "gain over 4",
		},
		"a floor in one scope": {
			sized(unmodelled(t, "node hot_spot=0.7 precision=0.3"), Goal{For: "converters", Targets: []float64{1e-6}, Metric: "blocking", Scope: "fibre:other"}),
			"converters can go no further", "no conversion can mend",
		},
		"a default load that is too heavy": {sized(load(t, groups), Goal{For: "load", Targets: []float64{1e-3}}), "exact", "unreachable"},
		"such a load among rivals":         {loads(load(t, "port source_groups=none,4:8+28:1"), 1e-3), "gain over", "unreachable"},
		"a cutoff": {
			run(t, "elastic topology=line:2 slots=8 request_slots=1+2 erlangs=3 holding_cutoff=2 holding_time=det arrivals=2e4", Options{}), "is not given", "The gap is a share",
		},
		"a model left out": {must(t)(choosing(t, load(t, "port arrivals=2e4"), "engset").Run(t.Context(), Options{})), "no chosen model", "no model describes"},
	} {
		if got := printed(t, c.campaign); !strings.Contains(got, c.want) || strings.Contains(got, c.never) {
			t.Errorf("%s: want %q and never %q in\n%s", name, c.want, c.never, got)
		}
	}
}
