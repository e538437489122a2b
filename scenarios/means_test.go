package scenarios

import (
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

func TestADelayThatOnlyRetriesMakeIsBoundedAboveZero(t *testing.T) {
	const link = "network topology=line:2 link_delay=0 retries=1 "
	// Three erlangs each way lose 1.0e-7 of the first tries, and each then waits 0.1 s on average.
	p := run(t, link+"erlangs=6 arrivals=1e5", Options{}).Points[0]
	if i := p.Measure("setup_delay", "all").Simulated; !i.Bound || i.Low != 0 || i.High < 1e-8 || i.High > 1e-2 || hasFalseMean(&p) {
		t.Errorf("the delay is %+v", i)
	}
	if i := p.Measure("attempts", "all").Simulated; !i.Bound || i.Low != 1 || i.High <= 1 || i.High > 1.01 {
		t.Errorf("the attempts are %+v", i)
	}
	if i := p.Measure("hops", "all").Simulated; i.Bound || i.Low != 1 || i.High != 1 {
		t.Errorf("the hops of a single link are %+v", i)
	}
	if p.Measure("setup_delay", "all").Simulated = new(results.Interval); !hasFalseMean(&p) {
		t.Error("a stored delay of exactly zero would be kept")
	}
}

func TestAMeanOfNothingHasNoInterval(t *testing.T) {
	c := run(t, "network topology=line:2 erlangs=0.0,1.0 arrivals=1e4", Options{})
	if i := c.Points[0].Measure("setup_delay", "all").Simulated; i != nil || len(c.Points[0].Warnings) == 0 {
		t.Errorf("the delay is %+v, with warnings %q", i, c.Points[0].Warnings)
	}
	if text := output(t, c); strings.Contains(text, "e+308") || strings.Contains(text, "e308") {
		t.Error(text)
	}
}
